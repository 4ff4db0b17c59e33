//! The runtime of `posix-regex-aot`. Depend on that crate instead; nothing here is stable.
//!
//! Each folder imports only from those above it in this table. `docs/architecture.md` in the
//! repository has a glossary.
//!
//! | folder | holds |
//! |---|---|
//! | [`mod@format`] | how tables are stored |
//! | [`simd`] | vector instructions, and the kernels that direct code inlines |
//! | [`filter`] | quick ways to rule out offsets |
//! | [`engine`] | an interpreter for each kind of automaton |
//! | [`driver`] | follows a plan: calls filters and engines, and keeps the search linear |
//! | [`api`] | what users see |
//! | [`abi`] | what generated code sees |
#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod abi;
pub mod api;
pub mod driver;
pub mod engine;
pub mod filter;
pub mod format;
pub mod simd;
