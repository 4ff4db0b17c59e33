//! What one search leaves in the cache about which engine the next should try. Hard haystacks come in
//! streams, and each would otherwise find out for itself. No answer depends on a hint, so threads may
//! race to change them.

use super::Lazy;
use super::cache::{HINTS, Word};
use crate::tuning::{INTERPRETER_PAUSE, THRASHING_PAUSE};

/// Whether the backtracker's code is to be skipped.
const SKIP_CODE: usize = HINTS;
/// Counts searches down. The last [`INTERPRETER_PAUSE`] skip the backtracker's interpreter.
const COUNTDOWN: usize = HINTS + 1;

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

    /// Whether this search is to skip the interpreter.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn replaces_interpreter(&self) -> bool {
        let left = self.hint(COUNTDOWN);
        self.set_hint(COUNTDOWN, left.saturating_sub(1));
        (1..=INTERPRETER_PAUSE).contains(&left)
    }

    /// Notes that the interpreter was slower than this DFA would have been.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn note_slow_interpreter(&self) {
        self.set_hint(COUNTDOWN, self.hint(COUNTDOWN).max(INTERPRETER_PAUSE));
    }

    /// Notes that the states of one match did not fit the cache.
    pub(super) fn note_thrashing(&self) {
        self.set_hint(COUNTDOWN, THRASHING_PAUSE);
    }
}
