//! Benchmarks of `posix-regex-aot` beside other engines. `docs/benchmarks.md` has the results.
//!
//! Each module that measures speed builds [`race::Race`]s, which criterion and `report` both time.

pub mod engines;
pub mod lexer;
#[cfg(feature = "map")]
pub mod map;
pub mod tokenisers;
pub mod typed;
pub mod workload;
