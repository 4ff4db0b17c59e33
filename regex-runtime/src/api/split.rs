//! The text between matches.

use core::fmt;
use core::iter::FusedIterator;

use super::haystack::{Text, tail};
use super::iter::{Matches, fused_and_debug};
use super::pattern::Pattern;
use super::regex::Regex;

impl<P: Pattern> Regex<P> {
    /// The pieces of `haystack` between matches: one more than there are matches, empty ones too.
    #[inline]
    pub fn split(self, haystack: &P::Haystack) -> Split<'_, P> {
        Split { matches: self.find_iter(haystack), start: Some(0) }
    }

    /// As [`split`](Self::split), but the last of at most `limit` pieces is all that remains.
    #[inline]
    pub fn splitn(self, haystack: &P::Haystack, limit: usize) -> SplitN<'_, P> {
        SplitN { pieces: self.split(haystack), left: limit }
    }
}

/// The iterator of [`Regex::split`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Split<'h, P: Pattern> {
    matches: Matches<'h, P>,
    /// Where the next piece starts, until the last has been given.
    start: Option<usize>,
}

impl<'h, P: Pattern> Split<'h, P> {
    #[inline]
    fn rest(&mut self) -> Option<&'h P::Haystack> {
        self.start.take().map(|start| tail(self.matches.haystack, start))
    }
}

impl<'h, P: Pattern> Iterator for Split<'h, P> {
    type Item = &'h P::Haystack;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let start = self.start?;
        let Some(separator) = self.matches.next() else { return self.rest() };
        self.start = Some(separator.end());
        Some(self.matches.haystack.between(start, separator.start()))
    }
}

/// The iterator of [`Regex::splitn`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct SplitN<'h, P: Pattern> {
    pieces: Split<'h, P>,
    left: usize,
}

impl<'h, P: Pattern> Iterator for SplitN<'h, P> {
    type Item = &'h P::Haystack;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        if self.left == 0 { self.pieces.rest() } else { self.pieces.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

fused_and_debug!(Split, SplitN);
