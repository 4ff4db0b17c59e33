//! What a DFA has learnt at one offset by evaluating look-arounds.

use crate::alphabet::guard::{Guard, Guards};
use crate::util::intern::Interner;

/// Numbers the lists of look-arounds with their results. The empty list is 0.
pub struct Results(Interner);

impl Default for Results {
    fn default() -> Self {
        Self(Interner::with_empty())
    }
}

impl Results {
    /// The list `known`, and then `look_around` with this `result`.
    pub fn with(&mut self, known: u32, look_around: u32, result: bool) -> u32 {
        let list = [self.0.get(known), &[look_around, result.into()]].concat();
        self.0.intern(&list)
    }

    /// What is left of `guard`, given the list `known`.
    pub fn apply(&self, known: u32, guard: Guard, guards: &Guards) -> Guard {
        if known == 0 || guards.decision(guard).is_none() {
            return guard;
        }
        let pairs = self.0.get(known).chunks_exact(2);
        pairs.fold(guard, |guard, pair| guards.given(guard, pair[0], pair[1] != 0))
    }
}
