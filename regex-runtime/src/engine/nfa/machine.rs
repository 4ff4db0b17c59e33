//! One step of the NFA simulation: Okui and Suzuki's Algorithms 2 and 3; see `docs/algorithms.md`.

use super::guards::Evaluator;
use super::order::{self, Heights, Move, Thread};
use super::{Input, Nfa, insert};
use crate::format::Reader;
use crate::format::action::{self, Offset};
use crate::format::{set, slot};

/// What each thread remembers of its path. Threads are numbered across both lists.
pub(crate) trait Paths {
    /// A thread begins.
    fn begin(&mut self, thread: usize);
    /// Thread `to` is thread `from` and then `action`.
    fn extend(&mut self, from: usize, to: usize, action: usize);
    /// The best match so far is thread `from` and then `action`.
    fn accept(&mut self, from: usize, action: usize);
}

/// The offsets of the last iteration of each group (the paper's `P`).
pub(crate) struct Slots<'m, O> {
    pub actions: &'m [u8],
    pub at: O,
    /// A row as long as `best` for each thread.
    pub rows: &'m mut [O],
    /// The number of the first slot of each row. The slots outside the rows are not kept.
    pub first: usize,
    pub best: &'m mut [O],
}

impl<O: Offset> Slots<'_, O> {
    #[inline]
    fn row(&mut self, thread: usize) -> &mut [O] {
        let width = self.best.len();
        self.rows.get_mut(thread * width..(thread + 1) * width).unwrap_or_default()
    }
}

impl<O: Offset> Paths for Slots<'_, O> {
    #[inline]
    fn begin(&mut self, thread: usize) {
        self.row(thread).fill(O::UNSET);
    }

    #[inline]
    fn extend(&mut self, from: usize, to: usize, action: usize) {
        let width = self.best.len();
        for index in 0..width {
            if let Some(&value) = self.rows.get(from * width + index) {
                set(self.rows, to * width + index, value);
            }
        }
        if action != 0 {
            action::apply_from(
                self.first,
                &mut Reader { bytes: self.actions, at: action },
                self.at,
                self.row(to),
            );
        }
    }

    #[inline]
    fn accept(&mut self, from: usize, action: usize) {
        let row = self.rows.iter().skip(from * self.best.len());
        self.best.iter_mut().zip(row).for_each(|(best, &value)| *best = value);
        action::apply_from(
            self.first,
            &mut Reader { bytes: self.actions, at: action },
            self.at,
            self.best,
        );
        set(self.best, slot::END.wrapping_sub(self.first), self.at);
    }
}

/// Which threads are live. Memory holds two lists, which swap at each step.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Live {
    /// Where the current list starts: 0, or [`Nfa::threads`].
    pub base: usize,
    pub count: usize,
    /// The first so many threads have failed: they only keep others out of their states.
    pub failed: usize,
}

impl Live {
    /// The default, for constants.
    pub const NONE: Self = Self { base: 0, count: 0, failed: 0 };
}

/// The matcher's threads.
pub(crate) struct Machine<'m> {
    pub nfa: &'m Nfa<'m>,
    pub threads: &'m mut [Thread],
    /// A bit for each state; all clear between steps.
    pub taken: &'m mut [u32],
    pub live: Live,
}

impl Machine<'_> {
    pub fn current(&self) -> &[Thread] {
        self.threads.get(self.live.base..self.live.base + self.live.count).unwrap_or_default()
    }

    /// Whether a match may still come from a live thread.
    pub fn is_running(&self) -> bool {
        self.live.count > self.live.failed
    }

    /// Begins an anchored search, behind all others.
    #[inline]
    pub fn begin(&mut self, paths: &mut impl Paths) {
        let index = self.live.base + self.live.count;
        set(self.threads, index, Thread::default());
        paths.begin(index);
        self.live.count += 1;
    }

    /// Reads one symbol, and tells whether a match ended before it.
    #[inline]
    pub fn step(
        &mut self,
        input: Input,
        evaluator: &mut impl Evaluator,
        paths: &mut impl Paths,
    ) -> bool {
        let Self { nfa, threads, taken, live } = self;
        let Some((low, high)) = threads.split_at_mut_checked(nfa.threads) else { return false };
        let (old, new) = if live.base == 0 { (low, high) } else { (high, low) };
        let old = old.get_mut(..live.count).unwrap_or_default();
        for thread in old.iter_mut() {
            let edges = nfa.edges(thread.state);
            (thread.next_edge, thread.end_edge) = (edges.start, edges.end);
        }
        let mut next = Live { base: nfa.threads - live.base, count: 0, failed: 0 };
        let mut previous: Option<Move> = None;
        let mut accepted = false;
        order::in_order(*nfa, old, |old, step| {
            let Some(state) = nfa.follow(step.edge, input, evaluator) else { return true };
            let (from, failed) = (live.base + step.thread, step.thread < live.failed);
            let action = nfa.action_at.get(step.edge as usize);
            if state == 0 {
                // Every move after an accepting one is worse than it, whatever follows.
                accepted = !failed;
                if accepted {
                    paths.accept(from, action);
                }
            } else if insert(taken, state) {
                let shared =
                    previous.map_or(0, |ahead| order::shared_height(*nfa, old, ahead, step));
                let thread = Thread { state: state as u32, shared, ..Thread::default() };
                set(new, next.count, thread);
                paths.extend(from, next.base + next.count, action);
                next.count += 1;
                next.failed += usize::from(failed);
                previous = Some(step);
            }
            !accepted
        });
        for thread in new.iter().take(next.count) {
            set(taken, thread.state as usize / 32, 0);
        }
        *live = next;
        accepted
    }

    /// Whether the best thread will accept next, whatever it reads, and end all others.
    pub fn is_decided(&self) -> bool {
        let [best, rest @ ..] = self.current() else { return false };
        let edge = self.nfa.edges(best.state).start;
        let accepts = !self.nfa.edges(best.state).is_empty()
            && self.nfa.targets.get(edge as usize) == 0
            && self.nfa.guards.get(edge as usize) == 0;
        accepts && rest.first().is_none_or(|next| next.shared <= self.nfa.lowest(edge))
    }
}
