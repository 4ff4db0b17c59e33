//! Named parts. `(?&name)` reads as the part's text in `(?:...)`, under the flags at that place.
//!
//! A part is parsed on its own, so its brackets must balance and a comment ends with it. Its length
//! with the parts inside it written out is only added up, so that one too large is refused at once.

use super::{pcre, rust};
use crate::options::{NamedPart, NamedParts, Options};
use crate::thresholds::limits;
use crate::util::error::Error;

/// Checks what can be checked of a part before it is used, in either syntax that has parts. It may
/// use the `earlier` ones.
pub fn declare(name: &str, text: &str, is_bytes: bool, earlier: &NamedParts) -> NamedPart {
    let in_pcre = |ignore_whitespace| {
        let (parts, byte_pattern) = (earlier.clone(), is_bytes);
        pcre::part_bytes(
            text,
            &Options { parts, byte_pattern, ignore_whitespace, ..Options::default() },
        )
    };
    let expanded_bytes = super::check_length(text).and_then(|()| {
        rust::part_bytes(name, text, earlier)
            .or_else(|error| in_pcre(false).or_else(|| in_pcre(true)).ok_or(error))
    });
    NamedPart { name: name.into(), text: text.into(), is_bytes, expanded_bytes }
}

/// The part called `name`, if a pattern with these `options` can use it.
pub fn find<'o>(name: &str, options: &'o Options) -> Result<&'o NamedPart, Error> {
    let part = options.parts.get(name).ok_or_else(|| unknown(name))?;
    if part.is_bytes != options.byte_pattern && !part.text.is_ascii() {
        return Err(Error::new(
            format!("the part `{name}` is not ASCII, and only one of the two is a byte string"),
            "write the part and the pattern the same way",
        ));
    }
    Ok(part)
}

/// Refuses a pattern that has so many `bytes` with its parts written out, if that is too many.
pub fn check_length(bytes: usize) -> Result<(), Error> {
    let limit = limits::PATTERN_BYTES;
    if bytes <= limit {
        return Ok(());
    }
    Err(Error::new(
        format!("with its parts written out, this passes the limit of {limit} bytes"),
        "use the parts fewer times, or split the pattern",
    ))
}

pub fn unknown(name: &str) -> Error {
    Error::new(
        format!("no part is named `{name}` here"),
        "declare it earlier in the same macro call, as in `let name = \"pattern\";`",
    )
}
