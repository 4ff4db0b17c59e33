//! The iterators of [`AnyRegex`].

use core::fmt;
use core::iter::FusedIterator;

use super::AnyRegex;
use super::owned::AnyCaptures;
use super::table::{NextCaptures, NextMatch};
use crate::api::haystack::Haystack;
use crate::api::matched::Match;
use crate::api::split::Pieces;

/// The iterator of [`AnyRegex::find_iter`].
#[must_use = "iterators are lazy"]
pub struct AnyMatches<'h, H: Haystack + ?Sized = str> {
    pub(super) regex: AnyRegex<H>,
    pub(super) haystack: &'h H,
    pub(super) next: NextMatch<H>,
}

impl<'h, H: Haystack + ?Sized> Iterator for AnyMatches<'h, H> {
    type Item = Match<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        (self.next)(self.haystack)
    }
}

/// The iterator of [`AnyRegex::captures_iter`].
#[must_use = "iterators are lazy"]
pub struct AnyCaptureMatches<'h, H: Haystack + ?Sized = str> {
    pub(super) regex: AnyRegex<H>,
    pub(super) haystack: &'h H,
    pub(super) next: NextCaptures<H>,
}

impl<'h, H: Haystack + ?Sized> Iterator for AnyCaptureMatches<'h, H> {
    type Item = AnyCaptures<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        (self.next)(self.haystack)
    }
}

/// The iterator of [`AnyRegex::split`].
#[must_use = "iterators are lazy"]
pub struct AnySplit<'h, H: Haystack + ?Sized = str> {
    pub(super) matches: AnyMatches<'h, H>,
    pub(super) pieces: Pieces<'h, H>,
}

impl<'h, H: Haystack + ?Sized> Iterator for AnySplit<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.pieces.next(&mut self.matches)
    }
}

/// The iterator of [`AnyRegex::splitn`].
#[must_use = "iterators are lazy"]
pub struct AnySplitN<'h, H: Haystack + ?Sized = str> {
    pub(super) all: AnySplit<'h, H>,
    pub(super) left: usize,
}

impl<'h, H: Haystack + ?Sized> Iterator for AnySplitN<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.all.pieces.next_of(&mut self.left, &mut self.all.matches)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

/// Marks iterators as fused, and gives them a `Debug` that shows the pattern of the field named.
macro_rules! fused_and_debug {
    ($($iterator:ident: $($regex:ident).+),*) => {$(
        impl<H: Haystack + ?Sized> FusedIterator for $iterator<'_, H> {}

        impl<H: Haystack + ?Sized> fmt::Debug for $iterator<'_, H> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut fields = f.debug_struct(stringify!($iterator));
                fields.field("pattern", &self.$($regex).+.as_str()).finish_non_exhaustive()
            }
        }
    )*};
}

fused_and_debug!(
    AnyMatches: regex,
    AnyCaptureMatches: regex,
    AnySplit: matches.regex,
    AnySplitN: all.matches.regex
);
