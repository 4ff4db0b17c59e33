//! A prefilter for hundreds or thousands of literals: hashed substrings, sampled at regular offsets.
//!
//! A literal of `length + spacing - 1` bytes holds a whole *q-gram* at one of every `spacing` offsets.
//! A table entry has a bit for each distance at which a q-gram with that hash lies in some literal,
//! so one look-up speaks for `spacing` offsets.

use super::{BLOCK, Candidates};
use crate::simd::partial_word;

/// The prefilter.
#[derive(Clone, Copy, Debug)]
pub struct QGrams<'a> {
    /// The bits of eight little-endian bytes that make a q-gram. Clearing bit 5 folds case.
    pub mask: u64,
    /// Offsets between samples, from 1 to 8.
    pub spacing: usize,
    /// A power of two of entries. Bit `i` stands for the distance `spacing - 1 - i`.
    pub table: &'a [u8],
}

/// The two entries of a q-gram in a table of `size`. An offset passes if both say so.
#[inline(always)]
pub fn entries(gram: u64, size: usize) -> [usize; 2] {
    let hash = (gram ^ gram >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    [hash >> 46, hash >> 28].map(|bits| bits as usize & size.wrapping_sub(1))
}

impl QGrams<'_> {
    #[inline(always)]
    pub(super) fn coverage(&self) -> usize {
        BLOCK / self.spacing.max(1) * self.spacing
    }

    #[inline(always)]
    fn look_up(&self, bytes: [u8; 8]) -> u64 {
        let entry = |index| self.table.get(index).copied().unwrap_or(0u8);
        let [first, second] = entries(u64::from_le_bytes(bytes) & self.mask, self.table.len());
        u64::from(entry(first) & entry(second))
    }

    /// Finds the first candidates from `at` on.
    #[inline(never)]
    pub fn scan(&self, haystack: &[u8], at: usize) -> Candidates {
        // A copy for each spacing, in which the loop over a block is unrolled.
        macro_rules! with_spacing {
            ($($spacing:literal)*) => {
                match self.spacing {
                    $($spacing => Self { spacing: $spacing, ..*self }.scan_inline(haystack, at),)*
                    _ => Self { spacing: 8, ..*self }.scan_inline(haystack, at),
                }
            };
        }
        with_spacing!(1 2 3 4 5 6 7)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn scan_inline(&self, haystack: &[u8], mut at: usize) -> Candidates {
        while at < haystack.len() {
            let rest = haystack.get(at + self.spacing - 1..).unwrap_or_default();
            let (mut bits, mut lane) = (0, 0);
            if let Some(window) = rest.first_chunk::<{ BLOCK + 8 }>() {
                while lane < self.coverage() {
                    let bytes = window.get(lane..).and_then(|bytes| bytes.first_chunk());
                    bits |= bytes.map_or(0, |&bytes| self.look_up(bytes)) << lane;
                    lane += self.spacing;
                }
            } else {
                while lane < self.coverage().min(rest.len()) {
                    let bytes = partial_word(rest.get(lane..).unwrap_or_default());
                    bits |= self.look_up(bytes.to_le_bytes()) << lane;
                    lane += self.spacing;
                }
            }
            if bits != 0 {
                return Candidates { base: at, bits };
            }
            at += self.coverage();
        }
        Candidates { base: at, bits: 0 }
    }
}
