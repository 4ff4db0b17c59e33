//! POSIX bracket expressions, in which a backslash is an ordinary character.
//!
//! In the POSIX locale each character is a collating element and an equivalence class of its own,
//! and a range follows the order of the character codes.

use super::errors;
use crate::hir::Class;
use crate::syntax::{sets, unsupported};
use crate::util::error::Error;

/// A bracket expression before case folding and negation.
pub struct Bracket {
    pub members: Class,
    pub negated: bool,
}

enum Item {
    /// A character or `[.c.]`. Only these may be the ends of a range.
    Single(char),
    /// `[:name:]` or `[=c=]`.
    Set(Class),
}

/// Parses the bracket expression whose `[` is at `open`, and gives the offset after its `]`.
pub fn parse(pattern: &str, open: usize) -> Result<(Bracket, usize), Error> {
    let negated = pattern[open..].starts_with("[^");
    let first = open + 1 + usize::from(negated);
    let mut reader = Reader { pattern, open, at: first };
    let mut ranges = Vec::new();
    while reader.at == first || !reader.rest().starts_with(']') {
        if reader.at != first && reader.at_range_hyphen() {
            return Err(errors::stray_hyphen().at(pattern, reader.at..reader.at + 1));
        }
        reader.term(&mut ranges)?;
    }
    let end = reader.at + 1;
    unsupported::check_bare_class_name(&pattern[open..end])
        .map_err(|error| error.at(pattern, open..end))?;
    Ok((Bracket { members: Class::new(ranges), negated }, end))
}

struct Reader<'p> {
    pattern: &'p str,
    open: usize,
    at: usize,
}

impl<'p> Reader<'p> {
    fn rest(&self) -> &'p str {
        &self.pattern[self.at..]
    }

    /// Whether a `-` comes next, and is not the last member.
    fn at_range_hyphen(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'-', next, ..] if *next != b']')
    }

    /// Reads an item or a range into `ranges`.
    fn term(&mut self, ranges: &mut Vec<(u32, u32)>) -> Result<(), Error> {
        let start = self.at;
        match self.item()? {
            Item::Set(class) => ranges.extend_from_slice(class.ranges()),
            Item::Single(low) if self.at_range_hyphen() => {
                self.at += 1;
                match self.item()? {
                    Item::Single(high) if low <= high => ranges.push((low.into(), high.into())),
                    Item::Single(_) => return Err(self.blame(unsupported::backward_range(), start)),
                    Item::Set(_) => return Err(self.blame(errors::class_in_range(), start)),
                }
            }
            Item::Single(c) => ranges.push((c.into(), c.into())),
        }
        Ok(())
    }

    fn item(&mut self) -> Result<Item, Error> {
        let start = self.at;
        let closer = match self.rest().as_bytes() {
            [b'[', b':', ..] => ":]",
            [b'[', b'=', ..] => "=]",
            [b'[', b'.', ..] => ".]",
            _ => return self.character().map(Item::Single),
        };
        self.at += 2;
        let Some((name, _)) = self.rest().split_once(closer) else {
            return Err(self.blame(errors::unclosed_item(closer), start));
        };
        self.at += name.len() + closer.len();
        let item = match (closer, name.parse::<char>()) {
            (":]", _) => sets::posix(name)
                .map(Item::Set)
                .ok_or_else(|| unsupported::unknown_class_name(name)),
            ("=]", Ok(c)) => Ok(Item::Set(Class::new([(c.into(), c.into())]))),
            (_, Ok(c)) => Ok(Item::Single(c)),
            (_, Err(_)) => Err(errors::collating_element()),
        };
        item.map_err(|error| self.blame(error, start))
    }

    fn character(&mut self) -> Result<char, Error> {
        let Some(c) = self.rest().chars().next() else {
            return Err(self.blame(errors::unclosed_bracket(), self.open));
        };
        self.at += c.len_utf8();
        Ok(c)
    }

    /// Blames what has been read since `start`.
    fn blame(&self, error: Error, start: usize) -> Error {
        error.at(self.pattern, start..self.at)
    }
}
