//! The matchers: each way to make an attempt.

pub mod bits;
pub mod dfa;
pub mod fixed;
