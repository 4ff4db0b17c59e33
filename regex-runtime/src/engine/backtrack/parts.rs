//! Tries the ends of a part longest first, where its own choices come in another order.
//!
//! In `(a|ab)(c|bcd)`, POSIX wants `ab` tried before `a`. The part's ends are first *enumerated*:
//! each way through it is followed to its `EXIT`, which notes the end and fails. The search then goes
//! on from the greatest end, after a second pass to that end if the part has groups. Should the rest
//! fail, they are enumerated again for a shorter one. That is cut short where it meets an end that no
//! other can beat, and that is the usual case.
//!
//! | frame of | `from` | `at` | `to` |
//! |---|---|---|---|
//! | `ENTER`, while enumerating | the part's start | the greatest end so far, or none | an end must be less |
//! | `EXIT`, while the rest is tried | the same | the `ENTER` op | the end in use |
//!
//! The part's memo holds the height of that frame, and the end that a second pass is bound for.

use super::machine::{Flow, Machine};
use super::memory::{Memo, forget};
use super::op::{Op, flag};
use super::stack::Frame;
use crate::format::action::UNSET;
use crate::format::set;

impl Machine<'_> {
    fn is_idle(&self, op: Op<'_>) -> bool {
        op.has(flag::FOR_GROUPS) && !self.wants_groups()
    }

    /// Pushes the part's `frame`, and goes through the part, to the end `wanted` if there is one.
    fn begin_pass(&mut self, enter: Op<'_>, frame: Frame, wanted: usize) -> Flow {
        // Whether a way through the part fails depends on the end that is sought.
        forget(self.memos, enter.least(), enter.most());
        set(self.memos, enter.memo(), Memo { start: self.stack.height, end: wanted });
        self.stack.push(frame);
        self.at = frame.from;
        Flow::Goto(enter.next())
    }

    pub fn enter(&mut self, number: usize, op: Op<'_>) -> Flow {
        if self.is_idle(op) {
            return Flow::Goto(op.next());
        }
        self.begin_pass(op, Frame { op: number, from: self.at, at: UNSET, to: UNSET }, UNSET)
    }

    pub fn exit(&mut self, number: usize, op: Op<'_>) -> bool {
        if self.is_idle(op) {
            return true;
        }
        let (at, length) = (self.at, self.haystack.len());
        let Memo { start: height, end: wanted } =
            self.memos.get(op.memo()).copied().unwrap_or_default();
        if wanted != UNSET {
            if at == wanted {
                self.stack.cut(height + 1);
            }
            return at == wanted;
        }
        let has_choice = self.stack.has_choice(height + 1);
        let Some(frame) = self.stack.get(height) else {
            // Going back will come to the lost frame, and give up.
            self.stack.lose_all();
            return false;
        };
        if at >= frame.to || (at == frame.from && self.records.op(frame.op).has(flag::NONEMPTY)) {
            return false;
        } else if frame.at == UNSET && !has_choice {
            self.stack.cut(height);
        } else if at == length || at + 1 == frame.to {
            *frame = Frame { op: number, from: frame.from, at: frame.op, to: at };
            self.stack.cut(height + 1);
        } else {
            frame.at = if frame.at == UNSET { at } else { frame.at.max(at) };
            return false;
        }
        true
    }

    /// Goes on from the greatest end that was enumerated.
    pub fn try_longest(&mut self, enter: Op<'_>, enumeration: Frame) -> Flow {
        if enumeration.at == UNSET {
            return Flow::Back;
        }
        let frame = Frame {
            op: enter.other(),
            from: enumeration.from,
            at: enumeration.op,
            to: enumeration.at,
        };
        if enter.has(flag::HAS_GROUPS) && self.wants_groups() {
            return self.begin_pass(enter, frame, frame.to);
        }
        self.stack.push(frame);
        self.at = frame.to;
        Flow::Goto(self.records.op(frame.op).next())
    }

    /// Enumerates the part's ends again, since the rest failed.
    pub fn seek_shorter(&mut self, failed: Frame) -> Flow {
        let enumeration = Frame { op: failed.at, at: UNSET, ..failed };
        self.begin_pass(self.records.op(enumeration.op), enumeration, UNSET)
    }
}
