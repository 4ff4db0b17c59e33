//! The encodings that all tables share.
//!
//! Tables are byte strings, which rustc reads much faster than array literals. Integers in them
//! are little-endian on every target. A read past the end gives zero, so that matching has no path
//! that panics; the compiler asserts, as it encodes each table, that no such read is needed.

pub mod action;
pub mod alphabet;
pub mod categories;
pub mod excerpt;
pub mod slot;
pub mod trie;
pub mod utf8;

/// An array of unsigned integers, each as wide as the largest needs.
#[derive(Clone, Copy, Debug)]
pub struct Ints<'a> {
    /// The integers, end to end.
    pub bytes: &'a [u8],
    /// Bytes for each: 1, 2 or 4, or 0 if all are zero.
    pub width: u8,
}

impl Ints<'_> {
    /// The integer at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> usize {
        match self.width {
            1 => read::<1>(self.bytes, index),
            2 => read::<2>(self.bytes, index),
            _ => read::<4>(self.bytes, index),
        }
    }
}

/// Entry `index` of an array of integers that are `WIDTH` bytes each.
#[inline(always)]
pub(crate) fn read<const WIDTH: usize>(bytes: &[u8], index: usize) -> usize {
    match bytes.as_chunks::<WIDTH>().0.get(index).map(|entry| entry.as_slice()) {
        Some(&[a]) => usize::from(a),
        Some(&[a, b]) => usize::from(u16::from_le_bytes([a, b])),
        Some(&[a, b, c, d]) => u32::from_le_bytes([a, b, c, d]) as usize,
        _ => 0,
    }
}

/// Values below this take one byte in a stream of integers of varying width.
pub const ONE_BYTE: u32 = 224;

/// A stream of integers of varying width. A byte below [`ONE_BYTE`] is the last digit of a
/// number; each byte before it is a higher digit, in bijective base `256 - ONE_BYTE`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
}

impl Reader<'_> {
    /// Firmware keeps one copy: inlined, it is half of the packed interpreter.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn next(&mut self) -> u32 {
        let mut high = 0u32;
        while let Some(&byte) = self.bytes.get(self.at) {
            self.at = self.at.wrapping_add(1);
            let byte = u32::from(byte);
            if byte < ONE_BYTE {
                return high.wrapping_mul(ONE_BYTE).wrapping_add(byte);
            }
            high = high.wrapping_mul(256 - ONE_BYTE).wrapping_add(byte - (ONE_BYTE - 1));
        }
        0
    }
}

/// The value at `key` in a stream of (length, value) intervals. A length of zero never ends.
pub(crate) fn interval_value(mut intervals: Reader<'_>, mut key: u32) -> u32 {
    loop {
        let (length, value) = (intervals.next(), intervals.next());
        if length == 0 || key < length {
            return value;
        }
        key -= length;
    }
}

/// Whether bit `index` of a bit string is set.
#[inline]
pub(crate) fn bit(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 != 0)
}

/// Sets an item, if there is one at `index`.
#[inline(always)]
pub(crate) fn set<T>(items: &mut [T], index: usize, value: T) {
    if let Some(item) = items.get_mut(index) {
        *item = value;
    }
}
