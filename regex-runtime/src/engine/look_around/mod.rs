//! Evaluates look-arounds: whether the body of a look-around matches at an offset.
//!
//! A body is read forwards from the offset, or backwards for a look-behind, by a DFA or else by
//! following all paths of its position automaton. Only the latter can evaluate look-arounds of its own.

mod answers;
pub mod checkpoints;

pub use self::answers::Answers;
use self::checkpoints::Checkpointed;
use super::Outcome;
use super::dense::Dense;
use super::nfa::guards::{Evaluator, WithLookAround};
use super::nfa::state_sets::{NO_LIMIT, Reading};
use super::nfa::{Nfa, insert};
use crate::format::alphabet::Alphabet;

/// The look-arounds of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct LookArounds<'a> {
    /// By number.
    pub all: &'a [LookAround<'a>],
    /// Some nest so that their [`Answers`] are worth remembering.
    pub remembers: bool,
    /// The 32-bit words in the tables of their [`checkpoints`].
    pub checkpoint_words: usize,
    /// The pattern's alphabet, which is that of the bodies too.
    pub alphabet: &'a Alphabet<'a>,
}

impl LookArounds<'_> {
    /// Evaluates look-around `number` at `at`. The outcome stops at `at` unless the look-around reads
    /// far.
    #[inline]
    pub fn evaluate(&self, number: usize, haystack: &[u8], at: usize) -> Outcome {
        self.evaluate_with(Answers::NONE, number, haystack, at)
    }

    /// The same, with `answers` for this haystack.
    #[inline]
    pub(crate) fn evaluate_with(
        &self,
        answers: Answers<'_>,
        number: usize,
        haystack: &[u8],
        at: usize,
    ) -> Outcome {
        let Some(look_around) = self.all.get(number) else {
            return Outcome { matched: false, stop: at };
        };
        let mut stop = at;
        let matched = answers.get(number, at, || {
            let outcome = (look_around.read)(self, answers, look_around.body, haystack, at);
            stop = if look_around.reads_far { outcome.stop } else { at };
            outcome.matched
        });
        Outcome { matched, stop }
    }
}

/// The automaton of a body.
#[derive(Clone, Copy, Debug)]
pub enum Body<'a> {
    /// The DFA of a look-ahead.
    Forward(&'a Dense<'a>),
    /// The reversed DFA of a look-behind.
    Backward(&'a Dense<'a>),
    /// A position automaton, and whether it is reversed.
    Paths(&'a Nfa<'a>, bool),
    /// Either, for a body that can read the same text from any number of offsets.
    Checkpointed(&'a Checkpointed<'a>),
}

/// Tells whether a body matches at an offset of a haystack. The outcome stops as far past that offset
/// as the body has read, in whichever direction, since budgets count distances ahead.
pub type Read = fn(&LookArounds<'_>, Answers<'_>, Body<'_>, &[u8], usize) -> Outcome;

/// One look-around.
#[derive(Clone, Copy, Debug)]
pub struct LookAround<'a> {
    /// Its body.
    pub body: Body<'a>,
    /// It can read very much, so a search must count that against its budgets.
    pub reads_far: bool,
    /// What reads the body. Through this pointer, a program links only the readers that it needs.
    pub read: Read,
}

/// The 32-bit words in a set of states, for small, middling and large bodies.
const SET_WORDS: [usize; 3] = [2, 32, 320];

/// The words that each of the two sets of states takes on the stack, for a body of so many `states`.
pub const fn set_words(states: usize) -> usize {
    let [small, middling, large] = SET_WORDS;
    match states.div_ceil(32) {
        words if words <= small => small,
        words if words <= middling => middling,
        _ => large,
    }
}

impl<'a> LookAround<'a> {
    /// The look-around with this `body`.
    pub const fn new(body: Body<'a>, reads_far: bool) -> Self {
        let read: Read = match body {
            Body::Forward(_) | Body::Backward(_) => by_dfa,
            Body::Checkpointed(body) => match set_words(body.nfa.states) {
                words if words == SET_WORDS[0] => by_checkpoints::<{ SET_WORDS[0] }>,
                words if words == SET_WORDS[1] => by_checkpoints::<{ SET_WORDS[1] }>,
                _ => by_checkpoints::<{ SET_WORDS[2] }>,
            },
            Body::Paths(nfa, _) => match set_words(nfa.states) {
                words if words == SET_WORDS[0] => by_paths::<{ SET_WORDS[0] }>,
                words if words == SET_WORDS[1] => by_paths::<{ SET_WORDS[1] }>,
                _ => by_paths::<{ SET_WORDS[2] }>,
            },
        };
        Self { body, reads_far, read }
    }
}

fn by_dfa(
    look_arounds: &LookArounds<'_>,
    _: Answers<'_>,
    body: Body<'_>,
    haystack: &[u8],
    at: usize,
) -> Outcome {
    match body {
        Body::Forward(dfa) => dfa.anchored(look_arounds.alphabet, haystack, at, true, &mut []),
        Body::Backward(dfa) => {
            let (start, stop) = dfa.backward(look_arounds.alphabet, haystack, 0, at);
            Outcome { matched: start.is_some(), stop: at + at.abs_diff(stop) }
        }
        _ => Outcome { matched: false, stop: at },
    }
}

fn by_paths<const WORDS: usize>(
    look_arounds: &LookArounds<'_>,
    answers: Answers<'_>,
    body: Body<'_>,
    haystack: &[u8],
    at: usize,
) -> Outcome {
    let Body::Paths(nfa, backward) = body else { return Outcome { matched: false, stop: at } };
    if look_arounds.remembers && !answers.has_cache() {
        return answers.with_new_cache(|answers| {
            by_paths::<WORDS>(look_arounds, answers, body, haystack, at)
        });
    }
    let mut sets = [[0; WORDS]; 2];
    let [live, next] = sets.each_mut().map(|set| nfa.split_set(set).0);
    let stretch = (if backward { Reading::Backward } else { Reading::Forward }, at, NO_LIMIT);
    let mut evaluator = WithLookAround::new(look_arounds, answers, haystack);
    insert(live, 0);
    let text = (look_arounds.alphabet, haystack);
    let end = nfa.follow_all(&mut evaluator, text, stretch, [live, next], &mut |_, _| true);
    Outcome { matched: end.matched, stop: (at + at.abs_diff(end.at)).max(evaluator.reach()) }
}

fn by_checkpoints<const WORDS: usize>(
    look_arounds: &LookArounds<'_>,
    answers: Answers<'_>,
    body: Body<'_>,
    haystack: &[u8],
    at: usize,
) -> Outcome {
    let Body::Checkpointed(body) = body else { return Outcome { matched: false, stop: at } };
    if answers.checkpoints.is_empty() {
        return match (body.dfa, body.backward) {
            (Some(dfa), false) => by_dfa(look_arounds, answers, Body::Forward(dfa), haystack, at),
            (Some(dfa), true) => by_dfa(look_arounds, answers, Body::Backward(dfa), haystack, at),
            (None, backward) => {
                let paths = Body::Paths(body.nfa, backward);
                by_paths::<WORDS>(look_arounds, answers, paths, haystack, at)
            }
        };
    }
    let mut sets = [[0; WORDS]; 2];
    let sets = sets.each_mut().map(|set| body.nfa.split_set(set).0);
    checkpoints::evaluate(look_arounds, answers, body, (haystack, at), sets)
}
