//! Every kernel and prefilter against a naive twin, on every instruction set that this machine runs.
#![cfg(unix)]

mod classify;
mod fingerprint;
mod guarded;
mod inline;
mod qgrams;
mod seek;
mod utf8;

use posix_regex_aot_runtime::simd::seek::Skip;
use posix_regex_aot_runtime::simd::{ByteSet, run_on_all};

/// The set of the bytes for which `is_member` holds.
fn set_of(is_member: impl Fn(u8) -> bool) -> ByteSet {
    let mut set = [0; 32];
    (0..=255)
        .filter(|&byte| is_member(byte))
        .for_each(|byte| set[usize::from(byte / 8)] |= 1 << (byte % 8));
    set
}

/// The members of a random set of about so many bytes.
fn members(rng: &mut fastrand::Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| rng.u8(..)).collect()
}

/// Without this, the other tests could pass on the portable words alone.
#[test]
fn the_vector_units_of_this_machine_are_run() {
    let mut run = Vec::new();
    run_on_all(Skip(&[0; 32]), b"", 0, |name, _| run.push(name));
    let mut expected = vec!["word"];
    #[cfg(target_arch = "x86_64")]
    {
        expected.push("sse2");
        expected.extend(is_x86_feature_detected!("avx2").then_some("avx2"));
        expected
            .extend((cfg!(avx512) && is_x86_feature_detected!("avx512vbmi")).then_some("avx512"));
    }
    expected.extend(cfg!(all(target_arch = "aarch64", target_endian = "little")).then_some("neon"));
    assert!(expected.iter().all(|name| run.contains(name)), "{run:?} lacks some of {expected:?}");
}
