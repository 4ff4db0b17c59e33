//! Named parts. `(?&name)` reads as the part's text in `(?:...)`, under the flags at that place.
//!
//! A part is parsed on its own, so its brackets must balance and a comment ends with it. Its length
//! with the parts inside it written out is only added up, so that one too large is refused at once.

use std::collections::BTreeMap;
use std::mem::replace;
use std::ops::Range;
use std::rc::Rc;

use super::lift::{self, Lifted, Opening};
use super::{Lowering, errors};
use crate::options::{NamedPart, NamedParts};
use crate::syntax::build::Part;
use crate::thresholds::limits;
use crate::util::error::Error;

/// The parts that have been parsed, by name and by whether the flag `x` was on.
pub type Parsed<'p> = BTreeMap<(&'p str, bool), Rc<Lifted<'p>>>;

/// Checks what can be checked of a part before it is used. It may use the `earlier` ones.
pub fn declare(name: &str, text: &str, is_bytes: bool, earlier: &NamedParts) -> NamedPart {
    let measure = || {
        crate::syntax::check_length(text)?;
        // Which flags it will be read under is not yet known.
        let lifted = lift::parse(text, false)
            .or_else(|error| lift::parse(text, true).map_err(|_| errors::explain(text, &error)))?;
        if let Some((_, place)) = uses(text, &lifted).find(|(used, _)| *used == name) {
            let error = Error::new(
                format!("the part `{name}` uses itself, which no regular expression can"),
                "write a repeat, as in `a+` for `a(?&self)?`, or a part for each level of nesting",
            );
            return Err(error.at(text, place));
        }
        expanded_bytes(text, &lifted, earlier)
    };
    NamedPart { name: name.into(), text: text.into(), is_bytes, expanded_bytes: measure() }
}

/// The length of `text` with its parts written out, unless that is too much or one is missing.
pub fn expanded_bytes(text: &str, lifted: &Lifted<'_>, parts: &NamedParts) -> Result<usize, Error> {
    let (mut bytes, limit) = (text.len(), limits::PATTERN_BYTES);
    for (name, place) in uses(text, lifted) {
        let part = parts.get(name).ok_or_else(|| unknown(name).at(text, place.clone()))?;
        bytes += part.expanded_bytes.clone()?;
        if bytes > limit {
            let error = Error::new(
                format!("with its parts written out, this passes the limit of {limit} bytes"),
                "use the parts fewer times, or split the pattern",
            );
            return Err(error.at(text, place));
        }
    }
    Ok(bytes)
}

/// The name and the place of each `(?&name)` in `text`.
fn uses<'p>(text: &'p str, lifted: &Lifted<'_>) -> impl Iterator<Item = (&'p str, Range<usize>)> {
    let starts = lifted.openings.iter().filter(|(_, opening)| matches!(opening, Opening::Part));
    starts.map(move |(&at, _)| use_at(text, at))
}

pub(super) fn use_at(text: &str, at: usize) -> (&str, Range<usize>) {
    let name = text[at + "(?&".len()..].split(')').next().unwrap_or_default();
    (name, at..at + "(?&)".len() + name.len())
}

fn unknown(name: &str) -> Error {
    Error::new(
        format!("no part is named `{name}` here"),
        "declare it earlier in the same macro call, as in `let name = \"pattern\";`",
    )
}

impl<'p> Lowering<'p> {
    /// Lowers the `(?&name)` at offset `at`.
    pub(super) fn named_part(&mut self, at: usize) -> Result<Part, Error> {
        let (name, place) = use_at(self.pattern, at);
        let blame = |error: Error| error.at(self.pattern, place.clone());
        let part = self.options.parts.get(name).ok_or_else(|| blame(unknown(name)))?;
        if part.is_bytes != self.options.byte_pattern && !part.text.is_ascii() {
            return Err(blame(Error::new(
                format!("the part `{name}` is not ASCII, and only one of the two is a byte string"),
                "write the part and the pattern the same way",
            )));
        }
        let key = (name, self.flags.ignore_whitespace);
        let lifted = match self.parsed.get(&key) {
            Some(lifted) => lifted.clone(),
            None => Rc::new(
                lift::parse(&part.text, key.1)
                    .map_err(|error| errors::explain(&part.text, &error))?,
            ),
        };
        self.parsed.insert(key, lifted.clone());
        let outer = self.read_from(&part.text, lifted.clone());
        let body = self.part(&lifted.ast)?;
        self.check_ignored_bytes()?;
        self.read_from(outer.0, outer.1);
        Ok(body)
    }

    /// Changes the text that is being lowered, and gives the one before.
    fn read_from(&mut self, text: &'p str, lifted: Rc<Lifted<'p>>) -> (&'p str, Rc<Lifted<'p>>) {
        self.builder.pattern = text;
        (replace(&mut self.pattern, text), replace(&mut self.lifted, lifted))
    }
}
