//! Refusals that several notations share. The caller adds the place.

use super::sets;
use crate::util::error::Error;

pub fn back_reference() -> Error {
    Error::new(
        "back-references are not supported, because they cannot be matched in linear time",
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
