//! Looks through the haystack for a descent: for the end of a run, and for offsets that a hint passes.

use super::op::{Hint, Record, Records};
use crate::format::alphabet::Alphabet;
use crate::format::{bit, read};
use crate::simd::{ByteSet, Simd, all_lanes, below, contains};

/// The haystack, and a *window*: the last vector that was loaded from it.
///
/// The fields of a record are short, so several lie in one window. To find the end of each takes a
/// shift of its class's mask, where a fresh load would have to wait for the end of the field before.
pub(super) struct Reader<'h, S: Simd> {
    pub simd: S,
    pub haystack: &'h [u8],
    base: usize,
    window: S::Vector,
    /// The lanes of the window that lie in the haystack.
    filled: u64,
    /// See [`Ledger`](super::Ledger).
    pub steps: usize,
}

impl<'h, S: Simd> Reader<'h, S> {
    #[inline(always)]
    pub fn new(simd: S, haystack: &'h [u8], steps: usize) -> Self {
        // No haystack is so long that an offset lies in this window.
        Self {
            simd,
            haystack,
            base: usize::MAX - S::LANES,
            window: simd.splat(0),
            filled: 0,
            steps,
        }
    }

    /// The byte at `at`, or zero past the end.
    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.haystack.get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn rest(&self, at: usize) -> &'h [u8] {
        self.haystack.get(at..).unwrap_or_default()
    }

    /// The first offset from `at` whose byte is not in `set`, but at most `limit`, which is not
    /// before `at`.
    #[cfg_attr(optimized, inline(always))]
    pub fn skip(&mut self, set: &ByteSet, mut at: usize, limit: usize) -> usize {
        if !S::SHUFFLES {
            let from = at;
            while at < limit && self.haystack.get(at).is_some_and(|&byte| contains(set, byte)) {
                at += 1;
            }
            self.steps += (at - from) / 4;
            return at;
        }
        let lane = at.wrapping_sub(self.base);
        if lane < S::LANES {
            let stops =
                (self.simd.members(set, self.window) & self.filled ^ all_lanes::<S>()) >> lane;
            if stops != 0 {
                return limit.min(at + stops.trailing_zeros() as usize);
            }
            at = self.base + S::LANES;
        }
        while at < limit {
            let rest = self.rest(at);
            self.steps += 1;
            (self.base, self.window) = (at, self.simd.load_partial(rest));
            self.filled = below(rest.len().min(S::LANES));
            let stops = self.simd.members(set, self.window) & self.filled ^ all_lanes::<S>();
            if stops != 0 {
                return limit.min(at + stops.trailing_zeros() as usize);
            }
            at += S::LANES;
        }
        limit
    }

    #[inline(always)]
    pub fn passes(&self, hint: Hint<'_>, at: usize) -> bool {
        contains(hint.first, self.byte(at)) & contains(hint.second, self.byte(at + hint.distance))
    }

    /// A bit for each offset of the vector at `at` that `hint` passes.
    #[inline(always)]
    fn passing(&mut self, hint: Hint<'_>, at: usize) -> u64 {
        let simd = self.simd;
        self.steps += 1;
        simd.members(hint.first, simd.load_partial(self.rest(at)))
            & simd.members(hint.second, simd.load_partial(self.rest(at + hint.distance)))
    }

    /// The first offset from `first` to `last` that `hint` passes.
    #[cfg_attr(optimized, inline(always))]
    pub fn first_passing(
        &mut self,
        hint: Hint<'_>,
        mut first: usize,
        last: usize,
    ) -> Option<usize> {
        if !S::SHUFFLES {
            let found = (first..last + 1).find(|&at| self.passes(hint, at));
            self.steps += found.unwrap_or(last).saturating_sub(first) / 4;
            return found;
        }
        while first <= last {
            let bits = self.passing(hint, first);
            if bits != 0 {
                return Some(first + bits.trailing_zeros() as usize).filter(|&at| at <= last);
            }
            first += S::LANES;
        }
        None
    }

    /// The last offset from `first` to before `end` that `hint` passes.
    #[cfg_attr(optimized, inline(always))]
    pub fn last_passing(&mut self, hint: Hint<'_>, first: usize, mut end: usize) -> Option<usize> {
        if !S::SHUFFLES {
            let found = (first..end).rfind(|&at| self.passes(hint, at));
            self.steps += end.saturating_sub(found.unwrap_or(first)) / 4;
            return found;
        }
        while first < end {
            let base = end.saturating_sub(S::LANES).max(first);
            let bits = self.passing(hint, base) & below(end - base);
            if bits != 0 {
                return Some(base + bits.ilog2() as usize);
            }
            end = base;
        }
        None
    }

    /// Whether each of the 16 bytes at `at` lies in its range of either layer.
    #[cfg_attr(optimized, inline(always))]
    pub fn fits(&self, [first, second]: [&Record; 2], at: usize) -> bool {
        let (simd, mut lane, mut all) = (self.simd.short(), 0, true);
        while lane < 16 {
            let bytes = simd.load_partial(self.rest(at + lane));
            let one = simd.within(bytes, simd.load(&first[lane..]), simd.load(&first[16 + lane..]));
            let two =
                simd.within(bytes, simd.load(&second[lane..]), simd.load(&second[16 + lane..]));
            all &= simd.bits(simd.or(one, two)) == all_lanes::<S::Short>();
            lane += S::Short::LANES;
        }
        all
    }

    /// Whether any of the first `count` bytes at `at`, of at most 16, is above ASCII.
    #[cfg_attr(optimized, inline(always))]
    pub fn has_wide(&self, at: usize, count: usize) -> bool {
        let (simd, mut lane, mut bits) = (self.simd.short(), 0, 0);
        while lane < 16 {
            let bytes = simd.load_partial(self.rest(at + lane));
            bits |= simd.bits(simd.within(bytes, simd.splat(0x80), simd.splat(0x7f))) << lane;
            lane += S::Short::LANES;
        }
        bits & below(count) != 0
    }
}

/// Reads wide characters, one by one.
#[derive(Clone, Copy)]
pub(super) struct Decoder<'a> {
    pub records: Records<'a>,
    pub alphabet: &'a Alphabet<'a>,
    pub haystack: &'a [u8],
}

impl Decoder<'_> {
    /// Passes at most `most` wide members of `class` from `at`, and none that starts at `limit` or
    /// later. Gives the offset after them, and how many they are.
    #[inline(never)]
    pub fn skip(&self, class: usize, mut at: usize, most: usize, limit: usize) -> (usize, usize) {
        let (symbols, mut count) = (self.records.from(class + 1), 0);
        while let Some(&lead @ 0x80..) =
            self.haystack.get(at).filter(|_| count < most && at < limit)
        {
            let (symbol, width) = self.alphabet.read_wide(self.haystack, at, lead);
            if !bit(symbols, symbol) {
                break;
            }
            (at, count) = (at + width, count + 1);
        }
        (at, count)
    }

    /// The end of the chain of `count` lanes whose data starts at the record `data`, if it fits.
    #[inline(never)]
    pub fn chain(&self, data: usize, count: usize, mut at: usize) -> Option<usize> {
        for lane in 0..count.min(16) {
            let byte = *self.haystack.get(at)?;
            let fits = |layer: &Record| byte.wrapping_sub(layer[lane]) <= layer[16 + lane];
            at = match read::<2>(self.records.get(data + 2), lane) {
                _ if fits(self.records.get(data)) || fits(self.records.get(data + 1)) => at + 1,
                0 => return None,
                class => Some(self.skip(class, at, 1, usize::MAX).0).filter(|&end| end > at)?,
            };
        }
        Some(at)
    }
}
