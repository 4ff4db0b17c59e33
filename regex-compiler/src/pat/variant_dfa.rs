//! A finished automaton that stands for one variant of a set, in place of its tree.

use crate::alphabet::ClassId;
use crate::alphabet::guard::Guard;
use crate::util::sorted::SortedMap;

/// By the number of the variant.
pub type VariantDfas = SortedMap<usize, VariantDfa>;

/// A deterministic automaton that accepts no empty text.
#[derive(Clone, Debug)]
pub struct VariantDfa {
    /// Its first state. No arc leads there.
    pub start: VariantState,
    /// The others.
    pub states: Vec<VariantState>,
}

/// One of its states.
#[derive(Clone, Debug)]
pub struct VariantState {
    /// The ways on: where each applies, what it reads, and the index of the next state.
    pub arcs: Vec<(Guard, ClassId, usize)>,
    /// Where a match may end here.
    pub accepts: Guard,
}
