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
    /// What the pattern's shape shows.
    pub facts: Facts,
}

/// What the shape of a pattern shows. A set or a whole list has the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    /// How many groups take part in every match, group 0 included, if that is always the same.
    pub taking_part: Option<u16>,
    /// No assertion depends on what follows it, so a match is one of any haystack that starts alike.
    pub blind_ahead: bool,
}

/// The programs of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Searches<Spans, Groups> {
    /// For spans.
    pub spans: Spans,
    /// For groups.
    pub groups: Groups,
}

/// A compiled pattern, on a zero-sized type.
pub trait Compiled: Copy + Send + Sync + 'static {
    /// Finds spans: two slots.
    type Spans: Program<'static>;
    /// Finds groups: two slots for each.
    type Groups: Program<'static>;
    /// The two programs.
    const SEARCHES: Searches<Self::Spans, Self::Groups>;
    /// The pattern as written.
    const SOURCE: &'static str;
    /// The name of each group, group 0 included.
    const NAMES: &'static [Option<&'static str>];
    /// What was built.
    const SUMMARY: Summary;
}
