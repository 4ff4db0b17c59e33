//! What a DFA has learnt at one offset by asking questions.

use crate::guard::{Guard, Guards};
use crate::intern::Interner;

/// Numbers the lists of questions with their answers. The empty list is 0.
pub struct Answers(Interner);

impl Default for Answers {
    fn default() -> Self {
        Self(Interner::with_empty())
    }
}

impl Answers {
    /// The list `known`, and then `question` with this `answer`.
    pub fn with(&mut self, known: u32, question: u32, answer: bool) -> u32 {
        let list = [self.0.get(known), &[question, answer.into()]].concat();
        self.0.intern(&list)
    }

    /// What is left of `guard`, given the list `known`.
    pub fn apply(&self, known: u32, guard: Guard, guards: &Guards) -> Guard {
        if known == 0 || guards.asking(guard).is_none() {
            return guard;
        }
        let pairs = self.0.get(known).chunks_exact(2);
        pairs.fold(guard, |guard, pair| guards.given(guard, pair[0], pair[1] != 0))
    }
}
