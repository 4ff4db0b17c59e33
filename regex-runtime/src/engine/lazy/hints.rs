//! What one search leaves in the cache about which engine the next should try. Hard haystacks come in
//! streams, and each would otherwise find out for itself. No answer depends on a hint, so threads may
//! race to change them.

use super::Lazy;
use super::cache::{HINTS, Word};
use crate::tuning::{INTERPRETER_PAUSE, STEPS_PER_MISS};

/// Whether the backtracker's code is to be skipped.
const SKIP_CODE: usize = HINTS;
/// Counts down the backtracker's steps under [`Rank::Last`], and then from [`INTERPRETER_PAUSE`] the
/// searches under [`Rank::First`].
const COUNTDOWN: usize = HINTS + 1;
/// The misses since the cache was last cleared.
const MISSES: usize = HINTS + 2;

/// How the lazy DFA has lately compared with the backtracker's interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    /// The interpreter was slower, so the DFA is to find groups too.
    First,
    /// Nothing is known.
    Usual,
    /// The cache has filled, and may be thrashing, so the DFA is only for where the interpreter gives up.
    Last,
}

impl Lazy<'_> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn hint(&self, index: usize) -> u32 {
        self.cache.words().get(index).map_or(0, Word::get)
    }

    /// Writes only a change, so that threads can keep sharing the line that holds it.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn set_hint(&self, index: usize, value: u32) {
        if let Some(word) = self.cache.words().get(index).filter(|word| word.get() != value) {
            word.set(value);
        }
    }

    /// Whether the last search that the backtracker's code gave up found no match, and none has found
    /// one since.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn goes_first(&self) -> bool {
        self.hint(SKIP_CODE) != 0
    }

    /// Sets what [`Self::goes_first`] tells.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn set_goes_first(&self, goes_first: bool) {
        self.set_hint(SKIP_CODE, goes_first.into());
    }

    /// The rank for the next search.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn rank(&self) -> Rank {
        match self.hint(COUNTDOWN) {
            0 => Rank::Usual,
            1..=INTERPRETER_PAUSE => Rank::First,
            _ => Rank::Last,
        }
    }

    /// Notes a search that has heeded the rank, or so many steps of the backtracker.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn count_down(&self, count: usize) {
        let count = u32::try_from(count).unwrap_or(u32::MAX);
        self.set_hint(COUNTDOWN, self.hint(COUNTDOWN).saturating_sub(count));
    }

    /// Notes that the interpreter was slower than this DFA would have been.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn note_slow_interpreter(&self) {
        self.set_hint(COUNTDOWN, self.hint(COUNTDOWN).max(INTERPRETER_PAUSE));
    }

    /// Notes a transition that was not in the cache.
    pub(super) fn note_miss(&self) {
        self.set_hint(MISSES, self.hint(MISSES).saturating_add(1));
    }

    /// Notes that the cache was full. The DFA ranks last for so many steps that filling it again costs
    /// little beside them. Where it fills only now and then, those cost little in turn.
    pub(super) fn note_clearing(&self) {
        let steps = self.hint(MISSES).saturating_mul(STEPS_PER_MISS);
        self.set_hint(COUNTDOWN, steps.saturating_add(INTERPRETER_PAUSE));
        self.set_hint(MISSES, 0);
    }
}
