//! Everything in parentheses: groups, their names and numbers, look-around, flags and named parts.

use std::mem::replace;

use super::{Flags, Parser, Target};
use crate::syntax::pcre::ast::{Ast, Kind};
use crate::syntax::pcre::errors;
use crate::syntax::{named_parts, unsupported};
use crate::util::error::Error;

/// The most bytes in a group's name.
const NAME_BYTES: usize = 32;

/// What an opening parenthesis begins.
#[derive(Clone, Copy)]
enum Opening {
    Plain,
    BranchReset,
    Atomic,
    Around { behind: bool, negated: bool },
    Capture(u32),
}

/// What can follow a parenthesis, for the groups that have neither a name nor flags.
const OPENINGS: [(&[&str], Opening); 6] = [
    (&["?|"], Opening::BranchReset),
    (&["?>", "*atomic:"], Opening::Atomic),
    (&["?=", "*pla:", "*positive_lookahead:"], Opening::Around { behind: false, negated: false }),
    (&["?!", "*nla:", "*negative_lookahead:"], Opening::Around { behind: false, negated: true }),
    (&["?<=", "*plb:", "*positive_lookbehind:"], Opening::Around { behind: true, negated: false }),
    (&["?<!", "*nlb:", "*negative_lookbehind:"], Opening::Around { behind: true, negated: true }),
];

impl<'p> Parser<'p, '_> {
    /// Reads on from the parenthesis at `start`. Tells too whether a repeat may follow.
    pub(super) fn group(&mut self, start: usize) -> Result<(Ast<'p>, bool), Error> {
        let outer_flags = self.flags;
        let known = OPENINGS.iter().find(|(texts, _)| texts.iter().any(|text| self.eat(text)));
        let opening = if let Some(&(_, opening)) = known {
            opening
        } else if let Some(error) = errors::unsupported_group(self.rest()) {
            self.take_while(|c| !matches!(c, ')' | ':'));
            self.next();
            return Err(self.blame(error, start));
        } else if self.eat("?<") || self.eat("?P<") {
            self.named_group(">", start)?
        } else if self.eat("?'") {
            self.named_group("'", start)?
        } else if self.eat("?P=") {
            let target = Target::Name(self.name(")", start)?);
            let reference = self.reference(target, start);
            return Ok((self.node(reference, start), true));
        } else if self.eat("?&") {
            return Ok((self.named_part(start)?, true));
        } else if self.eat("?") {
            self.set_flags(start)?;
            if self.eat(")") {
                return Ok((self.node(Kind::Concat(Vec::new()), start), false));
            }
            self.eat(":");
            Opening::Plain
        } else if self.flags.no_auto_capture {
            Opening::Plain
        } else {
            Opening::Capture(self.number_group(None, start)?)
        };
        let opening_place = self.since(start);
        self.builder.enter(opening_place.clone())?;
        let body = self.alternation(matches!(opening, Opening::BranchReset))?;
        self.builder.leave();
        if !self.eat(")") {
            return Err(errors::unclosed("group", ")").at(self.text, opening_place));
        }
        self.flags = outer_flags;
        let kind = match opening {
            Opening::Plain | Opening::BranchReset => return Ok((body, true)),
            Opening::Atomic => Kind::Atomic(body),
            Opening::Around { behind, negated } => Kind::Around { behind, negated, body },
            Opening::Capture(number) => Kind::Capture(number, body),
        };
        Ok((self.node(kind, start), true))
    }

    /// Reads the letters of `(?i-x)` or `(?^i:`, up to the `)` or `:`.
    fn set_flags(&mut self, start: usize) -> Result<(), Error> {
        let (mut on, resets) = (true, self.eat("^"));
        if resets {
            let Flags { swap_greed, duplicate_names, .. } = self.flags;
            self.flags = Flags { swap_greed, duplicate_names, ..Flags::default() };
        }
        let mut has_xx = false;
        while !matches!(self.peek(), Some(')' | ':')) {
            let at = self.at;
            match self.next() {
                Some('-') if on && !resets => on = false,
                Some('i') => self.flags.case_insensitive = on,
                Some('m') => self.flags.multi_line = on,
                Some('n') => self.flags.no_auto_capture = on,
                Some('s') => self.flags.dot_matches_new_line = on,
                Some('J') => self.flags.duplicate_names = on,
                Some('U') => self.flags.swap_greed = on,
                Some('x') => {
                    has_xx |= self.eat("x");
                    self.flags.ignore_whitespace = on;
                    self.flags.ignore_blanks_in_classes = on && has_xx;
                }
                Some(c) => return Err(self.blame(errors::unknown_flag(c), at)),
                None => return Err(self.blame(errors::unclosed("group", ")"), start)),
            }
        }
        Ok(())
    }

    fn named_group(&mut self, closing: &str, start: usize) -> Result<Opening, Error> {
        let name = self.name(closing, start)?;
        self.number_group(Some(name), start).map(Opening::Capture)
    }

    /// Reads a group's name, and the `closing` mark after it.
    pub(super) fn name(&mut self, closing: &str, start: usize) -> Result<&'p str, Error> {
        let is_text = !self.options.byte_pattern;
        let name =
            self.take_while(|c| c == '_' || c.is_alphanumeric() && (is_text || c.is_ascii()));
        if !self.eat(closing) {
            self.next();
        } else if name.len() <= NAME_BYTES && name.starts_with(|c: char| !c.is_numeric()) {
            return Ok(name);
        }
        Err(self.blame(errors::bad_name(closing, NAME_BYTES), start))
    }

    fn number_group(&mut self, name: Option<&'p str>, start: usize) -> Result<u32, Error> {
        let index = self.last_group as usize;
        self.last_group += 1;
        if index == self.names.len() {
            self.builder.number_group(None, self.since(start))?;
            self.names.push(None);
        }
        if let Some(name) = name.filter(|_| self.names[index] != name) {
            if self.names[index].is_some() {
                return Err(self.blame(errors::two_names(), start));
            }
            if !self.flags.duplicate_names && self.names.contains(&Some(name)) {
                return Err(self.blame(errors::duplicate_name(), start));
            }
            self.names[index] = Some(name);
            self.builder.name_group(self.last_group, self.at - 1 - name.len()..self.at - 1);
        }
        Ok(self.last_group)
    }

    /// The back-reference from `start` to here. Its group may not have been read yet.
    pub(super) fn reference(&mut self, target: Target<'p>, start: usize) -> Kind<'p> {
        self.references.push((target, (self.text, self.since(start))));
        Kind::Reference(self.references.len() - 1, self.case())
    }

    /// The group that `target` names, once all have been read.
    pub(super) fn group_of(&self, target: &Target<'_>) -> Result<u32, Error> {
        let numbered = (1..).zip(&self.names);
        let mut groups = numbered.filter(|&(number, name)| match *target {
            Target::Number(wanted) => number == wanted,
            Target::Name(wanted) => *name == Some(wanted),
        });
        match (groups.next(), groups.next()) {
            (Some((number, _)), None) => Ok(number),
            (Some(_), Some(_)) => Err(errors::reference_to_duplicate_name()),
            (None, _) => Err(errors::no_such_group()),
        }
    }

    /// Reads on from `(?&`. PCRE2 would call a group; here it is a part that `let` has declared.
    fn named_part(&mut self, start: usize) -> Result<Ast<'p>, Error> {
        let name = self.take_while(|c| c != ')');
        if !self.eat(")") {
            return Err(self.blame(errors::unclosed("group", ")"), start));
        }
        if self.options.parts.get(name).is_none() || self.names.contains(&Some(name)) {
            return Err(self.blame(unsupported::recursion(), start));
        }
        let part = named_parts::find(name, self.options).map_err(|it| self.blame(it, start))?;
        let whole_part = part.expanded_bytes.clone()?;
        named_parts::check_length(self.bytes_read + whole_part)
            .map_err(|error| self.blame(error, start))?;
        self.bytes_read += part.text.len();
        self.builder.enter(self.since(start))?;
        let outer = (replace(&mut self.text, &part.text), replace(&mut self.at, 0), self.flags);
        self.builder.pattern = self.text;
        let body = self.whole()?;
        (self.text, self.at, self.flags, self.is_quoted) = (outer.0, outer.1, outer.2, false);
        self.builder.pattern = self.text;
        self.builder.leave();
        Ok(body)
    }
}
