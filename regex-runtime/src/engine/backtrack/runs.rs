//! The ops for a repeated class.

use super::machine::{Flow, Machine};
use super::memory::Memo;
use super::op::{Op, flag};
use super::stack::Frame;
use crate::format::action::UNSET;
use crate::format::set;
use crate::simd::seek::{NextBytes, skip_set};
use crate::simd::{ByteSet, contains};
use crate::tuning::{KERNEL_BYTES_IN_STEP, LAZY_STRIDE};

/// The ends that a run may have. There are none if `least` is past `most`.
#[derive(Clone, Copy)]
struct Ends {
    /// It may lie inside the first character.
    least: usize,
    most: usize,
}

impl Machine<'_> {
    /// The first offset from `from` whose byte is not in `set`, but at most `limit`.
    fn skip(&mut self, set: &ByteSet, from: usize, limit: usize) -> usize {
        // Many runs are shorter than it takes to call a kernel.
        let (haystack, mut at) = (self.haystack.get(..limit).unwrap_or(self.haystack), from);
        while at < from + 2 {
            if !haystack.get(at).is_some_and(|&byte| contains(set, byte)) {
                return at;
            }
            at += 1;
        }
        at = skip_set(haystack, at, set);
        self.work.steps += (at - from) / KERNEL_BYTES_IN_STEP;
        at
    }

    /// The first offset from `first` to `last` that `next_bytes` passes.
    fn first_passing(
        &mut self,
        next_bytes: NextBytes<'_>,
        first: usize,
        last: usize,
    ) -> Option<usize> {
        let at =
            (first <= last).then(|| next_bytes.next(&[0xff; 32], self.haystack, first, last))?;
        self.work.steps += (at - first) / KERNEL_BYTES_IN_STEP;
        (at < last || next_bytes.passes(self.haystack, at)).then_some(at)
    }

    /// The ends of the run of `op` from `from`, counting `min` characters as the least. Reading
    /// stops at `limit`, or at the end of the character that holds it.
    fn ends(&mut self, op: Op<'_>, from: usize, min: usize, limit: usize) -> Ends {
        let class = self.records.get(op.data());
        // Each multi-byte character moves both bounds on, by its bytes after the first.
        let (mut least, mut bound) = (from.saturating_add(min), from.saturating_add(op.most()));
        let mut at = from;
        loop {
            at = self.skip(class, at, bound.min(limit));
            if !op.has(flag::DECODES) || self.byte(at) < 0x80 {
                return Ends { least, most: at };
            }
            let is_needed = at < least && !op.has(flag::OPEN);
            let most = if is_needed { least - at } else { bound - at };
            let (end, count) = self.decoder().skip(op.data(), at, most, limit);
            self.work.steps += count;
            let extra = end - at - count;
            least = least.saturating_add(if is_needed { extra } else { 0 });
            (at, bound) = (end, bound.saturating_add(extra));
            if count == 0 || at >= limit {
                return Ends { least, most: at };
            }
        }
    }

    /// What the run of `op` has tried.
    fn tried(&self, op: Op<'_>) -> Memo {
        let fresh = |memo: &Memo| Memo { start: memo.start.max(self.work.fresh_from), ..*memo };
        self.memos.get(op.memo()).map_or(Memo::default(), fresh)
    }

    /// The ends of a run that starts with its longest, less those that it has tried. They count as
    /// tried from now on: the search can come to this op again only at or after the end in use,
    /// and by then all longer ones have failed.
    fn untried_ends(&mut self, op: Op<'_>) -> (Ends, bool) {
        let (tried, least) = (self.tried(op), self.at.saturating_add(op.least()));
        let meets = op.has(flag::OPEN) && tried.start.max(least) < tried.end;
        let limit = if meets { tried.start.max(least) } else { usize::MAX };
        let mut ends = self.ends(op, self.at, op.least(), limit);
        self.at = ends.most;
        if op.memo() >= self.memos.len() || ends.least > ends.most {
            return (ends, true);
        }
        set(self.memos, op.memo(), tried.with(ends.least, ends.most));
        let is_longest_new = !tried.contains(ends.most);
        if !is_longest_new {
            ends = if tried.start > ends.least {
                Ends { most: tried.start - 1, ..ends }
            } else {
                Ends { least: 1, most: 0 }
            };
        } else if tried.contains(ends.least) {
            ends.least = tried.end;
        }
        (ends, is_longest_new)
    }

    pub fn take(&mut self, op: Op<'_>) -> bool {
        let (ends, is_new) = self.untried_ends(op);
        is_new && ends.least <= ends.most
    }

    pub fn take_then(&mut self, op: Op<'_>) -> bool {
        if !self.take(op) || self.haystack.get(self.at) != Some(&op.byte()) {
            return false;
        }
        self.save(op.late_save());
        self.at += 1;
        true
    }

    /// Its frame has the ends that are left, from `from` to before `at`.
    pub fn greedy(&mut self, number: usize, op: Op<'_>) -> Flow {
        let (Ends { least, most }, _) = self.untried_ends(op);
        self.work.furthest = self.work.furthest.max(self.at);
        self.backtrack_run(op, Frame { op: number, from: least, at: most + 1, to: 0 })
    }

    pub fn backtrack_run(&mut self, op: Op<'_>, frame: Frame) -> Flow {
        let next_bytes = self.records.next_bytes(op.other(), op.distance());
        let end = match frame.at - 1 {
            last if last < frame.from => return Flow::Back,
            last if next_bytes.passes(self.haystack, last) => last,
            last => next_bytes.last(self.haystack, frame.from, last),
        };
        self.work.steps +=
            (frame.at - if end == UNSET { frame.from } else { end }) / KERNEL_BYTES_IN_STEP;
        if end == UNSET {
            return Flow::Back;
        }
        if end > frame.from {
            self.stack.push(Frame { at: end, ..frame });
        }
        self.at = end;
        if self.is_boundary(end) { Flow::Goto(op.next()) } else { Flow::Back }
    }

    /// Its frame has the least end in `from`, the next to try in `at`, and in `to` the greatest
    /// that is known. A run with no bound may go on from there.
    pub fn lazy(&mut self, number: usize, op: Op<'_>) -> Flow {
        let limit = if op.has(flag::OPEN) { self.at + LAZY_STRIDE } else { usize::MAX };
        let Ends { least, most } = self.ends(op, self.at, op.least(), limit);
        if least > most {
            return Flow::Back;
        }
        self.take_more(op, Frame { op: number, from: least, at: least, to: most })
    }

    pub fn take_more(&mut self, op: Op<'_>, mut frame: Frame) -> Flow {
        let (next_bytes, tried) =
            (self.records.next_bytes(op.other(), op.distance()), self.tried(op));
        loop {
            frame.at = if tried.contains(frame.at) { tried.end } else { frame.at };
            match self.first_passing(next_bytes, frame.at, frame.to) {
                Some(end) if tried.contains(end) => frame.at = end,
                Some(end) => {
                    self.stack.push(Frame { at: end + 1, ..frame });
                    self.at = end;
                    return if self.is_boundary(end) { Flow::Goto(op.next()) } else { Flow::Back };
                }
                None => {
                    let known = frame.to;
                    if op.has(flag::OPEN) && !tried.contains(known) {
                        frame.at = known + 1;
                        frame.to = self.ends(op, known, 0, known + LAZY_STRIDE).most;
                    }
                    if frame.to == known {
                        set(self.memos, op.memo(), tried.with(frame.from, known));
                        self.at = known;
                        return Flow::Back;
                    }
                }
            }
        }
    }

    /// The first start from `start` on that is worth a try, if the pattern begins with `op`.
    pub fn past_first_run(&self, op: Op<'_>, start: usize) -> usize {
        let tried = self.tried(op);
        if op.has(flag::OPEN) && tried.contains(start + op.least()) {
            tried.end - op.least()
        } else {
            start
        }
    }
}
