//! All that is built for one pattern or set.

use super::program::Program;

/// What was built for a pattern or a set.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// The planner's choices and reasons, a line each.
    pub description: &'static str,
    /// Bytes of all tables.
    pub table_bytes: usize,
    /// Bytes of stack that a search needs on this target, in an optimised build.
    pub stack_bytes: usize,
}

/// A compiled pattern, on a zero-sized type.
pub trait Compiled: Copy + Send + Sync + 'static {
    /// Finds spans: two slots.
    type Spans: Program<'static> + Default;
    /// Finds groups: two slots for each.
    type Groups: Program<'static> + Default;
    /// The pattern as written.
    const SOURCE: &'static str;
    /// The name of each group, group 0 included.
    const NAMES: &'static [Option<&'static str>];
    /// What was built.
    const SUMMARY: Summary;
}
