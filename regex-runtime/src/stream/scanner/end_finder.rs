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
use crate::search::program::Program;
use crate::stream::{EndFinder, StreamProgram};

impl<'a, T: StreamProgram<'a>, const N: usize> ScannerState<'a, T, N> {
    /// Reports every match that `held` decides. The stream has just been started again.
    #[cold]
    pub(super) fn follow<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        end_finder: EndFinder<'_>,
        held: &[u8],
        is_last: bool,
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        let EndFinder { nfa, alphabet, memory: Memory { threads, taken, offsets }, failed } =
            end_finder;
        let whole = self.whole_length(held, is_last);
        let haystack = held.get(..whole).unwrap_or_default();
        let (text, mut failed_at) = (Text { haystack, alphabet, look_arounds: None }, UNSET);
        while self.stream.is_restarting() && self.index(self.stream.given()) < whole {
            let given = self.index(self.stream.given());
            let from = self.after(held, given);
            let (memory, mut span) = (Memory { threads, taken, offsets }, [UNSET; 2]);
            let failed = Some(Failed { at: &mut failed_at, states: failed });
            let outcome = nfa.search(text, memory, Bounds::from(from), failed, &mut span);
            task.spans.count(outcome.stop.wrapping_sub(from));

            // A search that came to the end of the buffer has no say.
            let is_sure = outcome.matched && outcome.stop < whole;
            let end = if is_sure { slot::get(&span, slot::END) + CONTEXT } else { held.len() };
            self.stream.push(held.get(given..end.min(held.len())).unwrap_or_default());
            task.spans.count(self.index(self.stream.given()).wrapping_sub(given));
            // Only the end of the input shows the stream that a last character was cut short.
            if is_last && end >= held.len() {
                self.stream.finish();
            } else if is_sure {
                self.stream.stop();
            }
            if self.stream.is_decided() {
                self.report(held, task);
            }
        }
    }
}
