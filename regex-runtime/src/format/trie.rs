//! Maps from characters to numbers.

use super::{Ints, read};

/// A trie over six bits of a code point at a time. Each level holds the numbers of blocks of 64
/// entries in the next. With no tables, it gives 0 for all.
#[derive(Clone, Copy, Debug)]
pub struct Trie<'a> {
    /// Two bytes an entry. The first is 0, so characters of two bytes skip this level.
    pub top: &'a [u8],
    /// Two bytes an entry.
    pub middle: &'a [u8],
    /// The numbers.
    pub leaves: Ints<'a>,
}

/// A code point, as its index in each level of a [`Trie`].
#[derive(Clone, Copy, Debug)]
pub struct Key(pub usize, pub usize, pub usize);

impl Key {
    /// The key of `code_point`.
    #[inline(always)]
    pub fn of(code_point: u32) -> Self {
        let index = |shift: u32| (code_point >> shift & 0x3f) as usize;
        Self((code_point >> 12) as usize, index(6), index(0))
    }
}

impl Trie<'_> {
    /// The trie with no tables.
    pub const EMPTY: Self = Self { top: &[], middle: &[], leaves: Ints { bytes: &[], width: 0 } };

    /// The number for `key`. If it `is_low`, it lies below U+1000.
    #[inline(always)]
    pub fn get(&self, Key(top, middle, low): Key, is_low: bool) -> usize {
        let block = if is_low { 0 } else { read::<2>(self.top, top) };
        self.leaves.get(read::<2>(self.middle, block << 6 | middle) << 6 | low)
    }

    /// Bytes of all its tables.
    pub fn bytes(&self) -> usize {
        self.top.len() + self.middle.len() + self.leaves.bytes.len()
    }
}
