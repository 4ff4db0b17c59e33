//! Sets three cfgs.
//!
//! `unoptimized` turns off forced inlining, which in such a build would copy code and fold none of it
//! away. It only saves build time, so a build system that runs no scripts loses no speed by it.
//!
//! `few_kernels` has such a build compile the vector loops only for AVX2 and for the baseline. The
//! feature `testing` keeps them all.
//!
//! `avx512` tells that rustc has those instructions, which are newer than the least version allowed.

use std::env;
use std::process::Command;

/// The minor version of the first Rust with AVX-512.
const FIRST_WITH_AVX512: u32 = 89;

fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    String::from_utf8(output.stdout).ok()?.split('.').nth(1)?.parse().ok()
}

/// Whether the profile's level is 0, and `RUSTFLAGS` sets no other.
fn is_unoptimized() -> bool {
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default().replace('_', "-");
    let optimizes = |flag: &str| {
        flag == "-O" || flag.split_once("opt-level=").is_some_and(|(_, level)| level != "0")
    };
    env::var("OPT_LEVEL").is_ok_and(|level| level == "0") && !flags.split('\x1f').any(optimizes)
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized, few_kernels, avx512)");
    if is_unoptimized() {
        println!("cargo::rustc-cfg=unoptimized");
    }
    if is_unoptimized() && env::var_os("CARGO_FEATURE_TESTING").is_none() {
        println!("cargo::rustc-cfg=few_kernels");
    } else if minor_version().is_some_and(|minor| minor >= FIRST_WITH_AVX512) {
        println!("cargo::rustc-cfg=avx512");
    }
}
