//! The strategies: each way to find where the leftmost match starts.

pub mod at_end;
pub mod at_start;
pub mod fallback;
pub mod packed;
pub mod runs;
pub mod scan;
