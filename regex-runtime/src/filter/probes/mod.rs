//! Vector tests of the bytes at a few distances from each offset.
//!
//! The sequences that are sought are spread over eight *buckets*. A *column* tells, for one
//! distance, which buckets each byte fits, and an offset passes if some bucket fits in all columns.
//! A *probe* is a quick test of one column. The first few columns are probed at every offset. Where
//! that proves too little, the rest confirm the hits, and a probe moves to one that rejects them.

mod test;
mod tuning;

use core::marker::PhantomData;

use self::test::{Equal, Low, Nibbles, Placed, Test, tables};
pub use self::tuning::Tuning;
use super::{BLOCK, Hits};
use crate::simd::{Kernel, Simd, dispatch, rest};

/// A column: its distance; the bits in which its bytes differ; any of its bytes, with those bits
/// set; then the buckets for each low nibble, and for each high nibble.
pub type Column = [u8; 35];

/// The most columns in a filter.
pub const MOST_COLUMNS: usize = 10;

/// How many probes there are, and how they test their columns. Each shape has its own kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// 1, 2 or 3 probes that compare with a byte, and so tell no buckets apart.
    Equal(usize),
    /// 2, 4 or 6 probes that look up the low nibble.
    Low(usize),
    /// 1, 2 or 3 probes that look up both nibbles.
    Nibbles(usize),
}

/// A filter made of probes.
#[derive(Clone, Copy, Debug)]
pub struct Probes<'a> {
    /// The most telling first. There is at least one for each probe.
    pub columns: &'a [Column],
    /// See [`Shape`].
    pub shape: Shape,
    /// The greatest distance.
    pub reach: usize,
}

/// Calls the kernel of each shape. The functions are not generic, so that they are compiled here,
/// once, and not in every crate that uses a pattern.
macro_rules! entries {
    ($($shape:pat => $test:ident * $probes:literal,)*) => {
        #[cfg_attr(optimized, inline(always))]
        pub(super) fn scan(&self, haystack: &[u8], at: usize, tuning: &mut Tuning) -> Hits {
            match self.shape {$(
                $shape => {
                    #[inline(never)]
                    fn sweep(probes: &Probes<'_>, tuning: &mut Tuning, haystack: &[u8], at: usize) -> Hits {
                        dispatch(Sweep::<$test, $probes>(probes, tuning, PhantomData), haystack, at)
                    }
                    sweep(self, tuning, haystack, at)
                }
            )*}
        }

        /// The first hits of the probes alone, from `at` on. It is meant for short haystacks.
        #[cfg_attr(optimized, inline(always))]
        pub fn glance(&self, haystack: &[u8], at: usize) -> Hits {
            match self.shape {$(
                $shape => {
                    #[inline(never)]
                    fn glance(probes: &Probes<'_>, haystack: &[u8], at: usize) -> Hits {
                        dispatch(Glance::<$test, $probes>(probes, PhantomData), haystack, at)
                    }
                    glance(self, haystack, at)
                }
            )*}
        }
    };
}

impl Probes<'_> {
    entries! {
        Shape::Equal(1) => Equal * 1,
        Shape::Equal(2) => Equal * 2,
        Shape::Equal(_) => Equal * 3,
        Shape::Low(2) => Low * 2,
        Shape::Low(4) => Low * 4,
        Shape::Low(_) => Low * 6,
        Shape::Nibbles(1) => Nibbles * 1,
        Shape::Nibbles(2) => Nibbles * 2,
        Shape::Nibbles(_) => Nibbles * 3,
    }

    /// The offsets of the block at `at` that all columns pass.
    #[cfg_attr(optimized, inline(always))]
    fn confirm<S: Simd>(&self, simd: S, haystack: &[u8], at: usize) -> u64 {
        let (mut bits, mut lane) = (0, 0);
        while lane < BLOCK {
            let mut buckets = simd.splat(0xff);
            for column in self.columns {
                let bytes = simd.load_partial(rest(haystack, at + lane + usize::from(column[0])));
                buckets = simd.and(buckets, Nibbles::test(simd, column, bytes));
            }
            bits |= simd.nonzero_bits(buckets) << lane;
            lane += S::LANES;
        }
        bits
    }

    /// Moves one of the `probes` to the column that rules out the false hit at `at`.
    #[cold]
    #[inline(never)]
    fn retune(&self, tuning: &mut Tuning, probes: usize, haystack: &[u8], at: usize) {
        let fits = |column: &Column| {
            let byte =
                haystack.get(at + usize::from(column[0])).map_or(0, |&byte| usize::from(byte));
            tables(column)[0][byte & 15] & tables(column)[1][byte >> 4]
        };
        let is_probed = |index| (0..probes).any(|probe| tuning.column(probe) == index);
        let columns = || self.columns.iter().enumerate();
        let left =
            columns().filter(|one| is_probed(one.0)).fold(0xff, |all, one| all & fits(one.1));
        if let Some((index, _)) = columns().find(|one| !is_probed(one.0) && fits(one.1) & left == 0)
        {
            tuning.move_to(index, probes);
        }
    }
}

/// The kernel for lines, most of which have no hit. It only probes, and sets up no more than it must.
struct Glance<'a, T, const N: usize>(&'a Probes<'a>, PhantomData<T>);

impl<T: Test, const N: usize> Kernel for Glance<'_, T, N> {
    type Output = Hits;

    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> Hits {
        let Some(columns) = self.0.columns.first_chunk::<N>() else { return Hits::default() };
        let Some(placed) = Placed::<T, N>::new(columns.each_ref(), self.0.reach, haystack) else {
            return Hits::default();
        };
        while placed.count.checked_sub(at).is_some_and(|left| left >= BLOCK) {
            let bits = placed.block(simd, at);
            if bits != 0 {
                return Hits { base: at, bits };
            }
            at += BLOCK;
        }
        Hits { base: at, bits: placed.tail(simd, at) }
    }
}

/// The kernel for any haystack.
struct Sweep<'a, T, const N: usize>(&'a Probes<'a>, &'a mut Tuning, PhantomData<T>);

/// The first hits from `at` on. Once two blocks have had none, it aligns its loads and tests several
/// blocks at a time.
#[inline(always)]
fn first_hits<S: Simd, T: Test, const N: usize>(
    simd: S,
    placed: &Placed<'_, T, N>,
    mut at: usize,
) -> Hits {
    const STRIDE: usize = 3 * BLOCK;
    let has = |at: usize, offsets: usize| {
        placed.count.checked_sub(at).is_some_and(|left| left >= offsets)
    };
    let mut sparse_from = at + BLOCK;
    while has(at, BLOCK) {
        let bits = placed.block(simd, at);
        if bits != 0 {
            return Hits { base: at, bits };
        } else if at != sparse_from {
            at += BLOCK;
            continue;
        }
        at += BLOCK - (S::LANES - placed.misalignment::<S>(at)) % S::LANES;
        while has(at, STRIDE) && !placed.any::<S, STRIDE>(simd, at) {
            at += STRIDE;
        }
        sparse_from = usize::MAX;
    }
    Hits { base: at, bits: placed.tail(simd, at) }
}

impl<T: Test, const N: usize> Kernel for Sweep<'_, T, N> {
    type Output = Hits;

    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> Hits {
        let Self(probes, tuning, _) = self;
        loop {
            let mut columns = [&[0; 35]; N];
            for (probe, column) in columns.iter_mut().enumerate() {
                *column = probes.columns.get(tuning.column(probe)).unwrap_or(column);
            }
            let Some(placed) = Placed::<T, N>::new(columns, probes.reach, haystack) else {
                return Hits::default();
            };
            let miss = loop {
                let mut hits = first_hits(simd, &placed, at);
                let Some(first) = hits.first().filter(|_| tuning.wary) else { return hits };
                hits.bits &= probes.confirm(simd, haystack, hits.base);
                at = hits.base + BLOCK;
                if hits.bits != 0 {
                    return hits;
                } else if tuning.miss(first) {
                    break first;
                }
            };
            probes.retune(tuning, N, haystack, miss);
        }
    }
}
