//! Every iteration of every group, from a log of the actions along each path.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Nfa;
use super::guards::{Evaluator, Plain, WithLookAround};
use super::machine::{Live, Machine, Paths};
use super::order::Thread;
use super::search::{Text, for_each_input};
use crate::engine::look_around::Answers;
use crate::format::{Reader, action};

struct Entry {
    /// The entry before this on its path.
    previous: Option<usize>,
    action: usize,
    at: usize,
}

/// A tree of entries, shared by the paths. It gains at most one entry a thread at each step.
struct Log {
    entries: Vec<Entry>,
    heads: Vec<Option<usize>>,
    best: Option<usize>,
    at: usize,
}

impl Log {
    fn append(&mut self, from: usize, action: usize) -> Option<usize> {
        if action == 0 {
            return self.heads[from];
        }
        self.entries.push(Entry { previous: self.heads[from], action, at: self.at });
        Some(self.entries.len() - 1)
    }
}

impl Paths for Log {
    fn begin(&mut self, thread: usize) {
        self.heads[thread] = None;
    }

    fn extend(&mut self, from: usize, to: usize, action: usize) {
        self.heads[to] = self.append(from, action);
    }

    fn accept(&mut self, from: usize, action: usize) {
        self.best = self.append(from, action);
    }
}

impl Nfa<'_> {
    /// The iterations of each group within `span`, which is a match. The automaton's actions must
    /// list every opening and closing of a group, in order.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn history(&self, text: Text<'_>, span: Range<usize>) -> Vec<Vec<Range<usize>>> {
        match text.look_arounds {
            None => self.iterations(Plain, text, span),
            Some(all) => {
                let checkpoints = &mut vec![0; all.checkpoint_words];
                let answers = Answers::with_checkpoints(checkpoints);
                self.iterations(WithLookAround::new(all, answers, text.haystack), text, span)
            }
        }
    }

    fn iterations(
        &self,
        mut evaluator: impl Evaluator,
        Text { haystack, alphabet, .. }: Text<'_>,
        span: Range<usize>,
    ) -> Vec<Vec<Range<usize>>> {
        let threads = &mut vec![Thread::default(); 2 * self.threads];
        let taken = &mut vec![0; self.states.div_ceil(32)];
        let mut machine = Machine { nfa: self, threads, taken, live: Live::default() };
        let heads = vec![None; 2 * self.threads];
        let mut log = Log { entries: Vec::new(), heads, best: None, at: span.start };
        machine.begin(&mut log);
        for_each_input(alphabet, haystack, span.start, |input, at, _| {
            log.at = at;
            evaluator.move_to(at);
            machine.step(input, &mut evaluator, &mut log);
            at < span.end
        });

        let entry = |index: Option<usize>| index.map(|index| &log.entries[index]);
        let path: Vec<_> = core::iter::successors(entry(log.best), |e| entry(e.previous)).collect();
        let mut groups = vec![Vec::new(); self.slots / 2];
        for entry in path.into_iter().rev() {
            action::for_each(&mut Reader { bytes: self.actions, at: entry.action }, |slot, _| {
                let iterations: &mut Vec<Range<usize>> = &mut groups[slot / 2];
                match iterations.last_mut() {
                    Some(open) if slot % 2 == 1 => open.end = entry.at,
                    _ => iterations.push(entry.at..entry.at),
                }
            });
        }
        groups[0] = Vec::from([span]);
        groups
    }
}
