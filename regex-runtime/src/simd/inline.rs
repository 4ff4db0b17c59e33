//! Kernels that direct code inlines: leaving a self-loop, and checking a chain of classes.
//!
//! They use the target's baseline instructions, since a matcher that ends in a few dozen
//! nanoseconds cannot pay for a call to wider ones.

use super::{BASELINE, Kernel, Simd, all_lanes};

const LANES: usize = lanes(BASELINE);

const fn lanes<S: Simd>(_: S) -> usize {
    S::LANES
}

/// Inclusive ranges of bytes.
pub type Ranges = [(u8, u8)];

/// Finds the first byte whose membership of `ranges` is `inside`, or else the end.
#[derive(Clone, Copy, Debug)]
pub struct Seek<'a> {
    /// The set.
    pub ranges: &'a Ranges,
    /// Whether a member is sought, or a byte that is none.
    pub inside: bool,
}

/// Tests which of the first bytes of `bytes` are in `ranges`.
#[cfg_attr(optimized, inline(always))]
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

impl Seek<'_> {
    #[cfg_attr(optimized, inline(always))]
    fn bits<S: Simd>(self, simd: S, bytes: &[u8]) -> u64 {
        let bits = simd.bits(members(simd, self.ranges, bytes));
        if self.inside { bits } else { bits ^ all_lanes::<S>() }
    }
}

impl Kernel for Seek<'_> {
    type Output = usize;

    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> usize {
        let Some(last) = haystack.len().checked_sub(S::LANES) else {
            while let Some(&byte) = haystack.get(at) {
                let mut inside = false;
                for &(low, high) in self.ranges {
                    inside |= within(byte, low, high);
                }
                if inside == self.inside {
                    break;
                }
                at += 1;
            }
            return at;
        };
        while at <= last {
            let bits = self.bits(simd, haystack.get(at..at + S::LANES).unwrap_or_default());
            if bits != 0 {
                return at + bits.trailing_zeros() as usize;
            }
            at += S::LANES;
        }
        // One load that overlaps what was read, with a bit for the end above it.
        let bits = self.bits(simd, haystack.get(last..).unwrap_or_default()) | !all_lanes::<S>();
        let rest = bits.unbounded_shr((at - last) as u32).trailing_zeros() as usize;
        if S::LANES == 64 { (at + rest).min(haystack.len()) } else { at + rest }
    }
}

/// The first offset from `at` whose byte is not in `ranges`, or the end.
#[cfg_attr(optimized, inline(always))]
pub fn skip_while(haystack: &[u8], at: usize, ranges: &Ranges) -> usize {
    Seek { ranges, inside: false }.run(BASELINE, haystack, at)
}

/// The first offset from `at` whose byte is in `ranges`, or the end.
#[cfg_attr(optimized, inline(always))]
pub fn skip_until(haystack: &[u8], at: usize, ranges: &Ranges) -> usize {
    Seek { ranges, inside: true }.run(BASELINE, haystack, at)
}

/// The result of a [`Seek`] over 64 bytes, kept for later seeks of the same set. Reading it takes
/// a shift, where a fresh seek must wait for a load and a compare.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    base: usize,
    bits: u64,
}

impl Window {
    /// The window around `at`. It is empty if the haystack is shorter than a vector.
    #[cfg_attr(optimized, inline(always))]
    pub fn new(seek: Seek<'_>, haystack: &[u8], at: usize) -> Self {
        let Some(last) = haystack.len().checked_sub(LANES) else { return Self::default() };
        let base = at.min(last);
        let mut bits =
            u64::from(haystack.len() - base < 64).wrapping_shl((haystack.len() - base) as u32);
        // Loads that would pass the end repeat the last that does not.
        for index in 0..64 / LANES {
            let from = (base + index * LANES).min(last);
            bits |= seek.bits(BASELINE, haystack.get(from..from + LANES).unwrap_or_default())
                << (from - base);
        }
        Self { base, bits }
    }

    /// What `seek`, which made this window, finds from `at`.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(self, seek: Seek<'_>, haystack: &[u8], at: usize) -> usize {
        let offset = at.wrapping_sub(self.base);
        if offset < 64 && self.bits >> offset != 0 {
            return at + (self.bits >> offset).trailing_zeros() as usize;
        }
        seek.run(BASELINE, haystack, at)
    }
}

/// Moves `at` towards the first byte that is in `stops`, or is in `doubtful` with a byte of
/// `confirms` at `distance` after it. Near the end of the haystack it may stop short.
#[cfg_attr(optimized, inline(always))]
pub fn leap(haystack: &[u8], mut at: usize, sets: [&Ranges; 3], distance: usize) -> usize {
    let [stops, doubtful, confirms] = sets;
    let Some(last) = haystack.len().checked_sub(LANES + distance) else { return at };
    while at < last + LANES {
        let from = at.min(last);
        let window = haystack.get(from..from + LANES + distance).unwrap_or_default();
        let later = window.get(distance..).unwrap_or_default();
        let real =
            BASELINE.and(members(BASELINE, doubtful, window), members(BASELINE, confirms, later));
        let bits =
            BASELINE.bits(BASELINE.or(members(BASELINE, stops, window), real)) >> (at - from);
        if bits != 0 {
            return at + bits.trailing_zeros() as usize;
        }
        at = from + LANES;
    }
    at
}

/// Checks 16 bytes, each against its own class. A layer gives each lane one range, as the least
/// bytes and then the greatest; a byte must lie in its range of some layer.
#[derive(Clone, Copy, Debug)]
pub struct Chain<'a>(pub &'a [[[u8; 16]; 2]]);

impl Kernel for Chain<'_> {
    type Output = bool;

    #[cfg_attr(optimized, inline(always))]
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

/// Checks `HALF` bytes at each of two offsets of `bytes` with one [`Chain`]. The second half
/// takes lanes from 8; lanes that neither fills hold zero.
#[cfg_attr(optimized, inline(always))]
pub fn chain<const HALF: usize>(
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
    Chain(layers).run(BASELINE, [half(offsets[0]), half(offsets[1])].as_flattened(), 0)
}

/// Whether `byte` lies from `first` to `last`, inclusive.
#[inline(always)]
pub fn within(byte: u8, first: u8, last: u8) -> bool {
    byte.wrapping_sub(first) <= last.wrapping_sub(first)
}

/// The `N` bytes at `at`, if there are so many.
#[inline(always)]
pub fn ahead<const N: usize>(haystack: &[u8], at: usize) -> Option<&[u8; N]> {
    haystack.get(at..)?.first_chunk()
}
