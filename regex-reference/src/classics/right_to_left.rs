//! POSIX matching from right to left (Sulzmann and Lu, Figure 11).
//!
//! The word is read backwards through the partial derivative automaton. Where paths meet, the one
//! with the longer bindings survives, compared variable by variable from the top down, and inside a
//! star only the iteration that was read last counts.
//!
//! **This does not always give the POSIX answer.** Where an iteration can either end or go on, one
//! path's bindings belong to that iteration and the other's to the next, and their lengths do not
//! tell which path is better. `(aa?)*` takes `aa` in two iterations.

use std::ops::Range;

use super::partial_derivatives::{Action, Automaton};
use super::pattern::{Reading, Variable};
use crate::History;

/// `Env`, with spans for words.
#[derive(Clone, Default)]
struct Bindings {
    /// Each variable's part of the iteration that was read last.
    recent: Vec<Option<Range<usize>>>,
    /// The bodies of stars whose iteration has been read to its first letter.
    complete: Vec<Range<Variable>>,
    /// Bindings that were reset. They are only reported, never compared.
    earlier: Vec<(Variable, Range<usize>)>,
}

/// `posix`: if the whole of `word` matches, the iterations of each group that are not empty.
/// The pattern should be [`annotated`](super::pattern::Pattern::annotated).
pub fn posix(automaton: &Automaton, word: &[u8]) -> Option<History> {
    let Automaton { pattern, states } = automaton;
    let unbound = Bindings { recent: vec![None; pattern.groups.len()], ..Bindings::default() };
    let mut best: Vec<_> = states.iter().map(|s| s.accepts.then(|| unbound.clone())).collect();
    for (at, &letter) in word.iter().enumerate().rev() {
        let step = states.iter().map(|state| {
            let transitions = state.transitions.iter().filter(|t| t.letter == letter);
            let paths = transitions.filter_map(|transition| {
                let bindings = best[transition.target].clone()?;
                Some(bindings.apply(&transition.actions, at, pattern.reading))
            });
            // `nubPosix` by `geqEnv`, over all paths to the state, adjacent in the list or not.
            paths.max_by(|a, b| a.lengths().cmp(b.lengths()))
        });
        best = step.collect();
    }
    let mut bindings = best.swap_remove(0)?;
    bindings.reset(0..pattern.groups.len());
    bindings.earlier.sort_by_key(|(_, span)| span.start);
    let mut history = vec![Vec::new(); pattern.group_count];
    for (x, span) in bindings.earlier {
        if let Some(group) = pattern.groups[x] {
            history[group].push(span);
        }
    }
    Some(history)
}

impl Bindings {
    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.recent.iter().map(|span| span.as_ref().map_or(0, Range::len))
    }

    /// Puts the letter at `at` in front.
    ///
    /// Figure 11 resets a star's variables just before an iteration's first letter is added. Read
    /// backwards that letter comes last, so the rest of the same iteration is lost. The intended
    /// reading waits for a letter of another iteration.
    fn apply(mut self, actions: &[Action], at: usize, reading: Reading) -> Self {
        let mut completed = Vec::new();
        for action in actions {
            match (action, reading) {
                (Action::Reset(body), Reading::Printed) => self.recent[body.clone()].fill(None),
                (Action::Reset(body), Reading::Intended) => completed.push(body.clone()),
                (Action::Update(x), _) => {
                    while let Some(index) = self.complete.iter().position(|body| body.contains(x)) {
                        let body = self.complete.swap_remove(index);
                        self.reset(body);
                    }
                    self.recent[*x].get_or_insert(at..at + 1).start = at;
                }
            }
        }
        self.complete.extend(completed);
        self
    }

    fn reset(&mut self, variables: Range<Variable>) {
        self.earlier.extend(variables.filter_map(|x| Some((x, self.recent[x].take()?))));
    }
}
