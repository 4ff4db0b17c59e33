//! Matchers as code.
//!
//! A back end decides what to test, and says so in [`statement`]s with jumps between numbered
//! blocks. `dfa::direct` lowers DFAs to them and `backtrack::code` backtrackers, and both have
//! `conditions` choose how to test bytes. `flow` turns the jumps into labelled blocks and
//! loops, and `emit` prints the result and decides nothing. So the `testing` feature can run, in
//! process, just what users compile.

pub(crate) mod conditions;
pub(crate) mod flow;
pub mod statement;
