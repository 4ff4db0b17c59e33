//! Searches in constants.
//!
//! A `const fn` cannot call a trait's method, so it cannot take the bytes of a haystack whose type is
//! a parameter. The type of such a pattern is therefore a [`ConstEval`], which names its haystack.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::captures::Captures;
use super::matched::Match;
use super::pattern::{Historic, Names, Pattern, Streaming};
use super::regex::Regex;
use crate::engine::constant::Tables;
use crate::engine::nfa::Nfa;
use crate::search::compiled::{Compiled, Searches, Summary};
use crate::stream::StreamState;

/// A pattern compiled with `const_eval`.
pub trait Evaluable: Pattern {
    /// What that built.
    const TABLES: &'static Tables;
}

/// The pattern `P`, which searches `H`, and none of whose automata has more than `STATES` states.
pub struct ConstEval<P, H: ?Sized, const STATES: usize>(PhantomData<P>, PhantomData<fn(&H)>);

/// Nothing implements this. Its name is the remedy in the error of a pattern without the option.
pub trait NeedsTheOptionConstEval {
    /// There is no such value.
    const NEVER: Infallible;
}

#[doc(hidden)]
impl<P: NeedsTheOptionConstEval> Regex<P> {
    pub const fn const_is_match<H: ?Sized>(self, _: &H) -> bool {
        match P::NEVER {}
    }

    pub const fn const_find<H: ?Sized>(self, _: &H) -> Option<Match<'_, H>> {
        match P::NEVER {}
    }
}

macro_rules! searches {
    ($($haystack:ty => |$text:ident| $bytes:expr;)*) => {$(
        impl<P: Evaluable, const STATES: usize> Regex<ConstEval<P, $haystack, STATES>> {
            /// As [`is_match`](Self::is_match), in a constant. Needs the `const_eval` option.
            ///
            /// ```
            /// # use posix_regex_aot::posix_regex;
            /// posix_regex! { const NAME = "[a-z_]+", whole, const_eval; }
            /// const _: () = assert!(NAME.const_is_match("baud_rate"));
            /// ```
            #[must_use]
            pub const fn const_is_match(self, haystack: &$haystack) -> bool {
                self.const_find(haystack).is_some()
            }

            /// As [`find`](Self::find), in a constant. Needs the `const_eval` option.
            ///
            /// At run time it is far slower than `find`, and its stack is not in the
            /// [plan](Self::plan).
            ///
            /// ```
            /// # use posix_regex_aot::posix_regex;
            /// posix_regex! { const NUMBER = "[0-9]+", const_eval; }
            /// const MAJOR: &str = NUMBER.const_find("v12.3").unwrap().as_str();
            /// assert_eq!(MAJOR, "12");
            /// ```
            #[must_use]
            pub const fn const_find(self, haystack: &$haystack) -> Option<Match<'_, $haystack>> {
                let $text = haystack;
                match P::TABLES.find::<STATES>($bytes) {
                    Some((start, end)) => Some(Match::new(haystack, start, end)),
                    None => None,
                }
            }
        }
    )*};
}

searches! {
    str => |text| text.as_bytes();
    [u8] => |bytes| bytes;
}

impl<P, H: ?Sized, const STATES: usize> Clone for ConstEval<P, H, STATES> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P, H: ?Sized, const STATES: usize> Copy for ConstEval<P, H, STATES> {}

impl<P: Compiled, H: ?Sized + 'static, const STATES: usize> Compiled for ConstEval<P, H, STATES> {
    type Spans = P::Spans;
    type Groups = P::Groups;
    const SEARCHES: Searches<P::Spans, P::Groups> = P::SEARCHES;
    const SOURCE: &'static str = P::SOURCE;
    const NAMES: Names = P::NAMES;
    const SUMMARY: Summary = P::SUMMARY;
}

impl<P: Pattern, H: ?Sized + 'static, const STATES: usize> Pattern for ConstEval<P, H, STATES> {
    type Haystack = P::Haystack;
    type Fields<'h> = P::Fields<'h>;
    const REQUIRED_GROUPS: usize = P::REQUIRED_GROUPS;

    #[inline]
    fn fields<'h>(captures: &Captures<'h, Self>) -> P::Fields<'h> {
        P::fields(&Captures::new(captures.haystack, captures.store.clone()))
    }
}

impl<P: Streaming, H: ?Sized + 'static, const STATES: usize> Streaming for ConstEval<P, H, STATES> {
    type Stream = P::Stream;
    const FRESH: StreamState<'static, P::Stream> = P::FRESH;
}

impl<P: Historic, H: ?Sized + 'static, const STATES: usize> Historic for ConstEval<P, H, STATES> {
    const HISTORY: &'static Nfa<'static> = P::HISTORY;
}
