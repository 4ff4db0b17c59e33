//! The pattern compiler of `posix-regex-aot`. Depend on that crate instead; nothing here is stable.
//!
//! Data flows one way: [`syntax`] → [`tree`] → [`alphabet`] → [`pat`] → [`dfa`] → [`plan`], and
//! from there to Rust ([`emit`]) or straight to the runtime ([`interpret`]).
#![forbid(unsafe_code)]

pub mod alphabet;
pub mod budget;
pub mod byte_set;
pub mod code;
pub mod dfa;
pub mod emit;
pub mod error;
mod filter;
mod groups;
mod intern;
pub mod interpret;
pub mod limits;
pub mod ops;
pub mod options;
pub mod pat;
pub mod plan;
mod set;
pub mod syntax;
mod tables;
pub mod tree;
