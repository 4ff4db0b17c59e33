//! The accounts that keep a search linear, and that switch off a prefilter that does not pay.

/// Bytes that are read again may add up to this many times the haystack.
const REREADS_ALLOWED: usize = 4;

/// Counts bytes that were read and will be read again.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rereads {
    bytes: usize,
    over_budget: bool,
}

impl Rereads {
    /// Adds `bytes`, read from a haystack of `length`.
    #[inline(always)]
    pub fn charge(&mut self, bytes: usize, length: usize) {
        self.bytes = self.bytes.saturating_add(bytes);
        // Where the allowance does not fit in a `usize`, a full count is past it.
        self.over_budget = self.bytes / REREADS_ALLOWED > length || self.bytes == usize::MAX;
    }

    #[inline(always)]
    pub fn is_over_budget(self) -> bool {
        self.over_budget
    }
}

/// The debt, in bytes, at which the prefilter is switched off.
pub(super) const CREDIT: usize = 256;
/// The debt of a failed anchored search: the bytes that an unanchored DFA reads in the same time.
const ATTEMPT_DEBT: usize = 3;
/// What is added to a debt that passes the credit, so that the prefilter stays off for a while.
const PENALTY: usize = 2048;

/// What failed anchored searches have cost beyond an unanchored DFA. Each byte that the search moves on pays
/// off one, so the debt is kept as the offset at which none will be left.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Debt {
    cleared_at: usize,
}

impl Debt {
    /// Adds an anchored search that failed at `start` after reading `read` bytes.
    #[inline(always)]
    pub fn charge(&mut self, start: usize, read: usize) {
        let cost = ATTEMPT_DEBT + read.min(32) / 2;
        self.cleared_at = self.cleared_at.max(start).saturating_add(cost);
        if self.is_over_credit(start) {
            self.cleared_at = self.cleared_at.saturating_add(PENALTY);
        }
    }

    /// Whether the debt is too large for a search that has reached `at`.
    #[inline(always)]
    pub fn is_over_credit(self, at: usize) -> bool {
        at + CREDIT < self.cleared_at
    }

    /// The offset at which no debt is left.
    #[inline(always)]
    pub fn cleared_at(self) -> usize {
        self.cleared_at
    }
}

/// What a backtracker's code has read again. Each byte that the search moves on pays for a few, so this
/// too is kept as the offset at which none is owed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Credit {
    cleared_at: usize,
}

impl Credit {
    /// An anchored search that reads so few bytes again need not be charged.
    pub const FREE: usize = 16;
    /// The bytes that one pays for.
    const RATE: usize = 8;
    /// How far ahead of the search the account may be.
    const LIMIT: usize = 512;

    /// Adds `read` bytes, from `at` on.
    #[inline(always)]
    pub fn charge(&mut self, at: usize, read: usize) {
        self.cleared_at = self.cleared_at.max(at).saturating_add(read / Self::RATE);
    }

    /// Whether the code may make an anchored search at `start`.
    #[inline(always)]
    pub fn allows(self, start: usize) -> bool {
        self.cleared_at <= start + Self::LIMIT
    }

    /// A start from which it may make several.
    #[inline(always)]
    pub fn restored_at(self) -> usize {
        self.cleared_at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many times the whole haystack is read again before the budget trips.
    fn rereads_until_over(length: usize) -> Option<usize> {
        let mut rereads = Rereads::default();
        (1..100).find(|_| {
            rereads.charge(length, length);
            rereads.is_over_budget()
        })
    }

    #[test]
    fn the_budget_trips_on_a_haystack_of_any_length() {
        assert_eq!(rereads_until_over(1000), Some(5));
        assert_eq!(rereads_until_over(usize::MAX / 8), Some(5));
        assert_eq!(rereads_until_over(usize::MAX / 4 + 1), Some(4));
        assert_eq!(rereads_until_over(usize::MAX / 2), Some(3));
    }

    #[test]
    fn only_attempts_that_fail_close_together_pass_the_credit() {
        let over_after = |spacing: usize| {
            let mut debt = Debt::default();
            (0..10_000).map(|anchored| anchored * spacing).find(|&start| {
                debt.charge(start, 2);
                debt.is_over_credit(start)
            })
        };
        assert_eq!((over_after(1), over_after(4)), (Some(85), None));
    }
}
