//! AVX-512. Its tests give masks, which the optimiser keeps as such where it sees their use.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::BIT_OF_LANE;
use super::avx2::Avx2;
use super::sse::Sse;
use crate::simd::{ByteSet, Kernel, Simd};

/// 64 lanes. A value proves the features that [`run`] enables, which "AVX-512" stands for below.
#[derive(Clone, Copy, Debug)]
struct Avx512(());

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx2,bmi1,bmi2,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Avx512(()), haystack, at)
}

impl Simd for Avx512 {
    type Vector = __m512i;
    type Short = Sse<true>;
    const LANES: usize = 64;
    const SHUFFLES: bool = true;
    const MASKS: bool = true;

    #[inline(always)]
    fn short(self) -> Sse<true> {
        Sse(())
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        let Some(chunk) = bytes.first_chunk::<64>() else { return self.splat(0) };
        // SAFETY: any 64 bytes are a valid vector.
        unsafe { transmute::<[u8; 64], __m512i>(*chunk) }
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves AVX-512. The load touches only the lanes of its mask, and those lie
        // within `bytes`.
        unsafe { _mm512_maskz_loadu_epi8(self.below(bytes.len()), bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn below(self, count: usize) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _bzhi_u64(u64::MAX, count.min(64) as u32) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn least(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_min_epu8(a, b) }
    }

    #[inline(always)]
    fn subtract(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)) }
    }

    #[inline(always)]
    fn within(self, a: __m512i, low: __m512i, span: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_movm_epi8(_mm512_cmple_epu8_mask(self.subtract(a, low), span)) }
    }

    #[inline(always)]
    fn by_low_nibble(self, table: &[u8; 16], a: __m512i) -> __m512i {
        // The permutation reads six bits of each index, and the table stands four times.
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_permutexvar_epi8(a, _mm512_broadcast_i32x4(self.short().load(table))) }
    }

    #[inline(always)]
    fn by_high_nibble(self, table: &[u8; 16], a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { self.by_low_nibble(table, _mm512_srli_epi16::<4>(a)) }
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, a: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let table = _mm512_broadcast_i64x4(Avx2(()).load(set));
            let entry = _mm512_permutexvar_epi8(_mm512_srli_epi16::<3>(a), table);
            _mm512_test_epi8_mask(entry, _mm512_permutexvar_epi8(a, _mm512_set1_epi64(BIT_OF_LANE)))
        }
    }

    #[inline(always)]
    fn bits(self, test: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_movepi8_mask(test) }
    }
}
