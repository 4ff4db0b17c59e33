//! DFAs with a full row of transitions for each state: one look-up a character.

use super::lanes::{self, Entry, Place, Transitions};
use super::{Leftmost, Outcome, Unanchored, keep_looking_to, next_look};
use crate::format::alphabet::{Alphabet, Encoding};
use crate::format::{Ints, action, read, set, slot};
use crate::simd::inline::ahead;
use crate::simd::seek::skip_set;
use crate::simd::utf8::ASCII;
use crate::tuning::SHORTEST_LANE;

/// A plain or tagged DFA.
///
/// A state is the index of its row. An entry below [`Self::special`] is the next state and
/// nothing more. Any other is `special + (next << 1 | accepts)`, and may have an action.
/// State 0 is dead, and is always reached through a special entry.
#[derive(Clone, Copy, Debug)]
pub struct Dense<'a> {
    /// The entries, two or four bytes each.
    pub next: Ints<'a>,
    /// The least special entry.
    pub special: usize,
    /// The first state, by the kind of the character behind; or just one, if that makes no difference.
    pub starts: Ints<'a>,
    /// In an unanchored DFA, the live states below this have no anchored search under way.
    pub idle_below: usize,
    /// For each entry, where its action starts in `actions`.
    pub action_at: Ints<'a>,
    /// The actions.
    pub actions: &'a [u8],
}

impl Entry for [u8; 2] {
    #[inline(always)]
    fn value(&self) -> usize {
        u16::from_le_bytes(*self).into()
    }
}

impl Dense<'_> {
    #[inline(always)]
    fn start(&self, behind: impl FnOnce() -> u8) -> usize {
        let is_one = self.starts.bytes.len() <= usize::from(self.starts.width);
        self.starts.get(if is_one { 0 } else { usize::from(behind()) })
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> usize {
        match self.next.width {
            2 => read::<2>(self.next.bytes, index),
            _ => read::<4>(self.next.bytes, index),
        }
    }

    /// Finds the match that starts at `at`. With `earliest`, stops at the first sign of one.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn anchored(
        &self,
        alphabet: &Alphabet<'_>,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
        registers: &mut [usize],
    ) -> Outcome {
        let mut state = self.start(|| alphabet.kind_before(haystack, at));
        let mut matched = false;
        loop {
            let (symbol, width) = alphabet.read(haystack, at);
            let index = state + symbol;
            state = self.entry(index);
            if state >= self.special {
                state -= self.special;
                if self.action_at.width != 0 {
                    action::apply(self.actions, self.action_at.get(index), at, registers);
                }
                if state & 1 != 0 {
                    matched = true;
                    set(registers, slot::END, at);
                }
                state >>= 1;
                if state == 0 || (earliest && matched) {
                    return Outcome { matched, stop: at };
                }
            }
            at += width;
        }
    }

    /// Reads backwards from `at`, but not past `floor`. Gives the least offset at which this
    /// reversed DFA accepts, and the offset at which it stopped.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn backward(
        &self,
        alphabet: &Alphabet<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
    ) -> (Option<usize>, usize) {
        let mut state = self.start(|| alphabet.kind(alphabet.read(haystack, at).0));
        let mut start = None;
        loop {
            let (symbol, mut width) = alphabet.read_back(haystack, at);
            let entry = self.entry(state + symbol);
            if entry < self.special {
                state = entry;
            } else if entry == self.special + (state << 1 | 1) {
                (at, width) = self.back_over_loop(alphabet, haystack, floor, at, state);
                start = Some(at);
            } else {
                if (entry - self.special) & 1 != 0 {
                    start = Some(at);
                }
                state = (entry - self.special) >> 1;
            }
            if state == 0 || at <= floor {
                return (start, at);
            }
            at -= width;
        }
    }

    /// Gives the least offset down to which `state` accepts and stays, as it does at `at`, and the
    /// width of the character before that. No look-up here waits for the last.
    #[inline(always)]
    fn back_over_loop(
        &self,
        alphabet: &Alphabet<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
        state: usize,
    ) -> (usize, usize) {
        let mut width = alphabet.read_back(haystack, at).1;
        while at > floor {
            let (symbol, next_width) = alphabet.read_back(haystack, at - width);
            if self.entry(state + symbol) != self.special + (state << 1 | 1) {
                break;
            }
            (at, width) = (at - width, next_width);
        }
        (at, width)
    }

    /// Follows the transitions that are only a state, over characters of one byte. Entries have two.
    #[inline(never)]
    fn pass(&self, alphabet: &Alphabet<'_>, haystack: &[u8], mut place: Place) -> Place {
        let entries = self.next.bytes.as_chunks::<2>().0;
        let by_bytes = Transitions { entries, columns: alphabet.bytes, special: self.special };
        if alphabet.encoding == Encoding::Bytes {
            return lanes::run(&by_bytes, haystack, place);
        }
        // It looks ever further for the end of ASCII, so that it reads little past a special entry.
        let mut stride = 4 * SHORTEST_LANE;
        loop {
            let limit = place.1.saturating_add(stride);
            let end = skip_set(haystack.get(..limit).unwrap_or(haystack), place.1, ASCII);
            place = lanes::run(&by_bytes, haystack.get(..end).unwrap_or(haystack), place);
            if place.1 < limit {
                return place;
            }
            stride = stride.saturating_mul(2);
        }
    }

    /// Runs this unanchored DFA to the end of the leftmost match, and `reversed` to its start.
    /// Also gives the offset at which the forward reading stopped.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn leftmost(
        &self,
        reversed: &Dense<'_>,
        alphabet: &Alphabet<'_>,
        haystack: &[u8],
        unanchored: Unanchored,
    ) -> (Leftmost, usize) {
        let mut at = unanchored.from;
        let mut state = self.start(|| alphabet.kind_before(haystack, at));
        let mut end = None;
        let mut looks_to = 0;
        while state != 0 {
            if at > unanchored.pause && state < self.idle_below {
                return (Leftmost::Later, at);
            }
            let is_single_byte = |bytes: &[u8; 8]| alphabet.is_whole(0x80) || bytes.is_ascii();
            if lanes::PAY
                && self.next.width == 2
                && end.is_none()
                && at >= looks_to
                && ahead(haystack, at).is_some_and(is_single_byte)
            {
                let limit = next_look(unanchored.from, unanchored.pause, at);
                (state, at) =
                    self.pass(alphabet, haystack.get(..limit).unwrap_or(haystack), (state, at));
                if at == limit {
                    looks_to = keep_looking_to(unanchored.from, at);
                    continue;
                }
            }
            let (symbol, width) = alphabet.read(haystack, at);
            state = self.entry(state + symbol);
            if state >= self.special {
                state -= self.special;
                if state & 1 != 0 {
                    if unanchored.earliest {
                        return (Leftmost::Present, at);
                    }
                    end = Some(at);
                }
                state >>= 1;
            }
            at += width;
        }
        let Some(end) = end else { return (Leftmost::Absent, at) };
        let start = reversed.backward(alphabet, haystack, unanchored.from, end).0;
        (start.map_or(Leftmost::Absent, |start| Leftmost::Spans(start, end)), at)
    }
}
