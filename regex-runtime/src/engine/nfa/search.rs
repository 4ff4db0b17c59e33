//! Searches by NFA simulation: Okui and Suzuki's Algorithm 1, and the set of failed states.
//!
//! # Failed states
//!
//! A search may read far past the end of its match, and the next would read that text again. But
//! the threads that were live just after the match's end led to no later accept. Their states have
//! *failed*. The next search steps them ahead of its own threads, which die on reaching the same
//! state. A search that still reads an offset has a thread there in a state that has not failed, and
//! adds it to the set. So no offset is read more often than there are states.

use super::guards::{Evaluator, Plain, WithLookAround};
use super::machine::{Live, Machine, Paths, Slots};
use super::order::Thread;
use super::{Input, Nfa, contains, insert};
use crate::engine::Outcome;
use crate::engine::look_around::{Answers, LookArounds};
use crate::format::alphabet::Alphabet;
use crate::format::{set, slot};

/// The matcher's working memory, lent by the caller.
#[derive(Debug)]
pub struct Memory<'m> {
    /// Twice [`Nfa::threads`].
    pub threads: &'m mut [Thread],
    /// A clear bit for each state, and then zeros for the checkpoints of the look-arounds.
    pub taken: &'m mut [u32],
    /// [`Nfa::slots`] for each thread.
    pub offsets: &'m mut [usize],
}

/// The failed states that one search hands to the next.
#[derive(Debug)]
pub struct Failed<'m> {
    /// The offset at which they are live.
    pub at: &'m mut usize,
    /// A bit for each state, and then the checkpoints of the look-arounds.
    pub states: &'m mut [u32],
}

/// What a search reads, and what it needs to make sense of that.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    /// The haystack.
    pub haystack: &'a [u8],
    /// The pattern's alphabet.
    pub alphabet: &'a Alphabet<'a>,
    /// Its look-arounds, if it has any.
    pub look_arounds: Option<&'a LookArounds<'a>>,
}

/// Where a search may look.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The least start.
    pub from: usize,
    /// The only start.
    pub anchored: bool,
    /// The greatest end.
    pub limit: usize,
    /// Stop at the first sign of a match.
    pub earliest: bool,
    /// From this offset on, stop as soon as no anchored search is under way.
    pub pause: usize,
}

impl Bounds {
    /// No bound but the least start.
    #[inline(always)]
    pub fn from(from: usize) -> Self {
        Self { from, anchored: false, limit: usize::MAX, earliest: false, pause: usize::MAX }
    }

    /// Those of a match that is known to have this span.
    #[inline(always)]
    pub fn within(start: usize, end: usize) -> Self {
        Self { anchored: true, limit: end, ..Self::from(start) }
    }
}

/// Calls `step` on each input from `from` on, with its offset and the next, until it returns
/// false or has seen the end. Gives the last offset.
#[inline]
pub(super) fn for_each_input(
    alphabet: &Alphabet<'_>,
    haystack: &[u8],
    from: usize,
    mut step: impl FnMut(Input, usize, usize) -> bool,
) -> usize {
    let (mut at, mut behind) = (from, alphabet.kind_before(haystack, from));
    loop {
        let (symbol, width) = alphabet.read(haystack, at);
        let ahead = alphabet.kind(symbol);
        if !step(Input { context: alphabet.context(behind, ahead), symbol }, at, at + width)
            || width == 0
        {
            return at;
        }
        (at, behind) = (at + width, ahead);
    }
}

/// Some slots: the number of the first, and where they go.
type Batch<'s> = (usize, &'s mut [usize]);

impl Nfa<'_> {
    /// Finds the first match within `bounds`, and writes its groups to `slots`.
    ///
    /// Where threads have room for fewer slots than that, the match is read again for each further
    /// batch. Which path wins does not depend on what it records.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn search(
        &self,
        text: Text<'_>,
        mut memory: Memory<'_>,
        bounds: Bounds,
        failed: Option<Failed<'_>>,
        slots: &mut [usize],
    ) -> Outcome {
        debug_assert!(bounds.from <= text.haystack.len());
        debug_assert!(memory.threads.len() >= 2 * self.threads);
        debug_assert!(memory.taken.len() >= self.states.div_ceil(32));
        let width = self.slots.min(slots.len());
        debug_assert!(memory.offsets.len() >= 2 * self.threads * width);
        let (first, others) = slots.split_at_mut(width);
        let (mut answers, mut failed) = (Answers::NONE, failed);
        if text.look_arounds.is_some() {
            let mut checkpoints;
            (memory.taken, checkpoints) = self.split_set(memory.taken);
            if let Some(failed) = &mut failed {
                (failed.states, checkpoints) = self.split_set(core::mem::take(&mut failed.states));
            }
            answers = Answers::with_checkpoints(checkpoints);
        }
        let text = (text, answers);
        let outcome = self.pass(text, &mut memory, bounds, failed, (0, first));
        if outcome.matched && width > 0 {
            let (start, limit) = (slot::get(first, slot::START), slot::get(first, slot::END));
            let bounds = Bounds::within(start, limit);
            for (index, batch) in others.chunks_mut(width).enumerate() {
                self.pass(text, &mut memory, bounds, None, ((index + 1) * width, batch));
            }
        }
        outcome
    }

    /// One reading, for a `batch` of slots. Where a pattern is a constant, it links only its own
    /// evaluator.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn pass(
        &self,
        (Text { haystack, alphabet, look_arounds }, answers): (Text<'_>, Answers<'_>),
        memory: &mut Memory<'_>,
        bounds: Bounds,
        failed: Option<Failed<'_>>,
        batch: Batch<'_>,
    ) -> Outcome {
        match look_arounds {
            None => self.plain_pass(alphabet, memory, haystack, bounds, failed, batch),
            Some(look_arounds) => {
                let look_arounds = (look_arounds, answers);
                self.pass_with_look_around(look_arounds, memory, haystack, bounds, failed, batch)
            }
        }
    }

    #[inline(never)]
    fn plain_pass(
        &self,
        alphabet: &Alphabet<'_>,
        memory: &mut Memory<'_>,
        haystack: &[u8],
        bounds: Bounds,
        failed: Option<Failed<'_>>,
        batch: Batch<'_>,
    ) -> Outcome {
        self.pass_with((Plain, alphabet), memory, haystack, bounds, failed, batch)
    }

    #[inline(never)]
    fn pass_with_look_around(
        &self,
        (look_arounds, answers): (&LookArounds<'_>, Answers<'_>),
        memory: &mut Memory<'_>,
        haystack: &[u8],
        bounds: Bounds,
        failed: Option<Failed<'_>>,
        batch: Batch<'_>,
    ) -> Outcome {
        let evaluator = WithLookAround::new(look_arounds, answers, haystack);
        self.pass_with((evaluator, look_arounds.alphabet), memory, haystack, bounds, failed, batch)
    }

    #[inline(always)]
    fn pass_with(
        &self,
        (mut evaluator, alphabet): (impl Evaluator, &Alphabet<'_>),
        memory: &mut Memory<'_>,
        haystack: &[u8],
        bounds: Bounds,
        mut failed: Option<Failed<'_>>,
        batch: Batch<'_>,
    ) -> Outcome {
        let (Memory { threads, taken, offsets }, (first, best)) = (memory, batch);
        let mut machine = Machine { nfa: self, threads, taken, live: Live::default() };
        let mut paths =
            Slots { actions: self.actions, at: bounds.from, rows: offsets, first, best };
        let anchored = bounds.anchored || self.anchored;
        let mut matched = false;
        if let Some(failed) = failed.as_ref().filter(|failed| *failed.at == bounds.from) {
            machine.admit(failed.states, &mut paths);
        }
        let stop = for_each_input(alphabet, haystack, bounds.from, |input, at, next| {
            paths.at = at;
            evaluator.move_to(at);
            if !matched && (!anchored || at == bounds.from) {
                machine.begin(&mut paths);
            }
            let accepted = machine.step(input, &mut evaluator, &mut paths);
            matched |= accepted;
            if let Some(failed) = &mut failed {
                if at == bounds.from && next == *failed.at {
                    machine.admit(failed.states, &mut paths);
                }
                if accepted {
                    *failed.at = next;
                    failed.states.fill(0);
                    for thread in machine.current() {
                        insert(failed.states, thread.state as usize);
                    }
                }
            }
            // Progress is to pay for what look-arounds have read, since their checkpoints end here.
            let may_pause = at >= bounds.pause.max(evaluator.reach());
            let hopeful = machine.is_running() || !(matched || anchored || may_pause);
            hopeful && at < bounds.limit && !(matched && bounds.earliest)
        });
        // Where an unanchored search stops with no match, the search goes on from there.
        Outcome {
            matched,
            stop: if matched || bounds.anchored { stop.max(evaluator.reach()) } else { stop },
        }
    }
}

impl Machine<'_> {
    /// Puts the `failed` states ahead of all threads, and drops the threads that are in them.
    fn admit(&mut self, failed: &[u32], paths: &mut impl Paths) {
        let mut next = Live { base: self.nfa.threads - self.live.base, count: 0, failed: 0 };
        for (index, &word) in failed.iter().enumerate() {
            let mut word = word;
            while word != 0 {
                let state = index as u32 * 32 + word.trailing_zeros();
                set(self.threads, next.base + next.count, Thread { state, ..Thread::default() });
                next.count += 1;
                word &= word - 1;
            }
        }
        next.failed = next.count;
        let mut shared = 0;
        for from in self.live.base..self.live.base + self.live.count {
            let Some(&thread) = self.threads.get(from) else { break };
            shared = thread.shared.min(shared);
            if !contains(failed, thread.state as usize) {
                set(self.threads, next.base + next.count, Thread { shared, ..thread });
                paths.extend(from, next.base + next.count, 0);
                next.count += 1;
                shared = u32::MAX;
            }
        }
        self.live = next;
    }
}
