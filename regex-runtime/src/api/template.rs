//! Templates such as `"$2:${key}"`, in the `regex` crate's notation.

use core::fmt;

use super::captures::Captures;
use super::haystack::{Haystack, bytes, tail};
use super::pattern::Pattern;
use super::sink::Sink;

/// Writes `template` with the text of groups in place of the references to them.
pub(super) fn expand<H, S>(mut template: &H, groups: &Captures<'_, H>, out: &mut S) -> fmt::Result
where
    H: Haystack + ?Sized,
    S: Sink<H> + ?Sized,
{
    while let Some(dollar) = bytes(template).iter().position(|&byte| byte == b'$') {
        let after = tail(template, dollar + 1);
        let Some((name, length)) = reference(bytes(after)) else {
            out.put(template.between(0, dollar + 1))?;
            template = tail(after, usize::from(bytes(after).starts_with(b"$")));
            continue;
        };
        out.put(template.between(0, dollar))?;
        if let Some(group) = name.parse().map_or_else(|_| groups.name(name), |n| groups.get(n)) {
            out.put(group.text())?;
        }
        template = tail(after, length);
    }
    out.put(template)
}

/// Whether `template` stands for itself.
pub(super) fn is_literal<H: Haystack + ?Sized>(template: &H) -> bool {
    !bytes(template).contains(&b'$')
}

/// The name or number that `text`, which follows a `$`, starts with, and the bytes that it takes.
pub fn reference(text: &[u8]) -> Option<(&str, usize)> {
    let (name, length) = if let Some(braced) = text.strip_prefix(b"{") {
        let close = braced.iter().position(|&byte| byte == b'}')?;
        (braced.get(..close)?, close + 2)
    } else {
        let word = text.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_').next();
        word.filter(|word| !word.is_empty()).map(|word| (word, word.len()))?
    };
    Some((core::str::from_utf8(name).ok()?, length))
}

/// A group as a template refers to it.
#[derive(Clone, Copy, Debug)]
pub enum GroupReference {
    /// `$1`
    Number(u64),
    /// `${key}`
    Name(&'static str),
}

/// For the constants of `posix_template!`.
///
/// # Panics
///
/// With `message`, if `P` has no such `group`.
pub const fn require_group<P: Pattern>(group: GroupReference, message: &str) {
    let exists = match group {
        GroupReference::Number(number) => number < P::NAMES.len() as u64,
        GroupReference::Name(name) => has_name(P::NAMES, name.as_bytes()),
    };
    assert!(exists, "{}", message);
}

const fn has_name(mut names: &[Option<&str>], name: &[u8]) -> bool {
    while let [first, others @ ..] = names {
        if matches!(first, Some(first) if are_equal(first.as_bytes(), name)) {
            return true;
        }
        names = others;
    }
    false
}

const fn are_equal(mut one: &[u8], mut other: &[u8]) -> bool {
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (one, other) {
        if *a != *b {
            return false;
        }
        (one, other) = (after_a, after_b);
    }
    one.is_empty() && other.is_empty()
}
