//! The groups of one match, one after another.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::captures::{Captures, Layout, group};
use super::haystack::Haystack;
use super::matched::Match;

/// The iterator of [`Captures::iter`].
#[must_use = "iterators are lazy"]
pub struct SubCaptureMatches<'c, 'h, P: Layout + ?Sized = str> {
    groups: Groups<'c, 'h, P::Text>,
    captures: PhantomData<&'c Captures<'h, P>>,
}

/// What that holds. It does not depend on the pattern, so rustc compiles its methods once.
struct Groups<'c, 'h, H: ?Sized> {
    haystack: &'h H,
    slots: &'c [usize],
    unread: Range<usize>,
}

impl<'h, H: Haystack + ?Sized> Groups<'_, 'h, H> {
    #[inline]
    fn next(&mut self) -> Option<Option<Match<'h, H>>> {
        Some(group(self.haystack, self.slots, self.unread.next()?))
    }
}

impl<'c, 'h, P: Layout + ?Sized> SubCaptureMatches<'c, 'h, P> {
    #[inline(always)]
    pub(super) fn new(captures: &'c Captures<'h, P>) -> Self {
        let Captures { haystack, store, borrowed } = captures;
        let (slots, unread) = (P::slots(store, borrowed), 0..P::names(store).len());
        Self { groups: Groups { haystack, slots, unread }, captures: PhantomData }
    }
}

impl<'h, P: Layout + ?Sized> Iterator for SubCaptureMatches<'_, 'h, P> {
    type Item = Option<Match<'h, P::Text>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.groups.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.unread.size_hint()
    }
}

impl<P: Layout + ?Sized> DoubleEndedIterator for SubCaptureMatches<'_, '_, P> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let Groups { haystack, slots, unread } = &mut self.groups;
        Some(group(*haystack, slots, unread.next_back()?))
    }
}

impl<P: Layout + ?Sized> ExactSizeIterator for SubCaptureMatches<'_, '_, P> {}
impl<P: Layout + ?Sized> FusedIterator for SubCaptureMatches<'_, '_, P> {}

impl<P: Layout + ?Sized> Clone for SubCaptureMatches<'_, '_, P> {
    fn clone(&self) -> Self {
        Self {
            groups: Groups { unread: self.groups.unread.clone(), ..self.groups },
            captures: PhantomData,
        }
    }
}

impl<P: Layout + ?Sized> fmt::Debug for SubCaptureMatches<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
