//! Iteration: one search after another, each from the end of the last match.

use super::blocks::{self, Queued, Standing};
use super::look_around_groups::complete;
use super::program::{Buffer, Program};
use super::runs::RunReader;
use super::{Origin, Progress, anchored, groups_within, is_span_first, origin, slots};
use crate::engine::Outcome;
use crate::engine::backtrack::Memo;
use crate::engine::nfa::search::{Bounds, Failed};
use crate::format::action::UNSET;
use crate::format::{set, slot};
use crate::prefilter::Candidates;
use crate::tuning;

/// The state of an iteration over all matches. `States` and `Memos` are those of the program
/// that is run. Every call must pass the same programs and haystack.
#[derive(Clone, Debug)]
pub struct Cursor<States, Memos> {
    /// Where the next search starts; past the end once there are no more matches.
    at: usize,
    /// The end of the last match, or [`UNSET`].
    last_end: usize,
    progress: Progress<Memos>,
    /// The offset at which the `failed` states are live. See [`Failed`].
    failed_at: usize,
    failed: States,
}

impl<States: Buffer<u32>, Memos: Buffer<Memo>> Cursor<States, Memos> {
    /// An iteration from the start of the haystack.
    #[inline(always)]
    pub fn new<'a>(
        spans: impl Program<'a>,
        program: impl Program<'a, States = States, Memos = Memos>,
    ) -> Self {
        let parts = if is_span_first(program) { spans.parts() } else { program.parts() };
        let failed = States::filled(0, parts.nfa.map_or(0, |nfa| parts.state_words(nfa)));
        Self { at: 0, last_end: UNSET, progress: Progress::new(0), failed_at: UNSET, failed }
    }

    /// Where the next search starts.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.at
    }

    /// Goes on from `at`, which is on a character and not before [`Self::at`]. `after_match` tells
    /// whether a match ended there.
    #[inline(always)]
    pub fn skip_to(&mut self, at: usize, after_match: bool) {
        (self.at, self.last_end) = (at, if after_match { at } else { UNSET });
        self.progress.runs = RunReader::new(at);
    }

    /// Finds the next match. The `slots` must be [fresh](super::slots).
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn next<'a, P: Program<'a>>(
        &mut self,
        spans: impl Program<'a>,
        program: P,
        haystack: &[u8],
        slots: &mut P::Slots,
    ) -> bool {
        if !P::SPAN_FIRST || !is_span_first(program) {
            return self.advance(program, haystack, slots)
                && complete(program, haystack, slots.as_mut());
        }
        let mut found = super::slots(spans);
        self.advance(spans, haystack, &mut found)
            && groups_within(program, haystack, found.as_ref(), slots)
    }

    /// Takes the next match from `queue`, where matches are dense. If it gives none, that is for
    /// [`Self::next`] to find.
    #[inline(always)]
    pub fn queued<'a, P: Program<'a>>(
        &mut self,
        queue: &mut P::Queue,
        program: P,
        haystack: &[u8],
    ) -> Option<Queued> {
        let standing = Standing { at: self.at, failures: self.progress.candidates.finder.failures };
        blocks::next(queue, program, haystack, standing, false, |first_end, at, after_match| {
            let touches = program.parts().nullable && first_end == self.last_end;
            self.skip_to(at, after_match);
            touches
        })
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn advance<'a, P: Program<'a>>(
        &mut self,
        program: P,
        haystack: &[u8],
        slots: &mut P::Slots,
    ) -> bool {
        let parts = program.parts();
        let mut candidates = Candidates::default();
        if self.at == 0 {
            Origin { from: self.at, candidates } =
                origin(parts, haystack, 0).unwrap_or(Origin::at(usize::MAX));
        }
        while self.at <= haystack.len() {
            let outcome =
                if P::SIMULATES && parts.reads_ahead && !self.progress.read_ahead.allows(self.at) {
                    // Copies keep the cursor and the slots out of memory on the usual path.
                    let (mut at, mut states) = (self.failed_at, self.failed.clone());
                    let failed = Failed { at: &mut at, states: states.as_mut() };
                    let outcome;
                    (outcome, *slots) = find_avoiding_failed(program, haystack, self.at, failed);
                    (self.failed_at, self.failed) = (at, states);
                    outcome
                } else {
                    let origin =
                        Origin { from: self.at, candidates: core::mem::take(&mut candidates) };
                    self.progress.find::<P, false>(program, haystack, origin, slots)
                };
            if !outcome.matched {
                break;
            }
            let (start, end) =
                (slot::get(slots.as_ref(), slot::START), slot::get(slots.as_ref(), slot::END));
            if parts.reads_ahead && outcome.stop != end {
                let (bytes, allowance) =
                    (outcome.stop.wrapping_sub(end), tuning::read_ahead(haystack.len()));
                self.progress.read_ahead.charge(end..outcome.stop, bytes, allowance);
            }
            debug_assert!(self.at <= start && start <= end && end <= haystack.len());
            let empty = parts.nullable && start == end;
            self.at = if empty { parts.encoding.round_up(haystack, end + 1) } else { end };
            if core::mem::replace(&mut self.last_end, end) != end || !empty {
                return true;
            }
            if P::BACKTRACKS {
                slots.as_mut().fill(UNSET);
            } else {
                set(slots.as_mut(), slot::END, UNSET);
            }
        }
        self.at = usize::MAX;
        false
    }
}

#[cold]
#[inline(never)]
fn find_avoiding_failed<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    from: usize,
    failed: Failed<'_>,
) -> (Outcome, P::Slots) {
    let mut slots = slots(program);
    let outcome =
        anchored::nfa(program, haystack, Bounds::from(from), Some(failed), slots.as_mut());
    program.count(outcome.stop.wrapping_sub(from));
    (outcome, slots)
}
