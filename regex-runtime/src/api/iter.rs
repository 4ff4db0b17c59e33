//! Iterators over all matches of a pattern.

use core::fmt;
use core::iter::{Copied, FusedIterator};
use core::slice;

use super::captures::Captures;
use super::haystack::bytes;
use super::matched::Match;
use super::pattern::{Cursor, Pattern, Queue};
use crate::search::{self, blocks};

/// The iterator of [`Regex::capture_names`](super::regex::Regex::capture_names).
pub type CaptureNames = Copied<slice::Iter<'static, Option<&'static str>>>;

/// The iterator of [`Regex::find_iter`](super::regex::Regex::find_iter).
#[must_use = "iterators are lazy"]
pub struct Matches<'h, P: Pattern> {
    haystack: &'h P::Haystack,
    cursor: Cursor<P::Spans>,
    queue: Queue<P::Spans>,
}

impl<P: Pattern> Clone for Matches<'_, P> {
    fn clone(&self) -> Self {
        Self { haystack: self.haystack, cursor: self.cursor.clone(), queue: self.queue.clone() }
    }
}

impl<'h, P: Pattern> Matches<'h, P> {
    #[inline(always)]
    pub(super) fn new(haystack: &'h P::Haystack) -> Self {
        let spans = P::SEARCHES.spans;
        Self { haystack, cursor: search::Cursor::new(spans, spans), queue: Default::default() }
    }

    /// The next match, by an ordinary search.
    #[inline]
    fn search(&mut self) -> Option<Match<'h, P::Haystack>> {
        let spans = P::SEARCHES.spans;
        let mut slots = search::slots(spans);
        let found = self.cursor.next(spans, spans, bytes(self.haystack), &mut slots);
        found.then(|| Match::whole(self.haystack, &slots))
    }
}

impl<'h, P: Pattern> Iterator for Matches<'h, P> {
    type Item = Match<'h, P::Haystack>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self.cursor.queued(&mut self.queue, P::SEARCHES.spans, bytes(self.haystack)) {
            Some((start, end, _)) => Some(Match::new(self.haystack, start, end)),
            None => self.search(),
        }
    }

    #[inline]
    fn fold<T, F: FnMut(T, Self::Item) -> T>(mut self, mut value: T, mut fold: F) -> T {
        let haystack = self.haystack;
        loop {
            value =
                blocks::drain(&mut self.queue, P::SEARCHES.spans, value, |value, start, end, _| {
                    fold(value, Match::new(haystack, start, end))
                });
            let Some(found) = self.next() else { return value };
            value = fold(value, found);
        }
    }
}

/// The iterator of [`Regex::captures_iter`](super::regex::Regex::captures_iter).
#[must_use = "iterators are lazy"]
pub struct CaptureMatches<'h, P: Pattern> {
    haystack: &'h P::Haystack,
    cursor: Cursor<P::Groups>,
}

impl<P: Pattern> Clone for CaptureMatches<'_, P> {
    fn clone(&self) -> Self {
        Self { haystack: self.haystack, cursor: self.cursor.clone() }
    }
}

impl<'h, P: Pattern> CaptureMatches<'h, P> {
    #[inline(always)]
    pub(super) fn new(haystack: &'h P::Haystack) -> Self {
        Self { haystack, cursor: search::Cursor::new(P::SEARCHES.spans, P::SEARCHES.groups) }
    }
}

impl<'h, P: Pattern> Iterator for CaptureMatches<'h, P> {
    type Item = Captures<'h, P>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let groups = P::SEARCHES.groups;
        let mut slots = search::slots(groups);
        let found = self.cursor.next(P::SEARCHES.spans, groups, bytes(self.haystack), &mut slots);
        if found { Some(Captures::new(self.haystack, slots)) } else { None }
    }
}

/// The iterator of [`Regex::fields_iter`](super::regex::Regex::fields_iter).
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct FieldMatches<'h, P: Pattern>(pub(super) CaptureMatches<'h, P>);

impl<'h, P: Pattern> Iterator for FieldMatches<'h, P> {
    type Item = P::Fields<'h>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|captures| captures.fields())
    }
}

/// Marks iterators as fused, and gives them a `Debug` that shows their pattern.
macro_rules! fused_and_debug {
    ($($iterator:ident),*) => {$(
        impl<P: Pattern> FusedIterator for $iterator<'_, P> {}

        impl<P: Pattern> fmt::Debug for $iterator<'_, P> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut fields = f.debug_struct(stringify!($iterator));
                fields.field("pattern", &P::SOURCE).finish_non_exhaustive()
            }
        }
    )*};
}
pub(super) use fused_and_debug;

fused_and_debug!(Matches, CaptureMatches, FieldMatches);
