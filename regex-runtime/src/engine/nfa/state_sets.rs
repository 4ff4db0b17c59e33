//! Follows all paths of a position automaton at once, as a set of states. That is enough wherever it
//! does not matter which path wins: in a look-around, and to list the variants of a set that match.

use super::guards::{Evaluator, Plain, WithLookAround};
use super::search::Text;
use super::{Input, Nfa, insert};
use crate::engine::Outcome;
use crate::engine::look_around::Answers;
use crate::format::action::{self, UNSET};
use crate::format::alphabet::Alphabet;
use crate::format::slot;

/// Where paths start, and which way they lead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Forwards from one offset.
    Forward,
    /// Backwards from one offset.
    Backward,
    /// Forwards from every offset.
    Unanchored,
}

impl Nfa<'_> {
    /// Calls `found` with the variant of every match of a set, wherever it lies. `sets` are two empty
    /// sets of states.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn for_each_variant(
        &self,
        Text { haystack, alphabet, look_arounds }: Text<'_>,
        sets: [&mut [u32]; 2],
        found: &mut dyn FnMut(usize),
    ) {
        let accept = &mut |edge: u32| {
            let mut slots = [UNSET; slot::VARIANT + 1];
            action::apply(self.actions, self.action_at.get(edge as usize), 0, &mut slots);
            found(slots[slot::VARIANT]);
            false
        };
        let from = (if self.anchored { Reading::Forward } else { Reading::Unanchored }, 0);
        match look_arounds
            .map(|look_arounds| WithLookAround::new(look_arounds, Answers::NONE, haystack))
        {
            None => self.follow_all(Plain, alphabet, haystack, from, sets, accept),
            Some(evaluator) => self.follow_all(evaluator, alphabet, haystack, from, sets, accept),
        };
    }

    /// Reads from `at` until no path is left, or until `accept`, which gets each accepting edge that is
    /// taken, says that this is a match. `sets` are two empty sets of states.
    #[inline(never)]
    pub(crate) fn follow_all(
        &self,
        mut evaluator: impl Evaluator,
        alphabet: &Alphabet<'_>,
        haystack: &[u8],
        (reading, mut at): (Reading, usize),
        [mut live, mut next]: [&mut [u32]; 2],
        accept: &mut dyn FnMut(u32) -> bool,
    ) -> Outcome {
        debug_assert!(live.len().min(next.len()) >= self.states.div_ceil(32));
        let backward = reading == Reading::Backward;
        let read = |backward, at| {
            if backward { alphabet.read_back(haystack, at) } else { alphabet.read(haystack, at) }
        };
        let mut passed = alphabet.kind(read(!backward, at).0);
        insert(live, 0);
        loop {
            let ((symbol, width), mut matched) = (read(backward, at), false);
            let mut goes_on = reading == Reading::Unanchored && insert(next, 0);
            let input = Input { symbol, context: alphabet.context(passed, alphabet.kind(symbol)) };
            evaluator.move_to(at);
            for (index, word) in live.iter_mut().enumerate() {
                while *word != 0 {
                    for edge in self.edges(index as u32 * 32 + word.trailing_zeros()) {
                        match self.follow(edge, input, &mut evaluator) {
                            Some(0) => matched |= accept(edge),
                            Some(state) => goes_on |= insert(next, state),
                            None => {}
                        }
                    }
                    *word &= *word - 1;
                }
            }
            if matched || !goes_on || width == 0 {
                return Outcome { matched, stop: at.max(evaluator.reach()) };
            }
            core::mem::swap(&mut live, &mut next);
            (passed, at) = (alphabet.kind(symbol), if backward { at - width } else { at + width });
        }
    }
}
