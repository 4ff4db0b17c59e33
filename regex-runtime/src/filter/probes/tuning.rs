//! What a search learns of its haystack, for probes that keep firing in vain.

/// After so many false hits...
const MISSES: u8 = 12;
/// ...within so many bytes, a probe moves.
const WITHIN: u32 = 2048;

/// Which column each probe tests: in four bits for each, the column's number xor the probe's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moves(u32);

impl Moves {
    #[inline(always)]
    pub(super) fn column(self, probe: usize) -> usize {
        probe ^ (self.0 >> (4 * probe) & 15) as usize
    }
}

/// Where the probes are, and how they have fared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// Where they are.
    pub moves: Moves,
    /// How often a probe has moved.
    turns: u8,
    misses: u8,
    /// The offset of the first of those misses, cut to fit.
    since: u32,
}

impl Tuning {
    /// Notes a false hit at `at`, and tells whether that is too many.
    #[inline(always)]
    pub(super) fn miss(&mut self, at: usize) -> bool {
        self.misses += 1;
        if self.misses < MISSES {
            return false;
        }
        self.misses = 0;
        (at as u32).wrapping_sub(core::mem::replace(&mut self.since, at as u32)) < WITHIN
    }

    /// Moves one of the `probes` to `column`. They take turns, the last first.
    pub(super) fn move_to(&mut self, column: usize, probes: usize) {
        let probe = probes.saturating_sub(1 + usize::from(self.turns) % probes.max(1)) & 7;
        self.turns = self.turns.wrapping_add(1);
        self.moves.0 =
            self.moves.0 & !(15 << (4 * probe)) | ((probe ^ column) as u32) << (4 * probe);
    }
}
