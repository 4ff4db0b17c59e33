//! Finds the exits from a self-loop that can be seen to lead back to it.
//!
//! In `.* \{`, every space leaves the loop, and nearly all are false alarms. Follow two readings from
//! just after the space: the real one, and one that stayed in the loop. If they do the same until
//! they meet, the space made no difference. The bytes that keep them apart at some distance are
//! then the only ones that make the exit real, and the loop can test for both at once.

use std::collections::BTreeSet;

use crate::alphabet::{Alphabet, Symbol};
use crate::byte_set::ByteSet;
use crate::dfa::{Dfa, StateId, Step};
use crate::frequency::Frequencies;

/// The furthest that a loop looks ahead.
const MOST_DISTANCE: usize = 6;
/// The fewest bytes that a loop must stay on. In a loop on fewer, what is not confirmed mostly fails.
const LEAST_STAY: usize = 48;
/// The most ranges in a set, so that testing it stays cheap.
const MOST_RANGES: usize = 3;
/// The least share of the haystack's bytes that must be saved from leaving the loop.
const LEAST_GAIN: f64 = 0.004;

/// A byte of `doubtful` leaves the loop only if the byte `distance` after it is in `confirms`.
#[derive(Clone, Copy, Debug)]
pub struct Leap {
    /// The exits that are mostly false alarms.
    pub doubtful: ByteSet,
    /// How far ahead to look.
    pub distance: usize,
    /// The bytes there that can make an exit real.
    pub confirms: ByteSet,
}

fn step(dfa: &Dfa, state: StateId, symbol: Symbol) -> Option<Step> {
    let steps = &dfa.state(state).steps;
    steps.binary_search_by_key(&symbol, |step| step.0).ok().map(|index| steps[index].1)
}

/// The best leap for `state`, which stays on the bytes of `stay`.
pub fn find(
    dfa: &Dfa,
    alphabet: &Alphabet,
    text: &Frequencies,
    state: StateId,
    stay: ByteSet,
) -> Option<Leap> {
    if stay.len() < LEAST_STAY || (!stay).ranges().len() > 2 * MOST_RANGES {
        return None;
    }

    let mut best = (LEAST_GAIN, None);
    for (exit, symbols) in dfa.arms(state) {
        let Some(next) = exit.plain_target() else { continue };
        let doubtful = alphabet.narrow_bytes(&symbols);
        if next == state || doubtful.ranges().len() > MOST_RANGES {
            continue;
        }
        let mut pairs = BTreeSet::from([(next, state)]);
        for distance in 1..=MOST_DISTANCE {
            let (mut apart, mut further, mut alike) = (Vec::new(), BTreeSet::new(), true);
            for symbol in 0..alphabet.end {
                for &(real, stayed) in &pairs {
                    match (step(dfa, real, symbol), step(dfa, stayed, symbol)) {
                        (real, stayed) if real == stayed => continue,
                        (
                            Some(real @ Step { next: Some(a), .. }),
                            Some(stayed @ Step { next: Some(b), .. }),
                        ) if Step { next: stayed.next, ..real } == stayed
                            && symbol < alphabet.wide.start =>
                        {
                            further.insert((a, b));
                        }
                        _ => alike = false,
                    }
                    apart.push(symbol);
                }
            }
            let confirms = alphabet.any_bytes(&apart);
            let gain = text.of(doubtful) * (1.0 - text.of(confirms));
            // A nearer test also serves nearer the end of the haystack.
            if gain > 1.02 * best.0 && confirms.ranges().len() <= MOST_RANGES {
                best = (gain, Some(Leap { doubtful, distance, confirms }));
            }
            if !alike || further.is_empty() {
                break;
            }
            pairs = further;
        }
    }
    best.1
}
