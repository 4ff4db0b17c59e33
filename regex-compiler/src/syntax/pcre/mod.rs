//! PCRE2's notation and its answers, as of its release 10.42.
//!
//! `parse` reads the text. `rewrite` replaces what a [`Tree`] cannot say with parts that a
//! backtracking matcher would try in the same order. `lower` makes the tree.

mod ast;
mod errors;
mod lower;
mod parse;
mod rewrite;

use self::ast::Kind;
use super::build::Builder;
use super::classes::Classes;
use crate::hir::{Look, Tree};
use crate::options::{Options, Policy};
use crate::util::error::Error;

pub fn parse(pattern: &str, options: &Options, classes: &mut Classes) -> Result<Tree, Error> {
    if options.policy != Policy::Greedy {
        return Err(errors::posix_policy());
    }
    if options.crlf {
        return Err(errors::crlf());
    }
    let mut builder = Builder::new(pattern);
    let (mut written, references) = parse::pattern(pattern, options, &mut builder, classes)?;
    // Before rewriting, since what an atomic group becomes depends on what follows it.
    if options.whole {
        let [start, end] = [Look::TextStart, Look::TextEnd].map(|it| written.with(Kind::Look(it)));
        written = start.then(&written).then(&end);
    }
    let plain = rewrite::pattern(&written, &references, classes)?;
    lower::tree(&plain, options, builder, classes)
}

/// The length of a named part with those that it uses written out, if it is in this notation.
pub fn part_bytes(text: &str, options: &Options) -> Option<usize> {
    parse::bytes_read(text, options).ok()
}
