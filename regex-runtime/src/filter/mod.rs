//! Filters: quick ways to rule out most offsets. An offset that a filter passes is a *hit*. A hit
//! may be in vain, but no offset that matters is ruled out. All their tables are built at compile
//! time, and their kernels are compiled once, for all patterns.

pub mod grams;
pub mod probes;
pub mod row;
pub mod sieve;

use self::probes::{Constant, Moves};

/// Offsets that a block of hits covers.
pub const BLOCK: usize = 64;

/// The first block of offsets in which a filter passes any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hits {
    /// The first offset of the block.
    pub base: usize,
    /// Bit `i` says that `base + i` passes. Zero if nothing in the rest of the haystack does.
    pub bits: u64,
}

impl Hits {
    /// The first hit, if there is any.
    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.base + self.bits.trailing_zeros() as usize)
    }
}

/// A filter.
#[derive(Clone, Copy, Debug)]
pub enum Filter<'a> {
    /// Vector tests of the bytes at a few distances.
    Probes(&'a probes::Probes<'a>),
    /// One vector test, which many bytes in a row must pass.
    Row(&'a row::Row<'a>),
    /// A hash table of the substrings of many literals.
    Grams(&'a grams::Grams<'a>),
}

impl Filter<'_> {
    /// How many offsets from [`Hits::base`] the bits speak for.
    #[inline(always)]
    pub fn coverage(&self) -> usize {
        match self {
            Filter::Probes(_) => BLOCK,
            Filter::Row(row) => row.coverage(),
            Filter::Grams(grams) => grams.coverage(),
        }
    }

    /// As [`Self::scan`], where `constant` may stand for this filter.
    #[cfg_attr(optimized, inline(always))]
    pub fn scan_as<'c, C: Constant<'c>>(
        &self,
        constant: C,
        haystack: &[u8],
        at: usize,
        moves: Moves,
    ) -> Hits {
        if const { cfg!(optimized) && C::SHAPE != 0 } && moves == Moves::default() {
            return probes::scan_by_own(constant, haystack, at);
        }
        self.scan(haystack, at, moves)
    }

    /// Finds the first hits from `at` on.
    #[cfg_attr(optimized, inline(always))]
    pub fn scan(&self, haystack: &[u8], at: usize, moves: Moves) -> Hits {
        match self {
            Filter::Probes(probes) => probes.scan(haystack, at, moves),
            Filter::Row(row) => row.scan(haystack, at),
            Filter::Grams(grams) => grams.scan(haystack, at),
        }
    }
}
