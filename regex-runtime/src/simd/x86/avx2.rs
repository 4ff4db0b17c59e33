//! AVX2.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::BIT_OF_LANE;
use super::sse::Sse;
use crate::simd::{ByteSet, Simd};

/// 32 lanes. A value proves AVX2, and so SSSE3.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(pub(super) ());

impl Avx2 {
    /// `table[index]` in each lane, for a table of 16 bytes and indices below 16.
    #[inline(always)]
    fn look_up(self, table: &[u8], index: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(self.short().load(table)), index) }
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;
    type Short = Sse<true>;
    const LANES: usize = 32;
    const SHUFFLES: bool = true;

    #[inline(always)]
    fn short(self) -> Sse<true> {
        Sse(())
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m256i {
        let Some(chunk) = bytes.first_chunk::<32>() else { return self.splat(0) };
        // SAFETY: any 32 bytes are a valid vector.
        unsafe { transmute::<[u8; 32], __m256i>(*chunk) }
    }

    #[inline(always)]
    fn load_near(self, bytes: &[u8], at: usize) -> __m256i {
        let Some(last) = bytes.len().checked_sub(32) else { return self.splat(0) };
        // SAFETY: 32 bytes follow each offset up to `last`. The optimiser cannot tell, and would check.
        self.load(unsafe { &*bytes.as_ptr().add(at.min(last)).cast::<[u8; 32]>() })
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> __m256i {
        if bytes.len() >= 32 {
            return self.load(bytes);
        }
        let low = self.short().load_partial(bytes);
        let high = self.short().load_partial(bytes.get(16..).unwrap_or_default());
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set_m128i(high, low) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_xor_si256(a, b) }
    }

    #[inline(always)]
    fn least(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_min_epu8(a, b) }
    }

    #[inline(always)]
    fn subtract(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cmpeq_epi8(a, b) }
    }

    #[inline(always)]
    fn within(self, a: __m256i, low: __m256i, span: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let distance = _mm256_sub_epi8(a, low);
            _mm256_cmpeq_epi8(_mm256_min_epu8(distance, span), distance)
        }
    }

    #[inline(always)]
    fn by_low_nibble(self, table: &[u8; 16], a: __m256i) -> __m256i {
        self.look_up(table, self.and(a, self.splat(15)))
    }

    #[inline(always)]
    fn by_high_nibble(self, table: &[u8; 16], a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { self.by_low_nibble(table, _mm256_srli_epi16::<4>(a)) }
    }

    #[inline(always)]
    fn bits(self, test: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        unsafe { u64::from(_mm256_movemask_epi8(test) as u32) }
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, a: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let index = self.and(_mm256_srli_epi16::<3>(a), self.splat(15));
            let entry =
                _mm256_blendv_epi8(self.look_up(set, index), self.look_up(&set[16..], index), a);
            let bit =
                _mm256_shuffle_epi8(_mm256_set1_epi64x(BIT_OF_LANE), self.and(a, self.splat(7)));
            self.bits(self.equal(self.and(entry, bit), bit))
        }
    }
}
