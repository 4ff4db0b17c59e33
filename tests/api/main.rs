//! The public interface, through the real macros.
#![cfg(feature = "alloc")]
#![forbid(unsafe_code)]

mod against_regex;
mod arounds;
mod erased;
mod fields;
mod history;
mod lists;
mod replace;
mod search;
mod sets;
mod streams;
