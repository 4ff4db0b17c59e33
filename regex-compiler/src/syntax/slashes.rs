//! The warning for a pattern that was pasted with its slashes and flags, as in `/^abc$/i`.

use crate::util::error::Warning;

/// Flags that follow the closing slash in JavaScript, Perl or PHP, in their usual order.
const FLAGS: &str = "gimsuxy";

/// Paths and comments stand between slashes too, so more evidence is needed: an anchor that the slashes
/// keep from ever holding, or flags that are unlikely to be a word.
pub fn warning(text: &str) -> Option<Warning> {
    let (inside, flags) = text.trim().strip_prefix('/')?.rsplit_once('/')?;
    if inside.is_empty()
        || ends_in_escape(inside)
        || !flags.chars().all(|flag| FLAGS.contains(flag))
    {
        return None;
    }
    let is_anchored = inside.starts_with('^')
        || inside.strip_suffix('$').is_some_and(|rest| !ends_in_escape(rest));
    let is_in_order = flags.as_bytes().is_sorted_by(|a, b| a < b) || flags == "ig";
    let has_flags = flags.contains(['g', 'i']) && is_in_order && !has_bare_slash(inside);
    let start = text.len() - text.trim_start().len();
    (is_anchored || has_flags).then(|| {
        Warning::new(
            "the slashes around this pattern, and any letters after them, are text to match; \
            JavaScript, Perl and PHP read them as delimiters and flags",
            "for the text, write the first slash as `[/]`; for delimiters, remove them, and give each flag \
            as an option, such as `case_insensitive` for `i`",
        )
        .at(text, start..text.trim_end().len())
    })
}

/// Whether a character after `text` would be escaped.
fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// Whether `text` has a slash that would have closed the pattern: one that is neither escaped nor in
/// a class.
fn has_bare_slash(text: &str) -> bool {
    let (mut bytes, mut is_in_class) = (text.bytes(), false);
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' | b']' => is_in_class = byte == b'[',
            b'/' if !is_in_class => return true,
            _ => {}
        }
    }
    false
}
