//! SSE2, SSSE3 and AVX2, chosen at run time.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Kernel, Simd, Specialised, word};

cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2", "popcnt");
cpufeatures::new!(has_ssse3, "ssse3");

/// 16 lanes. A value with `SHUFFLE` proves SSSE3; without it, look-ups go lane by lane.
#[derive(Clone, Copy, Debug)]
pub struct Sse<const SHUFFLE: bool>(());

/// 32 lanes. A value proves AVX2, and so SSSE3.
#[derive(Clone, Copy, Debug)]
struct Avx2(());

/// What every processor of the target has, for code that is inlined into matchers.
pub(crate) const BASELINE: Sse<false> = Sse(());

/// Runs `kernel` on the widest instruction set that the processor has.
#[inline(always)]
pub(crate) fn dispatch<K: Specialised>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    if cfg!(optimized) && has_avx2::get() {
        // SAFETY: the processor has the features that `with_avx2` enables.
        return unsafe { with_avx2(kernel, haystack, at) };
    }
    kernel.run_shared(haystack, at)
}

pub(crate) fn dispatch_shared<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    if has_ssse3::get() {
        // SAFETY: the processor has SSSE3.
        return unsafe { with_ssse3(kernel, haystack, at) };
    }
    kernel.run(BASELINE, haystack, at)
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Avx2(()), haystack, at)
}

#[target_feature(enable = "ssse3")]
fn with_ssse3<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Sse::<true>(()), haystack, at)
}

pub(super) fn run_on_vectors<K: Kernel>(
    kernel: K,
    haystack: &[u8],
    at: usize,
    report: &mut dyn FnMut(&'static str, K::Output),
) {
    report("sse2", kernel.run(BASELINE, haystack, at));
    if has_ssse3::get() {
        // SAFETY: the processor has SSSE3.
        report("ssse3", unsafe { with_ssse3(kernel, haystack, at) });
    }
    if has_avx2::get() {
        // SAFETY: the processor has the features that `with_avx2` enables.
        report("avx2", unsafe { with_avx2(kernel, haystack, at) });
    }
}

impl<const SHUFFLE: bool> Simd for Sse<SHUFFLE> {
    type Vector = __m128i;
    type Short = Self;
    const LANES: usize = 16;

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
        self.by_ascii_low_nibble(table, self.and(a, self.splat(15)))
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
    fn by_ascii_low_nibble(self, table: &[u8; 16], a: __m128i) -> __m128i {
        if SHUFFLE {
            // SAFETY: `self` proves SSSE3.
            return unsafe { _mm_shuffle_epi8(self.load(table), a) };
        }
        let half = |indices: i64| word::look_up(table, indices as u64) as i64;
        // SAFETY: this module is built only with SSE2.
        unsafe {
            let (low, high) = (_mm_cvtsi128_si64(a), _mm_cvtsi128_si64(_mm_unpackhi_epi64(a, a)));
            _mm_set_epi64x(half(high), half(low))
        }
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;
    type Short = Sse<true>;
    const LANES: usize = 32;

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
        self.by_ascii_low_nibble(table, self.and(a, self.splat(15)))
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
    fn by_ascii_low_nibble(self, table: &[u8; 16], a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(BASELINE.load(table)), a) }
    }
}
