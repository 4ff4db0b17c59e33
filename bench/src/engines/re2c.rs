//! re2c with POSIX captures. `build/re2c.rs` writes the parsers.

use std::ffi::c_char;

use race::{Digest, Input, Job};

/// Takes the groups of `count` lines, each ending in a NUL.
pub type Parser = unsafe extern "C" fn(lines: *const *const c_char, count: usize) -> Digest;

/// A pass over the lines of `input`.
pub(crate) fn job<'a>(parser: Parser, input: &Input<'_>) -> Job<'a> {
    let lines = super::c_lines(input);
    let pointers: Vec<_> = lines.iter().map(|line| line.as_ptr()).collect();
    // SAFETY: there is a pointer to each of `lines`, which the closure owns, and a parser stops at
    // the first NUL.
    Box::new(move || unsafe { parser(pointers.as_ptr(), lines.len()) })
}
