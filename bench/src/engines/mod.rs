//! An adapter for each engine, through its quickest interface.
//!
//! One that returns `None` has had its pattern refused by the engine.

pub mod ere;
pub mod glibc;
pub mod hyperscan;
pub mod ours;
pub mod pcre2;
pub mod re2c;
pub mod regex;
pub mod resharp;

/// The sum of the offsets of those of `count` groups that took part.
#[inline(always)]
fn offsets(count: usize, group: impl Fn(usize) -> Option<(usize, usize)>) -> usize {
    (0..count).filter_map(group).map(|(start, end)| start + end).sum()
}
