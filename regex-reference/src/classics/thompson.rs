//! Thompson's construction (Navarro and Raffinot, 5.2.1).
//!
//! States are numbered from left to right. So the first is initial, the last is final, and a
//! transition on a letter always goes from a state to the next.

use regex_compiler::hir::Class;

use super::expr::Expr;
use crate::bits::Bits;

#[derive(Default)]
pub(super) struct State {
    /// The letters that lead to the next state.
    pub(super) letters: Option<Class>,
    /// The targets of the `ε`-transitions.
    pub(super) epsilons: Vec<usize>,
}

/// An NFA with `ε`-transitions.
pub struct Thompson {
    pub(super) states: Vec<State>,
}

impl Thompson {
    /// The automaton of `expr`. Groups are ignored.
    pub fn new(expr: &Expr) -> Self {
        Self::with_gaps(expr, &mut |_, _| false)
    }

    /// Offers each part below `expr` to `leave_out`, with its first state. A part that is left out
    /// becomes a gap between that state and the next, crossed by `ε` if the part is nullable.
    pub(super) fn with_gaps<'a>(
        expr: &'a Expr,
        leave_out: &mut impl FnMut(&'a Expr, usize) -> bool,
    ) -> Self {
        let mut nfa = Self { states: vec![State::default()] };
        nfa.append(expr, &mut |part, state| !std::ptr::eq(part, expr) && leave_out(part, state));
        nfa
    }

    /// Builds `expr` onto the last state, and returns the new last state.
    fn append<'a>(
        &mut self,
        expr: &'a Expr,
        leave_out: &mut impl FnMut(&'a Expr, usize) -> bool,
    ) -> usize {
        let start = self.states.len() - 1;
        if leave_out(expr, start) {
            return self.add(expr.is_nullable().then_some(start));
        }
        match expr {
            Expr::Nothing => self.add([]),
            Expr::Empty => self.add([start]),
            Expr::Letter(class) => {
                self.states[start].letters = Some(class.clone());
                self.add([])
            }
            Expr::Group(_, body) => self.append(body, leave_out),
            Expr::Seq(left, right) => {
                self.append(left, leave_out);
                self.append(right, leave_out)
            }
            Expr::Choice(left, right) => {
                let ends = [left, right].map(|branch| {
                    self.add([start]);
                    self.append(branch, leave_out)
                });
                self.add(ends)
            }
            Expr::Star(body) => {
                let again = self.add([start]);
                let end = self.append(body, leave_out);
                self.states[end].epsilons.push(again);
                self.add([start, end])
            }
        }
    }

    /// Adds a state, with an `ε`-transition to it from each of `sources`.
    fn add(&mut self, sources: impl IntoIterator<Item = usize>) -> usize {
        let state = self.states.len();
        self.states.push(State::default());
        sources.into_iter().for_each(|source| self.states[source].epsilons.push(state));
        state
    }

    /// `L`, the number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// `E(state)`: the states that `ε`-transitions reach, `state` included, in ascending order.
    pub fn closure(&self, state: usize) -> Vec<usize> {
        let mut reached = Bits::new(self.states.len());
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                pending.extend(&self.states[state].epsilons);
            }
        }
        (0..self.states.len()).filter(|&state| reached.contains(state)).collect()
    }

    /// `B[letter]`: the states that `letter` leads to, in ascending order.
    pub fn entered_by(&self, letter: u8) -> impl Iterator<Item = usize> {
        let reads = move |state: &State| state.letters.iter().any(|c| c.contains(letter.into()));
        (1..self.states.len()).filter(move |&state| reads(&self.states[state - 1]))
    }
}
