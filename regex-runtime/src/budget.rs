//! The budget that keeps a search linear: a leaky bucket.
//!
//! The quick ways to search can repeat work without bound. With `a*b` on `aaaa`, the anchored search
//! at each start reads to the end, so a haystack of n bytes costs n²/2. Such work is charged to a
//! [`Budget`], and moving on through the haystack pays it off. While the budget is overdrawn, a slower
//! engine that repeats nothing does the searching.
//!
//! Text that has been read but not yet passed earns credit at the same rate, so that one long reading
//! is no overdraft. The work of a whole iteration is thus at most twice [`Allowance::per_byte`] for
//! each byte, and easy text saves up nothing for hard text to spend.

use core::ops::Range;

/// The terms of a budget, in whatever unit its work is counted.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// What each byte of progress pays off. With 0, an overdraft lasts.
    pub per_byte: usize,
    /// The debt that is allowed on any haystack.
    pub credit: usize,
    /// The bytes for which an overdraft lasts beyond those that pay it off.
    pub pause: usize,
}

/// The work that searches through one haystack have yet to pay for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    debt: usize,
    /// The offset up to which progress has been set against the debt.
    paid_to: usize,
    /// The greatest offset read.
    furthest: usize,
    /// The offset at which the last overdraft ends.
    resume_at: usize,
}

impl Budget {
    /// Charges `work`, by a search that stands at the start of `read` and has read to its end.
    #[inline(always)]
    pub fn charge(&mut self, read: Range<usize>, work: usize, allowance: Allowance) {
        let Allowance { per_byte, credit, pause } = allowance;
        let earned = |from: usize, to: usize| to.saturating_sub(from).saturating_mul(per_byte);
        self.debt = self.debt.saturating_add(work).saturating_sub(earned(self.paid_to, read.start));
        (self.paid_to, self.furthest) = (self.paid_to.max(read.start), self.furthest.max(read.end));
        // Equal, so that a debt that saturates is past any credit.
        if self.debt >= credit.saturating_add(earned(self.paid_to, self.furthest)) {
            self.resume_at = self.debt.checked_div(per_byte).map_or(usize::MAX, |bytes| {
                self.paid_to.saturating_add(bytes).saturating_add(pause + 1)
            });
        }
    }

    /// Begins an overdraft, unless there is one, that lasts as long as the least would from `at`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn overdraw(&mut self, at: usize, allowance: Allowance) {
        self.resume_at = self.resume_at.max(at.saturating_add(allowance.pause + 1));
    }

    /// Whether a search that stands at `at` is within the budget.
    #[inline(always)]
    pub fn allows(&self, at: usize) -> bool {
        at >= self.resume_at
    }

    /// The first offset that it [allows](Self::allows).
    #[inline(always)]
    pub fn resume_at(&self) -> usize {
        self.resume_at
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tuning;

    const FOUR_A_BYTE: Allowance = Allowance { per_byte: 4, credit: 100, pause: 0 };

    /// The first of `reads` that overdraws a budget, and the offset at which the overdraft ends.
    fn overdraft(
        reads: impl Iterator<Item = Range<usize>>,
        allowance: Allowance,
    ) -> Option<(usize, usize)> {
        let mut budget = Budget::default();
        reads.take(10_000).enumerate().find_map(|(index, read)| {
            budget.charge(read.clone(), read.len(), allowance);
            (!budget.allows(read.start)).then(|| (index, budget.resume_at()))
        })
    }

    #[test]
    fn only_work_above_the_rate_adds_up() {
        let reads = |length| (0..).map(move |start| start..start + length);
        assert_eq!(overdraft(reads(4), FOUR_A_BYTE), None);
        assert_eq!(overdraft(reads(5), FOUR_A_BYTE), Some((115, 146)));
    }

    #[test]
    fn a_long_stretch_may_be_read_a_few_times() {
        let reads = (0..).map(|start| start..1_000_000);
        assert_eq!(overdraft(reads, FOUR_A_BYTE).map(|(index, _)| index), Some(4));
    }

    #[test]
    fn easy_text_saves_nothing_up() {
        let hard = (1_000_000..).map(|start| start..start + 50);
        let (index, _) = overdraft(core::iter::once(0..1).chain(hard), FOUR_A_BYTE).unwrap();
        assert_eq!(index, 8);
    }

    #[test]
    fn read_ahead_is_bounded_on_a_haystack_of_any_length() {
        let over = |length| overdraft(core::iter::repeat(0..length), tuning::read_ahead(length));
        assert_eq!(over(1000), Some((4, usize::MAX)));
        assert_eq!(over(usize::MAX / 8), Some((4, usize::MAX)));
        assert_eq!(over(usize::MAX / 2), Some((2, usize::MAX)));
    }
}
