//! Sets two cfgs.
//!
//! `optimized` tells the runtime whether the build is optimised. Only then is inlining worth its
//! cost: an unoptimised build would copy code, and fold none of it away.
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

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimized, avx512)");
    if env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimized");
    }
    if minor_version().is_some_and(|minor| minor >= FIRST_WITH_AVX512) {
        println!("cargo::rustc-cfg=avx512");
    }
}
