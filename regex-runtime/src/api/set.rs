//! Sets of patterns, and their iterators.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::haystack::{Haystack, bytes};
use super::matched::Match;
use super::pattern::{Cursor, Slots};
use crate::driver;
use crate::driver::compiled::Compiled;
use crate::driver::program::Buffer;
use crate::format::slot;

/// An enum made by `posix_regex_set!`. Name it to write code for the iterators of any set.
pub trait PatternSet: Copy + 'static {
    /// What the set searches: `str` or `[u8]`.
    type Haystack: Haystack + ?Sized;

    #[doc(hidden)]
    type Automaton: Compiled;

    /// A bit for each variant.
    #[doc(hidden)]
    type VariantBits: Buffer<u32>;

    #[doc(hidden)]
    fn from_variant_index(index: usize) -> Self;
}

/// Reports the start, the end and the variant.
pub(crate) type Program<S> = <<S as PatternSet>::Automaton as Compiled>::Groups;

/// A variant and where it matched.
pub type Token<'h, S> = (S, Match<'h, <S as PatternSet>::Haystack>);

#[inline(always)]
pub(crate) fn token<'h, S: PatternSet>(
    haystack: &'h S::Haystack,
    slots: &Slots<Program<S>>,
) -> Token<'h, S> {
    (S::from_variant_index(slot::get(slots.as_ref(), slot::VARIANT)), Match::whole(haystack, slots))
}

/// The iterator of a set's `find_iter`: each variant that wins, and where.
#[must_use = "iterators are lazy"]
pub struct SetMatches<'h, S: PatternSet> {
    haystack: &'h S::Haystack,
    cursor: Cursor<Program<S>>,
}

impl<S: PatternSet> Clone for SetMatches<'_, S> {
    fn clone(&self) -> Self {
        Self { haystack: self.haystack, cursor: self.cursor.clone() }
    }
}

impl<'h, S: PatternSet> SetMatches<'h, S> {
    #[inline(always)]
    pub(crate) fn new(haystack: &'h S::Haystack) -> Self {
        let program = Program::<S>::default();
        Self { haystack, cursor: driver::Cursor::new(program, program) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn advance(&mut self) -> Option<Token<'h, S>> {
        let program = Program::<S>::default();
        let mut slots = driver::slots(program);
        let found = self.cursor.next(program, program, bytes(self.haystack), &mut slots);
        found.then(|| token(self.haystack, &slots))
    }
}

impl<'h, S: PatternSet> Iterator for SetMatches<'h, S> {
    type Item = (S, Match<'h, S::Haystack>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.advance()
    }
}

/// The iterator of a set's `lex`: tokens and errors that together cover the whole input.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Lexer<'h, S: PatternSet> {
    tokens: SetMatches<'h, S>,
    /// The end of the last item given.
    at: usize,
    /// The token that ended the gap just reported.
    after_gap: Option<Token<'h, S>>,
}

impl<'h, S: PatternSet> Lexer<'h, S> {
    #[inline(always)]
    pub(crate) fn new(haystack: &'h S::Haystack) -> Self {
        Self { tokens: SetMatches::new(haystack), at: 0, after_gap: None }
    }

    /// The input after the last item given.
    #[inline]
    pub fn remainder(&self) -> &'h S::Haystack {
        super::haystack::tail(self.tokens.haystack, self.at)
    }
}

impl<'h, S: PatternSet> Iterator for Lexer<'h, S> {
    type Item = Result<(S, Match<'h, S::Haystack>), LexError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let token =
            if self.after_gap.is_some() { self.after_gap.take() } else { self.tokens.advance() };
        let end = match token {
            Some((variant, found)) if found.start() == self.at => {
                self.at = found.end();
                return Some(Ok((variant, found)));
            }
            Some((_, found)) => found.start(),
            None => bytes(self.tokens.haystack).len(),
        };
        self.after_gap = token;
        let start = core::mem::replace(&mut self.at, end);
        (start < end).then_some(Err(LexError { start, end }))
    }
}

/// A part of the input in which no token starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LexError {
    start: usize,
    end: usize,
}

impl LexError {
    /// Its byte offsets. It runs up to the next token, or to the end of the input.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no token matches bytes {}..{}", self.start, self.end)
    }
}

impl core::error::Error for LexError {}

/// The iterator of a set's `matching`: variants, in the order in which they are declared.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Matching<S: PatternSet> {
    /// The variants not yet given.
    bits: S::VariantBits,
    /// The words before this are zero.
    word: usize,
}

impl<S: PatternSet> Matching<S> {
    pub(crate) fn new(bits: S::VariantBits) -> Self {
        Self { bits, word: 0 }
    }
}

impl<S: PatternSet> Iterator for Matching<S> {
    type Item = S;

    fn next(&mut self) -> Option<S> {
        loop {
            let word = self.bits.as_mut().get_mut(self.word)?;
            if *word != 0 {
                let bit = word.trailing_zeros() as usize;
                *word &= *word - 1;
                return Some(S::from_variant_index(self.word * 32 + bit));
            }
            self.word += 1;
        }
    }
}

impl<S: PatternSet> FusedIterator for SetMatches<'_, S> {}
impl<S: PatternSet> FusedIterator for Lexer<'_, S> {}
impl<S: PatternSet> FusedIterator for Matching<S> {}

impl<S: PatternSet> fmt::Debug for SetMatches<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetMatches").finish_non_exhaustive()
    }
}

impl<S: PatternSet> fmt::Debug for Lexer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("at", &self.at).finish_non_exhaustive()
    }
}

impl<S: PatternSet + fmt::Debug> fmt::Debug for Matching<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
