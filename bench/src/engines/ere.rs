//! The `ere` crate, which also compiles POSIX expressions in a macro. It has no iteration.

use ere::Regex;
use race::{Digest, Input};

/// The groups of each line.
#[inline(always)]
pub fn line_captures<const N: usize>(regex: Regex<N>, input: &Input<'_>) -> Digest {
    let offsets = |line: &str| {
        let groups = regex.exec(line)?;
        Some(race::offsets(N, |index| {
            let group = groups[index]?;
            let start = group.as_ptr().addr() - line.as_ptr().addr();
            Some((start, start + group.len()))
        }))
    };
    input.lines.iter().copied().filter_map(offsets).collect()
}

/// Whether each line matches.
#[inline(always)]
pub fn line_match<const N: usize>(regex: Regex<N>, input: &Input<'_>) -> Digest {
    input.lines.iter().filter(|line| regex.test(line)).map(|_| 0).collect()
}
