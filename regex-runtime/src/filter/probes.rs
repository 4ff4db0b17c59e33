//! Vector tests of the bytes at a few distances from each offset.
//!
//! Each probe gives a lane eight *bucket* bits, and an offset passes if some bucket survives all
//! probes. A literal is two or three compares; alternatives are spread over the buckets, and told
//! apart by nibble look-ups.

use super::{BLOCK, Hits};
use crate::simd::{Kernel, Simd};

/// A test of one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// All buckets if the byte, with the bits of the first field set, equals the second.
    Equal(u8, u8),
    /// All buckets if the byte lies in this inclusive range.
    Range(u8, u8),
    /// All buckets if the entries for the byte's low and high nibbles share a bit.
    Set([u8; 16], [u8; 16]),
    /// The buckets listed for the byte's low nibble.
    Low([u8; 16]),
    /// As `Low`, where only ASCII bytes need pass.
    AsciiLow([u8; 16]),
    /// The buckets listed for the byte's high nibble.
    High([u8; 16]),
}

impl Test {
    /// The buckets that `byte` keeps.
    #[cfg_attr(optimized, inline(always))]
    pub fn buckets(&self, byte: u8) -> u8 {
        let (low, high) = (usize::from(byte & 15), usize::from(byte >> 4));
        let all = |passes: bool| u8::from(passes).wrapping_neg();
        match self {
            Test::Equal(ignored, wanted) => all(byte | ignored == *wanted),
            Test::Range(first, last) => all(*first <= byte && byte <= *last),
            Test::Set(lows, highs) => all(lows[low] & highs[high] != 0),
            Test::Low(lows) | Test::AsciiLow(lows) => lows[low],
            Test::High(highs) => highs[high],
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn vector<S: Simd>(&self, simd: S, bytes: S::Vector) -> S::Vector {
        match self {
            Test::Equal(ignored, wanted) => {
                simd.equal(simd.or(bytes, simd.splat(*ignored)), simd.splat(*wanted))
            }
            Test::Range(first, last) => {
                simd.within(bytes, simd.splat(*first), simd.splat(last.wrapping_sub(*first)))
            }
            Test::Set(lows, highs) => {
                let shared =
                    simd.and(simd.by_low_nibble(lows, bytes), simd.by_high_nibble(highs, bytes));
                simd.within(shared, simd.splat(1), simd.splat(254))
            }
            Test::Low(lows) => simd.by_low_nibble(lows, bytes),
            Test::AsciiLow(lows) => simd.by_ascii_low_nibble(lows, bytes),
            Test::High(highs) => simd.by_high_nibble(highs, bytes),
        }
    }
}

/// The most probes in a filter.
pub const MOST_PROBES: usize = 10;
/// The greatest distance of a probe.
pub const MOST_REACH: usize = 32;

/// A filter made of probes.
#[derive(Clone, Copy, Debug)]
pub struct Probes<'a> {
    /// Each probe's distance from the offset, and its test.
    pub tests: &'a [(usize, Test)],
    /// The greatest distance, at most [`MOST_REACH`].
    pub reach: usize,
    /// So many offsets in a row must pass, from 1 to 32. The hit is the first.
    pub run: usize,
    /// Some test keeps only some buckets.
    pub bucketed: bool,
}

/// Keeps the bits that start `length` set bits in a row, for a length of at most 32.
#[inline(always)]
pub(crate) fn starts_of_runs(mut bits: u64, length: usize) -> u64 {
    let mut have = 1;
    for _ in 0..5 {
        let more = have.min(length.saturating_sub(have));
        bits &= bits >> more;
        have += more;
    }
    bits
}

impl Probes<'_> {
    #[inline(always)]
    pub(super) fn coverage(&self) -> usize {
        BLOCK + 1 - self.run
    }

    /// The surviving buckets of the offsets at the start of `window`.
    #[cfg_attr(optimized, inline(always))]
    fn survivors<S: Simd>(&self, simd: S, window: &[u8]) -> S::Vector {
        let mut buckets = simd.splat(0xff);
        // Written out, so that constant probes fold whatever the optimiser thinks of the loop.
        macro_rules! probe {
            ($($index:literal)*) => {$(
                if let Some((distance, test)) = self.tests.get($index) {
                    let bytes = simd.load(window.get(*distance..).unwrap_or_default());
                    buckets = simd.and(buckets, test.vector(simd, bytes));
                }
            )*};
        }
        probe!(0 1 2 3 4 5 6 7 8 9);
        buckets
    }

    #[inline(always)]
    fn bits<S: Simd>(&self, simd: S, buckets: S::Vector) -> u64 {
        if self.bucketed { simd.nonzero_bits(buckets) } else { simd.bits(buckets) }
    }

    /// The offsets that pass among the first [`BLOCK`] of `window`.
    #[inline(always)]
    fn block<S: Simd>(&self, simd: S, window: &[u8]) -> u64 {
        let (mut bits, mut lane) = (0, 0);
        while lane < BLOCK {
            let first = self.survivors(simd, window.get(lane..).unwrap_or_default());
            let second = self.survivors(simd, window.get(lane + S::LANES..).unwrap_or_default());
            if self.run > 1 || self.bits(simd, simd.or(first, second)) != 0 {
                bits |= (self.bits(simd, first) | self.bits(simd, second) << S::LANES) << lane;
            }
            lane += 2 * S::LANES;
        }
        bits
    }

    /// The offsets that pass from `at` on, where less than a block of them is left. Lines are
    /// short and their lengths hard to predict, so this takes as few branches as it can.
    #[inline(always)]
    fn tail<S: Simd>(&self, simd: S, haystack: &[u8], at: usize) -> u64 {
        let end = haystack.len().saturating_sub(self.reach);
        if at >= end {
            return 0;
        }
        let Some(last) = end.checked_sub(S::LANES) else {
            let mut padded = [0; 16 + MOST_REACH];
            if let Some(start) = padded.get_mut(..haystack.len()) {
                start.copy_from_slice(haystack);
            }
            return (self.bits(simd, self.survivors(simd, &padded)) & !(u64::MAX << end)) >> at;
        };
        // Loads that would pass the end repeat the last that does not.
        let (base, mut bits) = (at.min(last), 0);
        for index in 0..BLOCK / S::LANES {
            let from = (base + index * S::LANES).min(last);
            let window = haystack.get(from..from + S::LANES + self.reach).unwrap_or_default();
            bits |= self.bits(simd, self.survivors(simd, window)) << (from - base);
        }
        bits >> (at - base)
    }

    /// Finds the first hits from `at` on.
    #[inline(always)]
    pub fn scan<S: Simd>(&self, simd: S, haystack: &[u8], mut at: usize) -> Hits {
        if let Some(last) = haystack.len().checked_sub(BLOCK + self.reach) {
            while at <= last {
                let window = haystack.get(at..at + BLOCK + self.reach).unwrap_or_default();
                let bits = starts_of_runs(self.block(simd, window), self.run);
                if bits != 0 {
                    return Hits { base: at, bits };
                }
                at += self.coverage();
            }
        }
        Hits { base: at, bits: starts_of_runs(self.tail(simd.short(), haystack, at), self.run) }
    }
}

impl Kernel for &Probes<'_> {
    type Output = Hits;

    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Hits {
        self.scan(simd, haystack, at)
    }
}
