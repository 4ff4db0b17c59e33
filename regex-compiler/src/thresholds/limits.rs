//! The limits past which a pattern is refused. `docs/limits.md` lists them for users.

/// Bytes of pattern text.
pub const PATTERN_BYTES: usize = 4 << 20;
/// Depth of nested groups, repeats and bracket classes.
pub const NESTING: u32 = 200;
/// Capture groups.
pub const GROUPS: usize = 1_000;
/// Characters, classes, assertions and groups in one repeat once it is unrolled, and those that
/// unrolling adds to a pattern.
pub const POSITIONS: u64 = 100_000;
/// Work to build the pattern's classes: 8 for each range, and for each code point that is folded.
pub const CLASS_WORK: u64 = 8_000_000;
/// Work to tell apart the characters of all classes: 1 for each interval of each class.
pub const ALPHABET_WORK: usize = 2_000_000;
/// Edges of the position automaton, with a share for the group boundaries on them.
pub const EDGES: usize = 500_000;
/// Positions in the body of one look-around, once it is unrolled.
pub const BODY_POSITIONS: u64 = 10_000;
/// Characters that one look-around can read, with those that are nested in it.
pub const NESTED_READS: u64 = 1_000_000;
/// Ways in which the group of a back-reference can match.
pub const REFERENCED_TEXTS: usize = 64;
/// The count of a repeat that `syntax = pcre` must write out, to make it atomic or to find its empty ways.
pub const UNROLLED_COUNT: u32 = 50;
/// Work to rewrite back-references, atomic groups and empty iterations: 1 for each node visited,
/// beyond 8 for each that is written.
pub const REWRITE_WORK: usize = 3_000_000;
/// Different look-arounds that see more than one character.
pub const LOOK_AROUNDS: usize = 1_000;
/// Work to combine assertions: for each operation on guards, 1 for each kind.
pub const GUARD_WORK: usize = 1_200_000;
/// Edges of the position automata of a pattern with `const_eval`.
pub const CONST_EDGES: usize = 10_000;
/// Bytes of tables, unless `size_limit` says otherwise.
pub const TABLE_BYTES: usize = 8 << 20;
/// Bytes of stack for one search, unless `stack_limit` says otherwise.
pub const STACK_BYTES: usize = 512 << 10;
/// Rules in a list.
pub const RULES: usize = u16::MAX as usize;
/// Bytes of tables in a list, unless `size_limit` says otherwise.
pub const LIST_TABLE_BYTES: usize = 256 << 20;
