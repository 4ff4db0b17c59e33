//! RegularBNDM (Navarro and Raffinot, 5.5.3): read a window backwards for as long as what was
//! read is a factor of the pattern, then move the window to the last prefix seen.

use super::Hits;
use crate::table::read;

/// The filter, over an automaton of at most 64 positions that read bytes.
#[derive(Clone, Copy, Debug)]
pub struct Bndm<'a> {
    /// The length of the shortest match.
    pub window: usize,
    /// For each byte, the positions that read it: eight little-endian bytes each.
    pub masks: &'a [u8],
    /// The positions that can begin a match.
    pub first: u64,
    /// The positions that lead to the next.
    pub shifts: u64,
    /// The other edges, as sources and targets.
    pub rules: &'a [(u64, u64)],
}

impl Bndm<'_> {
    #[inline(always)]
    fn mask(&self, byte: u8) -> u64 {
        let half = |index| read::<4>(self.masks, 2 * usize::from(byte) + index) as u64;
        half(0) | half(1) << 32
    }

    /// Finds the first offset from `at` on whose window is a prefix of a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(&self, haystack: &[u8], mut at: usize) -> Hits {
        while let Some(window) = haystack.get(at..at + self.window) {
            let (mut live, mut shift) = (u64::MAX, self.window);
            for (index, &byte) in window.iter().enumerate().rev() {
                live &= self.mask(byte);
                if live == 0 {
                    break;
                }
                if live & self.first != 0 {
                    shift = index;
                    if index == 0 {
                        return Hits { base: at, bits: 1 };
                    }
                }
                let mut before = live >> 1 & self.shifts;
                for &(sources, targets) in self.rules {
                    before |= if live & targets != 0 { sources } else { 0 };
                }
                live = before;
            }
            at += shift;
        }
        Hits { base: at, bits: 0 }
    }
}
