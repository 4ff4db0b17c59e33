//! Validates UTF-8 by bit masks, so that a search of `&[u8]` can pass text as one of `&str` does.

use super::seek::{NextBytes, peek};
use super::{ByteSet, Kernel, Simd, below, block_of, dispatch};
use crate::format::utf8;
use crate::tuning::FEW_BYTES_TO_VALIDATE;

const BLOCK: usize = u64::BITS as usize;

/// The bytes from `first` to `last`.
const fn range(first: u8, last: u8) -> ByteSet {
    let (mut set, mut byte) = ([0; 32], first as usize);
    while byte <= last as usize {
        set[byte / 8] |= 1 << (byte % 8);
        byte += 1;
    }
    set
}

/// The bytes that do not start a character.
pub(crate) const CONTINUATIONS: &ByteSet = &range(0x80, 0xbf);
/// The characters of one byte.
pub(crate) const ASCII: &ByteSet = &range(0, 0x7f);
const NOT_ASCII: &ByteSet = &range(0x80, 0xff);

/// The lead bytes of characters of at least two bytes, three, and four.
pub(crate) const LEADS: [&ByteSet; 3] =
    [&range(0xc0, 0xff), &range(0xe0, 0xff), &range(0xf0, 0xff)];

/// The lead bytes that not every continuation byte may follow.
const NARROW_LEADS: &ByteSet = &{
    let mut set = range(0xf4, 0xff);
    set[0xc0 / 8] |= 0b11;
    set[0xe0 / 8] |= 1;
    set[0xed / 8] |= 1 << (0xed % 8);
    set[0xf0 / 8] |= 1;
    set
};

/// Whether every character that has a byte in the block of 64 at `at` is valid UTF-8.
#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn is_well_formed<S: Simd>(simd: S, haystack: &[u8], at: usize) -> bool {
    let rest = haystack.get(at..).unwrap_or_default();
    if block_of(simd, NOT_ASCII, rest) == 0 {
        return true;
    }
    let continuations = block_of(simd, CONTINUATIONS, rest);
    let [two, three, four] = [
        block_of(simd, LEADS[0], rest),
        block_of(simd, LEADS[1], rest),
        block_of(simd, LEADS[2], rest),
    ];
    let carried = if continuations & 1 != 0 { utf8::unit_around(haystack, at) } else { (at, at) };
    let carried = if carried.0 < at { below(carried.1 - at) } else { 0 };
    // Masks cannot vouch for these, nor for a character that leaves the block.
    let mut doubtful = block_of(simd, NARROW_LEADS, rest)
        | (two & !below(63))
        | (three & !below(62))
        | (four & !below(61));
    while doubtful != 0 {
        let lane = doubtful.trailing_zeros() as usize;
        if utf8::decode(rest, lane, peek(rest, lane)).0 == utf8::INVALID {
            return false;
        }
        doubtful &= doubtful - 1;
    }
    continuations == carried | two << 1 | three << 2 | four << 3
}

/// Gives the first offset, from the character at the kernel's, that has an invalid byte. If none does
/// before this offset, gives the first character that is not before it.
#[derive(Clone, Copy, Debug)]
pub struct ValidUpTo(pub usize);

impl Kernel for ValidUpTo {
    const FOR_SSSE3: bool = false;
    type Output = usize;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], mut at: usize) -> usize {
        while at < self.0 {
            let end = self.0.min(at + BLOCK);
            if S::SHUFFLES && end - at > FEW_BYTES_TO_VALIDATE && is_well_formed(simd, haystack, at)
            {
                at = end;
                if utf8::is_continuation(peek(haystack, end)) {
                    at = utf8::unit_around(haystack, end - 1).1;
                }
            }
            while at < end {
                at += match peek(haystack, at) {
                    ..0x80 => 1,
                    lead => match utf8::decode(haystack, at, lead) {
                        (utf8::INVALID, _) => return at,
                        (_, width) => width,
                    },
                };
            }
        }
        at
    }
}

impl NextBytes<'_> {
    /// As [`Self::next`] with no last offset, for a `set` that has all bytes above ASCII. It stops at an
    /// invalid byte too, and never inside a character.
    #[inline(never)]
    pub fn next_valid(self, set: &ByteSet, haystack: &[u8], mut at: usize) -> usize {
        // It looks ever further ahead, so that it reads little past an invalid byte.
        let mut stride = 2 * BLOCK;
        loop {
            let last = at.saturating_add(stride);
            let stop = self.next(set, haystack, at, last);
            at = dispatch(ValidUpTo(stop), haystack, at);
            if at < last {
                return at;
            }
            stride = stride.saturating_mul(2);
        }
    }
}
