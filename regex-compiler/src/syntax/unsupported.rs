//! Refusals that several notations share. The caller adds the place.

use super::sets;
use crate::util::error::Error;

pub fn back_reference() -> Error {
    Error::new(
        "this syntax has no back-references, most of which cannot be matched in linear time",
        "capture both parts in groups, and compare their text after the match",
    )
}

/// `what` is a feature that needs characters, not bytes.
pub fn unicode_in_bytes(what: &str) -> Error {
    Error::new(
        format!("{what} has no meaning in a byte-string pattern, which matches single bytes"),
        "to search `&[u8]` as UTF-8, write a string pattern with the option `bytes`",
    )
}

pub fn unknown_class_name(name: &str) -> Error {
    let names: Vec<_> = sets::POSIX_CLASSES.iter().map(|&(name, _)| name).collect();
    Error::new(
        format!("there is no character class named `{name}`"),
        format!("the POSIX classes are {}", names.join(", ")),
    )
}

/// Refuses `[:alpha:]` and `[^:alpha:]`, given the whole text of an outermost bracket class.
pub fn check_bare_class_name(source: &str) -> Result<(), Error> {
    let inside = source.strip_prefix('[').and_then(|text| text.strip_suffix(":]")).unwrap_or("");
    let (caret, inside) = inside.strip_prefix('^').map_or(("", inside), |rest| ("^", rest));
    let name = inside.strip_prefix(':').unwrap_or("");
    let letters = name.strip_prefix('^').unwrap_or(name);
    if letters.is_empty() || !letters.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return Ok(());
    }
    let remedy = match sets::posix(letters) {
        Some(_) => format!(
            "write `[{caret}[:{name}:]]` for the class, or drop one `:` to list the characters"
        ),
        None => {
            "drop one `:` to list the characters; a named class looks like `[[:alpha:]]`".to_owned()
        }
    };
    Err(Error::new(format!("`{source}` is a list of single characters, not a named class"), remedy))
}

pub fn backward_range() -> Error {
    Error::new(
        "this range ends before it starts",
        "put the lower end first; for a literal `-`, put it last in the class",
    )
}

pub fn backward_count() -> Error {
    Error::new("the minimum count is above the maximum", "put the smaller count first")
}

pub fn huge_count() -> Error {
    Error::new("this count is too large", "lower it, or leave the maximum out")
}

/// What to write for `\X`.
pub const GRAPHEME_REMEDY: &str = r"write `\P{M}\p{M}*` for a character and its marks; a whole grapheme cluster needs a segmenter";

pub fn recursion() -> Error {
    Error::new(
        "recursion and calls of groups are not supported",
        "declare a part, as in `let name = \"pattern\";`, and use it as `(?&name)`; nesting needs a part for each level",
    )
}

/// For the `text` after `(?`, which starts with a condition.
pub fn conditional(text: &str) -> Error {
    if text.starts_with("(DEFINE)") {
        return Error::new(
            "`(?(DEFINE)...)` is not supported",
            "declare each part before the pattern, as in `let name = \"pattern\";`, and use it as `(?&name)`",
        );
    }
    Error::new(
        "conditionals are not supported",
        "write a branch for each case, as in `<a>|a` for `(<)?a(?(1)>)`, or `(?=c)x|(?!c)y` for `(?(?=c)x|y)`",
    )
}

pub fn callout() -> Error {
    Error::new("a pattern cannot call code", "remove this, and check the groups after the match")
}

/// For `(*name)`, unless that looks like no verb.
pub fn verb(name: &str) -> Option<Error> {
    let remedy = match name {
        "F" | "FAIL" => r"write `[^\s\S]`, which never matches",
        "SKIP" => {
            "match the text to skip in a branch of its own, and put a group around the branch you want"
        }
        "ACCEPT" => "make what follows it optional",
        "MARK" => "put a named group around each branch, and see which took part",
        "COMMIT" | "PRUNE" | "THEN" => {
            "remove it if it is only there for speed, since matching takes linear time anyway; \
            otherwise rule out the unwanted matches with a look-ahead"
        }
        "UTF" | "UTF8" | "UCP" => "remove it: a string pattern follows Unicode already",
        "CRLF" | "ANYCRLF" => "remove it, and use the option `crlf` of `syntax = rust`",
        name if name.len() > 1 && name.bytes().all(|c| c.is_ascii_uppercase() || c == b'_') => {
            r"remove it, or write `(\*` for a group that starts with a literal `*`"
        }
        _ => return None,
    };
    Some(Error::new("verbs such as this `(*...)` are not supported", remedy))
}
