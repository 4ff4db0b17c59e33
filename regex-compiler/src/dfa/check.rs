//! What the engines assume of a DFA, in whatever form it is stored.

use crate::alphabet::Alphabet;
use crate::dfa::Dfa;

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
                    symbol != alphabet.end || state.look_around.is_some(),
                    "no step leads on from the haystack's edge"
                );
            }
        }
    }
    dfa.ops.check(dfa.registers, dfa.registers);
}

/// The same for an interpreter, which cannot evaluate look-arounds.
pub fn table(dfa: &Dfa, alphabet: &Alphabet) {
    assert!(!dfa.has_look_around(), "only code evaluates look-arounds");
    self::dfa(dfa, alphabet);
}
