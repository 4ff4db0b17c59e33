//! Eight lanes in a 64-bit integer, for targets with no vector unit.
#![allow(dead_code, reason = "targets with a vector unit use only `Word`")]

use super::{ByteSet, Kernel, Simd, contains};

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = 0x80 * ONES;

#[derive(Clone, Copy, Debug)]
pub struct Word;

pub(crate) const BASELINE: Word = Word;

#[inline(always)]
pub(crate) fn dispatch<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Word, haystack, at)
}

/// Does nothing: this target has one instruction set.
pub fn restrict(_lanes: usize) {}

pub(super) fn run_on_vectors<K: Kernel + Copy>(
    _: K,
    _: &[u8],
    _: usize,
    _: &mut dyn FnMut(&'static str, K::Output),
) {
}

/// Fills each lane whose top bit is set, and clears the others.
#[inline(always)]
fn spread(tops: u64) -> u64 {
    ((tops & TOPS) >> 7).wrapping_mul(0xff)
}

/// `a - b` in each lane.
#[inline(always)]
fn subtract(a: u64, b: u64) -> u64 {
    (a | TOPS).wrapping_sub(b & !TOPS) ^ ((a ^ !b) & TOPS)
}

/// `table[index & 15]` in each lane.
#[inline(always)]
pub(super) fn look_up(table: &[u8; 16], indices: u64) -> u64 {
    u64::from_le_bytes(indices.to_le_bytes().map(|index| table[usize::from(index & 15)]))
}

/// The first eight bytes of `bytes` as a little-endian number, with zeros past its end.
#[inline(always)]
pub(crate) fn partial(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    if let Some(&chunk) = bytes.first_chunk() {
        return u64::from_le_bytes(chunk);
    }
    // The loads overlap, and agree where they do.
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(u32::from_le_bytes);
        return u64::from(first) | u64::from(last) << (8 * (length - 4));
    }
    let byte = |at: usize| bytes.get(at).map_or(0, |&byte| u64::from(byte) << (8 * at));
    byte(0) | byte(length / 2) | byte(length.saturating_sub(1))
}

/// One bit for each lane that is a member of `set`.
#[inline(always)]
pub(super) fn members(set: &ByteSet, lanes: u64) -> u64 {
    lanes.to_be_bytes().iter().fold(0, |bits, &byte| bits << 1 | u64::from(contains(set, byte)))
}

impl Simd for Word {
    type Vector = u64;
    type Short = Word;
    const LANES: usize = 8;
    const SHUFFLES: bool = false;

    #[inline(always)]
    fn short(self) -> Word {
        self
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> u64 {
        bytes.first_chunk().map_or(0, |&chunk| u64::from_le_bytes(chunk))
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> u64 {
        partial(bytes)
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> u64 {
        u64::from(byte) * ONES
    }

    #[inline(always)]
    fn and(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn or(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn least(self, a: u64, b: u64) -> u64 {
        b ^ ((a ^ b) & self.within(a, 0, b))
    }

    #[inline(always)]
    fn subtract(self, a: u64, b: u64) -> u64 {
        subtract(a, b)
    }

    #[inline(always)]
    fn equal(self, a: u64, b: u64) -> u64 {
        let different = a ^ b;
        spread(!((different & !TOPS).wrapping_add(!TOPS) | different))
    }

    #[inline(always)]
    fn within(self, a: u64, low: u64, span: u64) -> u64 {
        let distance = subtract(a, low);
        let borrow = (!span & distance) | (!(span ^ distance) & subtract(span, distance));
        spread(!borrow)
    }

    #[inline(always)]
    fn by_low_nibble(self, table: &[u8; 16], a: u64) -> u64 {
        look_up(table, a)
    }

    #[inline(always)]
    fn by_high_nibble(self, table: &[u8; 16], a: u64) -> u64 {
        look_up(table, a >> 4)
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, a: u64) -> u64 {
        members(set, a)
    }

    #[inline(always)]
    fn bits(self, test: u64) -> u64 {
        (test & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56
    }
}
