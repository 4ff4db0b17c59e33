//! What a search learns of its haystack, for probes that keep firing in vain.

use crate::tuning::{ALL_COLUMNS_BYTES, DENSE_BATCHES, DENSE_MISSES_WITHIN, MISSES, MISSES_WITHIN};

/// How a scan tests the columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Probing {
    pub(super) moves: Moves,
    /// All columns are tested, and not only those of the probes.
    pub(super) tests_all: bool,
}

/// Which column each probe tests: in four bits for each, the column's number xor the probe's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Moves(u32);

impl Moves {
    #[inline(always)]
    pub(super) fn column(self, probe: usize) -> usize {
        probe ^ (self.0 >> (4 * probe) & 15) as usize
    }
}

/// Where the probes are, and how they have fared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    pub(super) moves: Moves,
    /// How often a probe has moved.
    turns: u8,
    misses: u8,
    /// How many of the last batches of misses were dense.
    dense_batches: u8,
    /// The offset of the first of those misses, cut to fit.
    since: u32,
}

impl Tuning {
    /// How to scan from `at` on.
    #[inline(always)]
    pub fn probing(&self, at: usize) -> Probing {
        let tests_all = self.dense_batches >= DENSE_BATCHES
            && (at as u32).wrapping_sub(self.since) < ALL_COLUMNS_BYTES as u32;
        Probing { moves: self.moves, tests_all }
    }

    /// Notes a false candidate at `at`, and tells whether that is too many.
    #[inline(always)]
    pub(super) fn miss(&mut self, at: usize) -> bool {
        self.misses += 1;
        if self.misses < MISSES {
            return false;
        }
        self.misses = 0;
        let stretch = (at as u32).wrapping_sub(core::mem::replace(&mut self.since, at as u32));
        // Misses are few while all columns are tested, so a sparse batch cancels only one dense batch.
        self.dense_batches = if stretch < DENSE_MISSES_WITHIN {
            DENSE_BATCHES.min(self.dense_batches + 1)
        } else {
            self.dense_batches.saturating_sub(1)
        };
        stretch < MISSES_WITHIN
    }

    /// Moves one of the `probes` to `column`. They take turns, the last first.
    pub(super) fn move_to(&mut self, column: usize, probes: usize) {
        let probe = probes.saturating_sub(1 + usize::from(self.turns) % probes.max(1)) & 7;
        self.turns = self.turns.wrapping_add(1);
        self.moves.0 =
            self.moves.0 & !(15 << (4 * probe)) | ((probe ^ column) as u32) << (4 * probe);
    }
}
