//! The three ways to test a column, and probes that are placed on a haystack.

use core::marker::PhantomData;

use super::Column;
use crate::prefilter::{BLOCK, Candidates};
use crate::simd::{Simd, rest};

/// Few lines are longer.
const LINE: usize = 160;

/// A way to test a column.
pub(super) trait Test {
    /// A lane that passes is zero. Otherwise it holds the buckets that pass.
    const PASSES_AS_ZERO: bool = false;

    /// Tests each of `bytes`.
    fn test<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector;

    /// The lanes that pass both tests.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn both<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        if Self::PASSES_AS_ZERO { simd.or(a, b) } else { simd.and(a, b) }
    }

    /// The lanes that pass either.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn either<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        if Self::PASSES_AS_ZERO { simd.least(a, b) } else { simd.or(a, b) }
    }

    /// A bit for each lane that passes.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn bits<S: Simd>(simd: S, lanes: S::Vector) -> u64 {
        if Self::PASSES_AS_ZERO { simd.zero_bits(lanes) } else { simd.nonzero_bits(lanes) }
    }
}

// See the variants of `Shape`.
pub(super) struct Equal;
pub(super) struct Low;
pub(super) struct Nibbles;

/// The buckets of `column` for each low nibble, and for each high one.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn tables(column: &Column) -> [&[u8; 16]; 2] {
    [column[3..].first_chunk().unwrap_or(&[0; 16]), column.last_chunk().unwrap_or(&[0; 16])]
}

impl Test for Equal {
    const PASSES_AS_ZERO: bool = true;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn test<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector {
        simd.xor(simd.or(bytes, simd.splat(column[1])), simd.splat(column[2]))
    }
}

impl Test for Low {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn test<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector {
        simd.by_low_nibble(tables(column)[0], bytes)
    }
}

impl Test for Nibbles {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn test<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector {
        let [lows, highs] = tables(column);
        simd.and(simd.by_low_nibble(lows, bytes), simd.by_high_nibble(highs, bytes))
    }
}

/// `N` probes on one haystack. Offsets count from its start.
pub(super) struct Placed<'a, T, const N: usize> {
    columns: [&'a Column; N],
    /// What each probe reads for the offsets that can pass. All have `count` bytes.
    texts: [&'a [u8]; N],
    count: usize,
    test: PhantomData<T>,
}

impl<'a, T: Test, const N: usize> Placed<'a, T, N> {
    /// Probes of `columns`, unless the haystack is shorter than their `reach`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn new(columns: [&'a Column; N], reach: usize, haystack: &'a [u8]) -> Option<Self> {
        let (count, mut texts) = (haystack.len().checked_sub(reach)?, [haystack; N]);
        for probe in 0..N {
            let distance = usize::from(columns[probe][0]);
            texts[probe] = haystack.get(distance..distance + count)?;
        }
        Some(Self { columns, texts, count, test: PhantomData })
    }

    /// How far the first probe's load for `at` lies past an aligned one.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn misalignment<S: Simd>(&self, at: usize) -> usize {
        self.texts[0].as_ptr().addr().wrapping_add(at) % S::LANES
    }

    /// Runs the probes, given how to load from each text.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(&self, simd: S, load: impl Fn(&[u8]) -> S::Vector) -> S::Vector {
        let mut lanes = T::test(simd, self.columns[0], load(self.texts[0]));
        for probe in 1..N {
            lanes =
                T::both(simd, lanes, T::test(simd, self.columns[probe], load(self.texts[probe])));
        }
        lanes
    }

    /// The vector at `lane` of the `WIDTH` offsets from `at`, which must all be there.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn vector<S: Simd, const WIDTH: usize>(&self, simd: S, at: usize, lane: usize) -> S::Vector {
        self.run(
            simd,
            #[cfg_attr(not(unoptimized), inline(always))]
            |text| {
                let window = text.get(at..).and_then(<[u8]>::first_chunk::<WIDTH>);
                simd.load(window.map_or(&[][..], |window| &window[lane..]))
            },
        )
    }

    /// Whether there are so many `offsets` from `at` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn has(&self, at: usize, offsets: usize) -> bool {
        self.count.checked_sub(at).is_some_and(|left| left >= offsets)
    }

    /// The lanes that pass in any vector of the block at `lane`, of the `WIDTH` offsets from `at`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn vectors<S: Simd, const WIDTH: usize>(
        &self,
        simd: S,
        at: usize,
        lane: usize,
    ) -> S::Vector {
        let mut any = self.vector::<S, WIDTH>(simd, at, lane);
        for index in 1..BLOCK / S::LANES {
            any = T::either(simd, any, self.vector::<S, WIDTH>(simd, at, lane + index * S::LANES));
        }
        any
    }

    /// A bit for each offset of that block that passes.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn block<S: Simd, const WIDTH: usize>(&self, simd: S, at: usize, lane: usize) -> u64 {
        let mut bits = 0;
        for index in 0..BLOCK / S::LANES {
            bits |= T::bits(simd, self.vector::<S, WIDTH>(simd, at, lane + index * S::LANES))
                << (index * S::LANES);
        }
        bits
    }

    /// Whether it is sure that no offset from `at` on passes. A line's length is hard to predict, so
    /// the same number of vectors are read for most lines, and those that would pass the end are
    /// moved back.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn is_clear<S: Simd>(&self, simd: S, at: usize) -> bool {
        if self.count.wrapping_sub(S::LANES) <= LINE - S::LANES {
            self.none_pass(simd, at, LINE / S::LANES)
        } else {
            (S::Short::LANES..S::LANES).contains(&self.count)
                && self.none_pass(simd.short(), at, S::LANES / S::Short::LANES)
        }
    }

    /// Whether no lane passes in so many `vectors` from `at` on, which must reach the end.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn none_pass<S: Simd>(&self, simd: S, at: usize, vectors: usize) -> bool {
        let mut any = self.vector_near(simd, usize::MAX);
        for index in 0..vectors - 1 {
            any = T::either(simd, any, self.vector_near(simd, at.wrapping_add(index * S::LANES)));
        }
        T::bits(simd, any) == 0
    }

    /// The vector of the offsets from `from` on, or the last whole one.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn vector_near<S: Simd>(&self, simd: S, from: usize) -> S::Vector {
        self.run(
            simd,
            #[cfg_attr(not(unoptimized), inline(always))]
            |text| simd.load_near(text, from),
        )
    }

    /// The first candidates from `at` on, a block at a time.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn first_candidates<S: Simd>(&self, simd: S, mut at: usize) -> Candidates {
        while self.has(at, BLOCK) {
            let bits = self.block::<S, BLOCK>(simd, at, 0);
            if bits != 0 {
                return Candidates { base: at, bits };
            }
            at += BLOCK;
        }
        Candidates { base: at, bits: self.tail(simd, at) }
    }

    /// A bit for each offset from `at` on that passes, where less than a block is left.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn tail<S: Simd>(&self, simd: S, at: usize) -> u64 {
        if S::MASKS {
            let lanes = self.run(
                simd,
                #[cfg_attr(not(unoptimized), inline(always))]
                |text| simd.load_partial(rest(text, at)),
            );
            T::bits(simd, lanes) & simd.below(self.count.saturating_sub(at))
        } else if let Some(last) = self.count.checked_sub(S::LANES) {
            // Loads that would pass the end repeat the last that does not.
            let (base, mut bits) = (at.min(last), 0);
            for index in 0..BLOCK / S::LANES {
                let from = last.min(base + index * S::LANES);
                bits |= T::bits(simd, self.vector_near(simd, from)) << (from - base);
            }
            bits.unbounded_shr((at - base) as u32)
        } else {
            let (simd, mut bits, mut from) = (simd.short(), 0, at);
            while from < self.count {
                let lanes = self.run(
                    simd,
                    #[cfg_attr(not(unoptimized), inline(always))]
                    |text| simd.load_partial(rest(text, from)),
                );
                bits |= T::bits(simd, lanes) << (from - at);
                from += S::Short::LANES;
            }
            bits & simd.below(self.count.saturating_sub(at))
        }
    }
}
