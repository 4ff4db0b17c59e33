//! What to tell the user about a fault in the `regex` crate's notation.

use regex_syntax::ast::{self, ErrorKind};
use regex_syntax::hir;

use super::{foreign, range};
use crate::syntax::unsupported;
use crate::util::error::Error;

/// Restates an error of regex-syntax's parser, with a remedy.
pub fn explain(pattern: &str, error: &ast::Error) -> Error {
    let place = range(error.span());
    let (before, from_fault) = pattern.split_at_checked(place.start).unwrap_or_default();
    let explained = match error.kind() {
        ErrorKind::UnsupportedLookAround => Error::new(
            "the opening of this look-around is cut in two",
            "write `(?=`, `(?!`, `(?<=` or `(?<!` with no space or comment inside",
        ),
        ErrorKind::UnsupportedBackreference if is_octal(from_fault) => {
            Error::new("this syntax has no octal escapes", r"write it in hexadecimal, as in `\x00`")
        }
        ErrorKind::UnsupportedBackreference => unsupported::back_reference(),
        ErrorKind::ClassRangeInvalid => unsupported::backward_range(),
        ErrorKind::RepetitionCountInvalid => unsupported::backward_count(),
        ErrorKind::DecimalInvalid => unsupported::huge_count(),
        ErrorKind::RepetitionMissing => {
            foreign::operator(before, from_fault).unwrap_or_else(nothing_to_repeat)
        }
        ErrorKind::EscapeUnrecognized => {
            foreign::escape(from_fault).unwrap_or_else(|| unknown_escape(from_fault))
        }
        ErrorKind::FlagUnrecognized => {
            foreign::group(before, from_fault).unwrap_or_else(unknown_flag)
        }
        ErrorKind::ClassEscapeInvalid if matches!(from_fault.get(..2), Some(r"\<" | r"\>")) => {
            Error::new(
                r"`\<` and `\>` are word assertions, which cannot be members of a class",
                "write `<` or `>` with no backslash",
            )
        }
        ErrorKind::ClassUnclosed if is_cut_by_flag(from_fault) => Error::new(
            "this class is never closed, since the flag `x` skips white space and comments even in a class",
            r"write `\x20` for a space, and `\#` for a `#`",
        ),
        kind => match wording(kind) {
            Some((problem, remedy)) => Error::new(problem, remedy),
            None => Error::new(kind.to_string(), "see the syntax of the `regex` crate"),
        },
    };
    explained.at(pattern, place)
}

/// The problem and the remedy, for the kinds that need no look at the pattern.
fn wording(kind: &ErrorKind) -> Option<(&'static str, &'static str)> {
    const COUNT: &str = r"write `{n}`, `{n,}` or `{n,m}`, or `\{` for a literal brace";
    const HEX: &str = r"write two hexadecimal digits, as in `\x7F`, or braces, as in `\x{20AC}`";
    const NAME: &str = "write `(?<name>...)`, with a letter or `_` first in the name";
    const EDGE: &str = r"write `\b{start}`, `\b{end}`, `\b{start-half}` or `\b{end-half}`";
    Some(match kind {
        ErrorKind::CaptureLimitExceeded => ("there are too many groups", "split the pattern"),
        ErrorKind::NestLimitExceeded(_) => ("the pattern nests too deeply", "split the pattern"),
        ErrorKind::ClassEscapeInvalid => (
            "an assertion cannot be a member of a class",
            r"move it out of the brackets; a backspace is `\x08`",
        ),
        ErrorKind::ClassRangeLiteral => (
            "the end of a range must be a single character",
            r"write `\-` if the `-` is meant literally",
        ),
        ErrorKind::ClassUnclosed => {
            ("this class is never closed", r"add `]`, or write `\[` for a literal bracket")
        }
        ErrorKind::DecimalEmpty | ErrorKind::RepetitionCountDecimalEmpty => {
            ("a count is missing here", COUNT)
        }
        ErrorKind::RepetitionCountUnclosed => ("this count is never closed", COUNT),
        ErrorKind::EscapeHexEmpty => ("this escape has no digits", HEX),
        ErrorKind::EscapeHexInvalidDigit => ("this is not a hexadecimal digit", HEX),
        ErrorKind::EscapeHexInvalid => (
            "no character has this number",
            "use a number up to 10FFFF, outside the surrogates D800 to DFFF",
        ),
        ErrorKind::EscapeUnexpectedEof => (
            "the pattern ends inside an escape",
            r"finish the escape, or write `\\` for a literal backslash",
        ),
        ErrorKind::FlagDanglingNegation => (
            "no flag follows this `-`",
            "name the flag to turn off, as in `(?-i)`, or drop the `-`",
        ),
        ErrorKind::FlagDuplicate { .. } => ("this flag is given twice", "remove one of the two"),
        ErrorKind::FlagRepeatedNegation { .. } => (
            "these flags have a second `-`",
            "put all the flags to turn off after one `-`, as in `(?i-ms)`",
        ),
        ErrorKind::FlagUnexpectedEof => {
            ("the pattern ends inside a list of flags", "write `(?flags)` or `(?flags:...)`")
        }
        ErrorKind::GroupNameDuplicate { .. } => {
            ("an earlier group has this name", "rename one of the two")
        }
        ErrorKind::GroupNameEmpty => ("this group's name is empty", NAME),
        ErrorKind::GroupNameInvalid => ("a group's name cannot have this character here", NAME),
        ErrorKind::GroupNameUnexpectedEof => ("this group's name is never closed", NAME),
        ErrorKind::GroupUnclosed => {
            ("this group is never closed", r"add `)`, or write `\(` for a literal parenthesis")
        }
        ErrorKind::GroupUnopened => {
            ("this `)` closes no group", r"add `(`, or write `\)` for a literal parenthesis")
        }
        ErrorKind::SpecialWordBoundaryUnclosed
        | ErrorKind::SpecialWordOrRepetitionUnexpectedEof => {
            ("this word assertion is never closed", EDGE)
        }
        ErrorKind::SpecialWordBoundaryUnrecognized => ("no word assertion has this name", EDGE),
        ErrorKind::UnicodeClassInvalid => {
            ("this is not a Unicode class", r"write one as in `\pL` or `\p{Greek}`")
        }
        _ => return None,
    })
}

fn unknown_escape(from_fault: &str) -> Error {
    let escape: String = from_fault.chars().take(2).collect();
    Error::new(
        format!("`{escape}` is not an escape"),
        r"remove the backslash, or write `\\` for a literal one",
    )
}

fn unknown_flag() -> Error {
    Error::new("this is not a flag", "the flags are i, m, s, x, R, U and u")
}

/// Whether `escape` starts with `\0`, or with a backslash and three octal digits.
fn is_octal(escape: &str) -> bool {
    matches!(escape.as_bytes(), [_, b'0', ..] | [_, b'1'..=b'3', b'0'..=b'7', b'0'..=b'7', ..])
}

/// Whether `class` starts with a class that only the flag `x` can have kept open, as it does `[ ]`
/// and `[#]`.
fn is_cut_by_flag(class: &str) -> bool {
    let inside =
        class.get(1..).and_then(|rest| rest.split_once(']')).map_or("", |(inside, _)| inside);
    let members = inside.strip_prefix('^').unwrap_or(inside);
    let is_blank = !members.is_empty() && members.trim().is_empty();
    is_blank || members.contains('#') && !members.contains(['[', '\\'])
}

pub fn nothing_to_repeat() -> Error {
    Error::new(
        "this operator has nothing to repeat",
        "put what it repeats before it, or a backslash to match it literally",
    )
}

pub fn unknown_property(kind: &hir::ErrorKind) -> Error {
    let problem = match kind {
        hir::ErrorKind::UnicodePropertyValueNotFound => "this Unicode property has no such value",
        _ => "no Unicode property has this name",
    };
    Error::new(
        problem,
        r"name a category, script or property, as in `\p{Lu}`, `\p{Greek}` or `\p{Alphabetic}`",
    )
}

/// `swapped` says that the flag `U`, not a `?`, made the quantifier lazy.
pub fn lazy(swapped: bool) -> Error {
    let cause = if swapped { "the flag `U` makes this quantifier" } else { "this quantifier is" };
    Error::new(
        format!("{cause} lazy, but POSIX matching always takes the longest match"),
        "add the option `policy = greedy`, or say where to stop, as in `<[^>]*>` for `<.*?>`",
    )
}

pub fn raw_byte(c: char) -> Error {
    let code = u32::from(c);
    Error::new(
        format!(r"with Unicode off, `\x{code:02X}` is a raw byte, which is not a character"),
        format!(r"use a byte-string pattern for the byte, or `\u{{{code:X}}}` for the character"),
    )
}

pub fn ignored_byte(c: char) -> Error {
    let code = u32::from(c);
    Error::new(
        format!("the byte 0x{code:02X} could be skipped as white space"),
        format!(r#"escape it for the pattern and not for Rust, as in `br"\x{code:02X}"`"#),
    )
}

pub fn collation(item: &str) -> Error {
    Error::new(
        format!("`{item}` is POSIX notation, which this syntax does not have"),
        "write the character itself, or add the option `syntax = ere`",
    )
}

pub fn unclosed_class_name(name: &str) -> Error {
    Error::new("this class name does not end in `:]`", format!("write `[:{name}:]`"))
}

pub fn class_ends_range(name: &str) -> Error {
    Error::new(
        format!("the class `[:{name}:]` cannot end a range"),
        "for a literal `-`, write `\\-`",
    )
}

pub fn group_in_negation() -> Error {
    Error::new("a group inside a negative look-around can never capture", "write `(?:...)`")
}
