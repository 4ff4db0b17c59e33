//! Kernels that generated code inlines: passing a run of one class, and checking a sequence of classes.
//!
//! They use the target's baseline instructions, since a matcher that ends in a few dozen
//! nanoseconds cannot pay for a call to wider ones.

use super::seek::skip_set;
use super::{BASELINE, ByteSet, Kernel, Simd, all_lanes, below};

const LANES: usize = lanes(BASELINE);

const fn lanes<S: Simd>(_: S) -> usize {
    S::LANES
}

/// Inclusive ranges of bytes.
pub type Ranges = [(u8, u8)];

/// A set of bytes to pass over, in the two forms that kernels read.
#[derive(Clone, Copy, Debug)]
pub struct Accel<'a> {
    /// The members, or else the bytes that are none, whichever is quicker to test.
    pub ranges: &'a Ranges,
    /// Whether `ranges` are the bytes that are no members.
    pub inverted: bool,
    /// The members.
    pub set: &'a ByteSet,
}

/// Tests which of the first bytes of `bytes` are in `ranges`.
#[cfg_attr(not(unoptimized), inline(always))]
fn members<S: Simd>(simd: S, ranges: &Ranges, bytes: &[u8]) -> S::Vector {
    let (vector, mut any) = (simd.load(bytes), simd.splat(0));
    for &(low, high) in ranges {
        let test = if low == high {
            simd.equal(vector, simd.splat(low))
        } else {
            simd.within(vector, simd.splat(low), simd.splat(high.wrapping_sub(low)))
        };
        any = simd.or(any, test);
    }
    any
}

impl Accel<'_> {
    /// A bit for each of the first bytes of `bytes` that is no member.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn stops(self, bytes: &[u8]) -> u64 {
        let bits = BASELINE.bits(members(BASELINE, self.ranges, bytes));
        if self.inverted { bits } else { bits ^ below(LANES) }
    }

    /// The first offset from `at` whose byte is no member, or the end.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn skip(self, haystack: &[u8], at: usize) -> usize {
        self.skip_to(haystack, at, usize::MAX)
    }

    /// The same, but at most `limit`, which is not before `at`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn skip_to(self, haystack: &[u8], mut at: usize, limit: usize) -> usize {
        while let Some(bytes) = ahead::<LANES>(haystack, at) {
            let stops = self.stops(bytes);
            if stops != 0 {
                return limit.min(at + stops.trailing_zeros() as usize);
            }
            at += LANES;
            if limit != usize::MAX && at >= limit {
                return limit;
            }
        }
        limit.min(skip_set(haystack, at, self.set))
    }
}

/// The stops of a [`Accel`] among 64 bytes, kept for later loops over the same set. Reading it takes
/// a shift, where a fresh skip must wait for a load and a compare.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    base: usize,
    bits: u64,
}

impl Window {
    /// The window around `at`. It is empty if the haystack is shorter than a vector.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn new(accel: Accel<'_>, haystack: &[u8], at: usize) -> Self {
        let Some(last) = haystack.len().checked_sub(LANES) else { return Self::default() };
        let base = at.min(last);
        let mut bits =
            u64::from(haystack.len() - base < 64).wrapping_shl((haystack.len() - base) as u32);
        // Loads that would pass the end repeat the last that does not.
        for index in 0..64 / LANES {
            let from = (base + index * LANES).min(last);
            bits |=
                accel.stops(haystack.get(from..from + LANES).unwrap_or_default()) << (from - base);
        }
        Self { base, bits }
    }

    /// Where `accel`, which made this window, stops from `at` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn skip(self, accel: Accel<'_>, haystack: &[u8], at: usize) -> usize {
        let offset = at.wrapping_sub(self.base);
        if offset < 64 && self.bits >> offset != 0 {
            return at + (self.bits >> offset).trailing_zeros() as usize;
        }
        accel.skip(haystack, at)
    }
}

/// Checks 16 bytes, each against its own class. A layer gives each lane one range, as the least
/// bytes and then the greatest; a byte must lie in its range of some layer.
#[derive(Clone, Copy, Debug)]
pub struct Sequence<'a>(pub &'a [[[u8; 16]; 2]]);

impl Kernel for Sequence<'_> {
    type Output = bool;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> bool {
        let Some(bytes) = haystack.get(at..at + 16) else { return false };
        let (simd, mut lane, mut all) = (simd.short(), 0, true);
        while lane < 16 {
            let load = |bytes: &[u8]| simd.load(bytes.get(lane..).unwrap_or_default());
            let mut any = simd.splat(0);
            for [least, greatest] in self.0 {
                let spans = simd.subtract(load(greatest), load(least));
                any = simd.or(any, simd.within(load(bytes), load(least), spans));
            }
            all &= simd.bits(any) == all_lanes::<S::Short>();
            lane += S::Short::LANES;
        }
        all
    }
}

/// Checks `HALF` bytes at each of two offsets of `bytes` with one [`Sequence`]. The second half
/// takes lanes from 8; lanes that neither fills hold zero.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn sequence<const HALF: usize>(
    bytes: &[u8],
    offsets: [usize; 2],
    layers: &[[[u8; 16]; 2]],
) -> bool {
    let half = |at: usize| {
        let mut word = [0; 8];
        if let (Some(to), Some(from)) = (word.get_mut(..HALF), bytes.get(at..at + HALF)) {
            to.copy_from_slice(from);
        }
        word
    };
    Sequence(layers).run(BASELINE, [half(offsets[0]), half(offsets[1])].as_flattened(), 0)
}

/// Whether `byte` lies from `first` to `last`, inclusive.
#[inline(always)]
pub fn within(byte: u8, first: u8, last: u8) -> bool {
    byte.wrapping_sub(first) <= last.wrapping_sub(first)
}

/// The `N` bytes at `at`, if there are so many.
#[inline(always)]
pub fn ahead<const N: usize>(haystack: &[u8], at: usize) -> Option<&[u8; N]> {
    haystack.get(at..at.wrapping_add(N))?.first_chunk()
}

/// Whether the 16 bytes at `at`, with zeros past the end, each lie in their range of either layer.
/// A layer has the least bytes, and then how many more follow each.
#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn fits(layers: [&[u8; 32]; 2], haystack: &[u8], at: usize) -> bool {
    let (simd, mut lane, mut all) = (BASELINE, 0, true);
    while lane < 16 {
        let bytes = simd.load_partial(haystack.get(at + lane..).unwrap_or_default());
        let test = |layer: &[u8; 32]| {
            simd.within(bytes, simd.load(&layer[lane..]), simd.load(&layer[16 + lane..]))
        };
        all &= simd.bits(simd.or(test(layers[0]), test(layers[1]))) == below(LANES);
        lane += LANES;
    }
    all
}

/// Whether any of the `count` bytes from `at` on is above ASCII.
#[inline]
pub fn has_multi_byte(haystack: &[u8], at: usize, count: usize) -> bool {
    let rest = haystack.get(at..).unwrap_or_default();
    !rest.get(..count).unwrap_or(rest).is_ascii()
}
