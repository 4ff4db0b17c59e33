//! Removes the steps and accepts that can make no difference.

use super::Dfa;
use crate::pat::ops::Ops;

/// Ends the reading as soon as it can no longer accept.
pub fn drop_dead_states(dfa: &mut Dfa, predecessors: &[Vec<u32>]) {
    let accepts = |state: &super::State| state.steps.iter().any(|(_, step)| step.accept.is_some());
    let mut hopeful: Vec<bool> = dfa.states.iter().map(accepts).collect();
    let mut stack: Vec<usize> = (0..hopeful.len()).filter(|&state| hopeful[state]).collect();
    while let Some(state) = stack.pop() {
        for &from in &predecessors[state] {
            if !std::mem::replace(&mut hopeful[from as usize], true) {
                stack.push(from as usize);
            }
        }
    }
    if !hopeful.contains(&false) {
        return;
    }
    for state in &mut dfa.states {
        state.steps.retain_mut(|(_, step)| {
            if step.next.is_some_and(|next| !hopeful[next.0 as usize]) {
                (step.next, step.moves) = (None, Ops::NONE);
            }
            step.accept.is_some() || step.next.is_some()
        });
    }
    dfa.starts
        .iter_mut()
        .for_each(|start| *start = start.filter(|start| hopeful[start.0 as usize]));
}

/// Marks the states that are sure to accept, and drops accepts on the way into them. A loop such
/// as `[a-z]+` then does nothing but read, and accepts once, on leaving.
pub fn drop_superseded_accepts(dfa: &mut Dfa, predecessors: &[Vec<u32>], symbols: usize) {
    let is_complete = |state: &super::State| {
        state.steps.len() == if state.look_around.is_some() { 2 } else { symbols }
    };
    let mut sure: Vec<bool> = dfa.states.iter().map(is_complete).collect();
    let mut stack: Vec<u32> =
        (0..sure.len() as u32).filter(|&state| sure[state as usize]).collect();
    let mut queued = sure.clone();
    while let Some(state) = stack.pop() {
        queued[state as usize] = false;
        let leads_to_match = |(_, step): &(_, super::Step)| {
            step.accept.is_some() || step.next.is_some_and(|next| sure[next.0 as usize])
        };
        if !dfa.states[state as usize].steps.iter().all(leads_to_match) {
            sure[state as usize] = false;
            for &from in &predecessors[state as usize] {
                if sure[from as usize] && !std::mem::replace(&mut queued[from as usize], true) {
                    stack.push(from);
                }
            }
        }
    }
    for (state, &is_sure) in dfa.states.iter_mut().zip(&sure) {
        state.sure = is_sure;
        for (_, step) in &mut state.steps {
            if step.next.is_some_and(|next| sure[next.0 as usize]) {
                step.accept = None;
            }
        }
    }
}
