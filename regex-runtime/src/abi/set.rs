//! The bodies of the functions that `posix_regex_set!` gives an enum.

use crate::api::haystack::bytes;
use crate::api::plan::Plan;
use crate::api::set::{Lexer, Matching, PatternSet, Program, SetMatches, Token, token};
use crate::driver;
use crate::driver::program::{Buffer, Program as _};

/// Whether any variant matches anywhere.
#[inline]
pub fn is_match<S: PatternSet>(haystack: &S::Haystack) -> bool {
    driver::is_match(Program::<S>::default(), bytes(haystack), 0)
}

/// The leftmost token that starts at `start` or later.
#[cfg_attr(optimized, inline(always))]
pub fn find_at<S: PatternSet>(haystack: &S::Haystack, start: usize) -> Option<Token<'_, S>> {
    let program = Program::<S>::default();
    let mut slots = driver::slots(program);
    driver::find(
        program,
        program,
        bytes(haystack),
        driver::origin(program.parts(), bytes(haystack), start)?,
        &mut slots,
    )
    .then(|| token(haystack, &slots))
}

/// The token that starts at `start`.
#[inline]
pub fn match_at<S: PatternSet>(haystack: &S::Haystack, start: usize) -> Option<Token<'_, S>> {
    let program = Program::<S>::default();
    let mut slots = driver::slots(program);
    driver::match_at(program, bytes(haystack), start, &mut slots).then(|| token(haystack, &slots))
}

/// Every token.
#[inline]
pub fn find_iter<S: PatternSet>(haystack: &S::Haystack) -> SetMatches<'_, S> {
    SetMatches::new(haystack)
}

/// Every token, and every gap.
#[inline]
pub fn lex<S: PatternSet>(haystack: &S::Haystack) -> Lexer<'_, S> {
    Lexer::new(haystack)
}

/// The variants that match anywhere.
pub fn matching<S: PatternSet>(haystack: &S::Haystack) -> Matching<S> {
    let mut bits = S::VariantBits::filled(0, 0);
    driver::for_each_variant(Program::<S>::default(), bytes(haystack), &mut |variant| {
        if let Some(word) = bits.as_mut().get_mut(variant / 32) {
            *word |= 1 << (variant % 32);
        }
    });
    Matching::new(bits)
}

/// What was built.
pub const fn plan<S: PatternSet>() -> Plan {
    Plan::of::<S::Automaton>()
}
