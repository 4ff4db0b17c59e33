//! The pattern compiler of `posix-regex-aot`.
#![forbid(unsafe_code)]

pub mod error;
pub mod limits;
pub mod options;
pub mod syntax;
pub mod tree;
