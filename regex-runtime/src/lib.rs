//! The runtime of `posix-regex-aot`: its public types, table interpreters and vector kernels.
//! Depend on that crate instead; nothing here is stable.
#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod api;
pub mod compiled;
pub mod engine;
pub mod filter;
pub mod generated;
pub mod search;
pub mod table;
pub mod vector;
