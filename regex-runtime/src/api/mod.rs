//! The types that users hold. The root package chooses which of them are public.
//!
//! The functions of [`crate::search`] are inlined in every optimised build, so each entry point here
//! calls exactly one of them, once, and is itself only a hint to inline.

pub mod captures;
pub mod constant;
pub mod erased;
pub mod from_match;
pub mod haystack;
#[cfg(feature = "alloc")]
pub mod history;
pub mod iter;
pub mod list;
pub mod matched;
pub mod pattern;
pub mod plan;
#[cfg(feature = "std")]
pub mod reader;
pub mod regex;
mod replace;
pub mod replacer;
pub mod scanner;
pub mod set;
mod shortest;
pub mod sink;
pub mod split;
pub mod stream;
pub mod sub_captures;
pub mod template;
