//! The refusals of PCRE2's notation. The caller adds the place.

use crate::options::Options;
use crate::syntax::unsupported;
use crate::thresholds::limits;
use crate::util::error::Error;

const COMPARE_AFTER: &str = "capture both parts in groups, and compare their text after the match";

pub fn posix_policy() -> Error {
    Error::new(
        "`syntax = pcre` gives PCRE2's answers, which are not those of `policy = posix`",
        "remove `policy = posix`, or write the pattern in another syntax",
    )
}

pub fn crlf() -> Error {
    Error::new(
        "`syntax = pcre` takes only a line feed for the end of a line",
        r"remove `crlf`, and write `\R` for any line break, `(?=\R|\z)` for `$` and `[^\r\n]` for `.`",
    )
}

pub fn unclosed(what: &str, mark: &str) -> Error {
    Error::new(
        format!("this {what} is never closed"),
        format!("add a `{mark}`, or put a backslash before the opening if it is a literal"),
    )
}

pub fn unopened_group() -> Error {
    Error::new("this `)` closes no group", r"write `\)` for the character, or add a `(`")
}

pub fn nothing_to_repeat() -> Error {
    Error::new(
        "this follows nothing that can be repeated",
        "put a backslash before it for the character; to repeat an assertion or a repeat, put that in `(?:...)`",
    )
}

pub fn disputed_count(inside: &str) -> Error {
    let count: String = inside.split_whitespace().collect();
    let zero = if count.starts_with(',') { "0" } else { "" };
    Error::new(
        "this is plain text up to PCRE2 10.42, and a count from 10.43",
        format!(r"write `{{{zero}{count}}}` for the count, or `\{{` for the text"),
    )
}

pub fn disputed_case() -> Error {
    Error::new(
        "releases of PCRE2 differ on whether ignoring case applies to this class",
        r"write `\p{L&}` for a letter of any case, or put the class in `(?-i:...)`",
    )
}

pub fn unknown_flag(c: char) -> Error {
    let remedy = match c {
        'u' => "remove it: a string pattern follows Unicode already",
        'a' => "remove it, and add the option `unicode = false`",
        '-' => "write one `-`, with all the flags to turn off after it, and none after `^`",
        _ => "the flags are i, m, n, s, x, xx, J and U",
    };
    Error::new(format!("`{c}` is not a flag here"), remedy)
}

/// For the `text` after a parenthesis, if it begins a construct that is left out.
pub fn unsupported_group(text: &str) -> Option<Error> {
    const NON_ATOMIC: [&str; 5] = ["?*", "?<*", "*napla:", "*naplb:", "*non_atomic_positive_look"];
    const SCRIPT_RUN: [&str; 4] = ["*sr:", "*script_run:", "*asr:", "*atomic_script_run:"];
    let starts_with = |openings: &[&str]| openings.iter().any(|opening| text.starts_with(opening));
    match text.as_bytes() {
        _ if starts_with(&NON_ATOMIC) => Some(Error::new(
            "non-atomic look-around is not supported",
            "write `(?=...)` or `(?<=...)`, which differ only for a back-reference to a group inside",
        )),
        _ if starts_with(&SCRIPT_RUN) => Some(Error::new(
            "script runs are not supported",
            r"write a branch for each script, as in `\p{Latin}+|\p{Greek}+`",
        )),
        [b'?', b'R' | b'0'..=b'9' | b'+', ..] | [b'?', b'-', b'0'..=b'9', ..] => {
            Some(unsupported::recursion())
        }
        [b'?', b'P', b'>', ..] => Some(unsupported::recursion()),
        [b'?', b'(', ..] => Some(unsupported::conditional(&text[1..])),
        [b'?', b'C' | b'{', ..] => Some(unsupported::callout()),
        [b'*', b':', ..] => unsupported::verb("MARK"),
        [b'*', ..] => unsupported::verb(text[1..].split([')', ':', '=']).next()?),
        _ => None,
    }
}

pub fn bad_name(closing: &str, most: usize) -> Error {
    Error::new(
        "this is not a group's name",
        format!(
            "write up to {most} bytes of letters, digits and `_`, with no digit first, and then `{closing}`"
        ),
    )
}

pub fn duplicate_name() -> Error {
    Error::new(
        "an earlier group has this name",
        "rename one of the two, or start the pattern with `(?J)` if they are in different branches",
    )
}

pub fn two_names() -> Error {
    Error::new(
        "an earlier branch gives this group another name",
        "give it the same name in each branch of the `(?|...)`",
    )
}

pub fn last_backslash() -> Error {
    Error::new("the pattern ends with a backslash", r"write `\\` for the character")
}

pub fn unsupported_escape(letter: char) -> Error {
    let (problem, remedy) = match letter {
        'G' => ("depends on where the last search ended", "search with `match_at` instead"),
        'K' => ("would move the start of the match", "put a group around the part you want"),
        'X' => ("takes the rules for grapheme clusters", unsupported::GRAPHEME_REMEDY),
        'C' => (
            "could split a character",
            "write `(?s:.)`, which is one byte in a byte-string pattern",
        ),
        'N' => (
            "takes no character's name",
            r"write the character itself, or its number, as in `\x{20AC}`",
        ),
        'u' | 'U' => ("is not an escape in PCRE2", r"write a character's number as in `\x{20AC}`"),
        _ => (
            "is not an escape in PCRE2",
            r"remove the backslash for the letter, or write `\\` for a backslash",
        ),
    };
    Error::new(format!(r"`\{letter}` {problem}, and is not supported"), remedy)
}

pub fn not_in_class(letter: char) -> Error {
    Error::new(
        format!(r"`\{letter}` cannot stand in a class"),
        "make it a branch beside the class, as in `(?:[ab]|\\R)`",
    )
}

pub fn bad_control() -> Error {
    Error::new(r"`\c` needs a printable ASCII character after it", r"write it as in `\cA`")
}

pub fn bad_number() -> Error {
    Error::new(
        "this is not a character's number",
        r"write digits between braces, as in `\x{20AC}` or `\o{101}`",
    )
}

pub fn bad_code(options: &Options) -> Error {
    if options.byte_pattern {
        return unsupported::unicode_in_bytes("a number above 255");
    }
    Error::new(
        "no character has this number",
        "write one up to 10FFFF, and for a pair of surrogates the one number that they stand for",
    )
}

pub fn class_in_range() -> Error {
    Error::new("a class cannot be one end of a range", r"write `\-` for a literal hyphen")
}

pub fn bare_posix_item(item: &str) -> Error {
    if item.starts_with("[:") {
        let problem = format!("`{item}` names a class only inside a bracket class");
        return Error::new(problem, format!("write `[{item}]`"));
    }
    Error::new(
        "collating elements and equivalence classes are not supported",
        "list the characters, and put a backslash after the `[` if these are just characters",
    )
}

pub fn unknown_property() -> Error {
    Error::new(
        "there is no such Unicode property here",
        r"write a general category's short name, a script or a binary property, as in `\p{Lu}`, `\p{Greek}` or `\p{Alphabetic}`",
    )
}

pub fn bad_reference() -> Error {
    Error::new("this is not a back-reference", r"write it as in `\1`, `\g{-1}` or `\k<name>`")
}

pub fn no_such_group() -> Error {
    Error::new(
        "this back-reference names no group",
        r"name a group of this pattern, or write a character's number as in `\x{1}`",
    )
}

pub fn reference_to_duplicate_name() -> Error {
    Error::new("several groups have the name in this back-reference", "refer to one by its number")
}

pub fn too_many_texts() -> Error {
    let limit = limits::REFERENCED_TEXTS;
    Error::new(
        format!(
            "the group of this back-reference can match in over {limit} ways, which would not take linear time"
        ),
        format!("{COMPARE_AFTER}, or narrow the group to a few texts"),
    )
}

pub fn misplaced_reference() -> Error {
    Error::new(
        "this back-reference does not simply follow its group: a loop, a choice or a look-around is in the way",
        format!("write a branch for each text of the group, or {COMPARE_AFTER}"),
    )
}

pub fn nested_reference() -> Error {
    Error::new(
        "the group of this back-reference holds one to a later group",
        format!("write out the texts of that later group, or {COMPARE_AFTER}"),
    )
}

pub fn too_large() -> Error {
    Error::new(
        "this is too large once it is written without back-references, atomic groups and empty iterations",
        "lower its counts, write `(?:...)` for an atomic group that is only there for speed, or split the pattern",
    )
}

/// `option` rules out any assertion that sees more than one character.
pub fn last_line_end(option: &str) -> Error {
    Error::new(
        format!(
            "this also holds before a last line feed, so it sees two characters, which `{option}` rules out"
        ),
        r"write `\z` for the end of the text, or `(?m:$)` for the end of any line",
    )
}

/// For the `error` of a look-ahead that the user did not write.
pub fn in_atomic_group(error: Error) -> Error {
    Error {
        problem: format!("giving no text back here takes a look-ahead, and {}", error.problem),
        remedy: "write a plain group or repeat, which matches in linear time too".to_owned(),
        ..error
    }
}
