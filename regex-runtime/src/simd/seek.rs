//! Kernels that look for an offset by sets of bytes. They are compiled once, and run on the widest
//! vectors that the processor has.

use super::{ByteSet, Kernel, Simd, all_lanes, contains, dispatch, rest};
use crate::format::action::UNSET;

/// Two sets of bytes that speak for some part of a pattern: it can match at an offset only if the
/// byte there is in the first, and the byte at `distance` is in the second. Past the end of the
/// haystack lie zeros.
#[derive(Clone, Copy, Debug)]
pub struct NextBytes<'a> {
    /// The sets.
    pub sets: &'a [u8; 64],
    /// See above.
    pub distance: usize,
}

/// The byte at `at`, or zero past the end.
#[inline(always)]
pub fn peek(haystack: &[u8], at: usize) -> u8 {
    if at < haystack.len() { haystack[at] } else { 0 }
}

#[inline(always)]
fn load<S: Simd>(simd: S, haystack: &[u8], at: usize) -> S::Vector {
    simd.load_partial(rest(haystack, at))
}

impl<'a> NextBytes<'a> {
    #[inline(always)]
    fn both(self) -> [&'a ByteSet; 2] {
        [self.sets.first_chunk().unwrap_or(&[0; 32]), self.sets.last_chunk().unwrap_or(&[0; 32])]
    }

    /// Whether `at` passes.
    #[inline(always)]
    pub fn passes(self, haystack: &[u8], at: usize) -> bool {
        let [first, second] = self.both();
        contains(first, peek(haystack, at)) & contains(second, peek(haystack, at + self.distance))
    }

    /// A bit for each offset of the vector at `at` that passes.
    #[inline(always)]
    fn passing<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> u64 {
        let [first, second] = self.both();
        simd.members(first, load(simd, haystack, at))
            & simd.members(second, load(simd, haystack, at + self.distance))
    }

    /// The first offset from `at` to `last` that passes, or at which the haystack ends or has a byte
    /// that is not in `set`; or else `last`.
    #[inline(never)]
    pub fn next(self, set: &ByteSet, haystack: &[u8], at: usize, last: usize) -> usize {
        dispatch(&Next { next_bytes: self, set, last: last.min(haystack.len()) }, haystack, at)
    }

    /// The last offset from `first` to before `end` that passes, or [`UNSET`].
    #[inline(never)]
    pub fn last(self, haystack: &[u8], first: usize, end: usize) -> usize {
        dispatch(&Last { next_bytes: self, first }, haystack, end)
    }
}

/// The first offset from `at` whose byte is not in `set`, or the end.
#[inline(never)]
pub fn skip_set(haystack: &[u8], at: usize, set: &ByteSet) -> usize {
    dispatch(Skip(set), haystack, at)
}

/// The least offset from `first` on from which all bytes before `end` are in `set`.
#[inline(never)]
pub fn skip_set_back(haystack: &[u8], first: usize, end: usize, set: &ByteSet) -> usize {
    let mut sets = [0xff; 64];
    sets.iter_mut().zip(set).for_each(|(others, members)| *others = !members);
    match (NextBytes { sets: &sets, distance: 0 }).last(haystack, first, end) {
        UNSET => first,
        other => other + 1,
    }
}

/// See [`skip_set`].
#[derive(Clone, Copy, Debug)]
pub struct Skip<'a>(pub &'a ByteSet);

impl Kernel for Skip<'_> {
    const FOR_SSSE3: bool = false;
    type Output = usize;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> usize {
        if !S::SHUFFLES {
            while at < haystack.len() && contains(self.0, haystack[at]) {
                at += 1;
            }
            return at;
        }
        let mut rest = rest(haystack, at);
        while rest.len() > S::LANES {
            let stops = simd.members(self.0, simd.load(rest)) ^ all_lanes::<S>();
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            (at, rest) = (at + S::LANES, &rest[S::LANES..]);
        }
        let members = match haystack.len().checked_sub(S::LANES) {
            // One load that overlaps what was read.
            Some(last) if !S::MASKS => {
                simd.members(self.0, simd.load(&haystack[last..])) >> (S::LANES - rest.len())
            }
            _ => simd.members(self.0, simd.load_partial(rest)) & simd.below(rest.len()),
        };
        at + members.trailing_ones() as usize
    }
}

/// See [`NextBytes::next`].
#[derive(Clone, Copy, Debug)]
pub struct Next<'a> {
    /// What is sought.
    pub next_bytes: NextBytes<'a>,
    /// What may be passed over.
    pub set: &'a ByteSet,
    /// No further than the end of the haystack.
    pub last: usize,
}

impl Kernel for &Next<'_> {
    const FOR_SSSE3: bool = false;
    type Output = usize;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> usize {
        let Next { next_bytes, set, last } = *self;
        while at < last {
            let stops = if S::SHUFFLES {
                next_bytes.passing(simd, haystack, at)
                    | simd.members(set, load(simd, haystack, at)) ^ all_lanes::<S>()
            } else {
                u64::from(!contains(set, peek(haystack, at)) || next_bytes.passes(haystack, at))
            };
            if stops != 0 {
                return last.min(at + stops.trailing_zeros() as usize);
            }
            at += if S::SHUFFLES { S::LANES } else { 1 };
        }
        last
    }
}

/// See [`NextBytes::last`]. The kernel's offset is the end.
#[derive(Clone, Copy, Debug)]
pub struct Last<'a> {
    /// What is sought.
    pub next_bytes: NextBytes<'a>,
    /// The least offset.
    pub first: usize,
}

impl Kernel for &Last<'_> {
    const FOR_SSSE3: bool = false;
    type Output = usize;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut end: usize) -> usize {
        let Last { next_bytes, first } = *self;
        while first < end {
            let base = end.saturating_sub(if S::SHUFFLES { S::LANES } else { 1 }).max(first);
            let bits = if S::SHUFFLES {
                next_bytes.passing(simd, haystack, base) & simd.below(end - base)
            } else {
                u64::from(next_bytes.passes(haystack, base))
            };
            if bits != 0 {
                return base + bits.ilog2() as usize;
            }
            end = base;
        }
        UNSET
    }
}
