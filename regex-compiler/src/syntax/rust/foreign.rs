//! Notation of other engines that this one lacks, and what to write in its place.
//!
//! regex-syntax takes it for a bad escape, flag or repeat. Each function here has the text `before`
//! that fault and the text `from` it, and gives `None` if the fault is a plain mistake.

use crate::syntax::unsupported;
use crate::util::error::Error;

/// For a backslash and a letter.
pub fn escape(from: &str) -> Option<Error> {
    let remedy = match from.as_bytes().get(1..)? {
        [b'g', b'<' | b'\'', ..] => return Some(unsupported::recursion()),
        [b'k' | b'g', ..] => return Some(unsupported::back_reference()),
        [b'c', letter @ b'?'..=b'z', ..] => {
            let code = letter.to_ascii_uppercase() ^ 0x40;
            &format!(r"write `\x{code:02X}` for the control character `\c{}`", char::from(*letter))
        }
        [b'c', ..] => r"write a control character in hexadecimal, as in `\x01` for `\cA`",
        [b'N', b'{', b'A'..=b'Z' | b'a'..=b'z', ..] => {
            r"write the character itself, or its number, as in `\x{20AC}`"
        }
        [b'N', ..] => r"write `[^\n]`",
        [b'X', ..] => unsupported::GRAPHEME_REMEDY,
        [b'C', ..] => "write `(?s:.)`, which is one byte in a byte-string pattern",
        [b'Z', ..] => r"write `\z` for the end of the text, or `\n?\z` to allow a last line feed",
        [b'Q' | b'E', ..] => {
            "put a backslash before each special character, or use the option `literal` if all is plain text"
        }
        [b'h', ..] => r"write `[ \t]` for a blank, or `[[:xdigit:]]` for a hexadecimal digit",
        [b'H', ..] => {
            r"write `[^ \t]` for all but a blank, or `[[:^xdigit:]]` for all but a hexadecimal digit"
        }
        [b'V', ..] => r"write `[^\n-\r\x85\u2028\u2029]`",
        [b'e', ..] => r"write `\x1B`",
        [b'o', ..] => r"write the number in hexadecimal, as in `\x41` for `\o{101}`",
        [b'R', ..] => r"write `(?:\r\n|\r|\n)`",
        [b'G', ..] => "search with `match_at` instead",
        [b'K', ..] => "put a group around the part you want",
        _ => return None,
    };
    Some(Error::new(format!("`{}` is not an escape", from.get(..2)?), remedy))
}

/// For what follows `(?`, or `(?-`.
pub fn group(before: &str, from: &str) -> Option<Error> {
    if before.ends_with("(?-") && from.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(unsupported::recursion());
    }
    let (problem, remedy) = match from.as_bytes() {
        _ if !before.ends_with("(?") => return None,
        [b'P', b'=', ..] => return Some(unsupported::back_reference()),
        [b'P', b'>', ..] | [b'0'..=b'9' | b'+', ..] => return Some(unsupported::recursion()),
        [b'>', ..] => (
            "this syntax has no atomic groups",
            "write `(?:...)` if it is only there for speed, since matching takes linear time anyway; \
            if it must give no text back, say so with a look-ahead, as in `a+(?!a)` for `(?>a+)`",
        ),
        [b'(', ..] => return Some(unsupported::conditional(from)),
        [b'|', ..] => (
            "this syntax has no branch reset groups",
            "write `(?:...)`, and give one name to the groups in its branches",
        ),
        [b'\'', ..] => ("a group's name cannot be in quotes", "write `(?<name>...)`"),
        [b'#', ..] => (
            "this syntax has no `(?#...)` comments",
            "with `ignore_whitespace`, a comment runs from `#` to the end of the line",
        ),
        [b'C' | b'{', ..] => return Some(unsupported::callout()),
        _ => return None,
    };
    Some(Error::new(problem, remedy))
}

/// For an operator with nothing to repeat.
pub fn operator(before: &str, from: &str) -> Option<Error> {
    if before.ends_with("(?R)") {
        return Some(unsupported::recursion());
    }
    let (verb, _) = from.strip_prefix('*').filter(|_| before.ends_with('('))?.split_once(')')?;
    unsupported::verb(verb.split([':', '=']).next()?)
}
