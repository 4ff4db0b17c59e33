//! The lazy DFA: determinises a position automaton as it reads. This file finds spans.
//!
//! It needs no tables but the automaton's, so it serves patterns whose DFA is too large to build.
//! Its states live in a [`cache`] of fixed size, with no heap. As in RE2, a forward reading finds the
//! end of the leftmost match, and a backward one from there finds its start.
//!
//! A character costs one look-up where the cache has its transition, and otherwise a step of the
//! automaton on a set of states. So a search is linear however often the cache is cleared.

pub mod cache;
mod determinize;
pub(crate) mod groups;
mod hints;

use self::cache::{ACCEPTS, Cache, DEAD, LOOK_AROUND, Table, UNKNOWN, Word};
use self::determinize::{Known, Mode};
use self::groups::Simulation;
pub use self::hints::Rank;
use super::lanes::{self, Place};
use super::look_around::Answers;
use super::nfa::Nfa;
use super::nfa::search::{Bounds, Text};
use super::{Leftmost, keep_looking_to, next_look};
use crate::format::alphabet::Symbol;
use crate::tuning::{MOST_BACKWARD_CLEARS, STACK_CACHE_ENTRIES};

/// The most look-arounds that its pattern may have.
pub const MOST_LOOK_AROUNDS: usize = u64::BITS as usize;

/// A lazy DFA.
#[derive(Clone, Copy, Debug)]
pub struct Lazy<'a> {
    /// What it determinises. Only the targets, classes and guards of the edges are read.
    pub nfa: &'a Nfa<'a>,
    /// Of the matches at one start, that by the earliest edges wins, and not the longest.
    pub first_wins: bool,
    /// Its guards are in the form that a pattern with look-arounds has.
    pub has_look_arounds: bool,
    /// With a static cache, it is likely to be quicker than the backtracker's interpreter.
    pub is_preferred: bool,
    /// How many kinds the alphabet has.
    pub kinds: usize,
    /// Where its states are kept from one search to the next.
    pub cache: Cache<'a>,
}

impl Lazy<'_> {
    /// Whether its states outlive a search. If not, it is slow to get going.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn has_static_cache(&self) -> bool {
        cache::CAN_BE_SHARED && !matches!(self.cache, Cache::None)
    }

    /// What there is to know of the leftmost match within `bounds`, and the offset at which reading
    /// stopped. `None` if its states do not fit the cache.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn find(&self, text: &Text<'_>, bounds: &Bounds) -> Option<(Leftmost, usize)> {
        let find = |answers: Answers<'_>| {
            self.find_in(self.cache.words(), text, answers, bounds)
                .or_else(|| self.find_on_stack(text, answers, bounds))
        };
        match text.look_arounds {
            Some(look_arounds) if look_arounds.remembers => Answers::NONE.with_new_cache(find),
            _ => find(Answers::NONE),
        }
    }

    /// Whether a match starts at `from` or later. `None` if the static cache cannot serve. This has none
    /// of the set-up of [`Self::find`], which would weigh on a short line.
    #[inline(never)]
    pub fn is_match(&self, text: &Text<'_>, from: usize) -> Option<bool> {
        if self.rank() == Rank::Last {
            self.count_down(text.haystack.len() - from);
            return None;
        }
        let mut search = Search::new(self, self.cache.words(), text, Answers::NONE)?;
        let found = search.find(&Bounds { earliest: true, ..Bounds::from(from) })?.0;
        search.table.is_current().then_some(found == Leftmost::Present)
    }

    /// For when there is no shared cache, or another thread is in the way.
    #[inline(never)]
    fn find_on_stack(
        &self,
        text: &Text<'_>,
        answers: Answers<'_>,
        bounds: &Bounds,
    ) -> Option<(Leftmost, usize)> {
        self.find_in(&[const { Word::zero() }; STACK_CACHE_ENTRIES], text, answers, bounds)
    }

    #[inline(never)]
    fn find_in(
        &self,
        words: &[Word],
        text: &Text<'_>,
        answers: Answers<'_>,
        bounds: &Bounds,
    ) -> Option<(Leftmost, usize)> {
        debug_assert!(bounds.from <= text.haystack.len());
        let mut search = Search::new(self, words, text, answers)?;
        let found = search.find(bounds)?;
        search.table.is_current().then_some(found)
    }
}

/// One search. Any method gives `None` if the cache cannot serve.
struct Search<'s> {
    lazy: &'s Lazy<'s>,
    text: &'s Text<'s>,
    answers: Answers<'s>,
    table: Table<'s>,
    /// The furthest offset that a look-around has read.
    reach: usize,
    /// How often it has cleared the cache.
    clears: usize,
    /// In a search for groups, what works out its transitions.
    simulation: Option<&'s dyn Simulation>,
}

impl<'s> Search<'s> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(
        lazy: &'s Lazy<'s>,
        words: &'s [Word],
        text: &'s Text<'s>,
        answers: Answers<'s>,
    ) -> Option<Self> {
        let table = Table::open(words)?;
        Some(Self { lazy, text, answers, table, reach: 0, clears: 0, simulation: None })
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn find(&mut self, bounds: &Bounds) -> Option<(Leftmost, usize)> {
        let (Text { haystack, alphabet, .. }, mut at) = (*self.text, bounds.from);
        let anchored = bounds.anchored || self.lazy.nfa.anchored;
        let mode = Mode::forward(bounds.earliest, anchored);
        let (mut state, mut end) = (self.start(mode, alphabet.kind_before(haystack, at))?, None);
        let mut looks_to = 0;
        loop {
            if at > bounds.pause && self.table.is_idle(state) {
                return Some((Leftmost::Later, at));
            }
            if alphabet.has_byte_columns() && at >= looks_to {
                let limit = next_look(bounds.from, bounds.pause, at);
                (state, at) = self.pass(limit, (state, at));
                if at >= limit {
                    // The limit may lie inside a character, whose lead byte has made the transition.
                    at = alphabet.encoding.round_up(haystack, at);
                    looks_to = keep_looking_to(bounds.from, at);
                    continue;
                }
            }
            let (symbol, width) = alphabet.read(haystack, at);
            let entry = self.transition(state, symbol, at)?;
            if entry & ACCEPTS != 0 {
                end = Some(at);
            }
            if entry & DEAD != 0 || width == 0 {
                break;
            }
            (state, at) = ((entry & !ACCEPTS) as usize, at + width);
        }
        let found = match end {
            None => Leftmost::Absent,
            Some(_) if bounds.earliest => Leftmost::Present,
            Some(end) if anchored => Leftmost::Spans(bounds.from, end),
            Some(end) => Leftmost::Spans(self.start_of(bounds.from, end)?, end),
        };
        Some((found, at.max(self.reach)))
    }

    /// Follows the transitions that are known and do nothing else, and gives the state and offset
    /// after them. It starts no character past `limit`.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn pass(&self, limit: usize, mut place: Place) -> Place {
        let Text { haystack, alphabet, .. } = *self.text;
        let (by_bytes, within) =
            (self.table.by_bytes(alphabet), haystack.get(..limit).unwrap_or(haystack));
        loop {
            let (mut state, mut at) = lanes::run(&by_bytes, within, place);
            let stop = at;
            while let Some(&lead) = within.get(at).filter(|&&byte| !alphabet.is_whole(byte)) {
                let (symbol, width) = alphabet.read_multi_byte(haystack, at, lead);
                match self.table.get(state + symbol) {
                    entry @ ..DEAD => (state, at) = (entry as usize, at + width),
                    _ => return (state, at),
                }
            }
            place = (state, at);
            if at == stop {
                return place;
            }
        }
    }

    /// The least start from `floor` on of a match that ends at `at`.
    #[inline(never)]
    fn start_of(&mut self, floor: usize, mut at: usize) -> Option<usize> {
        let (Text { haystack, alphabet, .. }, mut start) = (*self.text, None);
        self.clears = 0;
        let mut state = self.start(Mode::Backward, alphabet.kind(alphabet.read(haystack, at).0))?;
        // A new state costs a pass over all edges, so this gives up where the cache is of no help.
        while self.clears <= MOST_BACKWARD_CLEARS {
            let (symbol, width) = alphabet.read_back(haystack, at);
            let entry = self.transition(state, symbol, at)?;
            if entry & ACCEPTS != 0 {
                start = Some(at);
            }
            if entry & DEAD != 0 || at <= floor {
                return start;
            }
            (state, at) = ((entry & !ACCEPTS) as usize, at - width);
        }
        None
    }

    /// The transition of `state` on `symbol`, which lies beside `at`: a state, with flags.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn transition(&mut self, state: usize, symbol: Symbol, at: usize) -> Option<u32> {
        match self.table.get(state.wrapping_add(symbol)) {
            entry @ ..LOOK_AROUND => Some(entry),
            _ => self.resolve(state, symbol, at),
        }
    }

    /// The same where it depends on look-arounds, or is not in the cache yet.
    #[inline(never)]
    fn resolve(&mut self, mut state: usize, symbol: Symbol, at: usize) -> Option<u32> {
        let (mut place, mut known) = (state.wrapping_add(symbol), Known::default());
        let clears = self.clears;
        loop {
            match self.table.get(place) {
                entry @ ..LOOK_AROUND => return Some(entry),
                UNKNOWN => {
                    let is_static = self.table.is_in(self.lazy.cache.words());
                    if is_static {
                        self.lazy.note_miss();
                    }
                    let mut writer = self.table.lock(self.lazy, self.text.alphabet)?;
                    match writer.transition(state, symbol, known, self.simulation) {
                        Some(entry) => writer.publish(place, entry),
                        None if self.clears > clears => return None,
                        None => {
                            if is_static {
                                self.lazy.note_clearing();
                            }
                            state = writer.clear_but_for(state)?;
                            (place, known) = (state + symbol, Known::default());
                            self.clears += 1;
                        }
                    }
                }
                entry => {
                    let node = (entry - LOOK_AROUND) as usize;
                    let number = self.table.get(node) as usize;
                    let Text { look_arounds, haystack, .. } = self.text;
                    let result = (*look_arounds)?.evaluate_with(self.answers, number, haystack, at);
                    self.reach = self.reach.max(result.stop);
                    known = known.with(number, result.matched)?;
                    place = node + 1 + usize::from(result.matched);
                }
            }
        }
    }

    /// The first state in `mode`, beside a character of this `kind`.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn start(&mut self, mode: Mode, kind: u8) -> Option<usize> {
        match self.table.start(mode.header(kind)) {
            0 => self.add_start(mode, kind),
            state => Some(state),
        }
    }

    #[cold]
    #[inline(never)]
    fn add_start(&mut self, mode: Mode, kind: u8) -> Option<usize> {
        let mut writer = self.table.lock(self.lazy, self.text.alphabet)?;
        writer.start(mode, kind).or_else(|| {
            writer.clear(|_| ());
            writer.start(mode, kind)
        })
    }
}
