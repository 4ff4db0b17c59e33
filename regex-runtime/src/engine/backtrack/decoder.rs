//! Reads the multi-byte characters of a backtracker's classes.

use super::op::{Record, Records};
use crate::format::alphabet::Alphabet;
use crate::format::{bit, read};

/// Reads multi-byte characters, one by one.
#[derive(Clone, Copy)]
pub(super) struct Decoder<'a> {
    pub records: Records<'a>,
    pub alphabet: &'a Alphabet<'a>,
    pub haystack: &'a [u8],
}

impl Decoder<'_> {
    /// Passes at most `most` multi-byte members of `class` from `at`, and none that starts at `limit`
    /// or later. Gives the offset after them, and how many they are.
    #[inline(never)]
    pub fn skip(&self, class: usize, mut at: usize, most: usize, limit: usize) -> (usize, usize) {
        let (symbols, mut count) = (self.records.from(class + 1), 0);
        while let Some(&lead @ 0x80..) =
            self.haystack.get(at).filter(|_| count < most && at < limit)
        {
            let (symbol, width) = self.alphabet.read_multi_byte(self.haystack, at, lead);
            if !bit(symbols, symbol) {
                break;
            }
            (at, count) = (at + width, count + 1);
        }
        (at, count)
    }

    /// The end of the sequence of `count` lanes whose data starts at the record `data`, if it fits.
    #[inline(never)]
    pub fn sequence(&self, data: usize, count: usize, mut at: usize) -> Option<usize> {
        for lane in 0..count.min(16) {
            let byte = *self.haystack.get(at)?;
            let fits = |layer: &Record| byte.wrapping_sub(layer[lane]) <= layer[16 + lane];
            at = match read::<2>(self.records.get(data + 2), lane) {
                _ if fits(self.records.get(data)) || fits(self.records.get(data + 1)) => at + 1,
                0 => return None,
                class => Some(self.skip(class, at, 1, usize::MAX).0).filter(|&end| end > at)?,
            };
        }
        Some(at)
    }
}
