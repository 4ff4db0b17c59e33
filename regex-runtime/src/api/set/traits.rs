//! The traits of a set's enum.
//!
//! The macro implements [`Set`], [`Lexable`] and [`WithoutData`]. [`TokenSet`] and [`PatternSet`] follow
//! from those, and let generic code assume that a lexer has no extras and gives a [`LexError`].

use super::{LexError, Lexer};
use crate::api::from_match::FromMatchError;
use crate::api::haystack::Haystack;
use crate::api::matched::Match;
use crate::search::compiled::Compiled;
use crate::search::program::Buffer;

/// The part of [`Lexable`] that has no lifetime, so that the iterators are covariant in theirs.
pub trait Set {
    /// What the set searches: `str` or `[u8]`.
    type Text: Haystack + ?Sized;

    /// The type that its option `extras` names, or `()`.
    type LexerExtras;

    /// The type that its option `error` names, or [`LexError`].
    type LexerError: From<LexError>;

    #[doc(hidden)]
    type Automaton: Compiled;

    /// Whether any variant is skipped.
    #[doc(hidden)]
    const SKIPS: bool;

    #[doc(hidden)]
    fn is_skipped(variant: usize) -> bool;
}

/// Any enum made by `posix_regex_set!`, whose data may borrow text that lives for `'h`.
///
/// Name it to write code for the [`Lexer`] of any set. It has three types: `Text`, which is `str` or
/// `[u8]`; and `LexerExtras` and `LexerError`, which the options `extras` and `error` name.
///
/// ```
/// use posix_regex_aot::{Lexable, Lexer, posix_regex_set};
///
/// fn last<'h, S: Lexable<'h, Text = str>>(lexer: Lexer<'h, S>) -> Option<&'h str> {
///     lexer.flatten().last().map(|(_, found)| found.as_str())
/// }
/// posix_regex_set! { #[options(extras = u32)] enum Token { Word = "[a-z]+" } }
/// assert_eq!(last(Token::lex("one, two.")), Some("two"));
/// ```
pub trait Lexable<'h>: Set + Sized {
    /// The value of a `variant` that has no callback.
    #[doc(hidden)]
    fn token(variant: usize, found: Match<'h, Self::Text>) -> Result<Self, FromMatchError>;

    #[doc(hidden)]
    #[inline(always)]
    fn has_callback(_variant: usize) -> bool {
        false
    }

    /// Runs the callback of `variant`. Gives no value if that is skipped.
    #[doc(hidden)]
    #[inline(always)]
    fn call_back(
        _variant: usize,
        _: &mut Lexer<'h, Self>,
    ) -> Result<Option<Self>, Self::LexerError> {
        Ok(None)
    }
}

/// A [`Lexable`] set with neither of the options `extras` and `error`.
///
/// What the set searches is its `Text`, as in `S: TokenSet<'h, Text = str>`.
pub trait TokenSet<'h>: Lexable<'h> + Set<LexerExtras = (), LexerError = LexError> {}

#[diagnostic::do_not_recommend]
impl<'h, S: Lexable<'h> + Set<LexerExtras = (), LexerError = LexError>> TokenSet<'h> for S {}

/// A set with no data and no callbacks, whose tokens therefore come in no `Result`.
pub trait WithoutData: Copy + 'static + for<'h> Lexable<'h> {
    /// A bit for each variant.
    #[doc(hidden)]
    type VariantBits: Buffer<u32>;

    #[doc(hidden)]
    fn from_variant_index(index: usize) -> Self;
}

/// A [`TokenSet`] with no data and no callbacks. Name it to write code for the iterators of any such set.
pub trait PatternSet:
    WithoutData + Set<Text = <Self as PatternSet>::Haystack> + for<'h> TokenSet<'h>
{
    /// What the set searches: `str` or `[u8]`.
    type Haystack: Haystack + ?Sized;
}

#[diagnostic::do_not_recommend]
impl<S: WithoutData + for<'h> TokenSet<'h>> PatternSet for S {
    type Haystack = S::Text;
}
