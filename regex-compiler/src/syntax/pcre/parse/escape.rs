//! What follows a backslash, but for `\Q` and `\E`, which are skipped like comments.

use super::property::{HORIZONTAL_SPACE, VERTICAL_SPACE};
use super::{Parser, Target, counts_in_braces};
use crate::hir::{Class, Look, WordEdge};
use crate::syntax::classes::Shorthand;
use crate::syntax::pcre::ast::Kind;
use crate::syntax::pcre::errors;
use crate::syntax::{sets, unsupported};
use crate::util::error::Error;

pub enum Escape<'p> {
    /// One character, which case folding applies to.
    Literal(char),
    /// A class that it does not apply to.
    Class(Class),
    /// What cannot stand in a bracket class.
    Other(Kind<'p>),
}

impl<'p> Parser<'p, '_> {
    /// Reads on from the backslash at `start`.
    pub(super) fn escape(&mut self, start: usize, in_class: bool) -> Result<Escape<'p>, Error> {
        self.read_escape(start, in_class).map_err(|error| self.blame(error, start))
    }

    fn read_escape(&mut self, start: usize, in_class: bool) -> Result<Escape<'p>, Error> {
        let letter = self.next().ok_or_else(errors::last_backslash)?;
        if let Some(code) = self.character_code(letter, in_class)? {
            let c = char::from_u32(code).filter(|_| code <= self.classes.last_unit());
            return c.map(Escape::Literal).ok_or_else(|| errors::bad_code(self.options));
        }
        let negated = letter.is_ascii_uppercase();
        Ok(Escape::Class(match letter {
            'd' | 'D' => self.classes.shorthand(Shorthand::Digit, self.unicode, negated),
            's' | 'S' => self.classes.shorthand(Shorthand::PcreSpace, self.unicode, negated),
            'w' | 'W' => self.classes.shorthand(Shorthand::PcreWord, self.unicode, negated),
            'h' | 'H' => self.fixed_class(&Class::new(HORIZONTAL_SPACE), negated)?,
            'v' | 'V' => self.fixed_class(&Class::new(VERTICAL_SPACE), negated)?,
            'p' | 'P' => self.property(negated, start)?,
            'N' | 'R' | 'B' | 'A' | 'Z' | 'z' | 'g' | 'k' if in_class => {
                return Err(errors::not_in_class(letter));
            }
            'N' if self.peek() != Some('{') || counts_in_braces(self.rest()).is_some() => {
                self.classes.any_but("\n")
            }
            _ => return self.other_escape(letter, start).map(Escape::Other),
        }))
    }

    fn other_escape(&mut self, letter: char, start: usize) -> Result<Kind<'p>, Error> {
        let target = match letter {
            'A' => return Ok(Kind::Look(Look::TextStart)),
            'z' => return Ok(Kind::Look(Look::TextEnd)),
            'Z' => return Ok(Kind::LastLineEnd),
            'b' => return Ok(self.word_edge(WordEdge::Either)),
            'B' => return Ok(self.word_edge(WordEdge::Neither)),
            'R' => return self.line_break(start),
            '1'..='9' => {
                self.at -= 1;
                self.group_number()?
            }
            'g' if matches!(self.peek(), Some('<' | '\'')) => return Err(unsupported::recursion()),
            'g' if self.eat("{") => match self.peek() {
                Some('0'..='9' | '+' | '-') => {
                    let number = self.group_number()?;
                    self.eat("}").then_some(number).ok_or_else(errors::bad_reference)?
                }
                _ => Target::Name(self.name("}", start)?),
            },
            'g' => self.group_number()?,
            'k' => Target::Name(match self.next() {
                Some('<') => self.name(">", start)?,
                Some('\'') => self.name("'", start)?,
                Some('{') => self.name("}", start)?,
                _ => return Err(errors::bad_reference()),
            }),
            _ => return Err(errors::unsupported_escape(letter)),
        };
        Ok(self.reference(target, start))
    }

    /// Reads `2`, or `-1` for the last group to open, or `+1` for the next.
    fn group_number(&mut self) -> Result<Target<'p>, Error> {
        let sign = ["-", "+"].into_iter().find(|sign| self.eat(sign));
        let digits = self.take_while(|c| c.is_ascii_digit());
        let number: u32 = digits.parse().map_err(|_| errors::bad_reference())?;
        Ok(Target::Number(match sign {
            Some("-") if number > 0 => (self.last_group + 1).saturating_sub(number),
            Some("+") if number > 0 => self.last_group.saturating_add(number),
            _ => number,
        }))
    }

    /// `\R`, which never takes half of a CR LF.
    fn line_break(&mut self, start: usize) -> Result<Kind<'p>, Error> {
        let others = sets::difference(&Class::new(VERTICAL_SPACE), &sets::ascii(b"\r\r"));
        let others = Kind::Class(self.fixed_class(&others, false)?);
        let [cr, lf, others] =
            [self.literal('\r'), self.literal('\n'), others].map(|kind| self.node(kind, start));
        Ok(Kind::Atomic(cr.then(&lf).or(&cr).or(&others)))
    }

    /// Reads on from `letter`, if it begins the code of one character.
    fn character_code(&mut self, letter: char, in_class: bool) -> Result<Option<u32>, Error> {
        Ok(Some(match letter {
            'a' => 0x07,
            'b' if in_class => 0x08,
            'e' => 0x1B,
            'f' => 0x0C,
            'n' => 0x0A,
            'r' => 0x0D,
            't' => 0x09,
            'c' => match self.next() {
                Some(c @ ' '..='~') => u32::from(c.to_ascii_uppercase()) ^ 0x40,
                _ => return Err(errors::bad_control()),
            },
            'x' if self.eat("{") => self.code_in_braces(16)?,
            'x' => self.digits(16, 2),
            'o' if self.eat("{") => self.code_in_braces(8)?,
            'o' => return Err(errors::bad_number()),
            'N' if !self.options.byte_pattern && self.eat("{U+") => self.code_in_braces(16)?,
            '1'..='9' if !in_class && self.is_reference(letter) => return Ok(None),
            '0'..='7' => {
                self.at -= 1;
                self.digits(8, 3)
            }
            _ if letter.is_ascii_alphabetic() => return Ok(None),
            _ => letter.into(),
        }))
    }

    /// Whether the number whose `first` digit has been read names a group, and is not octal.
    fn is_reference(&self, first: char) -> bool {
        let from = &self.text[self.at - 1..];
        let digits = &from[..from.find(|c: char| !c.is_ascii_digit()).unwrap_or(from.len())];
        first > '7' || digits.parse().is_ok_and(|n: u32| n < 10 || n <= self.last_group)
    }

    /// Reads up to `most` digits. None at all count as zero.
    fn digits(&mut self, radix: u32, most: usize) -> u32 {
        let digits = self.rest().chars().take(most).map_while(|c| c.to_digit(radix));
        digits.inspect(|_| self.at += 1).fold(0, |code, digit| code * radix + digit)
    }

    fn code_in_braces(&mut self, radix: u32) -> Result<u32, Error> {
        let digits = self.take_while(|c| c.is_digit(radix));
        if digits.is_empty() || !self.eat("}") {
            return Err(errors::bad_number());
        }
        Ok(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }
}
