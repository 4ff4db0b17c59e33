//! What a backtracker keeps from one anchored search to the next, and from one match to the next.

use crate::format::set;

/// The ends that one run has tried: offsets from `start` to before `end`.
///
/// What follows a run fares the same however the search got there, so no end need be tried twice.
/// One interval is enough for the usual cases, in which a run is entered again and again at offsets
/// that move one way. That makes `.*.*=` and `.{0,200}a.{0,200}b` linear.
#[derive(Clone, Copy, Debug, Default)]
pub struct Memo {
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Memo {
    #[inline(always)]
    pub(super) fn contains(self, at: usize) -> bool {
        self.start <= at && at < self.end
    }

    /// This with `first` to `last` added, or those alone if there is a gap between.
    #[inline(always)]
    pub(super) fn with(self, first: usize, last: usize) -> Self {
        if first <= self.end && self.start <= last + 1 && self.start < self.end {
            Self { start: self.start.min(first), end: self.end.max(last + 1) }
        } else {
            Self { start: first, end: last + 1 }
        }
    }
}

/// Forgets the memos from `first` to before `end`.
#[inline(always)]
pub(super) fn forget(memos: &mut [Memo], first: usize, end: usize) {
    (first..end).for_each(|index| set(memos, index, Memo::default()));
}

/// The bytes that a kernel reads in the time of one step.
pub(super) const BYTES_IN_STEP: usize = 32;
/// Steps between two looks at the budget.
pub(super) const STEPS_UNCHECKED: usize = 256;
/// Steps that are allowed on any haystack.
const FREE_STEPS: usize = 1024;

/// The budget that keeps a backtracker linear. A *step* is an op, a multi-byte character, or a few dozen
/// bytes read by a kernel.
///
/// Steps run up a debt. Each byte that the start of anchored searches moves on pays off `patience` steps, and
/// each byte that has been read beyond that start allows as many more. So a whole iteration takes
/// at most twice `patience` steps a byte, and easy text saves up nothing for hard text to spend.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ledger {
    /// Steps that are not yet in `debt`.
    pub(super) steps: usize,
    debt: usize,
    /// Steps that have been in it.
    settled: usize,
    /// The start up to which bytes have paid.
    paid_to: usize,
    /// The greatest offset reached.
    pub(super) furthest: usize,
    /// Memos hold only from here on: the ends before it may be those of the last match.
    pub(super) fresh_from: usize,
}

impl Ledger {
    /// Books the steps so far, and tells whether an anchored search at `start` may go on.
    #[cold]
    #[inline(never)]
    pub(super) fn settle(&mut self, patience: usize, start: usize) -> bool {
        let paid = start.saturating_sub(self.paid_to).saturating_mul(patience);
        self.debt = self.debt.saturating_add(self.steps).saturating_sub(paid);
        self.settled = self.settled.wrapping_add(self.steps);
        self.paid_to = self.paid_to.max(start);
        let allowed = self.furthest.saturating_sub(start).saturating_mul(patience);
        // Where the allowance does not fit in a `usize`, a full count is past it.
        let within = patience == 0
            || (self.debt.saturating_sub(FREE_STEPS) <= allowed && self.debt != usize::MAX);
        // The next search then looks again before it takes a step.
        self.steps = if within { 0 } else { STEPS_UNCHECKED };
        within
    }

    /// A start from which a backtracker that gave up can afford another try.
    pub fn solvent_at(&self, patience: usize) -> usize {
        let excess = self.debt.saturating_add(self.steps).saturating_sub(FREE_STEPS / 2);
        self.paid_to.saturating_add(excess / patience.max(1))
    }

    /// All steps so far.
    pub fn steps(&self) -> usize {
        self.settled.wrapping_add(self.steps)
    }
}
