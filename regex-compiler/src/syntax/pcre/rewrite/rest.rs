//! What follows a part of the pattern, and what can be told of the text that it starts with.

use super::Rewriter;
use crate::hir::{Class, Look};
use crate::syntax::build::Count;
use crate::syntax::pcre::ast::{Ast, Kind};
use crate::syntax::sets;
use crate::util::error::Error;

/// What must match after a part, from the nearest outwards.
#[derive(Clone, Copy)]
pub enum Rest<'r, 'p> {
    /// The end of the pattern, or of a look-ahead.
    Accept,
    /// Anything at all.
    Unknown,
    Parts(&'r [Ast<'p>], &'r Rest<'r, 'p>),
    /// More iterations of a repeat's body. Some may be required, if the flag says so.
    Again(&'r Ast<'p>, bool, &'r Rest<'r, 'p>),
    /// The end of an atomic group.
    Commit(&'r Rest<'r, 'p>),
}

impl<'r, 'p> Rest<'r, 'p> {
    /// Each link up to and including the first that ends a pattern or an atomic group.
    fn links(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |rest| match *rest {
            Rest::Parts(_, next) | Rest::Again(_, _, next) => Some(*next),
            _ => None,
        })
    }

    pub fn is_in_atomic_group(self) -> bool {
        matches!(self.links().last(), Some(Rest::Commit(_)))
    }
}

/// What is known of how a part starts, where the next character is in some class or there is none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    /// It fails.
    Fails,
    /// It fails or is empty.
    Passes,
    MayRead,
}

impl<'p> Rewriter<'_> {
    /// Whether `rest` matches at every offset, as far as the end of the atomic group that it is in.
    pub(super) fn always_matches(&mut self, rest: &Rest<'_, 'p>) -> Result<bool, Error> {
        let mut work = 0;
        let mut test = |ast: &Ast<'_>| {
            work += 1;
            ast.shape().always_matches
        };
        let always = rest.links().all(|link| match link {
            Rest::Accept | Rest::Commit(_) => true,
            Rest::Unknown => false,
            Rest::Parts(parts, _) => parts.iter().all(&mut test),
            Rest::Again(body, is_required, _) => !is_required || test(body),
        });
        self.spend(work).map(|()| always)
    }

    /// The parts of `rest`, as far as the end of the atomic group that it is in.
    pub(super) fn parts_of(&mut self, rest: &Rest<'_, 'p>) -> Result<Vec<Ast<'p>>, Error> {
        let mut all = Vec::new();
        for link in rest.links() {
            match link {
                Rest::Parts(parts, _) => all.extend_from_slice(parts),
                Rest::Again(body, ..) => all.push(body.repeated(Count::STAR, false)),
                _ => {}
            }
        }
        self.spend(all.len()).map(|()| all)
    }

    /// Whether the sequence `parts` is sure not to match at an offset where `rest` does.
    pub(super) fn excludes(
        &mut self,
        parts: &[Ast<'p>],
        rest: &Rest<'_, 'p>,
    ) -> Result<bool, Error> {
        let Some((first, later)) = parts.split_first() else { return Ok(false) };
        self.visit(first)?;
        // Words are told apart by any of their letters.
        if let Rest::Parts(others, _) = rest {
            for pair in parts.iter().zip(*others) {
                let (Kind::Class(one), Kind::Class(other)) = (pair.0.kind(), pair.1.kind()) else {
                    break;
                };
                if !self.overlap(one, other)? {
                    return Ok(true);
                }
            }
        }
        let is_excluded = match first.kind() {
            Kind::Class(class) => return Ok(self.start_of_rest(rest, Some(class))? == Start::Fails),
            Kind::Reference(..) => return Ok(false),
            _ if !first.shape().reads => true,
            _ => self.excludes_reading(first, rest)?,
        };
        let later = &later[..later.len().min(LOOKED_PAST)];
        Ok(is_excluded && (!first.shape().is_nullable || self.excludes(later, rest)?))
    }

    /// As [`Self::excludes`], for the ways through `ast` that read something.
    fn excludes_reading(&mut self, ast: &Ast<'p>, rest: &Rest<'_, 'p>) -> Result<bool, Error> {
        self.visit(ast)?;
        match ast.kind() {
            _ if !ast.shape().reads => return Ok(true),
            Kind::Class(class) => return Ok(self.start_of_rest(rest, Some(class))? == Start::Fails),
            Kind::Reference(..) => return Ok(false),
            _ => {}
        }
        for child in ast.children() {
            if !self.excludes_reading(child, rest)? {
                return Ok(false);
            }
            if matches!(ast.kind(), Kind::Concat(_)) && !child.shape().is_nullable {
                break;
            }
        }
        Ok(true)
    }

    /// Whether `rest` is sure to fail at the end of the text.
    pub(super) fn needs_text(&mut self, rest: &Rest<'_, 'p>) -> Result<bool, Error> {
        Ok(self.start_of_rest(rest, None)? == Start::Fails)
    }

    /// `next` has the next character, or is `None` at the end of the text.
    fn start_of_rest(
        &mut self,
        mut rest: &Rest<'_, 'p>,
        next: Option<&Class>,
    ) -> Result<Start, Error> {
        loop {
            let (start, after) = match *rest {
                Rest::Accept | Rest::Unknown => return Ok(Start::MayRead),
                Rest::Parts(parts, after) => (self.start_of_sequence(parts, next)?, after),
                Rest::Again(body, _, after) => (self.start(body, next)?.max(Start::Passes), after),
                Rest::Commit(after) => (Start::Passes, after),
            };
            if start != Start::Passes {
                return Ok(start);
            }
            rest = after;
        }
    }

    fn start_of_sequence(
        &mut self,
        parts: &[Ast<'p>],
        next: Option<&Class>,
    ) -> Result<Start, Error> {
        for part in parts {
            match self.start(part, next)? {
                Start::Passes => {}
                start => return Ok(start),
            }
        }
        Ok(Start::Passes)
    }

    fn start(&mut self, ast: &Ast<'p>, next: Option<&Class>) -> Result<Start, Error> {
        self.visit(ast)?;
        let unless = |fails: bool, start| if fails { Start::Fails } else { start };
        Ok(match (ast.kind(), next) {
            (Kind::Class(class), Some(next)) => unless(!self.overlap(class, next)?, Start::MayRead),
            (Kind::Class(_), None) | (Kind::Look(Look::TextEnd), Some(_)) => Start::Fails,
            (Kind::Look(Look::LineEnd) | Kind::LastLineEnd, Some(next)) => {
                unless(!next.contains(0x0A), Start::Passes)
            }
            (Kind::Around { behind: false, negated: false, body }, _) => {
                self.start(body, next)?.min(Start::Passes)
            }
            (Kind::Concat(parts), _) => self.start_of_sequence(parts, next)?,
            (Kind::Alternate(branches), _) => {
                let mut starts = branches.iter().map(|branch| self.start(branch, next));
                starts.try_fold(Start::Fails, |most, start| start.map(|start| most.max(start)))?
            }
            (Kind::Capture(_, body) | Kind::Atomic(body), _) => self.start(body, next)?,
            (Kind::Repeat { body, count, .. }, _) => {
                self.start(body, next)?.max(unless(count.min > 0, Start::Passes))
            }
            (Kind::Reference(..), _) => Start::MayRead,
            _ => Start::Passes,
        })
    }

    fn overlap(&mut self, one: &Class, other: &Class) -> Result<bool, Error> {
        let work = (one.ranges().len() + other.ranges().len()) / 16;
        self.spend(1 + work)?;
        Ok(!sets::intersection(one, other).ranges().is_empty())
    }
}

/// The most parts that can be empty which [`Rewriter::excludes`] looks past.
const LOOKED_PAST: usize = 32;
