//! What the engines assume of an automaton, in whatever form it is stored.

use crate::alphabet::Alphabet;
use crate::dfa::Dfa;
use crate::ops::{OpTable, Source};
use crate::pat::Pat;

/// Panics unless direct code can run `dfa`.
pub fn dfa(dfa: &Dfa, alphabet: &Alphabet) {
    let states = dfa.states.len();
    assert!(dfa.starts.iter().flatten().all(|start| (start.0 as usize) < states), "starts exist");
    for state in &dfa.states {
        let mut least = 0;
        for &(symbol, step) in &state.steps {
            assert!(least <= symbol && symbol <= alphabet.end, "symbols exist, and are in order");
            least = symbol + 1;
            if let Some(next) = step.next {
                assert!((next.0 as usize) < states, "each step leads to a state");
                // The edge has no width, so an engine that went on would never stop.
                assert!(
                    symbol != alphabet.end || state.asks.is_some(),
                    "no step leads on from the haystack's edge"
                );
            }
        }
    }
    operations(&dfa.ops, dfa.registers, dfa.registers);
}

/// The same for an interpreter, which cannot ask questions.
pub fn table(dfa: &Dfa, alphabet: &Alphabet) {
    assert!(!dfa.asks(), "only code asks questions");
    self::dfa(dfa, alphabet);
}

/// Panics unless the matcher can run `pat`.
pub fn pat(pat: &Pat) {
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
    operations(&pat.ops, pat.slots(), 0);
}

fn operations(table: &OpTable, written: usize, read: usize) {
    for &(destination, source) in table.lists().iter().flatten() {
        assert!((destination as usize) < written, "each register that is written exists");
        if let Source::Register(register) = source {
            assert!((register as usize) < read, "each register that is read exists");
        }
    }
}
