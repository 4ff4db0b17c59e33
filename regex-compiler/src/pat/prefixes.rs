//! Automata that read backwards from the end of the input so far, over what may be the start of a
//! match.

use super::posix::{ACCEPT, ROOT};
use super::{Edge, Pat, Position, PositionId};
use crate::alphabet::ClassId;
use crate::alphabet::guard::Guard;
use crate::pat::ops::Ops;
use crate::util::sorted::SortedSet;

/// Edges to each of so many `positions`, and then one that accepts.
fn to_all(positions: usize) -> Vec<Edge> {
    let edge = |target, lowest| Edge {
        target,
        guard: Guard::ALWAYS,
        ops: Ops::NONE,
        lowest,
        fork: lowest,
    };
    let reading = (0..positions as u32).map(|position| edge(Some(PositionId(position)), ROOT));
    reading.chain([edge(None, ACCEPT)]).collect()
}

impl Pat {
    /// From a reversed automaton, one that accepts the prefixes of matches: it may begin anywhere.
    pub fn of_prefixes(&self) -> Self {
        let (mut edges, old) = (to_all(self.positions.len()), self.first_edge[1]);
        let new = edges.len() as u32;
        edges.extend(&self.edges[old as usize..]);
        let later = self.first_edge[1..].iter().map(|first| first - old + new);
        Self { edges, first_edge: [0].into_iter().chain(later).collect(), ..self.clone() }
    }

    /// A coarser one, whose DFA has one state: it accepts any row of the pattern's classes.
    pub fn of_any_row(&self) -> Self {
        let classes: SortedSet<_> =
            self.positions.iter().map(|position| position.class.0).collect();
        let position = |class| Position { class: ClassId(class), state: 1 };
        let positions: Vec<_> = classes.into_iter().map(position).collect();
        let edges = to_all(positions.len());
        let count = edges.len() as u32;
        let first_edge = vec![0, count, 2 * count];
        Self { positions, edges: edges.repeat(2), first_edge, ..self.clone() }
    }
}
