//! What a search learns of its haystack, for probes that keep firing in vain.

/// After so many false candidates...
const MISSES: u8 = 12;
/// ...within so many bytes, a probe moves.
const WITHIN: u32 = 2048;
/// If they lie within so few bytes, that is a *strike*.
const DENSE: u32 = 1024;
/// After so many strikes, moving is no help...
const STRIKES: u8 = 3;
/// ...and all columns are tested for about so many bytes, which is a *spell*.
pub(super) const ALL_COLUMNS_BYTES: usize = 1 << 14;

/// Which column each probe tests: in four bits for each, the column's number xor the probe's own.
/// The top bit asks for a test of all columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moves(u32);

impl Moves {
    /// A test of all columns.
    const THOROUGH: Self = Self(1 << 31);

    #[inline(always)]
    pub(super) fn is_thorough(self) -> bool {
        self.0 & Self::THOROUGH.0 != 0
    }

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
    strikes: u8,
    /// The offset of the first of those misses, cut to fit.
    since: u32,
}

impl Tuning {
    /// How to scan from `at` on.
    #[inline(always)]
    pub fn moves(&self, at: usize) -> Moves {
        let tests_all = self.strikes >= STRIKES
            && (at as u32).wrapping_sub(self.since) < ALL_COLUMNS_BYTES as u32;
        if tests_all { Moves(self.moves.0 | Moves::THOROUGH.0) } else { self.moves }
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
        // Misses are few in a spell, so it takes one strike back and no more.
        self.strikes = if stretch < DENSE {
            STRIKES.min(self.strikes + 1)
        } else {
            self.strikes.saturating_sub(1)
        };
        stretch < WITHIN
    }

    /// Moves one of the `probes` to `column`. They take turns, the last first.
    pub(super) fn move_to(&mut self, column: usize, probes: usize) {
        let probe = probes.saturating_sub(1 + usize::from(self.turns) % probes.max(1)) & 7;
        self.turns = self.turns.wrapping_add(1);
        self.moves.0 =
            self.moves.0 & !(15 << (4 * probe)) | ((probe ^ column) as u32) << (4 * probe);
    }
}
