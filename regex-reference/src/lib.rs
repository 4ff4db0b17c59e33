//! What `posix-regex-aot` is checked against: the matching rules as a program ([`Reference`]),
//! random cases to run through both ([`generate`]), and textbook algorithms ([`classics`]).
//!
//! Only the parser is shared with the product.
#![forbid(unsafe_code)]

mod around;
mod bits;
pub mod classics;
pub mod generate;
mod greedy;
mod posix;
mod program;
mod reference;
pub mod slow_inputs;
mod text;

pub use reference::{Groups, History, Reference};
