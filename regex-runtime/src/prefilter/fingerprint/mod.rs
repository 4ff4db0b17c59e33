//! Vector tests of the bytes at a few distances from each offset.
//!
//! The sequences that are sought are spread over eight *buckets*. A *column* tells, for one
//! distance, which buckets each byte fits, and an offset passes if some bucket fits in all columns.
//! A *probe* is a quick test of one column. The first few columns are probed at every offset. Where
//! their candidates keep turning out to be in vain, a probe moves to one of the others. Where that is
//! no help, all columns are tested for a while.

mod test;
mod tuning;

use core::marker::PhantomData;

use self::test::{Equal, Low, Nibbles, Placed, Test, tables};
use self::tuning::Moves;
pub use self::tuning::{Probing, Tuning};
use super::{BLOCK, Candidates};
use crate::simd::inline::ahead;
use crate::simd::seek::peek;
use crate::simd::{Kernel, Simd, dispatch};
use crate::tuning::ALL_COLUMNS_BYTES;

/// A column: its distance; the bits in which its bytes differ; any of its bytes, with those bits
/// set; then the buckets for each low nibble, and for each high nibble.
pub type Column = [u8; 35];

/// The most columns in a prefilter.
pub const MOST_COLUMNS: usize = 8;

/// How many probes there are, and how they test their columns. Each shape has its own kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// 1, 2 or 3 probes that compare with a byte, and so tell no buckets apart.
    Equal(usize),
    /// 2, 3, 4 or 6 probes that look up the low nibble.
    Low(usize),
    /// 1, 2 or 3 probes that look up both nibbles.
    Nibbles(usize),
}

impl Shape {
    /// How many probes there are.
    #[inline(always)]
    pub fn probes(self) -> usize {
        let (Shape::Equal(count) | Shape::Low(count) | Shape::Nibbles(count)) = self;
        count
    }
}

/// A prefilter made of probes.
#[derive(Clone, Copy, Debug)]
pub struct Fingerprint<'a> {
    /// The most telling first. There is at least one for each probe.
    pub columns: &'a [Column],
    /// See [`Shape`].
    pub shape: Shape,
    /// The greatest distance.
    pub reach: usize,
}

/// A program's probes as a type, so that a kernel can be compiled with them as constants.
pub trait Constant<'a>: Copy {
    /// The shapes for which that is done. Any other uses the shared kernels.
    const SHAPES: &'static [Shape];
    /// The probes.
    fn fingerprint(self) -> Option<&'a Fingerprint<'a>>;
}

/// The kernel of a program whose candidates are many, and for which even setting up a shared one
/// counts.
struct Own<'a, C>(C, PhantomData<&'a ()>);

/// Defines all that depends on the list of shapes.
macro_rules! shapes {
    ($($test:ident * $probes:literal,)*) => {
        impl Shape {
            /// Every shape that has a kernel.
            pub const ALL: &[Shape] = &[$(Shape::$test($probes)),*];

            const fn is_among(self, shapes: &[Shape]) -> bool {
                match (self, shapes) {
                    (_, []) => false,
                    $((Shape::$test($probes), [Shape::$test($probes), ..]) => true,)*
                    (_, [_, rest @ ..]) => self.is_among(rest),
                }
            }
        }

        // The inner functions are not generic, so they are compiled here, once, and not in every crate
        // that uses a pattern.
        impl Fingerprint<'_> {
            #[cfg_attr(not(unoptimized), inline(always))]
            pub(super) fn scan(&self, haystack: &[u8], mut at: usize, probing: Probing) -> Candidates {
                let Probing { moves, tests_all } = probing;
                if self.columns.len() > self.shape.probes() && tests_all {
                    match self.scan_all_columns(haystack, at) {
                        Candidates { base, bits: 0 } => at = base,
                        candidates => return candidates,
                    }
                }
                match self.shape {
                    $(Shape::$test($probes) => {
                        #[inline(never)]
                        fn scan(fingerprint: &Fingerprint<'_>, moves: Moves, haystack: &[u8], at: usize) -> Candidates {
                            dispatch(Scan::<$test, $probes>(fingerprint, moves, PhantomData), haystack, at)
                        }
                        scan(self, moves, haystack, at)
                    })*
                    _ => Candidates::default(),
                }
            }

            /// The first candidates from `at` on, in a haystack that is short.
            #[cfg_attr(not(unoptimized), inline(always))]
            pub fn quick_reject(&self, haystack: &[u8], at: usize) -> Candidates {
                match self.shape {
                    $(Shape::$test($probes) => {
                        #[inline(never)]
                        fn quick_reject(fingerprint: &Fingerprint<'_>, haystack: &[u8], at: usize) -> Candidates {
                            if cfg!(few_kernels) {
                                return fingerprint.scan(haystack, at, Probing::default());
                            }
                            dispatch(QuickReject::<$test, $probes>(fingerprint, PhantomData), haystack, at)
                        }
                        quick_reject(self, haystack, at)
                    })*
                    _ => Candidates::default(),
                }
            }
        }

        impl<'a, C: Constant<'a>> Kernel for Own<'a, C> {
            const FOR_SSSE3: bool = false;
            type Output = Candidates;

            #[inline(always)]
            fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Candidates {
                let Some(fingerprint) = self.0.fingerprint() else { return Candidates::default() };
                // Under a constant condition, the kernels of other shapes are never instantiated.
                $(if const { S::SHUFFLES && Shape::$test($probes).is_among(C::SHAPES) }
                    && let Shape::$test($probes) = fingerprint.shape
                {
                    return Scan::<$test, $probes>(fingerprint, Moves::default(), PhantomData).run(simd, haystack, at);
                })*
                fingerprint.scan(haystack, at, Probing::default())
            }
        }
    };
}

shapes! {
    Equal * 1,
    Equal * 2,
    Equal * 3,
    Low * 2,
    Low * 3,
    Low * 4,
    Low * 6,
    Nibbles * 1,
    Nibbles * 2,
    Nibbles * 3,
}

/// What [`Fingerprint::scan`] finds with no moves, by a kernel of the program's own.
#[inline(always)]
pub(super) fn scan_by_own<'a>(
    program: impl Constant<'a>,
    haystack: &[u8],
    at: usize,
) -> Candidates {
    dispatch(Own(program, PhantomData), haystack, at)
}

impl Fingerprint<'_> {
    /// Notes that the candidate at `at` was in vain. If many have been, a probe moves to a column that
    /// would have ruled it out.
    #[inline(always)]
    pub fn note_miss(&self, tuning: &mut Tuning, haystack: &[u8], at: usize) {
        if self.columns.len() > self.shape.probes() && tuning.miss(at) {
            *tuning = self.retuned(*tuning, haystack, at);
        }
    }

    #[inline(never)]
    fn scan_all_columns(&self, haystack: &[u8], at: usize) -> Candidates {
        dispatch(AllColumns(self), haystack, at)
    }

    #[cold]
    #[inline(never)]
    fn retuned(&self, mut tuning: Tuning, haystack: &[u8], at: usize) -> Tuning {
        let fits = |column: &Column| {
            let byte = usize::from(peek(haystack, at + usize::from(column[0])));
            tables(column)[0][byte & 15] & tables(column)[1][byte >> 4]
        };
        let is_probed =
            |index| (0..self.shape.probes()).any(|probe| tuning.moves.column(probe) == index);
        let columns = || self.columns.iter().enumerate();
        let left =
            columns().filter(|one| is_probed(one.0)).fold(0xff, |all, one| all & fits(one.1));
        if let Some((index, _)) = columns().find(|one| !is_probed(one.0) && fits(one.1) & left == 0)
        {
            tuning.move_to(index, self.shape.probes());
        }
        tuning
    }
}

/// The kernel for lines, most of which have no candidate. It only probes, and sets up no more than it
/// must. If it is `QUICK`, it first tries to clear the whole line.
struct QuickReject<'a, T, const N: usize, const QUICK: bool = true>(
    &'a Fingerprint<'a>,
    PhantomData<T>,
);

impl<T: Test, const N: usize, const QUICK: bool> Kernel for QuickReject<'_, T, N, QUICK> {
    const FOR_SSSE3: bool = QUICK;
    type Output = Candidates;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Candidates {
        let Some(columns) = self.0.columns.first_chunk::<N>() else { return Candidates::default() };
        let Some(placed) = Placed::<T, N>::new(columns.each_ref(), self.0.reach, haystack) else {
            return Candidates::default();
        };
        if const { !QUICK || S::LANES != 32 } {
            placed.first_candidates(simd, at)
        } else if placed.is_clear(simd, at) {
            Candidates::default()
        } else {
            quick_reject_again::<T, N>(self.0, haystack, at)
        }
    }
}

/// Out of line, so that a line with no candidate saves no registers for it.
#[inline(never)]
fn quick_reject_again<T: Test, const N: usize>(
    fingerprint: &Fingerprint<'_>,
    haystack: &[u8],
    at: usize,
) -> Candidates {
    dispatch(QuickReject::<T, N, false>(fingerprint, PhantomData), haystack, at)
}

/// The kernel for any haystack.
struct Scan<'a, T, const N: usize>(&'a Fingerprint<'a>, Moves, PhantomData<T>);

impl<T: Test, const N: usize> Kernel for Scan<'_, T, N> {
    type Output = Candidates;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> Candidates {
        const PAIR: usize = 2 * BLOCK;
        let (Self(fingerprint, moves, _), mut columns) = (self, [&[0; 35]; N]);
        for (probe, column) in columns.iter_mut().enumerate() {
            let Some(moved) = fingerprint.columns.get(moves.column(probe)) else {
                return Candidates::default();
            };
            *column = moved;
        }
        let Some(placed) = Placed::<T, N>::new(columns, fingerprint.reach, haystack) else {
            return Candidates::default();
        };
        // After the first step, one probe's loads are aligned.
        let mut step = PAIR - placed.misalignment::<S>(at);
        while placed.has(at, PAIR) {
            let [first, second] = [
                placed.vectors::<S, PAIR>(simd, at, 0),
                placed.vectors::<S, PAIR>(simd, at, BLOCK),
            ];
            if T::bits(simd, T::either(simd, first, second)) != 0 {
                let (first, second) = (
                    placed.block::<S, PAIR>(simd, at, 0),
                    placed.block::<S, PAIR>(simd, at, BLOCK),
                );
                let (first, second) = (
                    Candidates { base: at, bits: first },
                    Candidates { base: at + BLOCK, bits: second },
                );
                return core::hint::select_unpredictable(first.bits != 0, first, second);
            }
            (at, step) = (at + step, PAIR);
        }
        placed.first_candidates(simd, at)
    }
}

/// The kernel that tests all columns, over the whole blocks of a limited stretch. With no candidate,
/// it tells where it stopped.
struct AllColumns<'a>(&'a Fingerprint<'a>);

impl Kernel for AllColumns<'_> {
    type Output = Candidates;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> Candidates {
        let end = at.saturating_add(ALL_COLUMNS_BYTES);
        while S::SHUFFLES
            && at < end
            && let Some(text) = haystack.get(at..).filter(|text| text.len() >= BLOCK + self.0.reach)
        {
            let mut lanes = [simd.splat(0xff); BLOCK / 16];
            for column in self.0.columns {
                let Some(block) = ahead::<BLOCK>(text, column[0].into()) else { break };
                for (index, lanes) in lanes.iter_mut().enumerate().take(BLOCK / S::LANES) {
                    let bytes = simd.load(&block[index * S::LANES..]);
                    *lanes = simd.and(*lanes, Nibbles::test(simd, column, bytes));
                }
            }
            let mut bits = 0;
            for (index, &lanes) in lanes.iter().enumerate().take(BLOCK / S::LANES) {
                bits |= simd.nonzero_bits(lanes) << (index * S::LANES);
            }
            if bits != 0 {
                return Candidates { base: at, bits };
            }
            at += BLOCK;
        }
        Candidates { base: at, bits: 0 }
    }
}
