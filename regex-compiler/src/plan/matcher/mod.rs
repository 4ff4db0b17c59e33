//! The matchers: each way to make an anchored search.

pub mod backtrack;
pub mod bits;
pub mod dfa;
pub mod fixed;
