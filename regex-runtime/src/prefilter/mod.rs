//! Prefilters: quick ways to rule out most offsets. An offset that a prefilter passes is a
//! *candidate*. A candidate may be in vain, but no offset that matters is ruled out. All their tables
//! are built at compile time, and their kernels are compiled once, for all patterns.

pub mod class_run;
pub mod fingerprint;
pub mod multi_literal;
pub mod qgrams;

use self::fingerprint::{Constant, Probing};

/// Offsets that a block of candidates covers.
pub const BLOCK: usize = 64;

/// The first block of offsets in which a prefilter passes any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Candidates {
    /// The first offset of the block.
    pub base: usize,
    /// Bit `i` says that `base + i` passes. Zero if nothing in the rest of the haystack does.
    pub bits: u64,
}

impl Candidates {
    /// The first candidate, if there is any.
    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.base + self.bits.trailing_zeros() as usize)
    }
}

/// A prefilter.
#[derive(Clone, Copy, Debug)]
pub enum Prefilter<'a> {
    /// Vector tests of the bytes at a few distances.
    Fingerprint(&'a fingerprint::Fingerprint<'a>),
    /// One vector test, which many bytes in a row must pass.
    ClassRun(&'a class_run::ClassRun<'a>),
    /// A hash table of the substrings of many literals.
    QGrams(&'a qgrams::QGrams<'a>),
}

impl Prefilter<'_> {
    /// How many offsets from [`Candidates::base`] the bits speak for.
    #[inline(always)]
    pub fn coverage(&self) -> usize {
        match self {
            Prefilter::Fingerprint(_) => BLOCK,
            Prefilter::ClassRun(row) => row.coverage(),
            Prefilter::QGrams(grams) => grams.coverage(),
        }
    }

    /// As [`Self::scan`], where `constant` may stand for this prefilter.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn scan_as<'c, C: Constant<'c>>(
        &self,
        constant: C,
        haystack: &[u8],
        at: usize,
        probing: Probing,
    ) -> Candidates {
        if const { !cfg!(unoptimized) && !C::SHAPES.is_empty() }
            && matches!(self, Prefilter::Fingerprint(_))
            && probing == Probing::default()
        {
            return fingerprint::scan_by_own(constant, haystack, at);
        }
        self.scan(haystack, at, probing)
    }

    /// Finds the first candidates from `at` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn scan(&self, haystack: &[u8], at: usize, probing: Probing) -> Candidates {
        match self {
            Prefilter::Fingerprint(fingerprint) => fingerprint.scan(haystack, at, probing),
            Prefilter::ClassRun(row) => row.scan(haystack, at),
            Prefilter::QGrams(grams) => grams.scan(haystack, at),
        }
    }
}
