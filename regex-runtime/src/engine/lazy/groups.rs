//! Finds the groups of a match whose span is known, by a lazy DFA whose states are the simulation's
//! lists of threads. This is the multi-pass tagged DFA of Borsotti and Trofimovich.
//!
//! A transition leads to a list of *backlinks*: for the accept, and for each new thread, the thread
//! that it came from and the action on its edge. A forward pass notes the transitions that the match
//! takes. A backward pass follows the backlinks from the accept, and so meets the actions of the
//! winning path, the last first. No offsets are copied, however many threads are live.
//!
//! Only [`TRAIL`] transitions are noted at a time. A longer match is cut into pieces, and an earlier
//! forward pass keeps the state at the start of each.

use core::ops::Range;

use super::cache::{LOOK_AROUND, Writer};
use super::determinize::{Guards, Mode};
use super::{Lazy, Search};
use crate::engine::look_around::Answers;
use crate::engine::nfa::Input;
use crate::engine::nfa::machine::{Machine, Paths};
use crate::engine::nfa::order::Thread;
use crate::engine::nfa::search::Text;
use crate::format::action::{self, UNSET};
use crate::format::{Reader, set};
use crate::tuning::{LONGEST_TRACED, PIECES, TRAIL};

/// A slot that no action has written yet.
const UNWRITTEN: usize = UNSET - 1;

/// The most bytes in a piece, before its end is moved on to a character.
const PIECE: usize = TRAIL - 4;

/// Is lent a machine, and takes a step with it.
pub(crate) type Step<'s> = dyn FnMut(Machine<'_>) + 's;

/// Has the position automaton that records groups. Every search of one lazy DFA must have the same.
pub(crate) trait Simulation {
    /// Sets up a machine with no threads. Only a transition that is not in the cache needs one.
    fn lend(&self, step: &mut Step<'_>);
}

impl Lazy<'_> {
    /// Writes the groups of the match that has this `span` to `slots`, and tells whether it could.
    /// `actions` are those of the automaton of `simulation`.
    #[inline(never)]
    pub(crate) fn groups(
        &self,
        simulation: &dyn Simulation,
        actions: &[u8],
        text: &Text<'_>,
        span: Range<usize>,
        slots: &mut [usize],
    ) -> bool {
        let search = Search::new(self, self.cache.words(), text, Answers::NONE);
        let Some(search) = search.filter(|_| span.len() as u64 <= LONGEST_TRACED) else {
            return false;
        };
        let search = Search { simulation: Some(simulation), ..search };
        let mut tracer = Tracer { search, actions, slots };
        // Clearing the cache drops the backlinks. The first time, it may have been full of others.
        let is_done = tracer.run(span.clone()).is_some()
            || (tracer.search.clears == 1 && tracer.run(span).is_some());
        is_done && tracer.search.table.is_current()
    }
}

/// One search for groups. Any method gives `None` if the cache cannot serve.
struct Tracer<'s> {
    search: Search<'s>,
    actions: &'s [u8],
    slots: &'s mut [usize],
}

impl Tracer<'_> {
    fn run(&mut self, span: Range<usize>) -> Option<()> {
        let Text { haystack, alphabet, .. } = *self.search.text;
        let state = self.search.start(Mode::Groups, alphabet.kind_before(haystack, span.start))?;
        self.slots.fill(UNWRITTEN);
        // The accept is on the transition that reads what follows the match.
        self.trace(state, span.start..span.end + 1, 0)?;
        // No offset has the top bit, and this takes no branch.
        self.slots.iter_mut().for_each(|slot| *slot |= *slot >> (usize::BITS - 1));
        Some(())
    }

    /// Runs the actions of a path over the characters that start in `range`, where `state` is the first.
    /// A path is known by the number of its backlink: this is given the last, and gives the one before.
    fn trace(&mut self, state: usize, range: Range<usize>, path: usize) -> Option<usize> {
        if range.len() <= TRAIL {
            self.trace_whole(state, range, path)
        } else {
            self.trace_pieces(state, range, path)
        }
    }

    #[inline(never)]
    fn trace_pieces(
        &mut self,
        state: usize,
        range: Range<usize>,
        mut path: usize,
    ) -> Option<usize> {
        let Text { haystack, alphabet, .. } = *self.search.text;
        let length = range.len().div_ceil(PIECES).max(PIECE);
        let count = range.len().div_ceil(length);
        let start =
            |index: usize| alphabet.encoding.round_up(haystack, range.start + index * length);
        let piece =
            |index| start(index)..if index + 1 < count { start(index + 1) } else { range.end };
        let mut states = [state as u32; PIECES];
        for index in 1..count {
            let before = *states.get(index - 1)? as usize;
            set(&mut states, index, self.read(before, piece(index - 1), &mut [])? as u32);
        }
        for (index, &state) in states.iter().enumerate().take(count).rev() {
            path = self.trace(state as usize, piece(index), path)?;
        }
        Some(path)
    }

    #[inline(never)]
    fn trace_whole(&mut self, state: usize, range: Range<usize>, mut path: usize) -> Option<usize> {
        let trail = &mut [0; TRAIL];
        let trail = trail.get_mut(..range.len())?;
        self.read(state, range.clone(), trail)?;
        let table = self.search.table;
        for (at, &backlinks) in range.zip(&*trail).rev().filter(|(_, backlinks)| **backlinks != 0) {
            let backlink = (backlinks as usize + 1).wrapping_add(path.wrapping_mul(2));
            path = table.get(backlink) as usize;
            match table.get(backlink.wrapping_add(1)) as usize {
                0 => {}
                action => self.apply(action, at),
            }
        }
        Some(path)
    }

    /// Reads the characters that start in `range`, and gives the state after them. Notes the transition
    /// at each offset in `trail`, if that has room.
    #[inline(never)]
    fn read(&mut self, mut state: usize, range: Range<usize>, trail: &mut [u32]) -> Option<usize> {
        let (Text { haystack, alphabet, .. }, mut at) = (*self.search.text, range.start);
        let Search { table, clears, .. } = self.search;
        while at < range.end {
            let (symbol, width) = alphabet.read(haystack, at);
            let mut backlinks = table.get(state.wrapping_add(symbol));
            if backlinks >= LOOK_AROUND {
                backlinks = self.search.resolve(state, symbol, at)?;
                (self.search.clears == clears).then_some(())?;
            }
            set(trail, at - range.start, backlinks);
            (state, at) = (table.get(backlinks as usize) as usize, at + width.max(1));
        }
        Some(state)
    }

    /// Runs `action` for the slots that no later one writes.
    #[inline(always)]
    fn apply(&mut self, action: usize, at: usize) {
        action::for_each(&mut Reader { bytes: self.actions, at: action }, |destination, source| {
            if let Some(slot @ &mut UNWRITTEN) = self.slots.get_mut(destination) {
                *slot = action::value(source, at, &[]);
            }
        });
    }
}

/// Writes the backlinks of a step: a word for the next state, and then two for each backlink. That of
/// the accept is number 0, and those of the threads follow.
struct Backlinks<'b, 'w, 't>(&'b mut Writer<'w, 't>);

impl Paths for Backlinks<'_, '_, '_> {
    fn begin(&mut self, _: usize) {}

    fn extend(&mut self, from: usize, _: usize, action: usize) {
        self.0.push(from as u32 + 1);
        self.0.push(action as u32);
    }

    fn accept(&mut self, from: usize, action: usize) {
        self.0.publish(self.0.new_key().start + 1, from as u32 + 1);
        self.0.publish(self.0.new_key().start + 2, action as u32);
    }
}

impl Writer<'_, '_> {
    /// The transition of the state whose key has these `items`: the state of each thread, and the height
    /// that it shares. `None` if the cache is full.
    pub(super) fn step_with_backlinks(
        &mut self,
        mut machine: Machine<'_>,
        items: Range<usize>,
        input: Input,
        guards: &mut Guards,
    ) -> Option<u32> {
        machine.live.count = items.len() / 2;
        for (thread, item) in machine.threads.iter_mut().zip(items.step_by(2)) {
            *thread = Thread { state: self.get(item), shared: self.get(item + 1), ..Thread::IDLE };
        }
        self.begin();
        (0..3).for_each(|_| self.push(0));
        machine.step(input, guards, &mut Backlinks(self));
        if let Some(number) = guards.missing {
            return self.node(number);
        }
        let backlinks = self.new_key().start;
        self.keep(0)?;
        self.push(Mode::Groups.header(self.alphabet.kind(input.symbol)));
        for thread in machine.current() {
            self.push(thread.state);
            self.push(thread.shared);
        }
        let next = self.finish()?;
        self.publish(backlinks, next as u32);
        Some(backlinks as u32)
    }
}
