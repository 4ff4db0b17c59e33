//! Plain and tagged DFAs. A plain DFA is a tagged one that tracks no slots.

mod check;
pub mod dense;
mod determinize;
pub mod direct;
mod key;
mod look_around;
mod minimize;
pub mod packed;
mod prune;
mod registers;
mod slots;
pub mod starts;
pub mod transducer;

use crate::alphabet::{Alphabet, Symbol};
use crate::pat::Pat;
use crate::pat::ops::{OpTable, Ops};
use crate::util::budget::{Budget, OverBudget};
use crate::util::sorted::SortedMap;

/// The number of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId(pub u32);

/// What reading a symbol does. Its operations see the offset of that symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    /// If a match ends before the symbol, the operations that write its slots, all but its end.
    pub accept: Option<Ops>,
    /// The operations for the paths that go on. They run after those of `accept`.
    pub moves: Ops,
    /// The next state, unless reading ends.
    pub next: Option<StateId>,
}

/// A state.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// In order of symbol. Any other symbol ends the reading.
    pub steps: Vec<(Symbol, Step)>,
    /// A look-around that it evaluates in place of reading. Its symbols are then 0 for no and 1 for
    /// yes, and its steps only lead on. Of the forms of a DFA, only direct code can have such a
    /// state.
    pub look_around: Option<u32>,
    /// No anchored search is under way.
    pub idle: bool,
    /// Whatever follows, a match ends here or later.
    pub sure: bool,
}

/// A DFA.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// What it is for.
    pub mode: Mode,
    /// Every state is reachable and can reach a match.
    pub states: Vec<State>,
    /// The first state, by the kind of the symbol behind.
    pub starts: Vec<Option<StateId>>,
    /// The operations on the steps.
    pub ops: OpTable,
    /// How many registers there are. The slots come first.
    pub registers: usize,
}

/// What a DFA is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Matches at a known start, and reports all slots but the start.
    Anchored,
    /// Finds the leftmost match, and reports all slots.
    Unanchored,
    /// Finds the end of the leftmost match, and knows when it is idle.
    Ends,
    /// Reads backwards from a known end. May be stopped early, so accepts wherever it can.
    Backward,
}

impl Dfa {
    /// Determinises `pat`, and optimises the result.
    pub fn new(
        pat: &Pat,
        alphabet: &Alphabet,
        mode: Mode,
        most_states: usize,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let allowed = budget.0;
        let slots = slots::Slots::new(pat, alphabet, mode, budget)?;
        let (mut dfa, registers) =
            determinize::run(pat, alphabet, mode, &slots, most_states, budget)?;
        let predecessors = dfa.predecessors();
        prune::drop_dead_states(&mut dfa, &predecessors);
        if mode != Mode::Backward {
            prune::drop_superseded_accepts(&mut dfa, &predecessors, alphabet.count());
        }
        registers.coalesce(&mut dfa);
        minimize::minimize(&mut dfa, &predecessors, Budget(allowed));
        Ok(dfa)
    }

    /// The state numbered `id`.
    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.0 as usize]
    }

    /// Whether some state evaluates a look-around.
    pub fn has_look_around(&self) -> bool {
        self.states.iter().any(|state| state.look_around.is_some())
    }

    /// Whether a state that evaluates one of the `chosen` look-arounds can be reached from itself.
    pub fn evaluates_in_loop(&self, chosen: impl Fn(u32) -> bool) -> bool {
        let predecessors = self.predecessors();
        let returns_to = |id: usize| {
            let (mut seen, mut open) = (vec![false; self.states.len()], vec![id]);
            while let Some(state) = open.pop().filter(|_| !seen[id]) {
                let earlier = predecessors[state].iter().map(|&earlier| earlier as usize);
                open.extend(
                    earlier.filter(|&earlier| !std::mem::replace(&mut seen[earlier], true)),
                );
            }
            seen[id]
        };
        (0..self.states.len())
            .any(|id| self.states[id].look_around.is_some_and(&chosen) && returns_to(id))
    }

    /// For each state, those with a step to it.
    pub fn predecessors(&self) -> Vec<Vec<u32>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (from, state) in (0..).zip(&self.states) {
            for (_, step) in &state.steps {
                if let Some(next) = step.next
                    && predecessors[next.0 as usize].last() != Some(&from)
                {
                    predecessors[next.0 as usize].push(from);
                }
            }
        }
        predecessors
    }

    /// The most symbols that the DFA can read from one of `origins` without ever accepting again.
    fn longest_failure(&self, origins: impl Iterator<Item = StateId>) -> Option<usize> {
        const UNSEEN: usize = usize::MAX;
        const OPEN: usize = usize::MAX - 1;
        let mut depths = vec![UNSEEN; self.states.len()];
        let mut longest = 0;
        for origin in origins.filter(|&origin| !self.state(origin).sure) {
            let mut stack = vec![(origin, 0, 0)];
            while let Some((id, index, depth)) = stack.last_mut() {
                if *index == 0 && depths[id.0 as usize] < OPEN {
                    stack.pop();
                    continue;
                }
                depths[id.0 as usize] = OPEN;
                let Some((_, step)) = self.state(*id).steps.get(*index) else {
                    depths[id.0 as usize] = *depth + 1;
                    stack.pop();
                    continue;
                };
                match step.next.filter(|&next| step.accept.is_none() && !self.state(next).sure) {
                    Some(next) if depths[next.0 as usize] == OPEN => return None,
                    Some(next) if depths[next.0 as usize] == UNSEEN => stack.push((next, 0, 0)),
                    next => {
                        *depth = next.map_or(*depth, |next| depths[next.0 as usize].max(*depth));
                        *index += 1;
                    }
                }
            }
            longest = longest.max(depths[origin.0 as usize]);
        }
        Some(longest)
    }

    /// The most symbols that a failed anchored search reads, if there is a bound.
    pub fn longest_failed_search(&self) -> Option<usize> {
        self.longest_failure(self.starts.iter().flatten().copied())
    }

    /// Whether an anchored search can read without bound past the end of its match.
    pub fn reads_ahead(&self) -> bool {
        let steps = self.states.iter().flat_map(|state| &state.steps);
        self.longest_failure(steps.filter_map(|(_, step)| step.accept.and(step.next))).is_none()
    }

    /// The *transitions* of `state`: its distinct steps, each with the symbols that take it.
    pub fn transitions(&self, state: StateId) -> Vec<(Step, Vec<Symbol>)> {
        let mut transitions = SortedMap::<Step, Vec<Symbol>>::new();
        for &(symbol, step) in &self.state(state).steps {
            transitions.get_or_default(step).push(symbol);
        }
        transitions.into_iter().collect()
    }
}
