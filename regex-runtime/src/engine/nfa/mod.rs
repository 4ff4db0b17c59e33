//! Okui and Suzuki's matcher, on the precomputed tables of a position automaton.

pub mod guards;
#[cfg(feature = "alloc")]
pub mod history;
pub mod machine;
pub mod order;
pub mod search;
pub(super) mod state_sets;

use self::guards::Evaluator;
use crate::format::alphabet::Symbol;
use crate::format::{Ints, bit};

/// A position automaton. State 0 is the start, and no edge enters it: as a target, 0 accepts.
#[derive(Clone, Copy, Debug)]
pub struct Nfa<'a> {
    /// For each state, and one more, the index of its first edge.
    pub first_edge: Ints<'a>,
    /// For each edge, the state that it enters.
    pub targets: Ints<'a>,
    /// For each edge, where its class starts in `members`, in bits.
    pub classes: Ints<'a>,
    /// For each edge, its guard. Guard 0 always holds.
    pub guards: Ints<'a>,
    /// For each edge, [`order::Heights::lowest`].
    pub lowest: Ints<'a>,
    /// For each edge, [`order::Heights::fork`].
    pub forks: Ints<'a>,
    /// For each edge, where its action starts in `actions`.
    pub action_at: Ints<'a>,
    /// For each class, a bit for each symbol.
    pub members: &'a [u8],
    /// See [`guards`].
    pub contexts: &'a [u8],
    /// The actions. None reads a register.
    pub actions: &'a [u8],
    /// How many states there are.
    pub states: usize,
    /// The most threads that can be live together.
    pub threads: usize,
    /// Slots for each thread. A search may want more; see [`Nfa::search`].
    pub slots: usize,
    /// A match can start only at offset 0.
    pub anchored: bool,
}

/// What a step reads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input {
    pub context: usize,
    pub symbol: Symbol,
}

impl Nfa<'_> {
    /// The words of `buffer` that are a set of states, and those that are left for checkpoints.
    #[inline(always)]
    pub(crate) fn split_set<'b>(&self, buffer: &'b mut [u32]) -> (&'b mut [u32], &'b mut [u32]) {
        buffer.split_at_mut(self.states.div_ceil(32).min(buffer.len()))
    }

    #[inline]
    pub(super) fn edges(&self, state: u32) -> core::ops::Range<u32> {
        let state = state as usize;
        self.first_edge.get(state) as u32..self.first_edge.get(state + 1) as u32
    }

    /// The state that `edge` enters on `input`, if it can be taken.
    #[inline]
    pub(super) fn follow(
        &self,
        edge: u32,
        input: Input,
        evaluator: &mut impl Evaluator,
    ) -> Option<usize> {
        let edge = edge as usize;
        if !bit(self.members, self.classes.get(edge) + input.symbol) {
            return None;
        }
        evaluator.holds(self, self.guards.get(edge), input.context).then(|| self.targets.get(edge))
    }
}

impl order::Heights for Nfa<'_> {
    #[inline]
    fn lowest(&self, edge: u32) -> u32 {
        self.lowest.get(edge as usize) as u32
    }

    #[inline]
    fn fork(&self, edge: u32) -> u32 {
        self.forks.get(edge as usize) as u32
    }
}

/// Adds `state` to a set of states, and tells whether it is new.
#[inline]
pub(super) fn insert(set: &mut [u32], state: usize) -> bool {
    let Some(word) = set.get_mut(state / 32) else { return false };
    let new = *word >> (state % 32) & 1 == 0;
    *word |= 1 << (state % 32);
    new
}

#[inline]
fn contains(set: &[u32], state: usize) -> bool {
    set.get(state / 32).is_some_and(|word| word >> (state % 32) & 1 != 0)
}
