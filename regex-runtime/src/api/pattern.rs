//! The trait that ties a compiled pattern to its haystack and its fields.

use super::captures::Captures;
use super::haystack::Haystack;
use crate::compiled::Compiled;
use crate::search::program::Program;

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
pub(super) type Slots<P> = <P as Program<'static>>::Slots;

/// The state of an iteration that runs the program `P`.
pub(super) type Cursor<P> = crate::search::Cursor<<P as Program<'static>>::States>;

/// The names of a pattern's groups, group 0 included.
pub(super) type Names = &'static [Option<&'static str>];

/// The number of the group called `name`.
#[inline]
pub(super) fn group_named(names: Names, name: &str) -> Option<usize> {
    names.iter().position(|&candidate| candidate == Some(name))
}

/// The field of a group that takes part in every match.
#[inline(always)]
pub fn required_field<'h, P: Pattern>(captures: &Captures<'h, P>, group: usize) -> &'h P::Haystack {
    captures.text(group)
}

/// The field of a group that a match can leave out.
#[inline(always)]
pub fn optional_field<'h, P: Pattern>(
    captures: &Captures<'h, P>,
    group: usize,
) -> Option<&'h P::Haystack> {
    captures.get(group).map(|found| found.text())
}
