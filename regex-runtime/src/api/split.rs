//! The text between matches.

use core::fmt;
use core::iter::FusedIterator;

use super::haystack::{Haystack, tail};
use super::iter::{Matches, fused_and_debug};
use super::matched::Match;
use super::pattern::Pattern;
use super::regex::Regex;

impl<P: Pattern> Regex<P> {
    /// The pieces of `haystack` between matches: one more than there are matches, empty ones too.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!(", *").split("a, b,,c").eq(["a", "b", "", "c"]));
    /// ```
    #[inline]
    pub fn split(self, haystack: &P::Haystack) -> Split<'_, P> {
        Split { matches: self.find_iter(haystack), pieces: Pieces::new(haystack) }
    }

    /// As [`split`](Self::split), but the last of at most `limit` pieces is all that remains.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!(" +").splitn("say  it twice", 2).eq(["say", "it twice"]));
    /// ```
    #[inline]
    pub fn splitn(self, haystack: &P::Haystack, limit: usize) -> SplitN<'_, P> {
        SplitN { all: self.split(haystack), left: limit }
    }
}

/// What is left of a haystack that is being split.
pub(super) struct Pieces<'h, H: ?Sized> {
    haystack: &'h H,
    /// Where the next piece starts, until the last has been given.
    start: Option<usize>,
}

impl<H: ?Sized> Clone for Pieces<'_, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'h, H: Haystack + ?Sized> Pieces<'h, H> {
    #[inline]
    pub fn new(haystack: &'h H) -> Self {
        Self { haystack, start: Some(0) }
    }

    #[inline]
    fn rest(&mut self) -> Option<&'h H> {
        self.start.take().map(|start| tail(self.haystack, start))
    }

    /// The piece before the next of `matches`.
    #[inline]
    pub fn next(&mut self, matches: &mut impl Iterator<Item = Match<'h, H>>) -> Option<&'h H> {
        let start = self.start?;
        let Some(separator) = matches.next() else { return self.rest() };
        self.start = Some(separator.end());
        Some(self.haystack.between(start, separator.start()))
    }

    /// The same, but all that remains if it is the last of those `left`.
    #[inline]
    pub fn next_of(
        &mut self,
        left: &mut usize,
        matches: &mut impl Iterator<Item = Match<'h, H>>,
    ) -> Option<&'h H> {
        *left = left.checked_sub(1)?;
        if *left == 0 { self.rest() } else { self.next(matches) }
    }
}

/// The iterator of [`Regex::split`].
#[must_use = "iterators are lazy"]
pub struct Split<'h, P: Pattern> {
    matches: Matches<'h, P>,
    pieces: Pieces<'h, P::Haystack>,
}

impl<P: Pattern> Clone for Split<'_, P> {
    fn clone(&self) -> Self {
        Self { matches: self.matches.clone(), pieces: self.pieces.clone() }
    }
}

impl<'h, P: Pattern> Iterator for Split<'h, P> {
    type Item = &'h P::Haystack;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.pieces.next(&mut self.matches)
    }
}

/// The iterator of [`Regex::splitn`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct SplitN<'h, P: Pattern> {
    all: Split<'h, P>,
    left: usize,
}

impl<'h, P: Pattern> Iterator for SplitN<'h, P> {
    type Item = &'h P::Haystack;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.all.pieces.next_of(&mut self.left, &mut self.all.matches)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

fused_and_debug!(Split, SplitN);
