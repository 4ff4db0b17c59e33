//! RegularBNDM (Navarro and Raffinot, 5.5.3), on Thompson's automaton.
//!
//! A window as long as the shortest match is read backwards for as long as what was read is a
//! factor of some match. The window then moves to the last prefix seen. One that is read whole is
//! itself a prefix, and is checked by reading forwards.

use super::thompson::Thompson;

/// The most states: a set of them is one integer.
const MOST_STATES: usize = u128::BITS as usize;

/// The tables of a search.
pub struct RegularBndm {
    /// `lmin`, the length of the shortest match.
    window: usize,
    final_state: u128,
    /// `B`: for each byte, the states that it enters.
    entered: Vec<u128>,
    /// For each state, those that `ε`-transitions reach from it.
    after: Vec<u128>,
    /// For each state, those from which `ε`-transitions reach it.
    before: Vec<u128>,
}

fn mask(states: impl IntoIterator<Item = usize>) -> u128 {
    states.into_iter().fold(0, |mask, state| mask | 1 << state)
}

/// The union of the rows of `table` for `states`.
fn union(table: &[u128], mut states: u128) -> u128 {
    let mut all = 0;
    while states != 0 {
        all |= table[states.trailing_zeros() as usize];
        states &= states - 1;
    }
    all
}

impl RegularBndm {
    /// Returns `None` if `nfa` has more than 128 states, or matches the empty word or nothing.
    pub fn new(nfa: &Thompson) -> Option<Self> {
        let count = Some(nfa.state_count()).filter(|&count| count <= MOST_STATES)?;
        let entered: Vec<_> = (0..=255).map(|byte| mask(nfa.entered_by(byte))).collect();
        let after: Vec<_> = (0..count).map(|state| mask(nfa.closure(state))).collect();
        let reaching = |to: usize| mask((0..count).filter(|&from| after[from] >> to & 1 != 0));
        let before = (0..count).map(reaching).collect();

        let (final_state, any_byte) = (1 << (count - 1), entered.iter().fold(0, |a, b| a | b));
        let step = |states: &u128| Some(union(&after, states << 1 & any_byte));
        let mut by_length = std::iter::successors(Some(after[0]), step).take(count);
        let window = by_length.position(|states| states & final_state != 0)?;
        (window > 0).then_some(Self { window, final_state, entered, after, before })
    }

    /// Reports each offset at which some match starts, in ascending order.
    pub fn search(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let mut at = 0;
        while let Some(window) = text.get(at..at + self.window) {
            let (mut live, mut shift) = (u128::MAX, self.window);
            for (index, &byte) in window.iter().enumerate().rev() {
                live = union(&self.before, (live & self.entered[usize::from(byte)]) >> 1);
                let is_prefix = live & 1 != 0;
                match index {
                    _ if live == 0 => break,
                    0 if is_prefix && self.matches_at_start(&text[at..]) => report(at),
                    1.. if is_prefix => shift = index,
                    _ => {}
                }
            }
            at += shift;
        }
    }

    fn matches_at_start(&self, text: &[u8]) -> bool {
        let live = text.iter().scan(self.after[0], |live, &byte| {
            *live = union(&self.after, *live << 1 & self.entered[usize::from(byte)]);
            (*live != 0).then_some(*live)
        });
        live.into_iter().any(|live| live & self.final_state != 0)
    }
}
