//! A small trait over vector registers, and the choice among its implementations.
//!
//! Only `x86` and `neon` hold `unsafe`. A value of a type that implements [`Simd`] is proof that
//! the processor has its instructions, and loads take slices and check their length. So the
//! kernels that are written over the trait are safe code, and cannot read outside the haystack.

pub mod inline;
pub mod seek;
pub mod utf8;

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

pub use target::restrict;
pub(crate) use target::{BASELINE, dispatch};
pub(crate) use word::partial as partial_word;

/// A set of bytes: bit `b % 8` of entry `b / 8` stands for `b`.
pub type ByteSet = [u8; 32];

/// Whether `byte` is a member of `set`.
#[inline(always)]
pub fn contains(set: &ByteSet, byte: u8) -> bool {
    set[usize::from(byte >> 3)] >> (byte & 7) & 1 != 0
}

/// Operations on vectors of bytes. A *test* has each lane all ones or all zeros.
pub trait Simd: Copy {
    /// A vector.
    type Vector: Copy;
    /// An instruction set with at most 16 lanes, for short haystacks.
    type Short: Simd;
    /// Bytes in a vector: 8, 16, 32 or 64.
    const LANES: usize;
    /// A look-up in a small table takes an instruction or two, and not one for each lane.
    const SHUFFLES: bool;
    /// [`Self::load_partial`] takes no branch.
    const MASKS: bool = false;

    /// See [`Self::Short`].
    fn short(self) -> Self::Short;
    /// The first `LANES` bytes of `bytes`, or zeros if it is shorter.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// The first bytes of `bytes`, and zeros in the lanes past its end. Take `bytes` with `rest`.
    fn load_partial(self, bytes: &[u8]) -> Self::Vector;
    /// `byte` in every lane.
    fn splat(self, byte: u8) -> Self::Vector;
    /// Bitwise and.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bitwise or.
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bitwise exclusive or.
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The lesser in each lane, unsigned.
    fn least(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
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
    /// One bit for each lane that is a member of `set`.
    fn members(self, set: &ByteSet, a: Self::Vector) -> u64;
    /// One bit for each lane of a test, the first lane lowest.
    fn bits(self, test: Self::Vector) -> u64;

    /// The `LANES` bytes at `at`, or the last if there are fewer. Zeros if `bytes` is shorter than
    /// that.
    #[inline(always)]
    fn load_near(self, bytes: &[u8], at: usize) -> Self::Vector {
        self.load(&bytes[at.min(bytes.len().saturating_sub(Self::LANES))..])
    }

    /// The lowest `count` bits, or all 64.
    #[inline(always)]
    fn below(self, count: usize) -> u64 {
        below(count)
    }

    /// One bit for each lane that is zero.
    #[inline(always)]
    fn zero_bits(self, a: Self::Vector) -> u64 {
        self.bits(self.equal(a, self.splat(0)))
    }

    /// One bit for each lane that is not.
    #[inline(always)]
    fn nonzero_bits(self, a: Self::Vector) -> u64 {
        self.zero_bits(a) ^ all_lanes::<Self>()
    }
}

/// A bit for each lane.
#[inline(always)]
pub(crate) fn all_lanes<S: Simd>() -> u64 {
    below(S::LANES)
}

/// The lowest `count` bits, or all 64.
#[inline(always)]
pub(crate) fn below(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

/// The bytes from `at` on. Even if there are none, they lie at a real address: a masked load takes
/// a hundred times as long at one that is not mapped.
#[inline(always)]
pub(crate) fn rest(bytes: &[u8], at: usize) -> &[u8] {
    &bytes[at.min(bytes.len())..]
}

/// A bit for each of the first 64 of `bytes` that is a member of `set`.
#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn block_of<S: Simd>(simd: S, set: &ByteSet, bytes: &[u8]) -> u64 {
    let (mut bits, mut lane) = (0, 0);
    if let Some(block) = bytes.first_chunk::<64>() {
        while lane < 64 {
            bits |= simd.members(set, simd.load(&block[lane..])) << lane;
            lane += S::LANES;
        }
        return bits;
    }
    while lane < bytes.len() {
        bits |= simd.members(set, simd.load_partial(rest(bytes, lane))) << lane;
        lane += S::LANES;
    }
    bits & simd.below(bytes.len())
}

/// An algorithm over the bytes from an offset on, written once for every instruction set.
pub trait Kernel {
    /// It is worth a copy for SSSE3, which only old processors have without AVX2.
    const FOR_SSSE3: bool = true;

    /// What it finds.
    type Output;

    /// Runs it. Must be inlined, to inherit its caller's instruction set.
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Self::Output;
}

/// Runs `kernel` on every instruction set that this machine has, and reports each result.
pub fn run_on_all<K: Kernel + Copy>(
    kernel: K,
    haystack: &[u8],
    at: usize,
    mut report: impl FnMut(&'static str, K::Output),
) {
    report("word", kernel.run(word::Word, haystack, at));
    target::run_on_vectors(kernel, haystack, at, &mut report);
}
