//! Decides the guards of edges. A guard is known by where it starts in [`Nfa::contexts`].
//!
//! In most patterns, that table has a bit for each guard and context, and a guard starts on a byte.
//!
//! In a pattern that has look-arounds, it is a byte that gives a width, and then integers of that
//! width. A guard has a *verdict* for each context: 0 if it fails, 1 if it holds, or else
//! [`FIRST_NODE`] more than the index of a node. A node is the number of a look-around, the verdict
//! if it fails, and that if it holds.

use super::Nfa;
use crate::engine::look_around::{Answers, LookArounds};
use crate::format::{Ints, bit};

/// The least verdict that names a node.
pub const FIRST_NODE: usize = 2;

/// The results of so many look-arounds, the first, are kept for as long as the offset stays.
pub const REMEMBERED: usize = u64::BITS as usize;

/// What decides guards.
pub(crate) trait Evaluator {
    /// Later guards are those at offset `at`.
    fn move_to(&mut self, at: usize);
    /// Whether `guard` holds there, in this `context`.
    fn holds(&mut self, nfa: &Nfa<'_>, guard: usize, context: usize) -> bool;
    /// The furthest offset that it has read.
    fn reach(&self) -> usize;
}

/// The evaluator for a pattern that has no look-arounds.
pub(crate) struct Plain;

impl Evaluator for Plain {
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

/// Whether `guard` holds in `context`, in a pattern that has look-arounds. `matches` evaluates one.
#[inline(always)]
pub(crate) fn decide(
    nfa: &Nfa<'_>,
    guard: usize,
    context: usize,
    mut matches: impl FnMut(usize) -> bool,
) -> bool {
    let &[width, ref bytes @ ..] = nfa.contexts else { return false };
    let table = Ints { bytes, width };
    let mut verdict = table.get(guard + context);
    while let Some(node) = verdict.checked_sub(FIRST_NODE) {
        verdict = table.get(node + 1 + usize::from(matches(table.get(node))));
    }
    verdict == 1
}

/// The evaluator for a pattern that has some.
pub(crate) struct WithLookAround<'a> {
    look_arounds: &'a LookArounds<'a>,
    answers: Answers<'a>,
    haystack: &'a [u8],
    at: usize,
    /// A bit for each [remembered](REMEMBERED) look-around that was evaluated at this offset, and its
    /// result.
    evaluated: u64,
    results: u64,
    reach: usize,
}

impl<'a> WithLookAround<'a> {
    #[inline]
    pub fn new(
        look_arounds: &'a LookArounds<'a>,
        answers: Answers<'a>,
        haystack: &'a [u8],
    ) -> Self {
        Self { look_arounds, answers, haystack, at: 0, evaluated: 0, results: 0, reach: 0 }
    }

    fn result(&mut self, look_around: usize) -> bool {
        let mask = if look_around < REMEMBERED { 1 << look_around } else { 0 };
        if self.evaluated & mask != 0 {
            return self.results & mask != 0;
        }
        let result =
            self.look_arounds.evaluate_with(self.answers, look_around, self.haystack, self.at);
        self.reach = self.reach.max(result.stop);
        self.evaluated |= mask;
        self.results |= if result.matched { mask } else { 0 };
        result.matched
    }
}

impl Evaluator for WithLookAround<'_> {
    #[inline]
    fn move_to(&mut self, at: usize) {
        (self.at, self.evaluated, self.results) = (at, 0, 0);
    }

    #[inline]
    fn holds(&mut self, nfa: &Nfa<'_>, guard: usize, context: usize) -> bool {
        decide(nfa, guard, context, |number| self.result(number))
    }

    #[inline]
    fn reach(&self) -> usize {
        self.reach
    }
}
