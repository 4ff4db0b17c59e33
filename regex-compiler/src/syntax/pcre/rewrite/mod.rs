//! Rewrites a pattern with only what a tree has. Each pass keeps the order in which a backtracking
//! matcher would try its ways, and so PCRE2's match and groups. A group may then stand in several places.

mod atomic;
mod empty_iterations;
mod references;
mod rest;

use self::rest::Rest;
use super::ast::{Ast, Kind};
use super::errors;
use crate::syntax::classes::Classes;
use crate::thresholds::limits;
use crate::util::budget::Budget;
use crate::util::error::Error;

/// `groups` has the group that each back-reference names.
pub fn pattern<'p>(ast: &Ast<'p>, groups: &[u32], classes: &mut Classes) -> Result<Ast<'p>, Error> {
    let size = ast.shape().size;
    let mut rewriter = Rewriter {
        classes,
        budget: Budget(limits::REWRITE_WORK + 8 * size),
        most_size: limits::POSITIONS as usize + size,
    };
    let mut passes = || {
        let plain = rewriter.expand_references(ast, groups)?;
        let plain = rewriter.without_empty_iterations(&plain, false)?;
        let plain = rewriter.without_atomic(&plain, &Rest::Accept)?;
        rewriter.checked(ast, Ok(plain))
    };
    passes().map_err(|error| blame(error, ast))
}

struct Rewriter<'c> {
    classes: &'c mut Classes,
    budget: Budget,
    /// The most nodes that any part may grow to.
    most_size: usize,
}

impl<'p> Rewriter<'_> {
    /// Accounts for a visit to `ast`. Every recursion calls this, which bounds its depth too.
    fn visit(&mut self, ast: &Ast<'_>) -> Result<(), Error> {
        // A written group can hold a possessive repeat of an alternation of sequences.
        let is_shallow = ast.shape().depth <= 5 * limits::NESTING;
        self.spend(if is_shallow { 1 + ast.children().len() } else { usize::MAX })
    }

    fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.budget.spend(work).map_err(|_| errors::too_large())
    }

    /// The `result` of rewriting `written`, which is blamed if that is too large.
    fn checked(
        &mut self,
        written: &Ast<'p>,
        result: Result<Ast<'p>, Error>,
    ) -> Result<Ast<'p>, Error> {
        let result = result.and_then(|ast| {
            self.visit(&ast)?;
            if ast.shape().size <= self.most_size { Ok(ast) } else { Err(errors::too_large()) }
        });
        result.map_err(|error| blame(error, written))
    }

    fn without_groups(&mut self, ast: &Ast<'p>) -> Result<Ast<'p>, Error> {
        self.visit(ast)?;
        match ast.kind() {
            _ if !ast.shape().has_groups => Ok(ast.clone()),
            Kind::Capture(_, body) => self.without_groups(body),
            _ => ast.map(|child| self.without_groups(child)),
        }
    }
}

/// Blames `ast`, unless `error` has a place already.
fn blame(error: Error, ast: &Ast<'_>) -> Error {
    let (text, range) = ast.place();
    if error.place.is_some() { error } else { error.at(text, range) }
}
