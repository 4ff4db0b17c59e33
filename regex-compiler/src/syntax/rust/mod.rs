//! The `regex` crate's notation, lowered from regex-syntax's AST.
//!
//! Its `Hir` is no use for this: it flattens `(?:...)`, factors alternations and drops
//! `(a){0}`, and each of these changes POSIX groups.

mod ambiguous;
mod class;
mod errors;
mod flags;
mod foreign;
mod lift;
mod named;

use std::ops::Range;
use std::rc::Rc;

use regex_syntax::ast::{self, Ast};

pub use self::ambiguous::warnings;
use self::flags::Flags;
use self::lift::{Lifted, Opening};
pub use self::named::part_bytes;
use super::build::{Builder, Count, Part};
use super::classes::Classes;
use super::look_around::Arounds;
use super::unsupported;
use crate::hir::{Look, Node, Tree, WordEdge, Words};
use crate::options::{Options, Policy};
use crate::util::error::Error;

pub fn parse(pattern: &str, options: &Options, classes: &mut Classes) -> Result<Tree, Error> {
    let lifted = lift::parse(pattern, options.ignore_whitespace)
        .map_err(|error| errors::explain(pattern, &error))?;
    named::expanded_bytes(pattern, &lifted, &options.parts)?;
    let lifted = Rc::new(lifted);
    let mut lowering = Lowering {
        pattern,
        options,
        flags: Flags::new(options),
        has_ignored_whitespace: options.ignore_whitespace,
        builder: Builder::new(pattern),
        classes,
        lifted: lifted.clone(),
        parsed: named::Parsed::new(),
        arounds: Arounds::default(),
        negations: 0,
    };
    let root = lowering.part(&lifted.ast)?;
    lowering.check_ignored_bytes()?;
    lowering.arounds.finish(lowering.builder.finish(root)?, options)
}

struct Lowering<'p> {
    /// The text that is being lowered: the pattern, or a named part of it.
    pattern: &'p str,
    options: &'p Options,
    /// The flags at the point reached. Only the end of a group restores them, not a `|`.
    flags: Flags,
    /// Whether the flag `x` has been on anywhere.
    has_ignored_whitespace: bool,
    builder: Builder<'p>,
    classes: &'p mut Classes,
    /// That text, parsed.
    lifted: Rc<Lifted<'p>>,
    parsed: named::Parsed<'p>,
    arounds: Arounds<'p>,
    /// How many negative look-arounds are open.
    negations: u32,
}

fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

impl Lowering<'_> {
    fn around(&mut self, group: &ast::Group, behind: bool, negated: bool) -> Result<Part, Error> {
        self.arounds.open();
        self.negations += u32::from(negated);
        let (body, place) = (self.part(&group.ast)?, (self.pattern, range(&group.span)));
        self.negations -= u32::from(negated);
        self.arounds.close(body, (behind, negated), place, self.options)
    }

    fn part(&mut self, ast: &Ast) -> Result<Part, Error> {
        match ast {
            Ast::Concat(concat) => self.concat(&concat.asts),
            Ast::Alternation(alternation) => self.alternate(&alternation.asts),
            Ast::Group(group) => self.group(group),
            Ast::Repetition(repetition) => self.repeat(repetition),
            _ => self.leaf(ast).map(Part::leaf),
        }
    }

    fn leaf(&mut self, ast: &Ast) -> Result<Node, Error> {
        Ok(match ast {
            Ast::Literal(literal) => {
                let unit = self.unit(literal)?;
                Node::Class(self.classes.literal(unit, self.flags.case()))
            }
            Ast::Dot(_) => Node::Class(self.classes.any_but(self.flags.excluded_from_dot())),
            Ast::ClassPerl(class) => Node::Class(self.shorthand(class)),
            Ast::ClassUnicode(class) => Node::Class(self.property(class)?),
            Ast::ClassBracketed(class) => Node::Class(self.outer_bracket(class)?),
            Ast::Assertion(assertion) => Node::Look(self.look(&assertion.kind)),
            Ast::Flags(item) => {
                self.set_flags(&item.flags)?;
                Node::Empty
            }
            _ => Node::Empty,
        })
    }

    fn concat(&mut self, items: &[Ast]) -> Result<Part, Error> {
        let mut parts = Vec::with_capacity(items.len());
        for item in items {
            match item {
                Ast::Repetition(item) if self.lifted.is_filler(item.span.start.offset) => {
                    return Err(self.blame(errors::nothing_to_repeat(), &item.op.span));
                }
                _ if self.lifted.is_filler(item.span().start.offset) => {}
                Ast::Flags(item) => self.set_flags(&item.flags)?,
                _ => parts.push(self.part(item)?),
            }
        }
        Ok(Part::concat(parts))
    }

    fn alternate(&mut self, items: &[Ast]) -> Result<Part, Error> {
        let mut branches = Vec::with_capacity(items.len());
        for item in items {
            branches.push(self.part(item)?);
        }
        Ok(Part::alternate(branches))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Part, Error> {
        let opening = group.span.start.offset..group.span.start.offset + 1;
        self.builder.enter(opening.clone())?;
        let outer_flags = self.flags;
        let lifted = self.lifted.openings.get(&opening.start).copied();
        let start = opening.start;
        let number = match &group.kind {
            _ if matches!(lifted, Some(Opening::Around { .. })) => None,
            _ if group.is_capturing() && self.negations > 0 => {
                return Err(self.blame(errors::group_in_negation(), &group.span));
            }
            ast::GroupKind::CaptureIndex(_) => {
                let name = match lifted {
                    Some(Opening::Duplicate { name, .. }) => Some(name),
                    _ => None,
                };
                Some(self.builder.number_group(name, opening)?)
            }
            ast::GroupKind::CaptureName { name, .. } => {
                Some(self.builder.number_group(Some(&name.name), opening)?)
            }
            ast::GroupKind::NonCapturing(flags) => {
                self.set_flags(flags)?;
                None
            }
        };
        let body = match lifted {
            Some(Opening::Around { behind, negated }) => self.around(group, behind, negated)?,
            Some(Opening::Part) => self.named_part(start)?,
            _ => self.part(&group.ast)?,
        };
        self.flags = outer_flags;
        self.builder.leave();
        Ok(self.builder.group(number, body))
    }

    fn repeat(&mut self, repetition: &ast::Repetition) -> Result<Part, Error> {
        use ast::{RepetitionKind as Kind, RepetitionRange as Counted};
        let count = match repetition.op.kind {
            Kind::ZeroOrOne => Count::OPTIONAL,
            Kind::ZeroOrMore => Count::STAR,
            Kind::OneOrMore => Count::PLUS,
            Kind::Range(Counted::Exactly(min)) => Count { min, max: Some(min) },
            Kind::Range(Counted::AtLeast(min)) => Count { min, max: None },
            Kind::Range(Counted::Bounded(min, max)) => Count { min, max: Some(max) },
        };
        let lazy = repetition.greedy == self.flags.swap_greed;
        if lazy && self.options.policy != Policy::Greedy {
            return Err(self.blame(errors::lazy(self.flags.swap_greed), &repetition.op.span));
        }
        self.builder.enter(range(&repetition.op.span))?;
        let body = self.part(&repetition.ast)?;
        self.builder.leave();
        self.builder.repeat(body, count, lazy, range(&repetition.span))
    }

    fn look(&self, kind: &ast::AssertionKind) -> Look {
        use ast::AssertionKind as Kind;
        let Flags { multi_line, crlf, unicode, .. } = self.flags;
        let word = |edge| Look::Word { edge, words: Words::new(unicode) };
        match kind {
            Kind::StartLine if multi_line && crlf => Look::CrlfLineStart,
            Kind::EndLine if multi_line && crlf => Look::CrlfLineEnd,
            Kind::StartLine if multi_line => Look::LineStart,
            Kind::EndLine if multi_line => Look::LineEnd,
            Kind::StartLine | Kind::StartText => Look::TextStart,
            Kind::EndLine | Kind::EndText => Look::TextEnd,
            Kind::WordBoundary => word(WordEdge::Either),
            Kind::NotWordBoundary => word(WordEdge::Neither),
            Kind::WordBoundaryStart | Kind::WordBoundaryStartAngle => word(WordEdge::Start),
            Kind::WordBoundaryEnd | Kind::WordBoundaryEndAngle => word(WordEdge::End),
            Kind::WordBoundaryStartHalf => word(WordEdge::StartHalf),
            Kind::WordBoundaryEndHalf => word(WordEdge::EndHalf),
        }
    }

    /// The character, or in a byte-string pattern the byte, that a literal stands for.
    fn unit(&self, literal: &ast::Literal) -> Result<char, Error> {
        use ast::LiteralKind::{HexBrace, HexFixed};
        let c = literal.c;
        let error = match &literal.kind {
            _ if c == lift::FILLER
                && self.pattern[literal.span.start.offset..].starts_with('{') =>
            {
                return Ok('{');
            }
            _ if c.is_ascii() => return Ok(c),
            HexFixed(kind) | HexBrace(kind) if self.options.byte_pattern => match kind {
                ast::HexLiteralKind::X if c <= '\u{FF}' => return Ok(c),
                _ => unsupported::unicode_in_bytes(&format!("U+{:04X}", u32::from(c))),
            },
            HexFixed(ast::HexLiteralKind::X) if !self.flags.unicode => errors::raw_byte(c),
            _ => return Ok(c),
        };
        Err(self.blame(error, &literal.span))
    }

    fn set_flags(&mut self, flags: &ast::Flags) -> Result<(), Error> {
        self.flags.apply(flags);
        self.has_ignored_whitespace |= self.flags.ignore_whitespace;
        if self.flags.unicode && self.options.byte_pattern {
            return Err(self.blame(unsupported::unicode_in_bytes("the flag `u`"), &flags.span));
        }
        Ok(())
    }

    /// regex-syntax takes the bytes 0x85 and 0xA0 for Unicode spaces, and would drop them.
    fn check_ignored_bytes(&self) -> Result<(), Error> {
        if !(self.options.byte_pattern && self.has_ignored_whitespace) {
            return Ok(());
        }
        match self.pattern.char_indices().find(|(_, c)| c.is_whitespace() && !c.is_ascii()) {
            Some((at, c)) => Err(errors::ignored_byte(c).at(self.pattern, at..at + c.len_utf8())),
            None => Ok(()),
        }
    }

    fn blame(&self, error: Error, span: &ast::Span) -> Error {
        error.at(self.pattern, range(span))
    }
}
