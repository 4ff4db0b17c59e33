//! Finds every variant of a set that matches anywhere. No order of paths is needed for that.

use super::guards::{Evaluator, Plain, WithLookAround};
use super::order::Thread;
use super::search::{Memory, Text, for_each_input};
use super::{Nfa, insert};
use crate::format::action::{self, UNSET};
use crate::format::{set, slot};

impl Nfa<'_> {
    /// Calls `found` with the variant of every match of a set, wherever it lies.
    #[cfg_attr(optimized, inline(always))]
    pub fn for_each_variant(
        &self,
        text: Text<'_>,
        memory: Memory<'_>,
        found: &mut dyn FnMut(usize),
    ) {
        match text.look_arounds {
            None => self.variants(Plain, text, memory, found),
            Some(look_arounds) => {
                self.variants(WithLookAround::new(look_arounds, text.haystack), text, memory, found)
            }
        }
    }

    fn variants(
        &self,
        mut evaluator: impl Evaluator,
        Text { haystack, alphabet, .. }: Text<'_>,
        memory: Memory<'_>,
        found: &mut dyn FnMut(usize),
    ) {
        let Memory { threads, taken, .. } = memory;
        let Some((mut old, mut new)) = threads.split_at_mut_checked(self.threads) else { return };
        let mut count = 0;
        for_each_input(alphabet, haystack, 0, |input, at, _| {
            evaluator.move_to(at);
            let mut next = 0;
            let states = old.iter().take(count).map(|thread| thread.state).chain([0]);
            for edge in states.flat_map(|state| self.edges(state)) {
                match self.follow(edge, input, &mut evaluator) {
                    Some(0) => {
                        let mut slots = [UNSET; slot::VARIANT + 1];
                        action::apply(
                            self.actions,
                            self.action_at.get(edge as usize),
                            0,
                            &mut slots,
                        );
                        found(slots[slot::VARIANT]);
                    }
                    Some(state) if insert(taken, state) => {
                        set(new, next, Thread { state: state as u32, ..Thread::default() });
                        next += 1;
                    }
                    _ => {}
                }
            }
            new.iter().take(next).for_each(|thread| set(taken, thread.state as usize / 32, 0));
            core::mem::swap(&mut old, &mut new);
            count = next;
            count > 0 || !self.anchored
        });
    }
}
