//! Encodes the position automaton for the runtime's matcher.

use bumpalo::Bump;
use regex_runtime::engine::nfa::Nfa;

use super::contexts::Contexts;
use crate::alphabet::Alphabet;
use crate::pat::ops::{action, action_pool};
use crate::pat::{Edge, Pat};
use crate::util::tables::ints;

/// The size of the table that tells which symbols each class holds.
pub fn member_bytes(alphabet: &Alphabet) -> usize {
    ((alphabet.classes.len() + 1) * alphabet.count()).div_ceil(8)
}

/// That table. All automata of a pattern share it.
pub fn members<'a>(arena: &'a Bump, alphabet: &Alphabet) -> &'a [u8] {
    // The first class holds every symbol, for the edges that accept.
    let symbols = alphabet.count();
    let members = arena.alloc_slice_fill_copy(member_bytes(alphabet), 0u8);
    let mut insert = |bit: usize| members[bit / 8] |= 1 << (bit % 8);
    (0..symbols).for_each(&mut insert);
    for (index, class) in alphabet.classes.iter().enumerate() {
        class.symbols.iter().for_each(|&symbol| insert((index + 1) * symbols + symbol as usize));
    }
    members
}

/// The tables of `pat`.
pub fn encode<'a>(
    arena: &'a Bump,
    pat: &Pat,
    alphabet: &Alphabet,
    members: &'a [u8],
) -> &'a Nfa<'a> {
    check(pat);
    let (symbols, mut contexts, mut pool) =
        (alphabet.count(), Contexts::new(alphabet), action_pool());
    let mut actions = vec![None; pat.ops.lists().len()];
    let column = |value: &mut dyn FnMut(&Edge) -> u32| {
        ints(arena, &pat.edges.iter().map(value).collect::<Vec<_>>())
    };
    let guard_column = column(&mut |edge| contexts.add(edge.guard));
    let action_column = column(&mut |edge| {
        *actions[edge.ops.0 as usize].get_or_insert_with(|| pool.add(action(pat.ops.get(edge.ops))))
    });
    arena.alloc(Nfa {
        first_edge: ints(arena, &pat.first_edge),
        targets: column(&mut |edge| pat.target(edge).map_or(0, |target| target.state)),
        classes: column(&mut |edge| {
            pat.target(edge).map_or(0, |target| (target.class.0 + 1) * symbols as u32)
        }),
        guards: guard_column,
        lowest: column(&mut |edge| edge.lowest),
        forks: column(&mut |edge| edge.fork),
        action_at: action_column,
        members,
        contexts: contexts.bytes(arena),
        actions: arena.alloc_slice_copy(&pool.bytes),
        states: pat.states(),
        threads: pat.most_threads(alphabet),
        slots: pat.slots(),
        anchored: pat.starts_anchored(alphabet),
    })
}

/// Panics unless the matcher can run `pat`.
pub(super) fn check(pat: &Pat) {
    for position in &pat.positions {
        let state = position.state as usize;
        assert!(0 < state && state < pat.states(), "no edge enters the start, which means accept");
    }
    for state in 0..pat.states() as u32 {
        for pair in pat.edges_of(state).windows(2) {
            assert!(pair[0].lowest >= pair[1].lowest, "the heights of a state's edges never rise");
        }
    }
    // A thread's slots are written in place, so none may be read.
    pat.ops.check(pat.slots(), 0);
}
