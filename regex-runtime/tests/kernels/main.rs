//! Every kernel and filter against a naive twin, on every instruction set that this machine runs.
#![cfg(unix)]

mod classify;
mod grams;
mod guarded;
mod inline;
mod probes;

use posix_regex_aot_runtime::simd::inline::Seek;
use posix_regex_aot_runtime::simd::run_on_all;

/// Without this, the other tests could pass on the portable words alone.
#[test]
fn the_vector_units_of_this_machine_are_run() {
    let mut run = Vec::new();
    run_on_all(Seek { ranges: &[], inside: true }, b"", 0, |name, _| run.push(name));
    let mut expected = vec!["word"];
    #[cfg(target_arch = "x86_64")]
    {
        expected.push("sse2");
        expected.extend(is_x86_feature_detected!("avx2").then_some("avx2"));
    }
    expected.extend(cfg!(all(target_arch = "aarch64", target_endian = "little")).then_some("neon"));
    assert!(expected.iter().all(|name| run.contains(name)), "{run:?} lacks some of {expected:?}");
}
