//! The runtime of `posix-regex-aot`. Depend on that crate instead; nothing here is stable.
//!
//! Each folder imports only from those above it in this table. `docs/architecture.md` in the
//! repository is the guide.
//!
//! | folder | holds |
//! |---|---|
//! | [`budget`], [`tuning`] | what keeps a search linear, and every threshold |
//! | [`mod@format`] | how tables are stored |
//! | [`simd`] | vector instructions, and the kernels that direct code inlines |
//! | [`prefilter`] | quick ways to rule out offsets |
//! | [`engine`] | an interpreter for each kind of automaton |
//! | [`search`] | follows a plan: calls prefilters and engines, and keeps the search linear |
//! | [`stream`] | streams and scanners, for input that arrives in pieces |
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
pub mod budget;
pub mod engine;
pub mod format;
pub mod prefilter;
pub mod search;
pub mod simd;
pub mod stream;
pub mod tuning;
