//! Extracts the literals that every match must hold.

pub mod look_around;
pub mod pairs;
pub mod required;
pub mod sequences;
