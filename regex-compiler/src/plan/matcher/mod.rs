//! The matchers: each way to make an attempt.

pub mod bits;
pub mod descent;
pub mod dfa;
pub mod fixed;
