//! NFAThompson (Navarro and Raffinot, 5.3.1): a list of the active states, rebuilt for each byte.

use super::thompson::Thompson;

/// A search in time `O(mn)` and space `O(m)`.
pub struct NfaThompson {
    states: Vec<State>,
}

enum State {
    /// Whether each byte leads to the next state.
    Letters(Box<[bool; 256]>),
    Epsilons(Vec<usize>),
}

impl NfaThompson {
    /// Prepares to search with `nfa`.
    pub fn new(nfa: &Thompson) -> Self {
        let states = nfa.states.iter().map(|state| match &state.letters {
            Some(class) => {
                State::Letters(std::array::from_fn(|byte| class.contains(byte as u32)).into())
            }
            None => State::Epsilons(state.epsilons.clone()),
        });
        Self { states: states.collect() }
    }

    /// Reports each offset at which some match ends, in ascending order.
    pub fn search(&self, text: &[u8], mut report: impl FnMut(usize)) {
        // The offset at which each state was last active, so that no set needs clearing.
        let mut active_at = vec![usize::MAX; self.states.len()];
        let (mut pending, mut readers) = (Vec::new(), Vec::new());
        for at in 0..=text.len() {
            pending.push(0);
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut active_at[state], at) != at {
                    match &self.states[state] {
                        State::Letters(letters) => readers.push((letters, state + 1)),
                        State::Epsilons(targets) => targets.iter().for_each(|&t| pending.push(t)),
                    }
                }
            }
            if active_at.last() == Some(&at) {
                report(at);
            }
            if let Some(&byte) = text.get(at) {
                let moved = readers.drain(..).filter(|(letters, _)| letters[usize::from(byte)]);
                pending.extend(moved.map(|(_, next)| next));
            }
        }
    }
}
