//! The traits of a compiled pattern that users can name in bounds.

use super::captures::Captures;
use super::haystack::Haystack;
use crate::engine::nfa::Nfa;
use crate::search::compiled::Compiled;
use crate::search::program::Program;
use crate::stream::{StreamProgram, StreamState};

/// One compiled pattern. Each use of `posix_regex!` makes a type that implements it.
///
/// Name it to accept any regex without erasing it: `Regex<impl Pattern<Haystack = str>>`.
pub trait Pattern: Compiled {
    /// What the pattern searches: `str` or `[u8]`.
    type Haystack: Haystack + ?Sized;

    /// What [`Regex::fields`](super::regex::Regex::fields) gives.
    type Fields<'h>: Copy;

    /// How many groups, group 0 aside, take part in every match.
    #[doc(hidden)]
    const REQUIRED_GROUPS: usize;

    #[doc(hidden)]
    fn fields<'h>(captures: &Captures<'h, Self>) -> Self::Fields<'h>;
}

/// The offsets that the program `P` reports.
pub type Slots<P> = <P as Program<'static>>::Slots;

/// The state of an iteration that runs the program `P`.
pub(super) type Cursor<P> =
    crate::search::Cursor<<P as Program<'static>>::States, <P as Program<'static>>::Memos>;

/// The matches that such an iteration has found in a block.
pub(super) type Queue<P> = <P as Program<'static>>::Queue;

/// The names of a pattern's groups, group 0 included.
pub type Names = &'static [Option<&'static str>];

/// What [`Regex::fields`](super::regex::Regex::fields) gives for the pattern `P`.
pub type Fields<'h, P> = <P as Pattern>::Fields<'h>;

/// The numbers of the groups called `name`. If there are several, they are in different branches.
#[inline]
pub(super) fn groups_named(names: Names, name: &str) -> impl Iterator<Item = usize> {
    (0..).zip(names).filter(move |(_, candidate)| **candidate == Some(name)).map(|(group, _)| group)
}

/// A pattern compiled with `streaming`.
#[diagnostic::on_unimplemented(
    message = "this pattern was not compiled for streams",
    note = "add the `streaming` option after the pattern"
)]
pub trait Streaming: Compiled {
    /// The stream's automaton.
    type Stream: StreamProgram<'static> + Default;

    /// A stream that has read nothing.
    #[doc(hidden)]
    const FRESH: StreamState<'static, Self::Stream>;
}

/// A pattern compiled with `history`.
#[diagnostic::on_unimplemented(
    message = "this pattern keeps no history",
    note = "add the `history` option after the pattern"
)]
pub trait Historic: Compiled {
    /// The automaton for `Nfa::history`.
    const HISTORY: &'static Nfa<'static>;
}
