//! A lexer's usual step: the next token starts where the last ended, so there is nothing to search for.

use super::anchored::anchored;
use super::program::{Matcher, Program, Strategy};
use crate::budget::Budget;
use crate::format::slot;
use crate::tuning;

/// What such anchored searches have read beyond their tokens. Past its budget, none is made, and the
/// lexer is left to the iteration, which has the means to stay linear.
#[derive(Clone, Copy, Debug, Default)]
pub struct Adjacent(Budget);

impl Adjacent {
    /// Whether `set` makes such anchored searches at all. Where a search would not, they would link
    /// more.
    #[inline(always)]
    pub fn suits<'a, P: Program<'a>>(set: P) -> bool {
        let parts = set.parts();
        P::MANY_CANDIDATES
            && matches!(
                (parts.strategy, parts.matcher),
                (Strategy::Scan(_), Matcher::Code | Matcher::Dense(_))
            )
    }

    /// Whether a token was found at `at`, which is on a character. If not, there may still be one.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn token_at<'a, P: Program<'a>>(
        &mut self,
        set: P,
        haystack: &[u8],
        at: usize,
        slots: &mut P::Slots,
    ) -> bool {
        if !P::MANY_CANDIDATES || !P::SCANS || !Self::suits(set) || !self.0.allows(at) {
            return false;
        }
        let outcome = anchored::<P, false>(set, haystack, at, slots);
        let used = if outcome.matched { slot::get(slots.as_ref(), slot::END) } else { at };
        if outcome.stop != used && (set.parts().reads_ahead || !outcome.matched) {
            let allowance = tuning::read_ahead(haystack.len());
            self.0.charge(used..outcome.stop, outcome.stop.wrapping_sub(used), allowance);
        }
        outcome.matched
    }
}
