//! Merges states that do the same on every input, and drops those that cannot be reached.
//!
//! Blocks of states are split until stable. Only the states that lead to one that changed block
//! are looked at again, so a long chain of states costs no more than its length.

use super::{Dfa, State, StateId};
use crate::util::budget::{Budget, OverBudget};
use crate::util::intern::Interner;
use crate::util::sort;

pub fn minimize(dfa: &mut Dfa, predecessors: &[Vec<u32>], budget: Budget) {
    let blocks = refine(dfa, predecessors, budget)
        .unwrap_or_else(|_| (0..dfa.states.len() as u32).collect());

    // Number the blocks in the order in which a breadth-first walk meets them.
    let mut numbers: Vec<Option<StateId>> = vec![None; dfa.states.len() + 1];
    let mut met: Vec<StateId> = Vec::new();
    let mut number = |old: StateId, met: &mut Vec<StateId>| {
        *numbers[blocks[old.0 as usize] as usize].get_or_insert_with(|| {
            met.push(old);
            StateId(met.len() as u32 - 1)
        })
    };
    dfa.starts.iter_mut().flatten().for_each(|start| *start = number(*start, &mut met));
    let mut states: Vec<State> = Vec::new();
    while let Some(old) = met.get(states.len()) {
        let mut state = std::mem::take(&mut dfa.states[old.0 as usize]);
        for (_, step) in &mut state.steps {
            step.next = step.next.map(|next| number(next, &mut met));
        }
        states.push(state);
    }
    dfa.states = states;
}

/// The block of each state.
fn refine(
    dfa: &Dfa,
    predecessors: &[Vec<u32>],
    mut budget: Budget,
) -> Result<Vec<u32>, OverBudget> {
    let count = dfa.states.len();
    let (mut blocks, mut sizes) = (vec![0u32; count], vec![count]);
    let (mut doubtful, mut queued): (Vec<u32>, _) =
        ((0..count as u32).collect(), vec![false; count]);
    let mut key = Vec::new();
    while !doubtful.is_empty() {
        // A doubtful state differs from the rest of its block, which lead to no new block.
        let (mut signatures, mut groups): (_, Vec<(u32, Vec<u32>)>) =
            (Interner::default(), Vec::new());
        for id in doubtful.drain(..) {
            let state = &dfa.states[id as usize];
            budget.spend(2 + state.steps.len() / 2)?;
            queued[id as usize] = false;
            key.clear();
            let look_around = state.look_around.unwrap_or(u32::MAX);
            key.extend_from_slice(&[blocks[id as usize], u32::from(state.idle), look_around]);
            for &(symbol, step) in &state.steps {
                let accept = if let Some(ops) = step.accept { ops.0 } else { u32::MAX };
                let next =
                    if let Some(next) = step.next { blocks[next.0 as usize] } else { u32::MAX };
                key.extend_from_slice(&[symbol, accept, step.moves.0, next]);
            }
            let group = signatures.intern(&key) as usize;
            if group == groups.len() {
                groups.push((blocks[id as usize], Vec::new()));
            }
            groups[group].1.push(id);
        }
        // If a whole block is doubtful, its largest group stays.
        sort::by_key(&mut groups, |(_, members)| members.len());
        for (block, members) in groups {
            if sizes[block as usize] == members.len() {
                continue;
            }
            sizes[block as usize] -= members.len();
            sizes.push(members.len());
            for id in members {
                blocks[id as usize] = sizes.len() as u32 - 1;
                for &from in &predecessors[id as usize] {
                    if !std::mem::replace(&mut queued[from as usize], true) {
                        doubtful.push(from);
                    }
                }
            }
        }
    }
    Ok(blocks)
}
