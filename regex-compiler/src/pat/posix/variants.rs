//! The root of a set: a choice that records which variant was taken.

use std::collections::BTreeMap;

use regex_runtime::format::slot;

use super::{Builder, FREELY, Part, ROOT, Shape, into};
use crate::budget::OverBudget;
use crate::guard::Guard;
use crate::ops::{Ops, Source};
use crate::pat::draft::Edges;
use crate::pat::{Edge, Inlay, InlayState, Inlays, PositionId};
use crate::tree::Node;

/// The height of the choice.
const CHOICE: u32 = ROOT + 1;
/// That of everything in an inlay. Only one path through it is ever live.
const INSIDE: u32 = CHOICE + 1;

/// A state of an inlay.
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
        inlays: &Inlays,
    ) -> Result<Part, OverBudget> {
        let mut branches = Vec::new();
        for (number, variant) in variants.iter().enumerate() {
            let part = match inlays.get(&number) {
                Some(inlay) => self.inlay(inlay)?,
                None => self.part(variant, CHOICE)?,
            };
            let mark = [(slot::VARIANT as u32, Source::Variant(number as u32))];
            let mark = self.draft.ops.intern(&mark);
            branches.push(self.enclose(part, Ops::NONE, mark)?);
        }
        self.choice(branches, CHOICE)
    }

    /// Makes a position for each class by which each state is entered.
    fn inlay(&mut self, inlay: &Inlay) -> Result<Part, OverBudget> {
        let mut positions = BTreeMap::new();
        let mut state = |InlayState { arcs, accepts }: &InlayState| {
            let arcs = arcs.iter().map(|&(guard, class, next)| {
                let position =
                    positions.entry((next, class.0)).or_insert_with(|| self.position(class));
                Edge { fork: INSIDE, ..into(*position, guard) }
            });
            State { entered_by: Vec::new(), arcs: arcs.collect(), accepts: *accepts }
        };
        let start = state(&inlay.start);
        let mut states: Vec<_> = inlay.states.iter().map(state).collect();
        positions
            .into_iter()
            .for_each(|((next, _), position)| states[next].entered_by.push(position));
        self.append(&[FREELY], &start.arcs, INSIDE, None)?;
        Ok(Part { first: self.finish(), empty: Vec::new(), shape: Shape::Inlaid(states) })
    }

    pub(super) fn link_inlay(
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
