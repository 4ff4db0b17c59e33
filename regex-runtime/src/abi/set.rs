//! The bodies of the functions that `posix_regex_set!` gives an enum.

use core::fmt::Debug;
pub use core::iter::FusedIterator;

use crate::api::captures::Captures;
use crate::api::haystack::bytes;
use crate::api::matched::Match;
use crate::api::pattern::{Pattern, Slots};
use crate::api::plan::Plan;
use crate::api::set::{
    LexError, Lexable, Lexer, MatchesWithData, Matching, Program, QueuedTokens, SetMatches, Token,
    Tokens, Untyped, plain, program, typed,
};
pub use crate::api::set::{Lexed, Set, WithoutData};
use crate::search;
use crate::search::program::{Buffer, Program as _};

/// Whether any variant matches anywhere.
#[inline]
pub fn is_match<S: Set>(haystack: &S::Text) -> bool {
    search::is_match(program::<S>(), bytes(haystack), 0)
}

/// The leftmost token that starts at `start` or later, and is not skipped.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn find_at<S: Set>(haystack: &S::Text, start: usize) -> Option<Untyped> {
    let (program, text) = (program::<S>(), bytes(haystack));
    let origin = search::origin(program.parts(), text, start)?;
    if S::SKIPS {
        let mut tokens = Tokens::<S>::new(haystack);
        tokens.move_to(start);
        return tokens.next_kept();
    }
    let mut slots = search::slots(program);
    search::find(program, program, text, origin, &mut slots).then(|| Untyped::of(slots.as_ref()))
}

/// The token that starts at `start`.
#[inline]
pub fn match_at<S: Set>(haystack: &S::Text, start: usize) -> Option<Untyped> {
    let program = program::<S>();
    let mut slots = search::slots(program);
    search::match_at(program, bytes(haystack), start, &mut slots)
        .then(|| Untyped::of(slots.as_ref()))
}

/// A token as a set without data gives it.
#[inline(always)]
pub fn without_data<S: WithoutData>(
    haystack: &S::Text,
    token: Option<Untyped>,
) -> Option<Token<'_, S>> {
    token.map(|token| plain(haystack, token))
}

/// A token as a set with data gives it.
#[inline(always)]
pub fn with_data<'h, S: Lexable<'h>>(
    haystack: &'h S::Text,
    token: Option<Untyped>,
) -> Option<Lexed<'h, S>> {
    token.map(|token| typed(haystack, token))
}

/// Every token of a set without data.
#[inline]
pub fn find_iter<S: WithoutData>(haystack: &S::Text) -> SetMatches<'_, S> {
    SetMatches::new(haystack)
}

/// Every token of a set with data.
#[inline]
pub fn find_iter_with_data<'h, S: Lexable<'h>>(
    haystack: &'h S::Text,
) -> impl FusedIterator<Item = Lexed<'h, S>> + Clone + Debug {
    MatchesWithData(QueuedTokens::new(haystack))
}

/// Every token, and every gap.
#[inline]
pub fn lex<S: Set>(haystack: &S::Text, extras: S::LexerExtras) -> Lexer<'_, S> {
    Lexer::new(haystack, extras)
}

/// The variants that match anywhere.
pub fn matching<S: WithoutData>(haystack: &S::Text) -> Matching<S> {
    let mut bits = S::VariantBits::filled(0, 0);
    search::for_each_variant(program::<S>(), bytes(haystack), &mut |variant| {
        if let Some(word) = bits.as_mut().get_mut(variant / 32) {
            *word |= 1 << (variant % 32);
        }
    });
    Matching::new(bits)
}

/// What was built.
pub const fn plan<S: Set>() -> Plan {
    Plan::of::<S::Automaton>()
}

/// The groups of a `token` of the variant that was compiled alone as `P`.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn groups<P: Pattern>(token: Match<'_, P::Haystack>) -> Captures<'_, P> {
    let (program, whole) = (P::SEARCHES.groups, bytes(token.haystack()));
    // So that the matcher cannot read far past the token, again and again.
    let text = if P::SUMMARY.facts.blind_ahead {
        whole.get(..token.end()).unwrap_or(whole)
    } else {
        whole
    };
    let mut slots = search::slots(program);
    search::groups_within(program, text, &[token.start(), token.end()], &mut slots);
    Captures::new(token.haystack(), slots)
}

/// The slots of a set's scanner.
pub type ScannedSlots<S> = Slots<Program<S>>;

/// Reports a token that a scanner has found at `start`, and the gap before it.
#[inline(always)]
pub fn report<'h, S: Lexable<'h>>(
    start: u64,
    text: &'h S::Text,
    slots: &[usize],
    covered: &mut u64,
    mut found: impl FnMut(u64, Lexed<'h, S>),
) {
    let token = Untyped::of(slots);
    report_gap(core::mem::replace(covered, start + token.end as u64), start, &mut found);
    if !S::is_skipped(token.variant) {
        found(start, typed(text, token));
    }
}

/// Reports that no token starts from `start` to `end`, unless they are the same.
#[inline(always)]
pub fn report_gap<T, E: From<LexError>>(
    start: u64,
    end: u64,
    mut found: impl FnMut(u64, Result<T, E>),
) {
    if start < end {
        found(start, gap(end - start));
    }
}

/// A scanner's item for `length` bytes in which no token starts.
#[inline(always)]
pub fn gap<T, E: From<LexError>>(length: u64) -> Result<T, E> {
    Err(LexError::new(0..usize::try_from(length).unwrap_or(usize::MAX), None).into())
}

/// A scanner's item for a token.
#[inline(always)]
pub fn scanned<'h, S: Lexable<'h>>(text: &'h S::Text, slots: &[usize]) -> Lexed<'h, S> {
    typed(text, Untyped::of(slots))
}

/// Whether a scanner's token is skipped.
#[inline(always)]
pub fn is_skipped<S: Set>(slots: &[usize]) -> bool {
    S::is_skipped(Untyped::of(slots).variant)
}

/// Imported under the name of each parameter of a set's functions, to hide a user's constant of that
/// name.
pub fn parameter() {}

/// Nothing implements this. Its name is the remedy in the error of a call of `scan` on a set without
/// the option.
pub trait NeedsTheOptionStreaming {}

/// Likewise for the functions that have no lexer to give a callback.
pub trait NeedsASetWithoutCallbacks {}
