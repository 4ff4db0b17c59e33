//! Filters: quick ways to rule out most offsets. An offset that a filter passes is a *hit*. A hit
//! may be in vain, but no offset that matters is ruled out. All their tables are built at compile time.

pub mod grams;
pub mod probes;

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

/// A filter.
#[derive(Clone, Copy, Debug)]
pub enum Filter<'a> {
    /// Vector tests of the bytes at a few distances.
    Probes(&'a probes::Probes<'a>),
    /// A hash table of the substrings of many literals.
    Grams(&'a grams::Grams<'a>),
}

impl Filter<'_> {
    /// How many offsets from [`Hits::base`] the bits speak for.
    #[inline(always)]
    pub fn coverage(&self) -> usize {
        match self {
            Filter::Probes(probes) => probes.coverage(),
            Filter::Grams(grams) => grams.coverage(),
        }
    }
}

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByteSet(pub [u64; 4]);

impl ByteSet {
    /// Whether `byte` is a member.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }
}
