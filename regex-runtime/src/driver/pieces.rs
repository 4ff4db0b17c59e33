//! Finds every match of input that arrives in pieces, with its text.
//!
//! The input is copied into a buffer, which must keep all from the earliest start that is still
//! undecided. Two tiers read it:
//!
//! - The automaton of streams reads a byte at a time, and is started again after each match.
//! - A *leap* runs the usual iteration over all that is buffered. The *horizon* is the first offset
//!   from which the rest of the buffer could be the start of a match. No later input can change a
//!   match that starts before it, so those are reported, and the stream takes over from there.
//!
//! A leap reads no more old bytes than new ones, unless it follows a match that the stream has read
//! past; and no two leaps end at the same offset. So leaps at most double the work.

use core::marker::PhantomData;

use super::Cursor;
use super::program::{Buffer, Program, Reports};
use super::stream::{StreamProgram, StreamState};
use crate::format::action::{Offset, UNSET};
use crate::format::excerpt::Excerpt;
use crate::format::{set, slot, utf8};

/// Fewer bytes are not worth a leap. The stream reads so many between two tries at one.
const STRIDE: usize = 32;
/// The most bytes in the character that assertions see behind a match.
const CONTEXT: usize = 4;

/// A search in progress. All its offsets count from the start of the input.
#[derive(Clone)]
pub struct PieceSearch<'a, T: StreamProgram<'a>> {
    stream: StreamState<'a, T>,
    /// The offset of the buffer's first byte.
    base: u64,
    /// How many bytes it holds.
    filled: usize,
    /// The end of the last match.
    last_end: u64,
    /// How far the stream has ever read.
    furthest: u64,
    /// Where the last leap had to stop.
    leapt_to: u64,
    /// An overflow that starts before this follows closely on another.
    crowded_until: u64,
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

impl<'a, T: StreamProgram<'a>> PieceSearch<'a, T> {
    /// A search by a `stream` that has read nothing.
    pub const fn new(stream: StreamState<'a, T>) -> Self {
        Self {
            stream,
            base: 0,
            filled: 0,
            last_end: u64::MAX,
            furthest: 0,
            leapt_to: 0,
            crowded_until: 0,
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
    /// decided within it, gives the first offset at which one such started.
    #[inline]
    pub fn push<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        buffer: &mut [u8],
        mut piece: &[u8],
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) -> Option<u64> {
        let mut overflow = None;
        while !piece.is_empty() {
            if self.filled == buffer.len() {
                self.compact(buffer);
            }
            let room = buffer.get_mut(self.filled..).unwrap_or_default();
            let (head, rest) = piece.split_at(piece.len().min(room.len()));
            if let Some(room) = room.get_mut(..head.len()) {
                room.copy_from_slice(head);
            }
            if head.is_empty() {
                overflow = overflow.or(Some(self.undecided()));
                self.give_up(buffer);
            }
            piece = rest;
            self.take(buffer, head.len(), false, task);
        }
        overflow
    }

    /// Drops what is decided from `buffer`. The character before the rest stays, if there is room.
    pub fn compact(&mut self, buffer: &mut [u8]) {
        let decided = self.index(self.undecided()).min(self.filled);
        let dropped = if decided > CONTEXT { decided - CONTEXT } else { decided };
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
            self.leapt_to = 0;
        }
        // A stream that is decided with no match has shown that there can be none.
        while !self.stream.is_decided() {
            if self.stream.program().horizon().is_some()
                && self.leapt_to <= self.furthest
                && self.leapt_to < end
                && self.index(self.stream.given()) + STRIDE <= held.len()
            {
                self.leap(held, is_last, task);
            }
            let before = self.stream.given();
            let unread = held.get(self.index(before)..).unwrap_or_default();
            self.stream.push(unread.get(..STRIDE).unwrap_or(unread));
            task.spans.count(self.stream.given().saturating_sub(before) as usize);
            self.furthest = self.furthest.max(self.stream.given());
            if is_last && unread.is_empty() {
                self.stream.finish();
            }
            if self.stream.is_decided() {
                self.report(held, task);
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

    /// The index of the character before `held[at]`.
    fn before(&self, held: &[u8], at: usize) -> usize {
        let last = at.wrapping_sub(1);
        if self.stream.program().utf8() { utf8::unit_around(held, last).0 } else { last }
    }

    /// Starts the stream again, for matches from `held[at]` on. The character before must be held.
    fn resume(&mut self, held: &[u8], at: usize) {
        self.stream.restart_after(self.base.wrapping_add(self.before(held, at) as u64));
    }

    /// Reports the match of a stream that is decided, if it has one, and starts it again.
    fn report<'f, S, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        held: &[u8],
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        let Some(registers @ &[start, end, ..]) = self.stream.best() else { return };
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

    /// Makes room in a full `buffer` by giving up the earliest attempt; or all that are under way, if
    /// that was not enough the last time. So each byte is read again only a few times.
    #[cold]
    fn give_up(&mut self, buffer: &[u8]) {
        if self.base < self.crowded_until {
            self.resume(buffer, self.index(self.stream.at()));
        } else {
            self.crowded_until = self.base.wrapping_add(buffer.len() as u64 / 2);
            self.stream.restart_after(self.base);
        }
    }

    /// Reports the matches that start before the horizon, if that is worth it and can be done.
    #[inline(never)]
    fn leap<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        held: &[u8],
        is_last: bool,
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        let Some(horizon) = self.stream.program().horizon() else { return };
        let (mut from, given) = (self.index(self.undecided()), self.index(self.stream.given()));
        let is_utf8 = self.stream.program().utf8();
        if self.stream.is_restarting() {
            from = if is_utf8 { utf8::unit_around(held, from).1 } else { from + 1 };
        }
        if (from < CONTEXT && self.base > 0) || given.saturating_sub(from) > held.len() - given {
            return;
        }
        // The window starts with the character before `from`, and has only whole ones.
        let first = if from == 0 { 0 } else { self.before(held, from) };
        let whole = if is_utf8 && !is_last { utf8::whole_length(held) } else { held.len() };
        let window = H::at_start_of(held.get(first..whole).unwrap_or_default());
        let (bytes, origin) = (window.as_ref(), self.base.wrapping_add(first as u64));
        let is_cut_short = first + bytes.len() < whole;
        self.leapt_to = if is_cut_short { origin + bytes.len() as u64 + 1 } else { self.offset() };
        let (parts, mut at) = (task.spans.parts(), from - first);
        if bytes.len() <= at {
            return;
        }
        let mut limit = bytes.len();
        if is_cut_short || !is_last {
            let floor = parts.encoding.round_up(bytes, at.max(limit.saturating_sub(parts.longest)));
            let (start, stop) = horizon.backward(parts.alphabet, bytes, floor, limit);
            task.spans.count(limit - stop);
            limit = start.unwrap_or(floor);
        }
        if limit <= at {
            return;
        }
        let mut cursor = Cursor::new(task.spans, task.groups);
        cursor.skip_to(at, self.last_end == origin + at as u64);
        while at < limit {
            let mut slots = super::slots(task.groups);
            if !cursor.next(task.spans, task.groups, bytes, &mut slots) {
                break;
            }
            let start = slot::get(slots.as_ref(), slot::START);
            if start >= limit {
                break;
            }
            at = slot::get(slots.as_ref(), slot::END);
            self.last_end = origin + at as u64;
            for index in 0..offsets(task.groups) {
                let offset = slot::get(slots.as_ref(), index);
                set(
                    slots.as_mut(),
                    index,
                    if offset == UNSET { UNSET } else { offset.wrapping_sub(start) },
                );
            }
            (task.found)(origin + start as u64, window.between(start, at), slots);
        }
        self.resume(held, first + at.max(limit));
    }
}
