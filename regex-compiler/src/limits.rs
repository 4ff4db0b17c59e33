//! The limits past which a pattern is refused. `docs/limits.md` lists them for users.

/// Bytes of pattern text.
pub const PATTERN_BYTES: usize = 128 * 1024;
/// Depth of nested groups, repeats and bracket classes.
pub const NESTING: u32 = 200;
/// Capture groups.
pub const GROUPS: usize = 1_000;
/// Characters, classes, assertions and groups, once counted repeats are unrolled.
pub const POSITIONS: u64 = 100_000;
/// Code points visited to build and case-fold the pattern's classes.
pub const CLASS_WORK: u64 = 8_000_000;
