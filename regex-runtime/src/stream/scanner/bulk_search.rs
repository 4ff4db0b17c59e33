//! The quick way through a large piece.
//!
//! A *bulk search* runs the usual iteration over all that is buffered. The *safe end* is the first
//! offset from which the rest of the buffer could be the start of a match. No later input can change
//! a match that starts before it, so those are reported, and the stream takes over from there.
//!
//! A bulk search reads no more old bytes than new ones, unless it follows a match that the stream has
//! read past; and no two bulk searches end at the same offset. So bulk searches at most double the
//! work.

use super::{CONTEXT, ScannerState, Task, offsets};
use crate::format::action::UNSET;
use crate::format::excerpt::Excerpt;
use crate::format::{set, slot};
use crate::search::program::Program;
use crate::search::{self, Cursor};
use crate::stream::StreamProgram;

impl<'a, T: StreamProgram<'a>, const N: usize> ScannerState<'a, T, N> {
    /// Reports the matches that start before the safe end, if that is worth it and can be done.
    #[inline(never)]
    pub(super) fn bulk_search<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        held: &[u8],
        is_last: bool,
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        let Some(safe_end) = self.stream.program().safe_end() else { return };
        if self.undecided() < self.base {
            return;
        }
        let (mut from, given) = (self.index(self.undecided()), self.index(self.stream.given()));
        if self.stream.is_restarting() {
            from = self.after(held, from);
        }
        let offset = self.base + from as u64;
        if (self.was_cut_short && offset < self.searched_to) || self.is_skipped(offset) {
            return;
        }
        if (from < CONTEXT && self.base > 0) || given.saturating_sub(from) > held.len() - given {
            return;
        }
        // The window starts with the character before `from`, and has only whole ones.
        let first = if from == 0 { 0 } else { self.before(held, from) };
        let whole = self.whole_length(held, is_last);
        let window = H::at_start_of(held.get(first..whole).unwrap_or_default());
        let (bytes, origin) = (window.as_ref(), self.base.wrapping_add(first as u64));
        let is_cut_short = first + bytes.len() < whole;
        self.was_cut_short = is_cut_short;
        self.searched_to =
            if is_cut_short { origin + bytes.len() as u64 + 1 } else { self.offset() };
        let (parts, mut at) = (task.spans.parts(), from - first);
        if bytes.len() <= at {
            return;
        }
        let mut limit = bytes.len();
        if is_cut_short || !is_last {
            let floor = parts.encoding.round_up(bytes, at.max(limit.saturating_sub(parts.longest)));
            let (start, stop) = safe_end.backward(parts.alphabet, bytes, floor, limit);
            task.spans.count(limit - stop);
            limit = start.unwrap_or(floor);
        }
        if limit <= at {
            return;
        }
        let mut cursor = Cursor::new(task.spans, task.groups);
        cursor.skip_to(at, self.last_end == origin + at as u64);
        while at < limit {
            let mut slots = search::slots(task.groups);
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
