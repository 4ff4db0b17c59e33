//! A prefilter for long words and other runs: many bytes of one set in a row.

use super::{BLOCK, Candidates};
use crate::simd::{ByteSet, Kernel, Simd, block_of, dispatch};

/// The prefilter.
#[derive(Clone, Copy, Debug)]
pub struct ClassRun<'a> {
    /// The bytes that pass.
    pub set: &'a ByteSet,
    /// So many in a row must, from 1 to 32. The candidate is the first.
    pub length: usize,
}

/// Keeps the bits that start `length` set bits in a row, for a length of at most 32.
#[inline(always)]
pub(crate) fn starts_of_rows(mut bits: u64, length: usize) -> u64 {
    let mut have = 1;
    for _ in 0..5 {
        let more = have.min(length.saturating_sub(have));
        bits &= bits >> more;
        have += more;
    }
    bits
}

impl ClassRun<'_> {
    #[inline(always)]
    pub(super) fn coverage(&self) -> usize {
        BLOCK + 1 - self.length.clamp(1, 32)
    }

    #[inline(never)]
    pub(super) fn scan(&self, haystack: &[u8], at: usize) -> Candidates {
        dispatch(self, haystack, at)
    }
}

impl Kernel for &ClassRun<'_> {
    type Output = Candidates;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> Candidates {
        loop {
            let rest = haystack.get(at..).unwrap_or_default();
            let bits = starts_of_rows(block_of(simd, self.set, rest), self.length);
            if bits != 0 || rest.len() <= self.coverage() {
                return Candidates { base: at, bits };
            }
            at += self.coverage();
        }
    }
}
