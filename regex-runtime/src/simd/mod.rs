//! A small trait over vector registers, and the choice among its implementations.
//!
//! Only `x86` and `neon` hold `unsafe`. A value of a type that implements [`Simd`] is proof that
//! the processor has its instructions, and loads take slices and check their length. So the
//! kernels that are written over the trait are safe code, and cannot read outside the haystack.

pub mod inline;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;
mod word;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod x86;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use neon as target;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
use word as target;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use x86 as target;

pub(crate) use target::{BASELINE, dispatch, dispatch_shared};

/// Operations on vectors of bytes. A *test* has each lane all ones or all zeros.
pub trait Simd: Copy {
    /// A vector.
    type Vector: Copy;
    /// An instruction set with at most 16 lanes, for short haystacks.
    type Short: Simd;
    /// Bytes in a vector: 8, 16 or 32.
    const LANES: usize;

    /// See [`Self::Short`].
    fn short(self) -> Self::Short;
    /// The first `LANES` bytes of `bytes`, or zeros if it is shorter.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// `byte` in every lane.
    fn splat(self, byte: u8) -> Self::Vector;
    /// Bitwise and.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bitwise or.
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - b` in each lane, wrapping.
    fn subtract(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Tests `a == b`.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Tests `a - low <= span`, wrapping and unsigned.
    fn within(self, a: Self::Vector, low: Self::Vector, span: Self::Vector) -> Self::Vector;
    /// `table[a & 15]` in each lane.
    fn by_low_nibble(self, table: &[u8; 16], a: Self::Vector) -> Self::Vector;
    /// `table[a >> 4]` in each lane.
    fn by_high_nibble(self, table: &[u8; 16], a: Self::Vector) -> Self::Vector;
    /// One bit for each lane of a test, the first lane lowest.
    fn bits(self, test: Self::Vector) -> u64;

    /// As [`Self::by_low_nibble`], but a lane of 128 or more may give zero instead.
    #[inline(always)]
    fn by_ascii_low_nibble(self, table: &[u8; 16], a: Self::Vector) -> Self::Vector {
        self.by_low_nibble(table, a)
    }

    /// One bit for each lane that is not zero.
    #[inline(always)]
    fn nonzero_bits(self, a: Self::Vector) -> u64 {
        self.bits(self.equal(a, self.splat(0))) ^ all_lanes::<Self>()
    }
}

/// A bit for each lane.
#[inline(always)]
pub(crate) fn all_lanes<S: Simd>() -> u64 {
    (1 << S::LANES) - 1
}

/// An algorithm over the bytes from an offset on, written once for every instruction set.
pub trait Kernel: Copy {
    /// What it finds.
    type Output;

    /// Runs it. Must be inlined, to inherit its caller's instruction set.
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Self::Output;
}

/// A kernel that is compiled for one pattern, with its tables as constants.
pub(crate) trait Specialised: Kernel {
    /// Runs the one copy that takes the tables as data, by way of [`dispatch_shared`]. Unoptimised
    /// builds and old processors use that.
    #[allow(dead_code, reason = "targets with no vector unit have no use for it")]
    fn run_shared(self, haystack: &[u8], at: usize) -> Self::Output;
}

/// Runs `kernel` on every instruction set that this machine has, and reports each result.
pub fn run_on_all<K: Kernel>(
    kernel: K,
    haystack: &[u8],
    at: usize,
    mut report: impl FnMut(&'static str, K::Output),
) {
    report("word", kernel.run(word::Word, haystack, at));
    target::run_on_vectors(kernel, haystack, at, &mut report);
}
