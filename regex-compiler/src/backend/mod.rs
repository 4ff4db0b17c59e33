//! Matchers as code.
//!
//! A back end decides what to test, and says so in [`statement`]s with jumps between numbered
//! blocks. [`direct`] is the back end for DFAs and [`descent`] that for descents, and both have
//! `conditions` choose how to test bytes. `flow` turns the jumps into labelled blocks and
//! loops, and `rust` prints the result and decides nothing. So the `testing` feature can run, in
//! process, just what users compile.

mod conditions;
pub mod descent;
pub mod direct;
mod flow;
pub(crate) mod rust;
pub mod statement;
