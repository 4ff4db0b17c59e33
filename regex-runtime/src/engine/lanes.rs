//! Runs a DFA on several stretches of the haystack at once.
//!
//! Each step of a DFA waits for the look-up before it, and leaves the processor mostly idle. So later
//! *lanes* start early, from a guess: the state that the first is in. When the true state reaches a lane,
//! it and the guess both read on until they agree, and from there the lane's result holds. Most DFAs
//! agree within a few bytes. Where they never do, the lane is read again, in the time of one reading.

use crate::simd::seek::peek;
use crate::tuning::{FIRST_BYTES_ALONE, LONGEST_LANE, SHORTEST_LANE};

/// Whether lanes gain anything on this target. A small processor does one thing at a time.
pub(super) const PAY: bool = cfg!(target_pointer_width = "64");

/// An entry of a DFA's table.
pub(super) trait Entry {
    fn value(&self) -> usize;
}

/// The transitions of a DFA on bytes. A state is the index of its row.
pub(super) struct Transitions<'a, E> {
    pub entries: &'a [E],
    /// The column of each byte.
    pub columns: &'a [u8; 256],
    /// The least entry that is more than a state.
    pub special: usize,
}

impl<E: Entry> Transitions<'_, E> {
    /// The next state, unless the entry is special. The column is added to the address first, so that
    /// the load does not wait for an addition.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn next(&self, state: usize, byte: u8) -> Option<usize> {
        let entry = self.entries.get(self.columns[usize::from(byte)].into()..)?.get(state)?.value();
        (entry < self.special).then_some(entry)
    }

    /// The entry, in fewer instructions.
    #[inline(always)]
    fn entry(&self, state: usize, byte: u8) -> Option<usize> {
        self.entries.get(state.wrapping_add(self.columns[usize::from(byte)].into())).map(E::value)
    }
}

/// A state, and the offset that it has reached.
pub(super) type Place = (usize, usize);

/// Follows the transitions that are only a state, up to the end of `haystack`.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn run(dfa: &Transitions<'_, impl Entry>, haystack: &[u8], place: Place) -> Place {
    if !PAY {
        return one_lane(dfa, haystack, place, usize::MAX);
    }
    let end = place.1 + FIRST_BYTES_ALONE;
    match one_lane(dfa, haystack, place, end) {
        place if place.1 < end => place,
        place => in_blocks(dfa, haystack, place),
    }
}

#[inline(never)]
fn in_blocks(dfa: &Transitions<'_, impl Entry>, haystack: &[u8], mut place: Place) -> Place {
    loop {
        let rest = haystack.len() - place.1;
        let result = if rest >= 4 * SHORTEST_LANE {
            block::<4>(dfa, haystack, place, (rest / 4).min(LONGEST_LANE))
        } else if rest >= 2 * SHORTEST_LANE {
            block::<2>(dfa, haystack, place, rest / 2)
        } else {
            return one_lane(dfa, haystack, place, usize::MAX);
        };
        match result {
            Ok(after) => place = after,
            Err(stop) => return stop,
        }
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
fn one_lane(
    dfa: &Transitions<'_, impl Entry>,
    haystack: &[u8],
    (mut state, mut at): Place,
    end: usize,
) -> Place {
    let haystack = haystack.get(..end).unwrap_or(haystack);
    while let Some(next) = haystack.get(at).and_then(|&byte| dfa.next(state, byte)) {
        (state, at) = (next, at + 1);
    }
    (state, at)
}

/// Reads `N` lanes of this `length`. An error has the place of a special entry.
#[inline(always)]
fn block<const N: usize>(
    dfa: &Transitions<'_, impl Entry>,
    haystack: &[u8],
    (guess, first): Place,
    length: usize,
) -> Result<Place, Place> {
    let (states, read) =
        side_by_side::<N>(dfa, haystack.get(first..).unwrap_or_default(), guess, length);
    let mut place = (states[0], first + read);
    for (lane, &result) in (1..N).zip(&states[1..]) {
        let start = first + lane * length;
        let (mut state, mut at) = one_lane(dfa, haystack, place, start);
        let (mut guessed, end) = (guess, start + read);
        if at < start {
            return Err((state, at));
        }
        while state != guessed && at < end {
            let byte = peek(haystack, at);
            state = dfa.next(state, byte).ok_or((state, at))?;
            (guessed, at) = (dfa.entry(guessed, byte).unwrap_or(0), at + 1);
        }
        place = (if at < end { result } else { state }, end);
    }
    Ok(place)
}

/// The state of each lane of `text`, and the bytes that each has read when the first stops.
#[inline(always)]
fn side_by_side<const N: usize>(
    dfa: &Transitions<'_, impl Entry>,
    mut text: &[u8],
    guess: usize,
    length: usize,
) -> ([usize; N], usize) {
    let (mut lanes, mut states) = ([&[][..]; N], [guess; N]);
    for lane in &mut lanes {
        let Some(halves) = text.split_at_checked(length) else { return (states, 0) };
        (*lane, text) = halves;
    }
    for read in 0..length {
        let (mut next, mut greatest) = (states, 0);
        for (state, lane) in next.iter_mut().zip(&lanes) {
            let Some(entry) = dfa.entry(*state, lane[read]) else { return (states, read) };
            (*state, greatest) = (entry, entry.max(greatest));
        }
        if greatest >= dfa.special {
            return (states, read);
        }
        states = next;
    }
    (states, length)
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;

    /// Counts bytes modulo `count`, starts again at a zero, and stops at a two in the first state.
    fn counter(count: u16) -> std::vec::Vec<[u8; 2]> {
        let row = |state| [0, (state + 1) % count, if state == 0 { count } else { state }];
        (0..count).flat_map(row).map(|state| (3 * state).to_le_bytes()).collect()
    }

    #[test]
    fn lanes_end_where_one_does_whether_or_not_guesses_are_right() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3_000 {
            let (entries, zeros, twos) =
                (counter(rng.u16(2..6)), rng.u32(2..200), rng.u32(2..2_000));
            let length = rng.usize(..5 * LONGEST_LANE) >> rng.u8(..5);
            let byte =
                |_| if rng.u32(..zeros) == 0 { 0 } else { 1 + u8::from(rng.u32(..twos) == 0) };
            let haystack: std::vec::Vec<u8> = (0..length).map(byte).collect();
            let columns = &core::array::from_fn(|byte| byte as u8);
            let dfa = &Transitions { entries: &entries, columns, special: entries.len() };
            assert_eq!(in_blocks(dfa, &haystack, (0, 0)), one_lane(dfa, &haystack, (0, 0), length));
        }
    }
}
