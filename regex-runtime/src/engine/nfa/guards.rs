//! Decides the guards of edges. A guard is known by where it starts in [`Nfa::contexts`].
//!
//! In most patterns, that table has a bit for each guard and context, and a guard starts on a byte.
//!
//! In a pattern that has questions, it is a byte that gives a width, and then integers of that width.
//! A guard has a *verdict* for each context: 0 if it fails, 1 if it holds, or else [`FIRST_NODE`]
//! more than the index of a node. A node is the number of a question, the verdict if its answer is no,
//! and that if it is yes.

use super::Nfa;
use crate::engine::question::Questions;
use crate::format::{Ints, bit};

/// The least verdict that names a node.
pub const FIRST_NODE: usize = 2;

/// The answers to so many questions, the first, are kept for as long as the offset stays.
pub const REMEMBERED: usize = u64::BITS as usize;

/// What decides guards.
pub(crate) trait Judge {
    /// Later guards are those at offset `at`.
    fn move_to(&mut self, at: usize);
    /// Whether `guard` holds there, in this `context`.
    fn holds(&mut self, nfa: &Nfa<'_>, guard: usize, context: usize) -> bool;
    /// The furthest offset that it has read.
    fn reach(&self) -> usize;
}

/// The judge for a pattern that has no questions.
pub(crate) struct Plain;

impl Judge for Plain {
    #[inline(always)]
    fn move_to(&mut self, _: usize) {}

    #[inline(always)]
    fn holds(&mut self, nfa: &Nfa<'_>, guard: usize, context: usize) -> bool {
        bit(nfa.contexts, 8 * guard + context)
    }

    #[inline(always)]
    fn reach(&self) -> usize {
        0
    }
}

/// The judge for a pattern that has some.
pub(crate) struct Asker<'a> {
    questions: &'a Questions<'a>,
    haystack: &'a [u8],
    at: usize,
    /// A bit for each [remembered](REMEMBERED) question that was asked at this offset, and its answer.
    asked: u64,
    answers: u64,
    reach: usize,
}

impl<'a> Asker<'a> {
    #[inline]
    pub fn new(questions: &'a Questions<'a>, haystack: &'a [u8]) -> Self {
        Self { questions, haystack, at: 0, asked: 0, answers: 0, reach: 0 }
    }

    fn answer(&mut self, question: usize) -> bool {
        let mask = if question < REMEMBERED { 1 << question } else { 0 };
        if self.asked & mask != 0 {
            return self.answers & mask != 0;
        }
        let answer = self.questions.ask(question, self.haystack, self.at);
        self.reach = self.reach.max(answer.stop);
        self.asked |= mask;
        self.answers |= if answer.matched { mask } else { 0 };
        answer.matched
    }
}

impl Judge for Asker<'_> {
    #[inline]
    fn move_to(&mut self, at: usize) {
        (self.at, self.asked, self.answers) = (at, 0, 0);
    }

    #[inline]
    fn holds(&mut self, nfa: &Nfa<'_>, guard: usize, context: usize) -> bool {
        let &[width, ref bytes @ ..] = nfa.contexts else { return false };
        let table = Ints { bytes, width };
        let mut verdict = table.get(guard + context);
        while let Some(node) = verdict.checked_sub(FIRST_NODE) {
            verdict = table.get(node + 1 + usize::from(self.answer(table.get(node))));
        }
        verdict == 1
    }

    #[inline]
    fn reach(&self) -> usize {
        self.reach
    }
}
