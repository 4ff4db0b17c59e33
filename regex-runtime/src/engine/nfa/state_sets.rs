//! Follows all paths of a position automaton at once, as a set of states. That is enough wherever it
//! does not matter which path wins: in a look-around, and to list the variants of a set that match.

use super::guards::{Evaluator, Plain, WithLookAround};
use super::search::Text;
use super::{Input, Nfa, insert};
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

/// No reading comes to this limit, whichever way it goes.
pub(crate) const NO_LIMIT: usize = usize::MAX;

/// How a reading ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Followed {
    pub matched: bool,
    /// It has come to its limit with no match, and some paths are left.
    pub goes_on: bool,
    pub at: usize,
}

impl Nfa<'_> {
    /// Calls `found` with the variant of every match of a set, wherever it lies. `sets` are two empty
    /// sets of states, with room for the checkpoints of its look-arounds.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn for_each_variant(
        &self,
        text: Text<'_>,
        sets: [&mut [u32]; 2],
        found: &mut dyn FnMut(usize),
    ) {
        let reading = if self.anchored { Reading::Forward } else { Reading::Unanchored };
        self.for_each_accept(text, (reading, 0), sets, &mut |edge, _| {
            let mut slots = [UNSET; slot::VARIANT + 1];
            action::apply(self.actions, self.action_at.get(edge as usize), 0, &mut slots);
            found(slots[slot::VARIANT]);
            false
        });
    }

    /// The least offset at which this reversed automaton accepts, from `end`. `sets` are as above.
    pub(crate) fn earliest_start(
        &self,
        text: Text<'_>,
        end: usize,
        sets: [&mut [u32]; 2],
    ) -> usize {
        let mut start = end;
        self.for_each_accept(text, (Reading::Backward, end), sets, &mut |_, at| {
            start = at;
            false
        });
        start
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn for_each_accept(
        &self,
        Text { haystack, alphabet, look_arounds }: Text<'_>,
        (reading, at): (Reading, usize),
        [live, next]: [&mut [u32]; 2],
        accept: &mut dyn FnMut(u32, usize) -> bool,
    ) {
        let ((live, checkpoints), (next, _)) = (self.split_set(live), self.split_set(next));
        let (text, stretch) = ((alphabet, haystack), (reading, at, NO_LIMIT));
        insert(live, 0);
        let answers = Answers::with_checkpoints(checkpoints);
        match look_arounds.map(|all| WithLookAround::new(all, answers, haystack)) {
            None => self.follow_all(&mut Plain, text, stretch, [live, next], accept),
            Some(mut it) => self.follow_all(&mut it, text, stretch, [live, next], accept),
        };
    }

    /// Follows the `live` states from `at`, until none is left, or a character reaches `limit`, or
    /// `accept` says that this is a match. That gets each accepting edge that is taken, and the offset.
    /// `next` is an empty set of states.
    #[inline(never)]
    pub(crate) fn follow_all(
        &self,
        evaluator: &mut impl Evaluator,
        (alphabet, haystack): (&Alphabet<'_>, &[u8]),
        (reading, mut at, limit): (Reading, usize, usize),
        [live, next]: [&mut [u32]; 2],
        accept: &mut dyn FnMut(u32, usize) -> bool,
    ) -> Followed {
        debug_assert!(live.len().min(next.len()) >= self.states.div_ceil(32));
        let backward = reading == Reading::Backward;
        let read = |backward, at| {
            if backward { alphabet.read_back(haystack, at) } else { alphabet.read(haystack, at) }
        };
        let mut passed = alphabet.kind(read(!backward, at).0);
        loop {
            let ((symbol, width), mut matched) = (read(backward, at), false);
            let mut goes_on = reading == Reading::Unanchored && insert(next, 0);
            let input = Input { symbol, context: alphabet.context(passed, alphabet.kind(symbol)) };
            evaluator.move_to(at);
            for (index, word) in live.iter_mut().enumerate() {
                while *word != 0 {
                    for edge in self.edges(index as u32 * 32 + word.trailing_zeros()) {
                        match self.follow(edge, input, evaluator) {
                            Some(0) => matched |= accept(edge, at),
                            Some(state) => goes_on |= insert(next, state),
                            None => {}
                        }
                    }
                    *word &= *word - 1;
                }
            }
            live.iter_mut().zip(&mut *next).for_each(|(live, next)| core::mem::swap(live, next));
            if matched || !goes_on || width == 0 {
                return Followed { matched, goes_on: false, at };
            }
            (passed, at) = (alphabet.kind(symbol), if backward { at - width } else { at + width });
            if limit != NO_LIMIT && if backward { at <= limit } else { at >= limit } {
                return Followed { matched, goes_on, at };
            }
        }
    }
}
