//! The numbers that decide what is built. Passing one of the [`limits`] refuses a pattern. Those of
//! [`tuning`] decide only how quick and how large the result is.

pub mod limits;
pub mod tuning;
