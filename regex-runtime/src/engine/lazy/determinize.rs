//! Works out the states and transitions of a lazy DFA: the subset construction, one step at a time.
//!
//! A key starts with a header, which has the [`Mode`] and the kind of the character last read. Forwards,
//! the live states of the automaton follow, best first. Backwards, the guard of an edge cannot be
//! decided until the character before it is read, so the key has the source and the guard of each edge
//! that leads on to the match's end.

use core::ops::Range;

use super::MOST_LOOK_AROUNDS;
use super::cache::{ACCEPTS, DEAD, Writer};
use super::groups::Simulation;
use crate::engine::nfa::guards::{Evaluator, Plain, decide};
use crate::engine::nfa::{Input, Nfa};
use crate::format::alphabet::Symbol;
use crate::format::bit;

/// What a reading is for, and whether a match may still start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// For any match of the threads that are live. Their order does not matter.
    Any,
    /// The same, and a thread starts at each offset.
    AnyUnanchored,
    /// For the end of the best match of the threads that are live.
    Best,
    /// The same, and a thread starts at each offset until there is a match.
    BestUnanchored,
    /// For the least start.
    Backward,
    /// For the groups of a match; see [`groups`](super::groups).
    Groups,
}

impl Mode {
    const ALL: [Self; 6] = [
        Self::Any,
        Self::AnyUnanchored,
        Self::Best,
        Self::BestUnanchored,
        Self::Backward,
        Self::Groups,
    ];
    pub const COUNT: usize = Self::ALL.len();

    #[inline(always)]
    pub fn forward(earliest: bool, anchored: bool) -> Self {
        match (earliest, anchored) {
            (true, true) => Self::Any,
            (true, false) => Self::AnyUnanchored,
            (false, true) => Self::Best,
            (false, false) => Self::BestUnanchored,
        }
    }

    #[inline(always)]
    pub fn header(self, kind: u8) -> u32 {
        u32::from(kind) * Self::COUNT as u32 + self as u32
    }
}

/// In a key, marks the last of some threads that rank alike. Under POSIX those have one start.
const LAST_OF_RANK: u32 = 1 << 31;

/// The results of the look-arounds that have been evaluated at an offset, a bit for each.
#[derive(Clone, Copy, Default)]
pub(super) struct Known {
    evaluated: u64,
    results: u64,
}

impl Known {
    /// These, and one more. `None` if it cannot be new, which only a stale cache would ask.
    pub fn with(self, number: usize, matched: bool) -> Option<Self> {
        let mask = (number < MOST_LOOK_AROUNDS).then(|| 1 << number)?;
        let results = self.results | if matched { mask } else { 0 };
        (self.evaluated & mask == 0).then_some(Self { evaluated: self.evaluated | mask, results })
    }
}

/// Decides guards by what is known, and notes the first look-around that is not.
pub(super) struct Guards {
    has_look_arounds: bool,
    known: Known,
    pub missing: Option<usize>,
}

impl Evaluator for Guards {
    fn move_to(&mut self, _: usize) {}

    #[inline(always)]
    fn holds(&mut self, nfa: &Nfa<'_>, guard: usize, context: usize) -> bool {
        if !self.has_look_arounds {
            return Plain.holds(nfa, guard, context);
        }
        decide(nfa, guard, context, |number| {
            if self.known.evaluated.wrapping_shr(number as u32) & 1 == 0 {
                self.missing.get_or_insert(number);
            }
            self.known.results.wrapping_shr(number as u32) & 1 != 0
        })
    }

    fn reach(&self) -> usize {
        0
    }
}

impl Writer<'_, '_> {
    /// Adds the first state in `mode`, beside a character of this `kind`.
    pub fn start(&mut self, mode: Mode, kind: u8) -> Option<usize> {
        self.begin();
        self.push(mode.header(kind));
        match mode {
            Mode::Any | Mode::Best => self.push(LAST_OF_RANK),
            Mode::AnyUnanchored | Mode::BestUnanchored => {}
            Mode::Backward => self.push_edges(|_, target, _| target == 0),
            Mode::Groups => (0..2).for_each(|_| self.push(0)),
        }
        self.finish_start(mode.header(kind))
    }

    /// The transition of `state` on `symbol`, or to a node if it needs a look-around that is not
    /// `known`. `None` if the cache is full.
    pub fn transition(
        &mut self,
        state: usize,
        symbol: Symbol,
        known: Known,
        simulation: Option<&dyn Simulation>,
    ) -> Option<u32> {
        let key = self.key(state);
        let (header, items) = (self.get(key.start) as usize, key.start + 1..key.end);
        let (mode, last_read) = (Mode::ALL[header % Mode::COUNT], (header / Mode::COUNT) as u8);
        let (kind, has_look_arounds) = (self.alphabet.kind(symbol), self.lazy.has_look_arounds);
        let guards = &mut Guards { has_look_arounds, known, missing: None };
        let (accepts, goes_on) = if mode == Mode::Backward {
            let context = self.alphabet.context(kind, last_read);
            self.step_back(items, Input { context, symbol }, guards)
        } else {
            let input = Input { context: self.alphabet.context(last_read, kind), symbol };
            if mode == Mode::Groups {
                let mut entry = None;
                simulation?.lend(&mut |machine| {
                    entry = self.step_with_backlinks(machine, items.clone(), input, guards);
                });
                return entry;
            }
            self.step(mode, items, input, guards)
        };
        if let Some(number) = guards.missing {
            return self.node(number);
        }
        let next =
            if goes_on && symbol != self.alphabet.end { self.finish()? as u32 } else { DEAD };
        Some(next | if accepts { ACCEPTS } else { 0 })
    }

    /// Writes the key after `threads` have read `input`. Tells whether a match ended before it, and
    /// whether one could end later.
    fn step(
        &mut self,
        mode: Mode,
        threads: Range<usize>,
        input: Input,
        guards: &mut Guards,
    ) -> (bool, bool) {
        let (nfa, [taken, fresh]) = (self.lazy.nfa, self.begin());
        let is_ranked = matches!(mode, Mode::Best | Mode::BestUnanchored);
        let first_wins = is_ranked && self.lazy.first_wins;
        let is_unanchored = matches!(mode, Mode::AnyUnanchored | Mode::BestUnanchored);
        self.push(0);
        // The words of `fresh` that may have bits.
        let (mut accepts, mut span) = (false, (usize::MAX, 0));
        for index in threads.start..threads.end + usize::from(is_unanchored) {
            let thread = if index < threads.end { self.get(index) } else { LAST_OF_RANK };
            for edge in nfa.edges(thread & !LAST_OF_RANK) {
                match nfa.follow(edge, input, guards) {
                    Some(0) if !is_ranked => return (true, false),
                    Some(0) => accepts = true,
                    Some(state) if !self.insert(taken, state) => {}
                    Some(state) if first_wins => self.push(state as u32 | LAST_OF_RANK),
                    Some(state) => {
                        self.insert(fresh, state);
                        span = (span.0.min(state / 32), span.1.max(state / 32 + 1));
                    }
                    None => {}
                }
                if accepts && first_wins {
                    break;
                }
            }
            if is_ranked && thread & LAST_OF_RANK != 0 {
                self.push_rank(fresh, core::mem::replace(&mut span, (usize::MAX, 0)));
                // Threads of a lower rank can no longer win.
                if accepts {
                    break;
                }
            }
        }
        self.push_rank(fresh, span);
        let mode = if accepts { Mode::Best } else { mode };
        self.publish(self.new_key().start, mode.header(self.alphabet.kind(input.symbol)));
        (accepts, self.new_key().len() > 1 || (is_unanchored && !accepts))
    }

    /// Moves the states in these `words` of the set at `set` to the key, in order, as one rank.
    fn push_rank(&mut self, set: usize, words: (usize, usize)) {
        for index in words.0..words.1 {
            let mut word = self.get(set + index);
            self.publish(set + index, 0);
            while word != 0 {
                let is_last = index + 1 == words.1 && word.is_power_of_two();
                let state = index as u32 * 32 + word.trailing_zeros();
                self.push(state | if is_last { LAST_OF_RANK } else { 0 });
                word &= word - 1;
            }
        }
    }

    /// The same as [`Self::step`], backwards: `input` is the character before the `edges`.
    fn step_back(
        &mut self,
        edges: Range<usize>,
        input: Input,
        guards: &mut Guards,
    ) -> (bool, bool) {
        let (nfa, [live, _]) = (self.lazy.nfa, self.begin());
        for index in edges.step_by(2) {
            if guards.holds(nfa, self.get(index + 1) as usize, input.context) {
                self.insert(live, self.get(index) as usize);
            }
        }
        self.push(Mode::Backward.header(self.alphabet.kind(input.symbol)));
        self.push_edges(|writer, target, edge| {
            target != 0
                && writer.contains(live, target)
                && bit(nfa.members, nfa.classes.get(edge) + input.symbol)
        });
        (self.contains(live, 0), self.new_key().len() > 1)
    }

    /// Adds to the key the source and the guard of each edge that is `wanted`, by target and number.
    fn push_edges(&mut self, wanted: impl Fn(&Self, usize, usize) -> bool) {
        let nfa = self.lazy.nfa;
        for source in 0..nfa.states as u32 {
            let mut last = None;
            for edge in nfa.edges(source).map(|edge| edge as usize) {
                if wanted(self, nfa.targets.get(edge), edge) {
                    let guard = nfa.guards.get(edge) as u32;
                    if last.replace(guard) != Some(guard) {
                        self.push(source);
                        self.push(guard);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn contains(&self, set: usize, state: usize) -> bool {
        self.get(set + state / 32) >> (state % 32) & 1 != 0
    }

    /// Adds `state` to the set at `set`, and tells whether it is new.
    #[inline(always)]
    fn insert(&self, set: usize, state: usize) -> bool {
        let (word, mask) = (self.get(set + state / 32), 1 << (state % 32));
        self.publish(set + state / 32, word | mask);
        word & mask == 0
    }
}
