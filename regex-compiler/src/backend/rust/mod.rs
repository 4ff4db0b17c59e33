//! Prints tables and statements as Rust, for a module that imports the runtime's `abi::*`.
//!
//! The result is text. rustc's own lexer reads text much faster than an unoptimised macro can build
//! tokens one by one.

pub mod data;
mod literal;
pub mod statements;
