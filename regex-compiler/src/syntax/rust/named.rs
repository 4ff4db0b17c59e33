//! Named parts in the `regex` crate's notation.

use std::mem::replace;
use std::ops::Range;
use std::rc::Rc;

use super::lift::{self, Lifted, Opening};
use super::{Lowering, errors};
use crate::options::NamedParts;
use crate::syntax::build::Part;
use crate::syntax::named_parts;
use crate::util::error::Error;
use crate::util::sorted::SortedMap;

/// The parts that have been parsed, by name and by whether the flag `x` was on.
pub type Parsed<'p> = SortedMap<(&'p str, bool), Rc<Lifted<'p>>>;

/// The length of the part `name` with those that it uses written out, if it is in this notation.
pub fn part_bytes(name: &str, text: &str, earlier: &NamedParts) -> Result<usize, Error> {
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
}

/// The length of `text` with its parts written out, unless that is too much or one is missing.
pub fn expanded_bytes(text: &str, lifted: &Lifted<'_>, parts: &NamedParts) -> Result<usize, Error> {
    let mut bytes = text.len();
    for (name, place) in uses(text, lifted) {
        let blame = |error: Error| error.at(text, place.clone());
        let part = parts.get(name).ok_or_else(|| blame(named_parts::unknown(name)))?;
        bytes += part.expanded_bytes.clone()?;
        named_parts::check_length(bytes).map_err(blame)?;
    }
    Ok(bytes)
}

/// The name and the place of each `(?&name)` in `text`.
fn uses<'p>(text: &'p str, lifted: &Lifted<'_>) -> impl Iterator<Item = (&'p str, Range<usize>)> {
    let starts = lifted.openings.iter().filter(|(_, opening)| matches!(opening, Opening::Part));
    starts.map(move |&(at, _)| use_at(text, at))
}

pub(super) fn use_at(text: &str, at: usize) -> (&str, Range<usize>) {
    let name = text[at + "(?&".len()..].split(')').next().unwrap_or_default();
    (name, at..at + "(?&)".len() + name.len())
}

impl<'p> Lowering<'p> {
    /// Lowers the `(?&name)` at offset `at`.
    pub(super) fn named_part(&mut self, at: usize) -> Result<Part, Error> {
        let (name, place) = use_at(self.pattern, at);
        let part =
            named_parts::find(name, self.options).map_err(|it| it.at(self.pattern, place))?;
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
