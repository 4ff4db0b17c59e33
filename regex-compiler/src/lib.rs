//! The pattern compiler of `posix-regex-aot`. Depend on that crate instead; nothing here is stable.
//!
//! Start at [`pipeline`], which lists every pass. `docs/architecture.md` in the repository has a
//! glossary. Each module imports only from those above it here, as `tests/layers.rs` checks.
#![forbid(unsafe_code)]

// Small tools.
pub mod budget;
pub mod byte_set;
pub mod error;
mod intern;
pub mod limits;

// What is asked for.
pub mod ops;
pub mod options;
pub mod tree;

pub mod syntax;

// What the pattern is made of.
pub mod guard;

pub mod alphabet;
pub mod frequency;
mod groups;

// Automata, and what can be built from them.
pub mod pat;

pub mod descent;
pub mod dfa;

pub mod encode;
mod filter;

pub mod backend;
mod constant;
mod offers;

mod set;

// What is built for one pattern.
pub mod plan;

mod emit;

pub mod pipeline;

pub mod list;

#[cfg(feature = "testing")]
pub mod testing;
