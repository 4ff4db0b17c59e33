//! Evaluates a look-around that can read the same text from any number of offsets, as that of
//! `(?=.*x)a` does on `aaaa`, without reading it all again each time.
//!
//! Every `SPACING` bytes lies a *checkpoint*. A reading that passes one notes its state there, and
//! later whether that state led to a match. A reading that comes there in a known state can stop.
//!
//! Memory is fixed, so a table holds one checkpoint of each *level*, which is the number of zero bits
//! that its index ends in. A reading notes those of ever higher levels, which lie at doubling
//! distances. Each is read from once for each state, so a byte is read at most once for each state and
//! level. Most look-arounds never need the higher levels: a look-behind soon comes to a checkpoint of
//! the reading before, and a look-ahead carries what is known at its nearest one on to the next.

use core::cell::Cell;

use super::{Answers, LookArounds};
use crate::engine::Outcome;
use crate::engine::dense::Dense;
use crate::engine::nfa::guards::{Evaluator, WithLookAround};
use crate::engine::nfa::state_sets::{Followed, Reading};
use crate::engine::nfa::{Nfa, insert};
use crate::tuning::CHECKPOINT_SPACING as SPACING;

/// Enough for the highest to lie 8 GiB apart.
const LEVELS: usize = 30;
/// The row after those of the levels. It has a copy of the first checkpoint of the last reading.
const NEAREST: usize = LEVELS;
/// The words of an offset, before the three sets of states in a row.
const OFFSET_WORDS: usize = 2;

/// The body of such a look-around.
#[derive(Clone, Copy, Debug)]
pub struct Checkpointed<'a> {
    /// Its position automaton.
    pub nfa: &'a Nfa<'a>,
    /// That is reversed.
    pub backward: bool,
    /// Its DFA, for engines that keep no checkpoints and charge for all that it reads.
    pub dfa: Option<&'a Dense<'a>>,
    /// Where its table starts among those of the pattern.
    pub first_word: usize,
}

/// The 32-bit words in the table of a body that has so many `states`.
pub const fn table_words(states: usize) -> usize {
    (NEAREST + 1) * (OFFSET_WORDS + 3 * states.div_ceil(32))
}

type Set<'t> = &'t [Cell<u32>];

/// A row of a table.
#[derive(Clone, Copy)]
struct Checkpoint<'t> {
    /// One more than its offset, so that zeros are an empty row.
    offset: &'t [Cell<u32>],
    failed: Set<'t>,
    succeeded: Set<'t>,
    /// The states that the present reading has yet to settle. It has gone on from the first.
    pending: Set<'t>,
}

impl Checkpoint<'_> {
    fn offset(self) -> Option<usize> {
        let number = self.offset.iter().fold(0, |high, word| high << 32 | u64::from(word.get()));
        (number as usize).checked_sub(1)
    }

    /// Makes it the checkpoint at `offset`, where nothing is known.
    fn move_to(self, offset: usize) {
        let number = offset as u64 + 1;
        store(self.offset, [(number >> 32) as u32, number as u32]);
        self.failed.iter().chain(self.succeeded).for_each(|word| word.set(0));
    }

    /// Moves the first pending state to `verdicts`.
    fn settle(self, verdicts: Set<'_>) {
        let mut both = self.pending.iter().zip(verdicts);
        if let Some((pending, known)) = both.find(|(pending, _)| pending.get() != 0) {
            let first = pending.get() & pending.get().wrapping_neg();
            pending.set(pending.get() ^ first);
            known.set(known.get() | first);
        }
    }
}

fn words(set: Set<'_>) -> impl Iterator<Item = u32> {
    set.iter().map(Cell::get)
}

fn store(set: Set<'_>, words: impl IntoIterator<Item = u32>) {
    set.iter().zip(words).for_each(|(cell, word)| cell.set(word));
}

fn states(set: Set<'_>) -> impl Iterator<Item = usize> {
    words(set).enumerate().flat_map(|(index, word)| {
        let rests = core::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |it| 32 * index + it.trailing_zeros() as usize)
    })
}

/// One evaluation.
struct Search<'s> {
    body: &'s Checkpointed<'s>,
    look_arounds: &'s LookArounds<'s>,
    evaluator: WithLookAround<'s>,
    haystack: &'s [u8],
    table: &'s [Cell<u32>],
    live: &'s mut [u32],
    next: &'s mut [u32],
    bytes_read: usize,
}

/// Whether `body` matches at `at`. `sets` are two empty sets of states.
pub(super) fn evaluate(
    look_arounds: &LookArounds<'_>,
    answers: Answers<'_>,
    body: &Checkpointed<'_>,
    (haystack, at): (&[u8], usize),
    [live, next]: [&mut [u32]; 2],
) -> Outcome {
    let evaluator = WithLookAround::new(look_arounds, answers, haystack);
    let table = answers.checkpoints.get(body.first_word..).unwrap_or_default();
    let mut search =
        Search { body, look_arounds, evaluator, haystack, table, live, next, bytes_read: 0 };
    let matched = search.run(at);
    Outcome { matched, stop: at.saturating_add(search.bytes_read).max(search.evaluator.reach()) }
}

impl<'s> Search<'s> {
    /// A depth-first search from checkpoint to checkpoint, one state at a time. A set of states that
    /// has led to a match would not tell which of them did.
    fn run(&mut self, mut at: usize) -> bool {
        // A bit for the level of each checkpoint on the present path.
        let (mut path, mut nearest) = (0u32, None);
        insert(self.live, 0);
        let matched = loop {
            let Followed { matched, goes_on, at: stop } = self.follow(at, self.next_checkpoint(at));
            at = stop;
            let index = if self.body.backward { at.div_ceil(SPACING) } else { at / SPACING };
            let level = (index.trailing_zeros() as usize).min(LEVELS - 1);
            let checkpoint = self.row(level);
            if matched {
                break true;
            } else if goes_on && path >> level == 0 {
                store(checkpoint.pending, self.live.iter().copied());
                if checkpoint.offset() != Some(at) {
                    checkpoint.move_to(at);
                    if path == 0 && !self.body.backward {
                        self.carry_on(checkpoint, at);
                    }
                }
                nearest.get_or_insert((checkpoint, at));
                self.load(checkpoint.pending);
                if self.is_known_to_match(checkpoint) {
                    break true;
                }
                store(checkpoint.pending, self.live.iter().copied());
                path |= 1 << level;
            } else {
                if goes_on && checkpoint.offset() == Some(at) && self.is_known_to_match(checkpoint)
                {
                    break true;
                } else if goes_on && self.live.iter().any(|&word| word != 0) {
                    continue;
                }
                self.fail_last(path);
            }
            let Some(resumed) = self.resume(&mut path) else { break false };
            at = resumed;
        };
        for level in (0..u32::BITS - path.leading_zeros()).filter(|level| path >> level & 1 != 0) {
            let checkpoint = self.row(level as usize);
            checkpoint.settle(checkpoint.succeeded);
        }
        if let Some((checkpoint, at)) = nearest.filter(|&(row, at)| row.offset() == Some(at)) {
            let copy = self.row(NEAREST);
            copy.move_to(at);
            store(copy.failed, words(checkpoint.failed));
            store(copy.succeeded, words(checkpoint.succeeded));
        }
        matched
    }

    /// Takes the next pending state at the last checkpoint of `path` that has one, and gives its offset.
    fn resume(&mut self, path: &mut u32) -> Option<usize> {
        loop {
            let level = path.checked_ilog2()?;
            let checkpoint = self.row(level as usize);
            if let Some(state) = states(checkpoint.pending).next() {
                self.live.fill(0);
                insert(self.live, state);
                return checkpoint.offset();
            }
            *path ^= 1 << level;
            self.fail_last(*path);
        }
    }

    /// Notes that the state taken at the last checkpoint of `path` has led to no match.
    fn fail_last(&self, path: u32) {
        if let Some(checkpoint) = path.checked_ilog2().map(|level| self.row(level as usize)) {
            checkpoint.settle(checkpoint.failed);
        }
    }

    /// Whether a live state is known to succeed at `checkpoint`. Drops those that are known to fail.
    fn is_known_to_match(&mut self, checkpoint: Checkpoint<'_>) -> bool {
        self.live.iter_mut().zip(words(checkpoint.failed)).for_each(|(live, no)| *live &= !no);
        self.live.iter().zip(words(checkpoint.succeeded)).any(|(live, yes)| live & yes != 0)
    }

    /// Fills in the new checkpoint `to`, at `at`, from the nearest one of the last reading. All that
    /// follows a failed state fails. Something that follows one that succeeds does, unless it has
    /// matched on the way.
    fn carry_on(&mut self, to: Checkpoint<'_>, at: usize) {
        let from = self.row(NEAREST);
        let Some(start) = from.offset().filter(|&start| start < at) else { return };
        self.load(from.failed);
        if self.follow(start, at).goes_on {
            store(to.failed, self.live.iter().copied());
        }
        for state in states(from.succeeded) {
            self.live.fill(0);
            insert(self.live, state);
            if self.follow(start, at).goes_on
                && !self.is_known_to_match(to)
                && self.live.iter().map(|word| word.count_ones()).sum::<u32>() == 1
            {
                store(
                    to.succeeded,
                    words(to.succeeded).zip(&*self.live).map(|(old, new)| old | new),
                );
            }
        }
    }

    fn load(&mut self, set: Set<'_>) {
        self.live.iter_mut().zip(words(set)).for_each(|(live, word)| *live = word);
    }

    /// Follows the live states from `at` to the first character that reaches `limit`.
    fn follow(&mut self, at: usize, limit: usize) -> Followed {
        let reading = if self.body.backward { Reading::Backward } else { Reading::Forward };
        let (text, sets) =
            ((self.look_arounds.alphabet, self.haystack), [&mut *self.live, self.next]);
        let (nfa, stretch) = (self.body.nfa, (reading, at, limit));
        let followed = nfa.follow_all(&mut self.evaluator, text, stretch, sets, &mut |_, _| true);
        self.bytes_read = self.bytes_read.saturating_add(at.abs_diff(followed.at));
        followed
    }

    /// A checkpoint lies where a reading first comes to or past this offset.
    fn next_checkpoint(&self, at: usize) -> usize {
        match self.body.backward {
            true => at.div_ceil(SPACING).saturating_sub(1) * SPACING,
            false => (at / SPACING + 1).saturating_mul(SPACING),
        }
    }

    fn row(&self, number: usize) -> Checkpoint<'s> {
        let (width, table) = (self.live.len(), self.table);
        let first = number * (OFFSET_WORDS + 3 * width);
        let part =
            |start: usize, length: usize| table.get(start..start + length).unwrap_or_default();
        let set = |index: usize| part(first + OFFSET_WORDS + index * width, width);
        let offset = part(first, OFFSET_WORDS);
        Checkpoint { offset, failed: set(0), succeeded: set(1), pending: set(2) }
    }
}
