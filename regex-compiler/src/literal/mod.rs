//! The literals that every match must hold.
//!
//! [`sequences`] is the extractor. [`required`] picks the places in one pattern at which to run it, and
//! [`condition`] runs it all over a rule of a list.

pub mod condition;
pub mod encodings;
pub mod look_around;
pub mod pairs;
pub mod required;
pub mod sequences;
