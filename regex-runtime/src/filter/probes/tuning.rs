//! What a search learns of its haystack, for probes that keep firing in vain.

/// The most probes in a filter.
const MOST_PROBES: usize = 6;
/// After so many blocks of false hits...
const MISSES: u8 = 8;
/// ...within so many bytes, a probe moves.
const WITHIN: usize = 4096;

/// Which columns the probes test, and how they have fared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// Hits are to be confirmed by all columns. A search asks for that once attempts fail.
    pub wary: bool,
    /// For each probe, its own number xor that of its column.
    moves: [u8; MOST_PROBES],
    /// How often a probe has moved.
    turns: u8,
    misses: u8,
    /// The offset of the first of those misses, cut to fit.
    since: u32,
}

impl Tuning {
    /// The column that `probe` tests.
    #[inline(always)]
    pub(super) fn column(&self, probe: usize) -> usize {
        probe ^ self.moves.get(probe).map_or(0, |&moved| usize::from(moved))
    }

    /// Notes a block at `at` whose hits were all false, and tells whether that is too many.
    #[inline(always)]
    pub(super) fn miss(&mut self, at: usize) -> bool {
        if (at as u32).wrapping_sub(self.since) as usize > WITHIN {
            (self.misses, self.since) = (0, at as u32);
        }
        self.misses += 1;
        let is_full = self.misses == MISSES;
        if is_full {
            (self.misses, self.since) = (0, at as u32);
        }
        is_full
    }

    /// Moves one of the `probes` to `column`. They take turns, the last first.
    pub(super) fn move_to(&mut self, column: usize, probes: usize) {
        let probe = probes.saturating_sub(1 + usize::from(self.turns) % probes.max(1));
        self.turns = self.turns.wrapping_add(1);
        crate::format::set(&mut self.moves, probe, (probe ^ column) as u8);
    }
}
