//! The linear way through text that the stream would read again for each match.
//!
//! On a row of `a`s, the stream of `a|a*b` reads to the row's end to learn that each match is over.
//! The *end finder* is the position automaton with its set of failed states, which finds all those
//! ends in linear time. The stream then reads only the matches, for their groups.
//!
//! The set of failed states is lost when the end finder comes to a match that needs more input. That
//! match's search outlives all earlier ones, so at each offset it has a state that they had not. No
//! offset is therefore read by it more often than there are states.

use super::{CONTEXT, ScannerState, Task};
use crate::engine::nfa::search::{Bounds, Failed, Memory, Text};
use crate::format::action::UNSET;
use crate::format::excerpt::Excerpt;
use crate::format::slot;
use crate::search::program::{Buffer, Program};
use crate::stream::{EndFinder, StreamProgram};

impl<'a, T: StreamProgram<'a>, const N: usize> ScannerState<'a, T, N> {
    /// Reports every match that `held` decides. The stream has just been started again.
    #[cold]
    pub(super) fn follow<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        mut end_finder: EndFinder<'_>,
        held: &[u8],
        is_last: bool,
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        let (whole, mut failed_at) = (self.whole_length(held, is_last), UNSET);
        while self.stream.is_restarting() && self.index(self.stream.given()) < whole {
            self.read_match((&mut end_finder, &mut failed_at), held, is_last, task.spans);
            if self.stream.is_decided() {
                self.report(held, task);
            }
        }
    }

    /// Has the stream read only the next match, and keeps the failed states for the one after. `failed`
    /// has those that the last match left.
    #[cold]
    pub(super) fn follow_one<'f>(
        &mut self,
        (mut end_finder, failed): (EndFinder<'_>, Option<T::Failed>),
        held: &[u8],
        is_last: bool,
        spans: impl Program<'f>,
    ) {
        let mut failed_at = UNSET;
        if let Some(failed) = failed {
            copy(failed.as_ref(), end_finder.failed);
            failed_at = self.after(held, self.index(self.last_end));
        }
        self.read_match((&mut end_finder, &mut failed_at), held, is_last, spans);
        // Only if the stream is decided can no later input revive those states.
        let end = self.decided_match().map(|span| span.end).filter(|&end| !self.is_skipped(end));
        let end = end.map(|end| self.index(end));
        if end.is_some_and(|end| end < held.len() && self.after(held, end) == failed_at) {
            let kept = self.failed.insert(T::Failed::filled(0, end_finder.failed.len()));
            copy(end_finder.failed, kept.as_mut());
        }
    }

    /// Gives a stream that is restarting no more of `held` than its next match needs.
    #[inline(always)]
    fn read_match<'f>(
        &mut self,
        (end_finder, failed_at): (&mut EndFinder<'_>, &mut usize),
        held: &[u8],
        is_last: bool,
        spans: impl Program<'f>,
    ) {
        let EndFinder { nfa, alphabet, memory: Memory { threads, taken, offsets }, failed } =
            end_finder;
        let whole = self.whole_length(held, is_last);
        let haystack = held.get(..whole).unwrap_or_default();
        let text = Text { haystack, alphabet, look_arounds: None };
        let given = self.index(self.stream.given());
        let from = self.after(held, given);
        let (memory, mut span) = (Memory { threads, taken, offsets }, [UNSET; 2]);
        let failed = Some(Failed { at: failed_at, states: failed });
        let outcome = nfa.search(text, memory, Bounds::from(from), failed, &mut span);
        spans.count(outcome.stop.wrapping_sub(from));

        // A search that came to the end of the buffer has no say.
        let is_sure = outcome.matched && outcome.stop < whole;
        let end = if is_sure { slot::get(&span, slot::END) + CONTEXT } else { held.len() };
        self.stream.push(held.get(given..end.min(held.len())).unwrap_or_default());
        spans.count(self.index(self.stream.given()).wrapping_sub(given));
        // Only the end of the input shows the stream that a last character was cut short.
        if is_last && end >= held.len() {
            self.stream.finish();
        } else if is_sure {
            self.stream.stop();
        }
    }
}

fn copy(from: &[u32], to: &mut [u32]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
}
