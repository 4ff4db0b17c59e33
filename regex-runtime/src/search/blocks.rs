//! Iteration in blocks: where matches or false candidates are dense, a transducer finds all the matches
//! of a block, and they wait in a queue.
//!
//! An iteration begins with ordinary searches, and reads a block only once those have taken longer than
//! blocks would have. After a block that did not pay, it makes ever more of them before the next. So
//! whatever is thrown away costs a small share of the work that was done anyway.

use crate::engine::transducer::{Block, Costs, Matches, Transducer};
use crate::format::alphabet::Alphabet;
use crate::search::program::Program;
use crate::tuning::{FIRST_SEARCHES, LONG_BLOCK, MOST_SEARCHES, SHORT_BLOCK, SHORTEST_BLOCK};

/// The matches of a block, or nothing in a program with no transducer.
pub trait Queue: Clone + Default + Send + Sync {
    /// The state of the iteration in blocks, if there can be one.
    fn blocks(&mut self) -> Option<&mut Blocks>;
}

impl Queue for () {
    #[inline(always)]
    fn blocks(&mut self) -> Option<&mut Blocks> {
        None
    }
}

impl Queue for Blocks {
    #[inline(always)]
    fn blocks(&mut self) -> Option<&mut Blocks> {
        Some(self)
    }
}

/// The [`Queue`] of a program with a transducer. A small processor has no branches to mispredict, nor
/// room for the matches.
#[cfg(target_pointer_width = "64")]
pub type BlockQueue = Blocks;
/// The [`Queue`] of a program with a transducer.
#[cfg(not(target_pointer_width = "64"))]
pub type BlockQueue = ();

/// The state of an iteration in blocks.
#[derive(Clone, Debug)]
pub struct Blocks {
    /// The index of the next of the `matches`, and how many there are.
    next: usize,
    count: usize,
    /// The offset of the last block, or of the last time that one was considered.
    start: usize,
    /// One more than the ordinary searches before a block is considered.
    countdown: usize,
    /// How many searches there are between blocks that do not pay.
    pause: usize,
    /// The false candidates so far, when one was last considered.
    failures: usize,
    /// The bytes that a block reads in the time that they took for each match.
    waste: usize,
    /// The last block paid.
    is_dense: bool,
    /// Set up for the first block, so that a short iteration does not pay for it.
    matches: Option<Matches>,
}

impl Default for Blocks {
    #[inline(always)]
    fn default() -> Self {
        let (countdown, pause) = (FIRST_SEARCHES + 1, FIRST_SEARCHES);
        Self {
            next: 0,
            count: 0,
            start: 0,
            countdown,
            pause,
            failures: 0,
            waste: 0,
            is_dense: false,
            matches: None,
        }
    }
}

/// Where an iteration's ordinary searches stand.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    /// The offset of the next.
    pub at: usize,
    /// Their false candidates so far.
    pub failures: usize,
}

/// A match: its start, its end and the number of its variant.
pub type Queued = (usize, usize, usize);

/// Takes the next match from `queue`, unless an ordinary search must find it. With `stops_at_gap`,
/// only skipped tokens lie before a match that it gives.
///
/// A new block calls `passed` with its first match's end and with where it leaves off: an offset, and
/// whether a match ends there. That tells whether to drop the first match.
#[inline(always)]
pub fn next<'a, P: Program<'a>>(
    queue: &mut P::Queue,
    program: P,
    haystack: &[u8],
    standing @ Standing { at, .. }: Standing,
    stops_at_gap: bool,
    passed: impl FnOnce(usize, usize, bool) -> bool,
) -> Option<Queued> {
    let (blocks, transducer, parts) = (queue.blocks()?, program.transducer()?, program.parts());
    if blocks.next >= blocks.count {
        blocks.countdown -= 1;
        if blocks.countdown != 0 {
            return None;
        }
        program.count(blocks.refill(transducer, parts.alphabet, haystack, standing, stops_at_gap));
        let (matches, last) = (blocks.matches.as_ref()?, blocks.count.checked_sub(1)?);
        let (first_end, end) = (matches.span(0, parts.nullable).1, matches.span(last, false).1);
        if passed(at + first_end, at + end, matches.span(last, parts.nullable).1 == end) {
            blocks.next = 1;
            blocks.count.checked_sub(2)?;
        }
    }
    let matches = blocks.matches.as_ref()?;
    let (start, end) = matches.span(blocks.next, parts.nullable);
    blocks.next += 1;
    Some((blocks.start + start, blocks.start + end, matches.variant(end)))
}

/// Folds the start, end and variant of each match in `queue`, and leaves it empty.
#[inline(always)]
pub fn drain<'a, P: Program<'a>, T>(
    queue: &mut P::Queue,
    program: P,
    mut value: T,
    mut fold: impl FnMut(T, usize, usize, usize) -> T,
) -> T {
    if let Some(Blocks { next, count, start: base, matches: Some(matches), .. }) = queue.blocks() {
        for index in core::mem::replace(next, *count)..LONG_BLOCK.min(*count) {
            let (start, end) = matches.span(index, program.parts().nullable);
            value = fold(value, *base + start, *base + end, matches.variant(end));
        }
    }
    value
}

impl Blocks {
    /// Throws away the matches in the queue, since the iteration goes on elsewhere.
    #[inline]
    pub fn discard(&mut self) {
        if self.next < self.count {
            self.count = 0;
            self.back_off(4);
        }
    }

    fn back_off(&mut self, factor: usize) {
        self.pause = (factor * self.pause).min(MOST_SEARCHES);
        (self.countdown, self.is_dense) = (self.pause + 1, false);
    }

    /// Reads the block at `at`, if that is likely to pay. Gives the bytes that it has read.
    #[cold]
    #[inline(never)]
    fn refill(
        &mut self,
        transducer: &Transducer<'_>,
        alphabet: &Alphabet<'_>,
        haystack: &[u8],
        Standing { at, failures }: Standing,
        stops_at_gap: bool,
    ) -> usize {
        let (rest, passed) = (haystack.len().saturating_sub(at), at.wrapping_sub(self.start));
        (self.next, self.count, self.start) = (0, 0, at);
        let Costs { of_match, of_failure, in_characters } = transducer.costs;
        let failures = failures.saturating_sub(core::mem::replace(&mut self.failures, failures));
        // While blocks are read nothing measures the waste, so it fades.
        self.waste = match self.is_dense {
            true => self.waste.saturating_sub(1),
            false => (failures.saturating_mul(of_failure) / self.pause).min(SHORT_BLOCK),
        };
        // A character is taken to have two bytes, until a block has counted them.
        let most_passed = self.pause * (self.waste + (of_match << u32::from(in_characters)));
        if rest < SHORTEST_BLOCK || (!self.is_dense && passed > most_passed) {
            self.back_off(2);
            return 0;
        }
        // A short block would have too few matches to judge by, where those are far apart.
        let is_long = (self.is_dense || self.waste > of_match) && rest >= LONG_BLOCK / 2;
        let most = if is_long { LONG_BLOCK } else { SHORT_BLOCK };
        let block = Block { haystack, start: at, length: most.min(rest), stops_at_gap };
        if self.matches.is_none() {
            self.matches = Some(Matches::EMPTY);
        }
        let Some(matches) = &mut self.matches else { return 0 };
        let found = transducer.read(alphabet, block, matches);
        self.count = found.count;
        // Reading a byte again, in one lane, takes about twice as long as all else that is done for it.
        let work =
            block.length - if in_characters { found.continuations } else { 0 } + 2 * found.mended;
        if work <= found.count * (of_match + self.waste) && 2 * found.mended <= block.length {
            self.pause = (self.pause / 2).max(FIRST_SEARCHES);
            (self.countdown, self.is_dense) = (1 + usize::from(found.gave_up), true);
        } else {
            self.back_off(2);
        }
        block.length + found.mended
    }
}
