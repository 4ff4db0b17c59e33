//! An adapter for each engine that `race` lacks, through its quickest interface.
//!
//! One that returns `None` has had its pattern refused by the engine.

pub mod ere;
pub mod glibc;
pub mod hyperscan;
pub mod re2c;
pub mod resharp;

use std::ffi::CString;

/// The lines of `input`, for engines that need them to end in a NUL.
fn c_lines(input: &race::Input<'_>) -> Vec<CString> {
    input.lines.iter().map(|&line| CString::new(line).expect("no line holds a NUL")).collect()
}
