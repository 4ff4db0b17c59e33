//! Sets the `optimized` cfg, which tells the runtime whether the build is optimised.
//!
//! An optimised build inlines the driver and the kernels into each pattern's search, where their
//! constant tables fold away. An unoptimised one would only copy them, so it calls shared ones.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimized");
    }
}
