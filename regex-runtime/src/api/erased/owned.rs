//! Groups whose type names no pattern, and that borrow nothing but the haystack.

use alloc::boxed::Box;
use core::marker::PhantomData;

use crate::api::captures::{Captures, Layout};
use crate::api::haystack::Haystack;
use crate::api::pattern::{Names, Pattern};
use crate::format::action::UNSET;

/// Two for the whole match, and two for each of 16 groups.
const INLINE_SLOTS: usize = 34;

/// The groups of a match of any pattern, with the methods of [`Captures`].
///
/// It needs the heap only for a pattern of more than 16 groups. `into` makes one from a `Captures`.
pub type AnyCaptures<'h, H = str> = Captures<'h, Owned<H>>;

/// The [`Layout`] of [`AnyCaptures`].
#[derive(Debug)]
pub struct Owned<H: ?Sized>(PhantomData<H>);

/// Its offsets.
#[derive(Clone, Debug)]
pub struct Store {
    names: Names,
    inline: [usize; INLINE_SLOTS],
    /// All of them, if they do not fit inline.
    spilled: Option<Box<[usize]>>,
}

impl<H: Haystack + ?Sized> Layout for Owned<H> {
    type Text = H;
    type Store = Store;
    type Borrowed = ();

    #[inline]
    fn slots<'s>(store: &'s Store, (): &()) -> &'s [usize] {
        let inline = || store.inline.get(..2 * store.names.len()).unwrap_or_default();
        store.spilled.as_deref().unwrap_or_else(inline)
    }

    #[inline]
    fn names(store: &Store) -> Names {
        store.names
    }
}

impl<'h, H: Haystack + ?Sized> AnyCaptures<'h, H> {
    #[inline]
    pub(in crate::api) fn of(haystack: &'h H, slots: &[usize], names: Names) -> Self {
        let mut store = Store { names, inline: [UNSET; INLINE_SLOTS], spilled: None };
        match store.inline.get_mut(..slots.len()) {
            Some(inline) => inline.copy_from_slice(slots),
            None => store.spilled = Some(slots.into()),
        }
        Self::new(haystack, store)
    }
}

impl<'h, P: Pattern> From<Captures<'h, P>> for AnyCaptures<'h, P::Haystack> {
    fn from(groups: Captures<'h, P>) -> Self {
        Self::of(groups.haystack, groups.store.as_ref(), P::NAMES)
    }
}

macro_rules! from_lent {
    ($($haystack:ty),*) => {$(
        impl<'h> From<Captures<'h, $haystack>> for AnyCaptures<'h, $haystack> {
            fn from(groups: Captures<'h, $haystack>) -> Self {
                Self::of(groups.haystack, groups.borrowed, groups.store)
            }
        }
    )*};
}
from_lent!(str, [u8]);
