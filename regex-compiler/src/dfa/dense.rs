//! Encodes a DFA as a dense table.

use bumpalo::Bump;
use regex_runtime::engine::dense::Dense;
use regex_runtime::format::Ints;

use super::check;
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, StateId};
use crate::pat::ops::Ops;
use crate::pat::ops::{action, action_pool};
use crate::thresholds::tuning::dfa::MOST_DENSE_ENTRIES;
use crate::util::sort;
use crate::util::sorted::SortedMap;
use crate::util::tables::ints;

/// The table of `dfa`, unless it would be too large.
pub fn encode<'a>(arena: &'a Bump, dfa: &Dfa, alphabet: &Alphabet) -> Option<&'a Dense<'a>> {
    let symbols = alphabet.count();
    let special = (dfa.states.len() + 1) * symbols;
    if special > MOST_DENSE_ENTRIES {
        return None;
    }
    check::table(dfa, alphabet);
    // The dead state comes first, then the idle ones.
    let mut order: Vec<usize> = (0..dfa.states.len()).collect();
    sort::by_key(&mut order, |&state| !dfa.states[state].idle);
    let mut rows = vec![0; order.len()];
    order.iter().enumerate().for_each(|(index, &state)| rows[state] = (index + 1) * symbols);
    let row = |state: Option<StateId>| state.map_or(0, |state| rows[state.0 as usize]);

    let width = if 3 * special <= 0xffff { 2 } else { 4 };
    let mut next = (special as u32).to_le_bytes()[..width].repeat(special);
    let tagged = dfa.ops.lists().len() > 1;
    let mut actions = vec![0; if tagged { special } else { 0 }];
    let (mut pool, mut known) = (action_pool(), SortedMap::new());
    for (state, &first) in dfa.states.iter().zip(&rows) {
        for &(symbol, step) in &state.steps {
            let index = first + symbol as usize;
            // Accepting on becoming sure lets `is_match` stop there. A later accept replaces it.
            let accepts = step.accept.is_some()
                || (!state.sure && step.next.is_some_and(|next| dfa.state(next).sure));
            let entry = if accepts || step.next.is_none() || step.moves != Ops::NONE {
                special + (row(step.next) << 1 | usize::from(accepts))
            } else {
                row(step.next)
            };
            assert!(entry >> (8 * width - 1) <= 1, "each entry fits its width");
            next[index * width..][..width].copy_from_slice(&(entry as u32).to_le_bytes()[..width]);
            if tagged {
                let lists = [step.accept.unwrap_or(Ops::NONE), step.moves];
                let ops = lists.into_iter().flat_map(|ops| dfa.ops.get(ops));
                actions[index] = *known.get_or_insert_with(lists, || pool.add(action(ops)));
            }
        }
    }
    let mut starts: Vec<_> = dfa.starts.iter().map(|&start| row(start) as u32).collect();
    if starts.iter().all(|&start| start == starts[0]) {
        starts.truncate(1);
    }
    Some(arena.alloc(Dense {
        next: Ints { bytes: arena.alloc_slice_copy(&next), width: width as u8 },
        special,
        starts: ints(arena, &starts),
        idle_below: (1 + dfa.states.iter().filter(|state| state.idle).count()) * symbols,
        action_at: ints(arena, &actions),
        actions: if tagged { arena.alloc_slice_copy(&pool.bytes) } else { &[] },
    }))
}
