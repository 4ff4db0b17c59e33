//! The two kinds of text that can be searched.

use core::fmt::Debug;

use super::captures::Layout;

/// What a pattern searches: `str` or `[u8]`. No other type can implement it.
pub trait Haystack: AsRef<[u8]> + Debug + Eq + Sync + Layout<Text = Self> + Text + 'static {}

impl Haystack for str {}
impl Haystack for [u8] {}

pub(super) use private::Text;

mod private {
    use super::super::captures::{Captures, Layout, Lent};
    use crate::format::excerpt::Excerpt;

    /// Seals [`super::Haystack`], and holds what the crate needs of it.
    pub trait Text: Excerpt + Growable {
        /// Groups of this text whose offsets are kept elsewhere.
        fn lend<'h>(&'h self, groups: Lent<'h>) -> Captures<'h, Self>
        where
            Self: Layout;
    }

    impl Text for str {
        #[inline]
        fn lend<'h>(&'h self, groups: Lent<'h>) -> Captures<'h, Self> {
            Captures { haystack: self, store: groups.names, borrowed: groups.slots }
        }
    }

    impl Text for [u8] {
        #[inline]
        fn lend<'h>(&'h self, groups: Lent<'h>) -> Captures<'h, Self> {
            Captures { haystack: self, store: groups.names, borrowed: groups.slots }
        }
    }

    /// Has an owned form that can be appended to, where there is a heap.
    #[cfg(feature = "alloc")]
    pub trait Growable: alloc::borrow::ToOwned<Owned: super::super::sink::Sink<Self>> {
        /// Empty, with room for `bytes`.
        fn buffer(bytes: usize) -> Self::Owned;
        /// Cuts `buffer` back to a length that it once had.
        fn truncate(buffer: &mut Self::Owned, bytes: usize);
    }

    #[cfg(not(feature = "alloc"))]
    pub trait Growable {}

    impl Growable for str {
        #[cfg(feature = "alloc")]
        fn buffer(bytes: usize) -> Self::Owned {
            alloc::string::String::with_capacity(bytes)
        }

        #[cfg(feature = "alloc")]
        fn truncate(buffer: &mut Self::Owned, bytes: usize) {
            buffer.truncate(bytes);
        }
    }

    impl Growable for [u8] {
        #[cfg(feature = "alloc")]
        fn buffer(bytes: usize) -> Self::Owned {
            alloc::vec::Vec::with_capacity(bytes)
        }

        #[cfg(feature = "alloc")]
        fn truncate(buffer: &mut Self::Owned, bytes: usize) {
            buffer.truncate(bytes);
        }
    }
}

/// The bytes of `text`.
#[inline(always)]
pub(crate) fn bytes<H: Haystack + ?Sized>(text: &H) -> &[u8] {
    text.as_ref()
}

/// The part of `text` from `start` on.
#[inline(always)]
pub(super) fn tail<H: Haystack + ?Sized>(text: &H, start: usize) -> &H {
    text.between(start, bytes(text).len())
}
