//! Evaluates look-arounds: whether the body of a look-around matches at an offset.
//!
//! A body is read forwards from the offset, or backwards for a look-behind, by a DFA or else by
//! following all paths of its position automaton. Only the latter can evaluate look-arounds of its own.

mod answers;

pub use self::answers::Answers;
use super::Outcome;
use super::dense::Dense;
use super::nfa::Nfa;
use super::nfa::guards::WithLookAround;
use super::nfa::state_sets::Reading;
use crate::format::alphabet::Alphabet;

/// The look-arounds of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct LookArounds<'a> {
    /// By number.
    pub all: &'a [LookAround<'a>],
    /// Some nest so that their [`Answers`] are worth remembering.
    pub remembers: bool,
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
}

/// Tells whether a body matches at an offset of a haystack, and where reading stopped.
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
            Outcome { matched: start.is_some(), stop }
        }
        Body::Paths(..) => Outcome { matched: false, stop: at },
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
    if look_arounds.remembers && answers.is_none() {
        return Answers::with_new(|answers| {
            by_paths::<WORDS>(look_arounds, answers, body, haystack, at)
        });
    }
    let [live, next] = &mut [[0; WORDS]; 2];
    let words = nfa.states.div_ceil(32).min(WORDS);
    let from = (if backward { Reading::Backward } else { Reading::Forward }, at);
    let (evaluator, sets) = (
        WithLookAround::new(look_arounds, answers, haystack),
        [&mut live[..words], &mut next[..words]],
    );
    nfa.follow_all(evaluator, look_arounds.alphabet, haystack, from, sets, &mut |_| true)
}
