//! The root of a set: a choice that records which variant was taken.

use regex_runtime::format::slot;

use super::{Builder, FREELY, Part, ROOT, Shape, into};
use crate::alphabet::guard::Guard;
use crate::hir::Node;
use crate::pat::draft::Edges;
use crate::pat::ops::{Ops, Source};
use crate::pat::{Edge, PositionId, VariantDfa, VariantDfas, VariantState};
use crate::util::budget::OverBudget;
use crate::util::sorted::SortedMap;

/// The height of the choice.
const CHOICE: u32 = ROOT + 1;
/// That of everything in a greedy variant's DFA. Only one path through it is ever live.
const INSIDE: u32 = CHOICE + 1;

/// A state of a greedy variant's DFA.
pub struct State {
    /// The positions that lead to it.
    entered_by: Vec<PositionId>,
    arcs: Vec<Edge>,
    accepts: Guard,
}

impl Builder<'_, '_> {
    pub(super) fn variants(
        &mut self,
        variants: &[Node],
        variant_dfas: &VariantDfas,
    ) -> Result<Part, OverBudget> {
        let mut branches = Vec::new();
        for (number, variant) in variants.iter().enumerate() {
            let part = match variant_dfas.get(&number) {
                Some(variant_dfa) => self.variant_dfa(variant_dfa)?,
                None => self.part(variant, CHOICE)?,
            };
            let mark = [(slot::VARIANT as u32, Source::Variant(number as u32))];
            let mark = self.draft.ops.intern(&mark);
            branches.push(self.enclose(part, Ops::NONE, mark)?);
        }
        self.choice(branches, CHOICE)
    }

    /// Makes a position for each class by which each state is entered.
    fn variant_dfa(&mut self, variant_dfa: &VariantDfa) -> Result<Part, OverBudget> {
        let mut positions = SortedMap::new();
        let mut state = |VariantState { arcs, accepts }: &VariantState| {
            let arcs = arcs.iter().map(|&(guard, class, next)| {
                let position =
                    positions.get_or_insert_with((next, class.0), || self.position(class));
                Edge { fork: INSIDE, ..into(*position, guard) }
            });
            State { entered_by: Vec::new(), arcs: arcs.collect(), accepts: *accepts }
        };
        let start = state(&variant_dfa.start);
        let mut states: Vec<_> = variant_dfa.states.iter().map(state).collect();
        positions
            .into_iter()
            .for_each(|((next, _), position)| states[next].entered_by.push(position));
        self.append(&[FREELY], &start.arcs, INSIDE, None)?;
        Ok(Part { first: self.finish(), empty: Vec::new(), shape: Shape::Dfa(states) })
    }

    pub(super) fn link_variant_dfa(
        &mut self,
        states: Vec<State>,
        after: &Edges,
    ) -> Result<(), OverBudget> {
        for State { entered_by, arcs, accepts } in states {
            self.append(&[FREELY], &arcs, INSIDE, Some(INSIDE))?;
            self.append(&[(accepts, Ops::NONE)], after, INSIDE, None)?;
            let edges = self.finish();
            entered_by.iter().for_each(|from| self.draft.follow[from.0 as usize] = edges.clone());
        }
        Ok(())
    }
}
