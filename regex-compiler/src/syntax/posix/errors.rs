//! What to tell the user about a fault in a POSIX expression. The caller adds the place.
//!
//! A parameter `basic` says that the pattern is a basic expression, so that the remedy is too.

use crate::util::error::Error;

/// What goes before an operator such as `(`, and what goes before the same character as a literal.
fn backslashes(basic: bool) -> (&'static str, &'static str) {
    if basic { ("\\", "") } else { ("", "\\") }
}

pub fn unclosed_group(basic: bool) -> Error {
    let (special, plain) = backslashes(basic);
    Error::new(
        "this group is never closed",
        format!("add `{special})`, or write `{plain}(` for a literal parenthesis"),
    )
}

pub fn unopened_group() -> Error {
    Error::new(r"this `\)` closes no group", r"add `\(`, or write `)` for a literal parenthesis")
}

/// `rest` is what follows `(?`.
pub fn perl_group(rest: &str) -> Error {
    if ["=", "!", "<=", "<!"].iter().any(|mark| rest.starts_with(mark)) {
        return Error::new(
            "POSIX notation has no look-around",
            "use `syntax = rust`, which has it",
        );
    }
    Error::new(
        "POSIX has no `(?...)` groups or flags",
        "write a plain group and give flags as options, or use `syntax = rust`",
    )
}

pub fn nothing_to_repeat(basic: bool) -> Error {
    let (special, _) = backslashes(basic);
    Error::new(
        "this operator has nothing to repeat: tools ignore it, refuse it or take it literally",
        format!(
            "put a character or a `{special}(...{special})` group before it, \
             or write a literal in brackets, as in `[*]`"
        ),
    )
}

pub fn lazy_or_optional(first: &str, second: &str, basic: bool) -> Error {
    let (special, _) = backslashes(basic);
    let lazy_readers = if basic { "Perl" } else { "Perl and POSIX.1-2024" };
    Error::new(
        format!(
            "`{first}{second}` has two readings: an optional repeat in GNU's tools, \
             and a lazy repeat in {lazy_readers}"
        ),
        format!(
            "write `{special}(x{first}{special}){second}` for the first, \
             or use `syntax = rust, policy = greedy` for the second"
        ),
    )
}

pub fn stacked_in_basic(first: &str, second: &str) -> Error {
    Error::new(
        format!(
            "`{first}{second}` is undefined in a basic expression: \
             some tools repeat the repeat, and others refuse it"
        ),
        format!(r"write `\(x{first}\){second}`"),
    )
}

pub fn bad_interval(basic: bool) -> Error {
    let (b, plain) = backslashes(basic);
    Error::new(
        "this brace does not begin a whole count",
        format!(
            "write `{b}{{n{b}}}`, `{b}{{n,{b}}}` or `{b}{{n,m{b}}}`, \
             or `{plain}{{` for a literal brace"
        ),
    )
}

pub fn trailing_backslash() -> Error {
    Error::new("the pattern ends in a backslash", r"write `\\` for a literal one")
}

/// `c` is a letter or digit that means nothing to POSIX or glibc after a backslash.
pub fn undefined_escape(c: char) -> Error {
    const ITSELF: &str = "the character itself, in a string that is not raw,";
    let (reading, spelling) = match c {
        'd' => ("a digit", "`[0-9]`"),
        'D' => ("anything but a digit", "`[^0-9]`"),
        'A' => ("the start of the text", r"\`"),
        'z' | 'Z' => ("the end of the text", r"`\'`"),
        'n' => ("a line feed", ITSELF),
        'r' => ("a carriage return", ITSELF),
        't' => ("a tab", ITSELF),
        'a' | 'e' | 'f' | 'v' => ("a control character", ITSELF),
        'x' | '0' => ("a character's code", ITSELF),
        _ => ("an error or a special escape", "the pattern with `syntax = rust`"),
    };
    Error::new(
        format!(r"POSIX does not define `\{c}`: it is `{c}` to glibc, and {reading} to others"),
        format!("write `{c}` for the first reading, or {spelling} for the second"),
    )
}

pub fn unclosed_bracket() -> Error {
    Error::new(
        "this bracket expression is never closed",
        r"add `]` (one that comes first is a member), or write `\[` for a literal bracket",
    )
}

pub fn unclosed_item(closer: &str) -> Error {
    Error::new(
        format!("no `{closer}` closes this"),
        format!("add `{closer}`, or put a literal `[` last in the brackets"),
    )
}

pub fn collating_element() -> Error {
    Error::new(
        "a collating element of the POSIX locale is exactly one character",
        "write the character itself, as in `[[.-.]]`, or an alternation for longer text",
    )
}

pub fn stray_hyphen() -> Error {
    Error::new(
        "this `-` follows a range or a class, which cannot start a range",
        "put a literal `-` first or last in the brackets",
    )
}

pub fn class_in_range() -> Error {
    Error::new("a class cannot end a range", "put a literal `-` first or last in the brackets")
}
