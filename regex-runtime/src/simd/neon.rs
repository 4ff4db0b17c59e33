//! NEON, which every AArch64 target with vector registers has.

use core::arch::aarch64::*;

use super::{ByteSet, Kernel, Simd, word};

#[derive(Clone, Copy, Debug)]
pub struct Neon;

pub(crate) const BASELINE: Neon = Neon;

#[inline(always)]
pub(crate) fn dispatch<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Neon, haystack, at)
}

/// Does nothing: this target has one instruction set.
pub fn restrict(_lanes: usize) {}

pub(super) fn run_on_vectors<K: Kernel + Copy>(
    kernel: K,
    haystack: &[u8],
    at: usize,
    report: &mut dyn FnMut(&'static str, K::Output),
) {
    report("neon", dispatch(kernel, haystack, at));
}

impl Simd for Neon {
    type Vector = uint8x16_t;
    type Short = Self;
    const LANES: usize = 16;
    const SHUFFLES: bool = true;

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
    fn load_partial(self, bytes: &[u8]) -> uint8x16_t {
        if bytes.len() >= 16 {
            return self.load(bytes);
        }
        let (low, high) = (word::partial(bytes), word::partial(bytes.get(8..).unwrap_or_default()));
        // SAFETY: this module is built only with NEON.
        unsafe { vcombine_u8(vcreate_u8(low), vcreate_u8(high)) }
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
    fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { veorq_u8(a, b) }
    }

    #[inline(always)]
    fn least(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only with NEON.
        unsafe { vminq_u8(a, b) }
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
    fn members(self, set: &ByteSet, a: uint8x16_t) -> u64 {
        let table = uint8x16x2_t(self.load(set), self.load(&set[16..]));
        // SAFETY: this module is built only with NEON.
        self.bits(unsafe {
            let bit = vshlq_u8(self.splat(1), vreinterpretq_s8_u8(self.and(a, self.splat(7))));
            vtstq_u8(vqtbl2q_u8(table, vshrq_n_u8::<3>(a)), bit)
        })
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
