//! The bit-parallel Glushkov automaton, forwards and backwards, over any number of words.
//!
//! Bit `p` of a state says that position `p` read the last character. Most edges lead to the next
//! position or the same one, and take a shift or a mask. The rest are *rules*: if any source is
//! live and the guard holds, all targets follow. Swapping sources and targets reverses a rule, so
//! one table serves both directions.

use super::{Leftmost, Outcome, Unanchored};
use crate::format::alphabet::{Alphabet, Symbol};
use crate::format::{set, slot};

/// The tables: little-endian 64-bit words, in sets of `words`. A guard is one word, with bit
/// `MOST_KINDS * previous kind + next kind` set where it holds.
#[derive(Clone, Copy, Debug)]
pub struct Bits<'a> {
    /// Words in a set of positions.
    pub words: usize,
    /// For each symbol, the positions that read it.
    pub masks: &'a [u8],
    /// The positions that lead to the next.
    pub shifts: &'a [u8],
    /// The positions that lead to themselves.
    pub loops: &'a [u8],
    /// Guard, sources and targets of each rule.
    pub rules: &'a [u8],
    /// Guard and positions of each way to begin.
    pub first: &'a [u8],
    /// Guard and positions of each way to end.
    pub last: &'a [u8],
    /// The guard under which the empty string matches.
    pub empty: u64,
}

/// The most kinds whose contexts fit a word.
pub const MOST_KINDS: usize = 8;
/// Sets of positions that a simulation keeps.
pub const WORKING_SETS: usize = 2;

type Words = [[u8; 8]];

#[inline(always)]
fn words(bytes: &[u8]) -> &Words {
    bytes.as_chunks().0
}

#[inline(always)]
fn word(words: &Words, index: usize) -> u64 {
    words.get(index).map_or(0, |&bytes| u64::from_le_bytes(bytes))
}

#[inline(always)]
fn context(previous: u8, next: u8) -> u64 {
    1u64.wrapping_shl(u32::from(previous) * MOST_KINDS as u32 + u32::from(next))
}

/// The automaton at work in one direction. Forwards, `live` holds the positions that read the
/// character behind; backwards, those that read the character ahead.
struct Simulation<'r, const FORWARD: bool> {
    bits: &'r Bits<'r>,
    live: &'r mut [u64],
    next: &'r mut [u64],
}

impl<'r, const FORWARD: bool> Simulation<'r, FORWARD> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(bits: &'r Bits<'r>, memory: &'r mut [u64]) -> Self {
        debug_assert!(memory.len() >= WORKING_SETS * bits.words);
        memory.fill(0);
        let (live, next) = memory.split_at_mut_checked(bits.words).unwrap_or_default();
        Self { bits, live, next: next.get_mut(..bits.words).unwrap_or_default() }
    }

    /// Calls `visit` on each record of `sets` sets whose guard holds.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn records(
        width: usize,
        table: &[u8],
        sets: usize,
        context: u64,
        mut visit: impl FnMut(&Words),
    ) {
        let mut rest = words(table);
        while let Some((record, tail)) = rest.split_at_checked(1 + sets * width) {
            if word(record, 0) & context != 0 {
                visit(record);
            }
            rest = tail;
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn meets(live: &[u64], record: &Words, at: usize) -> bool {
        live.iter().enumerate().fold(0, |any, (i, live)| any | (live & word(record, at + i))) != 0
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn add(next: &mut [u64], record: &Words, at: usize, wanted: bool) {
        let all = u64::from(wanted).wrapping_neg();
        next.iter_mut().enumerate().for_each(|(i, next)| *next |= word(record, at + i) & all);
    }

    /// Whether a match can stop here. With `beginning`, one may also begin here.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn accepts(&self, context: u64, beginning: bool) -> bool {
        let table = if FORWARD { self.bits.last } else { self.bits.first };
        let mut found = beginning && self.bits.empty & context != 0;
        Self::records(self.bits.words, table, 1, context, |record| {
            found |= Self::meets(self.live, record, 1);
        });
        found
    }

    /// Reads `symbol`, and tells whether any position is live.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn step(&mut self, context: u64, symbol: Symbol, beginning: bool) -> bool {
        let Self { bits, live, next } = self;
        let (shifts, loops, width) = (words(bits.shifts), words(bits.loops), bits.words);
        let at = |i: usize| live.get(i).copied().unwrap_or(0);
        for (i, next) in next.iter_mut().enumerate() {
            let below = i.wrapping_sub(1);
            let shifted = if FORWARD {
                (at(i) & word(shifts, i)) << 1 | (at(below) & word(shifts, below)) >> 63
            } else {
                (at(i) >> 1 | at(i + 1) << 63) & word(shifts, i)
            };
            *next = shifted | (at(i) & word(loops, i));
        }
        let (sources, targets) = if FORWARD { (1, 1 + width) } else { (1 + width, 1) };
        Self::records(width, bits.rules, 2, context, |rule| {
            Self::add(next, rule, targets, Self::meets(live, rule, sources));
        });
        if beginning {
            let table = if FORWARD { bits.first } else { bits.last };
            Self::records(width, table, 1, context, |record| Self::add(next, record, 1, true));
        }
        let mut any = 0;
        for (i, (live, next)) in live.iter_mut().zip(next.iter()).enumerate() {
            *live = next & word(words(bits.masks), symbol * width + i);
            any |= *live;
        }
        any != 0
    }
}

impl Bits<'_> {
    /// Finds the longest match that starts at `at`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn anchored(
        &self,
        alphabet: &Alphabet<'_>,
        memory: &mut [u64],
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
        slots: &mut [usize],
    ) -> Outcome {
        let mut simulation = Simulation::<true>::new(self, memory);
        let (mut behind, mut beginning, mut matched) =
            (alphabet.kind_before(haystack, at), true, false);
        loop {
            let (symbol, width) = alphabet.read(haystack, at);
            let ahead = alphabet.kind(symbol);
            if simulation.accepts(context(behind, ahead), beginning) {
                matched = true;
                set(slots, slot::END, at);
            }
            if (matched && earliest) || !simulation.step(context(behind, ahead), symbol, beginning)
            {
                return Outcome { matched, stop: at };
            }
            (behind, beginning, at) = (ahead, false, at + width);
        }
    }

    /// Finds the start of the leftmost match, and the offset at which reading stopped.
    ///
    /// The match that ends first need not start first. So the anchored searches under way at the
    /// first end are all run out, and the backward reading begins at each offset where one of them
    /// may end.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn leftmost(
        &self,
        alphabet: &Alphabet<'_>,
        memory: &mut [u64],
        haystack: &[u8],
        unanchored: Unanchored,
    ) -> (Leftmost, usize) {
        let mut simulation = Simulation::<true>::new(self, memory);
        let (mut at, mut behind) =
            (unanchored.from, alphabet.kind_before(haystack, unanchored.from));
        let mut ends: Option<(usize, usize)> = None;
        loop {
            let (symbol, width) = alphabet.read(haystack, at);
            let (ahead, beginning) = (alphabet.kind(symbol), ends.is_none());
            if simulation.accepts(context(behind, ahead), beginning) {
                if unanchored.earliest {
                    return (Leftmost::Present, at);
                }
                ends = Some((ends.map_or(at, |(first, _)| first), at));
            }
            let live = simulation.step(context(behind, ahead), symbol, beginning);
            (behind, at) = (ahead, at + width);
            match ends {
                Some(ends) if !live => {
                    return (
                        self.earliest_start(alphabet, memory, haystack, unanchored.from, ends),
                        at,
                    );
                }
                None if width == 0 => return (Leftmost::Absent, at),
                None if at > unanchored.pause && !live => return (Leftmost::Later, at),
                _ => {}
            }
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn earliest_start(
        &self,
        alphabet: &Alphabet<'_>,
        memory: &mut [u64],
        haystack: &[u8],
        floor: usize,
        (first_end, mut at): (usize, usize),
    ) -> Leftmost {
        let mut simulation = Simulation::<false>::new(self, memory);
        let mut ahead = alphabet.kind(alphabet.read(haystack, at).0);
        let mut start = Leftmost::Absent;
        loop {
            let (symbol, width) = alphabet.read_back(haystack, at);
            let (behind, beginning) = (alphabet.kind(symbol), at >= first_end);
            if simulation.accepts(context(behind, ahead), beginning) {
                start = Leftmost::StartsAt(at);
            }
            if at <= floor
                || !(simulation.step(context(behind, ahead), symbol, beginning) || beginning)
            {
                return start;
            }
            (ahead, at) = (behind, at - width);
        }
    }
}
