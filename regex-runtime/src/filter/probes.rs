//! Vector tests of the bytes at a few distances from each offset.
//!
//! The sequences that are sought are spread over eight *buckets*. A *column* tells, for one
//! distance, which buckets each byte fits, and an offset passes if some bucket fits in all columns.
//! A *probe* is a quick test of one column. The first few columns are probed at every offset. Where
//! that proves too little, the rest confirm the hits, and a probe moves to one that rejects them.

use core::marker::PhantomData;

use super::tuning::Tuning;
use super::{BLOCK, Hits};
use crate::simd::{Kernel, Simd, below, dispatch};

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

/// A way to test a column.
pub trait Test {
    /// The result holds buckets, and is not just all ones or all zeros.
    const BUCKETS: bool;
    /// The buckets that each of `bytes` may fit.
    fn buckets<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector;
}

/// See [`Shape::Equal`].
#[derive(Clone, Copy, Debug)]
pub struct Equal;
/// See [`Shape::Low`].
#[derive(Clone, Copy, Debug)]
pub struct Low;
/// See [`Shape::Nibbles`].
#[derive(Clone, Copy, Debug)]
pub struct Nibbles;

#[inline(always)]
fn tables(column: &Column) -> [&[u8; 16]; 2] {
    [column[3..].first_chunk().unwrap_or(&[0; 16]), column.last_chunk().unwrap_or(&[0; 16])]
}

impl Test for Equal {
    const BUCKETS: bool = false;

    #[inline(always)]
    fn buckets<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector {
        simd.equal(simd.or(bytes, simd.splat(column[1])), simd.splat(column[2]))
    }
}

impl Test for Low {
    const BUCKETS: bool = true;

    #[inline(always)]
    fn buckets<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector {
        simd.by_low_nibble(tables(column)[0], bytes)
    }
}

impl Test for Nibbles {
    const BUCKETS: bool = true;

    #[inline(always)]
    fn buckets<S: Simd>(simd: S, column: &Column, bytes: S::Vector) -> S::Vector {
        let [lows, highs] = tables(column);
        simd.and(simd.by_low_nibble(lows, bytes), simd.by_high_nibble(highs, bytes))
    }
}

/// Offsets that [`Glance`] tests at a time.
const GLANCE: usize = 2 * BLOCK;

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

        /// Whether the probes may pass any offset from `at` on. It is meant for short haystacks.
        #[cfg_attr(optimized, inline(always))]
        pub fn glance(&self, haystack: &[u8], at: usize) -> bool {
            match self.shape {$(
                $shape => {
                    #[inline(never)]
                    fn glance(probes: &Probes<'_>, haystack: &[u8], at: usize) -> bool {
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
                let rest = haystack.get(at + lane + usize::from(column[0])..).unwrap_or_default();
                buckets =
                    simd.and(buckets, Nibbles::buckets(simd, column, simd.load_partial(rest)));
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

/// `N` probes on one haystack.
struct Placed<'a, T, const N: usize> {
    columns: [&'a Column; N],
    /// What each reads for the offsets that can pass. All are as long.
    texts: [&'a [u8]; N],
    test: PhantomData<T>,
}

impl<'a, T: Test, const N: usize> Placed<'a, T, N> {
    /// For the offsets from `at` to before `end`, where `column` gives the column of each probe.
    #[inline(always)]
    fn new(
        probes: &Probes<'a>,
        column: impl Fn(usize) -> usize,
        haystack: &'a [u8],
        at: usize,
        end: usize,
    ) -> Option<Self> {
        let (count, rest) = (end.checked_sub(at)?, haystack.get(at..)?);
        let (mut columns, mut texts) = ([&[0; 35]; N], [rest; N]);
        for probe in 0..N {
            columns[probe] = probes.columns.get(column(probe))?;
            texts[probe] = rest.get(usize::from(columns[probe][0])..)?.get(..count)?;
        }
        Some(Self { columns, texts, test: PhantomData })
    }

    /// The buckets that are left in each lane, given how to load from each text.
    #[inline(always)]
    fn buckets<S: Simd>(&self, simd: S, load: impl Fn(&[u8]) -> S::Vector) -> S::Vector {
        let mut buckets = simd.splat(0xff);
        for probe in 0..N {
            buckets =
                simd.and(buckets, T::buckets(simd, self.columns[probe], load(self.texts[probe])));
        }
        buckets
    }

    /// For a whole vector of offsets, from the `index`th.
    #[inline(always)]
    fn whole<S: Simd>(&self, simd: S, index: usize) -> S::Vector {
        self.buckets(
            simd,
            #[inline(always)]
            |text| simd.load(text.get(index..).unwrap_or_default()),
        )
    }

    /// A bit for each offset that passes, of those that are left from the `index`th.
    #[inline(always)]
    fn partial<S: Simd>(&self, simd: S, index: usize) -> u64 {
        let index = index.min(self.texts[0].len());
        let buckets = self.buckets(
            simd,
            #[inline(always)]
            |text| simd.load_partial(text.get(index..).unwrap_or_default()),
        );
        Self::bits(simd, buckets) & below(self.texts[0].len() - index)
    }

    #[inline(always)]
    fn bits<S: Simd>(simd: S, buckets: S::Vector) -> u64 {
        if T::BUCKETS { simd.nonzero_bits(buckets) } else { simd.bits(buckets) }
    }

    /// Whether any of [`GLANCE`] offsets from the `index`th passes, where there is a vector of them
    /// in all. Loads that would pass the end repeat the last that does not.
    #[inline(always)]
    fn any_overlapping<S: Simd>(&self, simd: S, index: usize) -> bool {
        let (last, mut any) = (self.texts[0].len().saturating_sub(S::LANES), simd.splat(0));
        for vector in 0..GLANCE / S::LANES {
            any = simd.or(any, self.whole(simd, last.min(index + vector * S::LANES)));
        }
        Self::bits(simd, any) != 0
    }

    /// A bit for each offset that passes, of a whole block from the `index`th.
    #[inline(always)]
    fn block<S: Simd>(&self, simd: S, index: usize) -> u64 {
        let mut bits = 0;
        for vector in 0..BLOCK / S::LANES {
            bits |= Self::bits(simd, self.whole(simd, index + vector * S::LANES))
                << (vector * S::LANES);
        }
        bits
    }

    /// The first block with a hit from the `index`th offset on.
    #[inline(always)]
    fn first_hits<S: Simd>(&self, simd: S, mut index: usize) -> Hits {
        let count = self.texts[0].len();
        // After the first round, one probe's loads are aligned.
        let mut step = 2 * BLOCK - (self.texts[0].as_ptr().addr().wrapping_add(index)) % S::LANES;
        while let Some(2..) = count.checked_sub(index).map(|left| left / BLOCK) {
            let mut any = simd.splat(0);
            for vector in 0..2 * BLOCK / S::LANES {
                any = simd.or(
                    any,
                    self.buckets(
                        simd,
                        #[inline(always)]
                        |text| {
                            let pair =
                                text.get(index..).and_then(<[u8]>::first_chunk::<{ 2 * BLOCK }>);
                            simd.load(pair.map_or(&[][..], |pair| &pair[vector * S::LANES..]))
                        },
                    ),
                );
            }
            if Self::bits(simd, any) != 0 {
                let (first, second) = (self.block(simd, index), self.block(simd, index + BLOCK));
                return if first != 0 {
                    Hits { base: index, bits: first }
                } else {
                    Hits { base: index + BLOCK, bits: second }
                };
            }
            (index, step) = (index + step, 2 * BLOCK);
        }
        while index < count {
            let (mut bits, mut lane) = (0, 0);
            while lane < BLOCK && index + lane < count {
                bits |= self.partial(simd, index + lane) << lane;
                lane += S::LANES;
            }
            if bits != 0 {
                return Hits { base: index, bits };
            }
            index += BLOCK;
        }
        Hits { base: index, bits: 0 }
    }
}

/// The kernel for lines. They are short, their lengths are hard to predict, and most have no hit. So
/// this only asks whether there is one, with as few branches as it can.
struct Glance<'a, T, const N: usize>(&'a Probes<'a>, PhantomData<T>);

impl<T: Test, const N: usize> Kernel for Glance<'_, T, N> {
    const FOR_SSSE3: bool = false;
    type Output = bool;

    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> bool {
        let end = haystack.len().saturating_sub(self.0.reach);
        let Some(placed) = Placed::<T, N>::new(self.0, |probe| probe, haystack, at, end) else {
            return false;
        };
        let (count, mut index) = (end - at, 0);
        if !S::SHUFFLES {
            return true;
        } else if !S::MASKS && count < S::LANES {
            let simd = simd.short();
            return placed.partial(simd, 0) | placed.partial(simd, S::Short::LANES) != 0;
        }
        loop {
            let any = if S::MASKS {
                placed.partial(simd, index) | placed.partial(simd, index + S::LANES) != 0
            } else {
                placed.any_overlapping(simd, index)
            };
            index += GLANCE;
            if any || index >= count {
                return any;
            }
        }
    }
}

/// The kernel for any number of offsets.
struct Sweep<'a, T, const N: usize>(&'a Probes<'a>, &'a mut Tuning, PhantomData<T>);

impl<T: Test, const N: usize> Kernel for Sweep<'_, T, N> {
    type Output = Hits;

    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> Hits {
        let Self(probes, tuning, _) = self;
        let end = haystack.len().saturating_sub(probes.reach);
        while let Some(placed) =
            Placed::<T, N>::new(probes, |probe| tuning.column(probe), haystack, at, end)
        {
            let (origin, mut index) = (at, 0);
            let miss = loop {
                let hits = placed.first_hits(simd, index);
                let mut found = Hits { base: origin + hits.base, ..hits };
                let Some(first) = found.first().filter(|_| tuning.wary) else { return found };
                found.bits &= probes.confirm(simd, haystack, found.base);
                index = hits.base + BLOCK;
                if found.bits != 0 {
                    return found;
                } else if tuning.miss(first) {
                    break first;
                }
            };
            probes.retune(tuning, N, haystack, miss);
            at = origin + index;
        }
        Hits { base: at, bits: 0 }
    }
}
