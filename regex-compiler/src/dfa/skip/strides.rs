//! Finds the states of a dense table that can pass many bytes at once.

use regex_runtime::engine::dense::ENDLESS;

use crate::alphabet::Alphabet;
use crate::byte_set::ByteSet;
use crate::dfa::{Dfa, StateId, Step};

/// The fewest ASCII bytes that must be passed, so that strides are long.
const LEAST_BYTES: usize = 120;
/// The most ranges of bytes that stop a stride.
const MOST_STOPS: usize = 5;
/// A stride that can be no longer than this is not worth a branch.
const SHORT: u8 = 6;

/// The strides of one DFA.
pub struct Strides {
    /// The bytes that end any stride.
    pub stops: ByteSet,
    /// The states, so ordered that a stride leads through neighbours.
    pub order: Vec<usize>,
    /// The stride of each state.
    pub lengths: Vec<u8>,
}

/// The strides of `dfa`, if any state has one.
pub fn find(dfa: &Dfa, alphabet: &Alphabet) -> Option<Strides> {
    // The step that each state takes on most bytes, if it only moves on.
    let usual = |state: usize| {
        let steps = &dfa.states[state].steps;
        let bytes = |&(symbol, _): &(u32, Step)| {
            alphabet.narrow.get(symbol as usize).copied().unwrap_or_default()
        };
        let commonest = steps.iter().max_by_key(|step| bytes(step).len())?.1;
        let StateId(next) = commonest.plain_target()?;
        let all = steps
            .iter()
            .filter(|step| step.1 == commonest)
            .fold(ByteSet::EMPTY, |all, step| all | bytes(step));
        is_broad(all).then_some((all, next as usize))
    };
    if !alphabet.classes.iter().any(|class| is_broad(alphabet.narrow_bytes(&class.symbols))) {
        return None;
    }
    let mut passed = ByteSet::ALL;
    let mut next = vec![None; dfa.states.len()];
    for (state, next) in next.iter_mut().enumerate() {
        if let Some((bytes, target)) = usual(state).filter(|usual| is_broad(usual.0 & passed)) {
            (passed, *next) = (passed & bytes, Some(target));
        }
    }

    // States come in breadth-first order, so the longest path through each is met first.
    let (mut order, mut placed) = (Vec::new(), vec![false; next.len()]);
    for first in 0..next.len() {
        let path = std::iter::successors(Some(first), |&state| next[state]);
        order.extend(path.take_while(|&state| !std::mem::replace(&mut placed[state], true)));
    }
    let (mut lengths, mut ahead) = (vec![0; next.len()], 0u8);
    for (index, &state) in order.iter().enumerate().rev() {
        let leads_on = next[state].is_some() && next[state] == order.get(index + 1).copied();
        ahead = if leads_on { (ahead + 1).min(ENDLESS - 1) } else { 0 };
        lengths[state] = match ahead {
            _ if next[state] == Some(state) => ENDLESS,
            ..=SHORT => 0,
            _ => ahead,
        };
    }
    lengths.iter().any(|&length| length > 0).then_some(Strides { stops: !passed, order, lengths })
}

fn is_broad(bytes: ByteSet) -> bool {
    (bytes & !ByteSet::HIGH).len() >= LEAST_BYTES && (!bytes).ranges().len() <= MOST_STOPS
}
