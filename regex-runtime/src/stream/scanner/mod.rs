//! Finds every match of input that arrives in pieces, with its text.
//!
//! The input is copied into a buffer, which must keep all from the earliest start that is still
//! undecided. The automaton of streams reads it a byte at a time, and is started again after each
//! match. `bulk_search.rs` makes that quick on large pieces, and `end_finder.rs` keeps it linear.
//! `pull.rs` stops at each match, and passes over input.
//!
//! When the buffer overflows, its oldest bytes are dropped and the stream reads on. A match whose
//! start has been dropped is *lost*: it is passed over, so that its tail is not taken for a match.

mod bulk_search;
mod end_finder;
mod pull;

use core::marker::PhantomData;
use core::ops::Range;

use super::{StreamProgram, StreamState};
use crate::budget::Budget;
use crate::format::action::{Offset, UNSET};
use crate::format::excerpt::Excerpt;
use crate::format::{slot, utf8};
use crate::search::program::{Buffer, Program, Reports};
use crate::tuning::{self, SCANNER_STRIDE, SMALL_BUFFER};

/// The most bytes in the character that assertions see behind a match.
const CONTEXT: usize = 4;
/// In place of the last match's end, before the first.
const NO_END: u64 = u64::MAX;

/// A search in progress, whose buffer has at most `N` bytes. All its offsets count from the start of
/// the input.
#[derive(Clone)]
pub struct ScannerState<'a, T: StreamProgram<'a>, const N: usize> {
    stream: StreamState<'a, T>,
    /// The offset of the buffer's first byte.
    base: u64,
    /// How many bytes it holds.
    filled: usize,
    /// The end of the last match, or of the input that is skipped after it.
    last_end: u64,
    /// How far the stream has ever read.
    furthest: u64,
    /// Where the last bulk search had to stop.
    searched_to: u64,
    /// That is just past a byte that is not UTF-8, which no bulk search can pass.
    was_cut_short: bool,
    /// The start of the last anchored search that overflowed.
    last_overflow: u64,
    /// A pull or a skip may have left work that a push must finish first.
    is_behind: bool,
    /// The input has ended, and its last matches are being pulled.
    pub has_ended: bool,
    /// The end finder's failed states after the last match, if a pull has left them.
    failed: Option<T::Failed>,
}

/// What a search runs, and where its matches go.
pub struct Task<S, G, H: ?Sized, F> {
    /// The program for spans.
    pub spans: S,
    /// That for groups, or a set's.
    pub groups: G,
    /// Gets the offset of each match, its text, and its slots counted from there.
    pub found: F,
    /// What the programs search.
    pub haystack: PhantomData<H>,
}

/// How many of the slots of `program` are offsets.
#[inline(always)]
fn offsets<'f>(program: impl Program<'f>) -> usize {
    match program.parts().reports {
        Reports::Variant => slot::VARIANT,
        reports => reports.slots(),
    }
}

impl<'a, T: StreamProgram<'a>, const N: usize> ScannerState<'a, T, N> {
    /// A search by a `stream` that has read nothing.
    pub const fn new(stream: StreamState<'a, T>) -> Self {
        const {
            if let Some(refusal) = T::SCANNER_REFUSAL {
                panic!("{}", refusal);
            }
        }
        Self {
            stream,
            base: 0,
            filled: 0,
            last_end: NO_END,
            furthest: 0,
            searched_to: 0,
            was_cut_short: false,
            last_overflow: u64::MAX,
            is_behind: false,
            has_ended: false,
            failed: None,
        }
    }

    /// How many bytes have been given.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.base.wrapping_add(self.filled as u64)
    }

    /// How many bytes of the buffer are in use.
    #[inline]
    pub fn filled(&self) -> usize {
        self.filled
    }

    /// Copies `piece` through `buffer`, which has at least four bytes. If a match could not be
    /// decided within it, gives the first offset at which one such started, but never one twice.
    #[inline]
    pub fn push<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        buffer: &mut [u8],
        mut piece: &[u8],
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) -> Option<u64> {
        self.catch_up(buffer, &mut piece, task);
        let mut overflow = None;
        while !piece.is_empty() {
            if self.filled == buffer.len() {
                overflow = overflow.or(self.make_room(buffer));
            }
            let count = self.copy_in(buffer, piece);
            piece = piece.get(count..).unwrap_or_default();
            self.take(buffer, count, false, task);
        }
        overflow
    }

    /// Copies as much of `piece` as fits after the bytes in use, and tells how much that is.
    #[inline(always)]
    fn copy_in(&self, buffer: &mut [u8], piece: &[u8]) -> usize {
        let room = buffer.get_mut(self.filled..).unwrap_or_default();
        let count = piece.len().min(room.len());
        if let (Some(room), Some(head)) = (room.get_mut(..count), piece.get(..count)) {
            room.copy_from_slice(head);
        }
        count
    }

    /// Frees some of a full `buffer`. If that loses the start of a possible match, gives its offset,
    /// but never one twice.
    fn make_room(&mut self, buffer: &mut [u8]) -> Option<u64> {
        self.compact(buffer);
        if self.filled < buffer.len() {
            return None;
        }
        let start = self.undecided();
        // A fixed share, so that moving the rest takes linear time in all.
        self.drop_oldest(buffer, buffer.len() / 4);
        (core::mem::replace(&mut self.last_overflow, start) != start).then_some(start)
    }

    /// Drops what is decided from `buffer`. The character before the rest stays, if there is room.
    pub fn compact(&mut self, buffer: &mut [u8]) {
        let decided = (self.undecided().saturating_sub(self.base) as usize).min(self.filled);
        self.drop_oldest(buffer, if decided > CONTEXT { decided - CONTEXT } else { decided });
    }

    fn drop_oldest(&mut self, buffer: &mut [u8], dropped: usize) {
        if let Some(held) = buffer.get_mut(..self.filled).filter(|held| dropped <= held.len()) {
            held.copy_within(dropped.., 0);
            self.base = self.base.wrapping_add(dropped as u64);
            self.filled -= dropped;
        }
    }

    /// Reads the `count` bytes that have been put in `buffer` after those in use. With `is_last`,
    /// the input ends there.
    pub fn take<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        buffer: &[u8],
        count: usize,
        is_last: bool,
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        self.filled += count;
        let (held, end) = (buffer.get(..self.filled).unwrap_or_default(), self.offset());
        if is_last {
            self.searched_to = 0;
        }
        let mut budget = Budget::default();
        // A stream that is decided with no match has shown that there can be none.
        while !self.stream.is_decided() {
            if self.stream.program().safe_end().is_some()
                && self.searched_to <= self.furthest
                && self.searched_to < end
                && self.index(self.stream.given()) + SCANNER_STRIDE <= held.len()
            {
                self.bulk_search(held, is_last, task);
            }
            let before = self.stream.given();
            let unread = held.get(self.index(before)..).unwrap_or_default();
            self.stream.push(unread.get(..SCANNER_STRIDE).unwrap_or(unread));
            task.spans.count(self.stream.given().saturating_sub(before) as usize);
            self.furthest = self.furthest.max(self.stream.given());
            if is_last && unread.is_empty() {
                self.stream.finish();
            }
            if self.stream.is_decided() {
                let stop = self.stream.given();
                self.report(held, task);
                let read_ahead = stop.saturating_sub(self.stream.given()) as usize;
                if const { N > SMALL_BUFFER } && read_ahead > SCANNER_STRIDE {
                    let at = self.index(self.stream.given());
                    let allowance = tuning::read_ahead(held.len() - at);
                    budget.charge(at..at + read_ahead, read_ahead, allowance);
                    if !budget.allows(at) {
                        self.stream.program().with_end_finder(|end_finder| {
                            self.follow(end_finder, held, is_last, task)
                        });
                    }
                }
            } else if unread.is_empty() {
                break;
            }
        }
    }

    /// The index in the buffer of the byte at `offset`.
    #[inline(always)]
    fn index(&self, offset: u64) -> usize {
        offset.wrapping_sub(self.base) as usize
    }

    /// The first offset that must be kept.
    fn undecided(&self) -> u64 {
        if self.stream.is_decided() { self.offset() } else { self.stream.earliest_start() }
    }

    /// The span of a match that is decided, and has not been reported.
    #[inline]
    pub fn decided_match(&self) -> Option<Range<u64>> {
        match self.stream.best() {
            Some(&[start, end, ..]) if self.stream.is_decided() => Some(start..end),
            _ => None,
        }
    }

    /// Whether the byte at `offset` lies before the end of the last match and what is skipped after it.
    #[inline(always)]
    fn is_skipped(&self, offset: u64) -> bool {
        offset < self.last_end && self.last_end != NO_END
    }

    /// The index of the character before `held[at]`.
    fn before(&self, held: &[u8], at: usize) -> usize {
        let last = at.wrapping_sub(1);
        if self.stream.program().utf8() { utf8::unit_around(held, last).0 } else { last }
    }

    /// The index of the character after the one at `held[at]`.
    #[inline(always)]
    fn after(&self, held: &[u8], at: usize) -> usize {
        if self.stream.program().utf8() { utf8::unit_around(held, at).1 } else { at + 1 }
    }

    /// The length of `held`, less a last character that more input could finish.
    #[inline(always)]
    fn whole_length(&self, held: &[u8], is_last: bool) -> usize {
        if self.stream.program().utf8() && !is_last { utf8::whole_length(held) } else { held.len() }
    }

    /// Starts the stream again, for matches from `held[at]` on. The character before must be held.
    fn resume(&mut self, held: &[u8], at: usize) {
        self.stream.restart_after(self.base.wrapping_add(self.before(held, at) as u64));
    }

    /// Reports the match of a stream that is decided, if it has one, and starts it again.
    // Apart, so that its slots take no stack during a bulk search.
    #[inline(never)]
    fn report<'f, S, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        held: &[u8],
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        let Some(registers @ &[start, end, ..]) = self.stream.best() else { return };
        if start < self.base {
            return self.pass_over(held, end);
        }
        // After a skip into bytes that only looked like a character, the stream starts among them.
        if self.is_skipped(end) {
            return self.stream.restart_after(end);
        }
        if start < end || end != self.last_end {
            let mut slots = G::Slots::filled(UNSET, task.groups.parts().reports.slots());
            for (index, (slot, &value)) in slots.as_mut().iter_mut().zip(registers).enumerate() {
                if value != u64::UNSET {
                    *slot = value.wrapping_sub(if index < offsets(task.groups) { start } else { 0 })
                        as usize;
                }
            }
            let text = held.get(self.index(start)..self.index(end)).unwrap_or_default();
            (task.found)(start, H::at_start_of(text), slots);
        }
        self.last_end = end;
        // After an empty match, the next starts a character later.
        if start < end {
            self.resume(held, self.index(end))
        } else {
            self.stream.restart_after(end)
        }
    }

    /// Starts the stream again after a lost match: at its `end`, if the character before that is
    /// held, and otherwise after the first that is.
    #[cold]
    fn pass_over(&mut self, held: &[u8], end: u64) {
        let is_cut = |&&byte: &&u8| self.stream.program().utf8() && utf8::is_continuation(byte);
        let first = self.base.wrapping_add(held.iter().take(3).take_while(is_cut).count() as u64);
        self.last_end = end;
        if first < end {
            self.resume(held, self.index(end))
        } else {
            self.stream.restart_after(first)
        }
    }
}
