//! SSE2 and SSSE3.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::BIT_OF_LANE;
use crate::simd::{ByteSet, Simd, word};

/// 16 lanes. A value with `SHUFFLE` proves SSSE3; without it, look-ups go lane by lane.
#[derive(Clone, Copy, Debug)]
pub struct Sse<const SHUFFLE: bool>(pub(super) ());

impl<const SHUFFLE: bool> Sse<SHUFFLE> {
    /// A shuffle without SSSE3. Inlined, it would add 150 KB to every program for the sake of
    /// processors from before 2011.
    #[inline(never)]
    fn look_up_by_words(self, table: &[u8; 16], a: __m128i) -> __m128i {
        let [low, high] = self.halves(a);
        self.of_halves(word::look_up(table, low), word::look_up(table, high))
    }

    #[inline(always)]
    fn halves(self, a: __m128i) -> [u64; 2] {
        // SAFETY: any 16 bytes are two valid integers.
        unsafe { transmute::<__m128i, [u64; 2]>(a) }
    }

    #[inline(always)]
    fn of_halves(self, low: u64, high: u64) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_set_epi64x(high as i64, low as i64) }
    }
}

impl<const SHUFFLE: bool> Simd for Sse<SHUFFLE> {
    type Vector = __m128i;
    type Short = Self;
    const LANES: usize = 16;
    const SHUFFLES: bool = SHUFFLE;

    #[inline(always)]
    fn short(self) -> Self {
        self
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m128i {
        let Some(chunk) = bytes.first_chunk::<16>() else { return self.splat(0) };
        // SAFETY: any 16 bytes are a valid vector. The intrinsic for a load would do the same, but
        // under debug assertions it checks its pointers each time.
        unsafe { transmute::<[u8; 16], __m128i>(*chunk) }
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> __m128i {
        match (bytes.len(), bytes.last_chunk::<8>()) {
            (16.., _) => self.load(bytes),
            (length @ 9.., Some(&last)) => {
                let high = u64::from_le_bytes(last) >> (8 * (16 - length));
                self.of_halves(word::partial(bytes), high)
            }
            _ => self.of_halves(word::partial(bytes), 0),
        }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn and(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_and_si128(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_or_si128(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_xor_si128(a, b) }
    }

    #[inline(always)]
    fn least(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_min_epu8(a, b) }
    }

    #[inline(always)]
    fn subtract(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { _mm_cmpeq_epi8(a, b) }
    }

    #[inline(always)]
    fn within(self, a: __m128i, low: __m128i, span: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe {
            let distance = _mm_sub_epi8(a, low);
            _mm_cmpeq_epi8(_mm_min_epu8(distance, span), distance)
        }
    }

    #[inline(always)]
    fn by_low_nibble(self, table: &[u8; 16], a: __m128i) -> __m128i {
        if SHUFFLE {
            // SAFETY: `self` proves SSSE3.
            return unsafe { _mm_shuffle_epi8(self.load(table), self.and(a, self.splat(15))) };
        }
        self.look_up_by_words(table, a)
    }

    #[inline(always)]
    fn by_high_nibble(self, table: &[u8; 16], a: __m128i) -> __m128i {
        // SAFETY: this module is built only with SSE2.
        unsafe { self.by_low_nibble(table, _mm_srli_epi16::<4>(a)) }
    }

    #[inline(always)]
    fn bits(self, test: __m128i) -> u64 {
        // SAFETY: this module is built only with SSE2.
        unsafe { u64::from(_mm_movemask_epi8(test) as u32) }
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, a: __m128i) -> u64 {
        if !SHUFFLE {
            let [low, high] = self.halves(a);
            return word::members(set, low) | word::members(set, high) << 8;
        }
        // SAFETY: `self` proves SSSE3.
        unsafe {
            // A shuffle gives zero where the top bit of its index is set.
            let index = self.or(
                self.and(_mm_srli_epi16::<3>(a), self.splat(15)),
                self.and(a, self.splat(0x80)),
            );
            let low = _mm_shuffle_epi8(self.load(set), index);
            let high =
                _mm_shuffle_epi8(self.load(&set[16..]), _mm_xor_si128(index, self.splat(0x80)));
            let bit = _mm_shuffle_epi8(_mm_set1_epi64x(BIT_OF_LANE), self.and(a, self.splat(7)));
            self.bits(self.equal(self.and(self.or(low, high), bit), bit))
        }
    }
}
