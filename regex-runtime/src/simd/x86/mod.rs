//! SSE2, SSSE3, AVX2 and AVX-512, chosen at run time.

mod avx2;
#[cfg(avx512)]
#[clippy::msrv = "1.89"]
mod avx512;
mod sse;

use core::sync::atomic::{AtomicU8, Ordering};

use self::avx2::Avx2;
use self::sse::Sse;
use super::Kernel;

// Asking for VBMI also leaves out the early processors that lower their clock for 64 lanes.
cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512vl", "avx512vbmi");
cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2", "popcnt");
cpufeatures::new!(has_ssse3, "ssse3");

// The instruction sets. Each holds those before it.
const UNKNOWN: u8 = 0;
const SSE2: u8 = 1;
const SSSE3: u8 = 2;
const AVX2: u8 = 3;
const AVX512: u8 = 4;

/// The instruction set in use. It is never above [`detect`]'s.
static LEVEL: AtomicU8 = AtomicU8::new(UNKNOWN);

/// What every processor of the target has, for code that is inlined into matchers.
pub(crate) const BASELINE: Sse<false> = Sse(());

/// Bit `i % 8` in lane `i`.
const BIT_OF_LANE: i64 = 0x8040_2010_0804_0201_u64 as i64;

fn detect() -> u8 {
    match (has_ssse3::get(), has_avx2::get(), cfg!(avx512) && has_avx512::get()) {
        (false, ..) => SSE2,
        (true, false, _) => SSSE3,
        (true, true, false) => AVX2,
        (true, true, true) => AVX512,
    }
}

/// For tests and benchmarks: from now on, every thread uses vectors of at most so many `lanes`.
/// Below 16, it uses the baseline.
pub fn restrict(lanes: usize) {
    let most = match lanes {
        ..16 => SSE2,
        16..32 => SSSE3,
        32..64 => AVX2,
        _ => AVX512,
    };
    LEVEL.store(detect().min(most), Ordering::Relaxed);
}

/// Runs `kernel` on the widest instruction set that the processor has.
#[inline(always)]
pub(crate) fn dispatch<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    match LEVEL.load(Ordering::Relaxed) {
        #[cfg(avx512)]
        // SAFETY: the processor has the features that `avx512::run` enables.
        AVX512 => unsafe { avx512::run(kernel, haystack, at) },
        // SAFETY: the processor has the features that `with_avx2` enables.
        AVX2 => unsafe { with_avx2(kernel, haystack, at) },
        _ => dispatch_narrow(kernel, haystack, at),
    }
}

#[cold]
#[inline(never)]
fn dispatch_narrow<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    match LEVEL.load(Ordering::Relaxed) {
        UNKNOWN => {
            LEVEL.store(detect(), Ordering::Relaxed);
            dispatch(kernel, haystack, at)
        }
        // SAFETY: the processor has SSSE3.
        SSSE3.. if const { K::FOR_SSSE3 && !cfg!(few_kernels) } => unsafe {
            with_ssse3(kernel, haystack, at)
        },
        _ => kernel.run(BASELINE, haystack, at),
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Avx2(()), haystack, at)
}

#[target_feature(enable = "ssse3")]
fn with_ssse3<K: Kernel>(kernel: K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Sse::<true>(()), haystack, at)
}

pub(super) fn run_on_vectors<K: Kernel + Copy>(
    kernel: K,
    haystack: &[u8],
    at: usize,
    report: &mut dyn FnMut(&'static str, K::Output),
) {
    report("sse2", kernel.run(BASELINE, haystack, at));
    if detect() >= SSSE3 {
        // SAFETY: the processor has SSSE3.
        report("ssse3", unsafe { with_ssse3(kernel, haystack, at) });
    }
    if detect() >= AVX2 {
        // SAFETY: the processor has the features that `with_avx2` enables.
        report("avx2", unsafe { with_avx2(kernel, haystack, at) });
    }
    #[cfg(avx512)]
    if detect() >= AVX512 {
        // SAFETY: the processor has the features that `avx512::run` enables.
        report("avx512", unsafe { avx512::run(kernel, haystack, at) });
    }
}
