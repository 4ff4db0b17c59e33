//! Merges positions that have the same partial derivative (Sulzmann and Lu, 4.1).
//!
//! Two paths whose edges are the same go equally low on every future step, so neither can overtake
//! the other, and only the one ahead need be kept. One pass from right to left finds such pairs,
//! except where they differ only inside a loop.

use std::rc::Rc;

use super::draft::{Draft, Edges};
use super::{Edge, Pat, Position, PositionId};
use crate::util::intern::Interner;

pub fn merge(draft: Draft<'_>, start: &Edges, ordered: bool) -> Pat {
    let count = draft.classes.len();
    // Until merged, a position stands for itself, above the numbers of all merged ones.
    let mut merged: Vec<u32> = (count as u32..2 * count as u32).collect();
    let (mut addresses, mut state_of_address) = (Interner::default(), Vec::new());
    let (mut contents, mut states): (_, Vec<&Edges>) = (Interner::default(), Vec::new());
    let (mut pairs, mut positions) = (Interner::default(), Vec::new());
    let mut key = Vec::new();
    for position in (0..count).rev() {
        let edges = &draft.follow[position];
        let address = Rc::as_ptr(edges) as u64;
        let list = addresses.intern(&[address as u32, (address >> 32) as u32]) as usize;
        if list == state_of_address.len() {
            key.clear();
            for &Edge { target, guard, ops, lowest, fork } in edges.iter() {
                let target = target.map_or(u32::MAX, |target| merged[target.0 as usize]);
                key.extend_from_slice(&[target, guard.0, ops.0, lowest, fork]);
            }
            let state = contents.intern(&key);
            if state as usize == states.len() {
                states.push(edges);
            }
            state_of_address.push(state);
        }
        let (class, state) = (draft.classes[position], state_of_address[list]);
        merged[position] = pairs.intern(&[class.0, state]);
        if merged[position] as usize == positions.len() {
            positions.push(Position { class, state });
        }
    }

    // Number everything from left to right, with the start as state 0.
    states.push(start);
    states.reverse();
    positions.reverse();
    for position in &mut positions {
        position.state = states.len() as u32 - 1 - position.state;
    }
    let renumber =
        |old: PositionId| PositionId(positions.len() as u32 - 1 - merged[old.0 as usize]);
    let (mut edges, mut first_edge) = (Vec::new(), vec![0]);
    for list in states {
        for edge in list.iter() {
            edges.push(Edge { target: edge.target.map(renumber), ..*edge });
        }
        first_edge.push(edges.len() as u32);
    }
    Pat { positions, edges, first_edge, report: draft.report, ops: draft.ops, ordered }
}
