//! The numbers that decide what is built. Passing one of the [`limits`] refuses a pattern.

pub mod limits;
