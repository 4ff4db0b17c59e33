//! What `posix-regex-aot` is checked against: the matching rules as a program ([`Reference`]), and
//! random cases to run through both ([`generate`]).
//!
//! Only the parser is shared with the product.
#![forbid(unsafe_code)]

mod bits;
pub mod generate;
mod greedy;
mod posix;
mod reference;
mod text;

pub use reference::{Groups, History, Reference};
