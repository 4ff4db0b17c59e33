//! NEON, which every AArch64 target with vector registers has.

use core::arch::aarch64::*;

use super::{Kernel, Simd, Specialised};

#[derive(Clone, Copy, Debug)]
pub struct Neon;

pub(crate) const BASELINE: Neon = Neon;

#[inline(always)]
pub(crate) fn dispatch<K: Specialised>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    if cfg!(optimized) {
        dispatch_shared(kernel, haystack, at)
    } else {
        kernel.run_shared(haystack, at)
    }
}

#[inline(never)]
pub(crate) fn dispatch_shared<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Neon, haystack, at)
}

pub(super) fn run_on_vectors<K: Kernel>(
    kernel: K,
    haystack: &[u8],
    at: usize,
    report: &mut dyn FnMut(&'static str, K::Output),
) {
    report("neon", dispatch_shared(kernel, haystack, at));
}

impl Simd for Neon {
    type Vector = uint8x16_t;
    type Short = Self;
    const LANES: usize = 16;

    #[inline(always)]
    fn short(self) -> Self {
        self
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> uint8x16_t {
        let Some(chunk) = bytes.first_chunk::<16>() else { return self.splat(0) };
        // SAFETY: any 16 bytes are a valid vector. The intrinsic for a load would do the same, but
        // under debug assertions it checks its pointers each time.
        unsafe { core::mem::transmute::<[u8; 16], uint8x16_t>(*chunk) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vdupq_n_u8(byte) }
    }

    #[inline(always)]
    fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vandq_u8(a, b) }
    }

    #[inline(always)]
    fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vorrq_u8(a, b) }
    }

    #[inline(always)]
    fn subtract(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vsubq_u8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vceqq_u8(a, b) }
    }

    #[inline(always)]
    fn within(self, a: uint8x16_t, low: uint8x16_t, span: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vcleq_u8(vsubq_u8(a, low), span) }
    }

    #[inline(always)]
    fn by_low_nibble(self, table: &[u8; 16], a: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vqtbl1q_u8(self.load(table), self.and(a, self.splat(15))) }
    }

    #[inline(always)]
    fn by_high_nibble(self, table: &[u8; 16], a: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vqtbl1q_u8(self.load(table), vshrq_n_u8::<4>(a)) }
    }

    #[inline(always)]
    fn bits(self, test: uint8x16_t) -> u64 {
        const WEIGHTS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let weighted = self.and(test, self.load(&WEIGHTS));
        // SAFETY: this module is built only with NEON.
        unsafe {
            let pairs = vpaddq_u8(weighted, weighted);
            let fours = vpaddq_u8(pairs, pairs);
            u64::from(vgetq_lane_u16::<0>(vreinterpretq_u16_u8(vpaddq_u8(fours, fours))))
        }
    }
}
