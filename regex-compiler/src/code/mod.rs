//! Matchers as code.
//!
//! A back end decides what to test, and says so in [`statement`]s with jumps between numbered
//! blocks. [`direct`] is the back end for DFAs and [`backtracker`] that for backtrackers, and both have
//! `conditions` choose how to test bytes. `flow` turns the jumps into labelled blocks and
//! loops, and `rust` prints the result and decides nothing. So the `testing` feature can run, in
//! process, just what users compile.

pub(crate) mod conditions;
pub(crate) mod flow;
pub mod statement;
