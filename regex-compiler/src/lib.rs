//! The pattern compiler of `posix-regex-aot`. Depend on that crate instead; nothing here is stable.
//!
//! Start at [`pipeline`], which lists every pass. `docs/architecture.md` in the repository is the
//! guide. Each module imports only from those above it here, as `tests/layers.rs` checks.
#![forbid(unsafe_code)]

pub mod util;

pub mod thresholds;

// What is asked for.
pub mod hir;
pub mod options;

pub mod syntax;

// What the pattern is made of.
pub mod alphabet;

mod literal;

// The statements that engines are lowered to.
pub mod code;

// Automata. Each builds and encodes its own form.
pub mod pat;

pub mod dfa;

mod set;

// What is known of one pattern.
pub mod analysis;

// What is estimated from that, and then built and encoded.
pub mod backtrack;
mod prefilter;

// What is built for one pattern, and its Rust.
pub mod plan;

mod emit;

pub mod list;
pub mod pipeline;

#[cfg(feature = "testing")]
pub mod testing;
