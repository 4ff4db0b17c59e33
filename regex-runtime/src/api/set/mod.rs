//! Sets of patterns, and their iterators.

mod error;
mod lexer;
mod traits;

use core::fmt;
use core::iter::FusedIterator;

pub use self::error::LexError;
pub use self::lexer::Lexer;
pub use self::traits::{Lexable, PatternSet, Set, TokenSet, WithoutData};
use super::haystack::bytes;
use super::matched::Match;
use super::pattern::{Cursor, Queue};
use crate::format::slot;
use crate::search;
use crate::search::compiled::Compiled;
use crate::search::program::Program as _;

/// Reports the start, the end and the variant.
pub type Program<S> = <<S as Set>::Automaton as Compiled>::Groups;

/// Its value.
#[inline(always)]
pub(crate) fn program<S: Set>() -> Program<S> {
    S::Automaton::SEARCHES.groups
}

/// A variant and where it matched.
pub type Token<'h, S> = (S, Match<'h, <S as Set>::Text>);

/// What `lex` gives.
pub type Lexed<'h, S> = Result<Token<'h, S>, <S as Set>::LexerError>;

/// A token as the automaton reports it.
#[derive(Clone, Copy, Debug)]
pub struct Untyped {
    pub(crate) variant: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Untyped {
    #[inline(always)]
    pub(crate) fn of(slots: &[usize]) -> Self {
        let get = |slot| slot::get(slots, slot);
        Self { variant: get(slot::VARIANT), start: get(slot::START), end: get(slot::END) }
    }
}

#[inline(always)]
pub(crate) fn plain<S: WithoutData>(haystack: &S::Text, token: Untyped) -> Token<'_, S> {
    (S::from_variant_index(token.variant), Match::new(haystack, token.start, token.end))
}

#[inline(always)]
pub(crate) fn typed<'h, S: Lexable<'h>>(haystack: &'h S::Text, token: Untyped) -> Lexed<'h, S> {
    let found = Match::new(haystack, token.start, token.end);
    match S::token(token.variant, found) {
        Ok(value) => Ok((value, found)),
        Err(error) => Err(LexError::new(found.range(), error.field()).into()),
    }
}

/// An iteration over the tokens of a haystack.
pub(crate) struct Tokens<'h, S: Set> {
    haystack: &'h S::Text,
    cursor: Cursor<Program<S>>,
}

impl<S: Set> Clone for Tokens<'_, S> {
    fn clone(&self) -> Self {
        Self { haystack: self.haystack, cursor: self.cursor.clone() }
    }
}

impl<'h, S: Set> Tokens<'h, S> {
    #[inline(always)]
    pub fn new(haystack: &'h S::Text) -> Self {
        let program = program::<S>();
        Self { haystack, cursor: search::Cursor::new(program, program) }
    }

    /// The next token.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn advance(&mut self) -> Option<Untyped> {
        let program = program::<S>();
        let mut slots = search::slots(program);
        let found = self.cursor.next(program, program, bytes(self.haystack), &mut slots);
        found.then(|| Untyped::of(slots.as_ref()))
    }

    /// The next that is not skipped.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn next_kept(&mut self) -> Option<Untyped> {
        loop {
            let token = self.advance()?;
            if !S::is_skipped(token.variant) {
                return Some(token);
            }
        }
    }

    /// The first offset from `at` on that is not inside a character.
    #[inline(always)]
    fn round_up(&self, at: usize) -> usize {
        program::<S>().parts().encoding.round_up(bytes(self.haystack), at)
    }

    /// Goes on from the first character at `at` or later.
    #[inline]
    pub fn move_to(&mut self, at: usize) {
        let at = self.round_up(at);
        if at < self.cursor.at() {
            *self = Self::new(self.haystack);
        }
        self.cursor.skip_to(at, false);
    }
}

/// The same, in blocks where the tokens are dense.
pub(crate) struct QueuedTokens<'h, S: Set> {
    tokens: Tokens<'h, S>,
    queue: Queue<Program<S>>,
}

impl<S: Set> Clone for QueuedTokens<'_, S> {
    fn clone(&self) -> Self {
        Self { tokens: self.tokens.clone(), queue: self.queue.clone() }
    }
}

impl<'h, S: Set> QueuedTokens<'h, S> {
    #[inline(always)]
    pub fn new(haystack: &'h S::Text) -> Self {
        Self { tokens: Tokens::new(haystack), queue: Default::default() }
    }

    /// The next token that is not skipped.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn next_kept(&mut self) -> Option<Untyped> {
        let (program, Self { tokens, queue }) = (program::<S>(), self);
        loop {
            let token = match tokens.cursor.queued(queue, program, bytes(tokens.haystack)) {
                Some((start, end, variant)) => Untyped { variant, start, end },
                None => tokens.advance()?,
            };
            if !S::is_skipped(token.variant) {
                return Some(token);
            }
        }
    }
}

/// The iterator of a set's `find_iter`: each variant that wins and is not skipped, and where.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct SetMatches<'h, S: WithoutData>(QueuedTokens<'h, S>);

impl<'h, S: WithoutData> SetMatches<'h, S> {
    #[inline(always)]
    pub(crate) fn new(haystack: &'h S::Text) -> Self {
        Self(QueuedTokens::new(haystack))
    }
}

impl<'h, S: WithoutData> Iterator for SetMatches<'h, S> {
    type Item = (S, Match<'h, S::Text>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_kept().map(|token| plain(self.0.tokens.haystack, token))
    }
}

/// The same for a set with data, whose conversions can fail.
pub(crate) struct MatchesWithData<'h, S: Set>(pub QueuedTokens<'h, S>);

impl<'h, S: Lexable<'h>> Iterator for MatchesWithData<'h, S> {
    type Item = Lexed<'h, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_kept().map(|token| typed(self.0.tokens.haystack, token))
    }
}

impl<S: Set> Clone for MatchesWithData<'_, S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// The iterator of a set's `matching`: variants, in the order in which they are declared.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Matching<S: WithoutData> {
    /// The variants not yet given.
    bits: S::VariantBits,
    /// The words before this are zero.
    word: usize,
}

impl<S: WithoutData> Matching<S> {
    pub(crate) fn new(bits: S::VariantBits) -> Self {
        Self { bits, word: 0 }
    }
}

impl<S: WithoutData> Iterator for Matching<S> {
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

impl<S: WithoutData> FusedIterator for SetMatches<'_, S> {}
impl<'h, S: Lexable<'h>> FusedIterator for MatchesWithData<'h, S> {}
impl<S: WithoutData> FusedIterator for Matching<S> {}

impl<S: WithoutData> fmt::Debug for SetMatches<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetMatches").finish_non_exhaustive()
    }
}

impl<S: Set> fmt::Debug for MatchesWithData<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetMatches").finish_non_exhaustive()
    }
}

impl<S: WithoutData + fmt::Debug> fmt::Debug for Matching<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
