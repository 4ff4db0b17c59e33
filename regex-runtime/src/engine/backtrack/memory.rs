//! What a backtracker keeps from one anchored search to the next, and from one match to the next.

use crate::budget::{Allowance, Budget};
use crate::format::set;
use crate::tuning::FREE_STEPS;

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

/// The steps that the interpreter has taken in one haystack, and their budget. A *step* is an op, a
/// multi-byte character, or a few dozen bytes read by a kernel.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// Steps that are not yet charged.
    pub(super) steps: usize,
    budget: Budget,
    /// The greatest offset reached.
    pub(super) furthest: usize,
    /// Memos hold only from here on: the ends before it may be those of the last match.
    pub(super) fresh_from: usize,
    /// All other work so far, which only tests read.
    recorded: usize,
}

impl Work {
    /// Charges the steps so far, and tells whether the anchored search at `start` may go on.
    #[cold]
    #[inline(never)]
    pub(super) fn charge(&mut self, steps_per_byte: Option<usize>, start: usize) -> bool {
        let steps = core::mem::take(&mut self.steps);
        self.record(steps);
        if let Some(per_byte) = steps_per_byte {
            let allowance = Allowance { per_byte, credit: FREE_STEPS, pause: 0 };
            self.budget.charge(start..self.furthest, steps, allowance);
        }
        self.budget.allows(start)
    }

    /// The first start at which the interpreter is within its budget.
    #[inline(always)]
    pub fn resume_at(&self) -> usize {
        self.budget.resume_at()
    }

    /// The greatest offset that the interpreter has gone back from.
    #[inline(always)]
    pub fn furthest(&self) -> usize {
        self.furthest
    }

    /// Adds to the [`Self::total`].
    #[inline(always)]
    pub fn record(&mut self, work: usize) {
        self.recorded = self.recorded.wrapping_add(work);
    }

    /// All steps so far, and the work of other engines that was recorded.
    #[inline(always)]
    pub fn total(&self) -> usize {
        self.recorded.wrapping_add(self.steps)
    }
}
