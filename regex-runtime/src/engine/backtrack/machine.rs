//! Runs the ops: forwards while they pass, and back to the last choice when one fails.

use super::decoder::Decoder;
use super::memory::{Memo, Work, forget};
use super::op::{Op, Records, flag, kind};
use super::stack::{Frame, Pages, Stack, UNDO};
use super::{Backtracker, Ending, Search, words};
use crate::engine::look_around::LookArounds;
use crate::format::action::UNSET;
use crate::format::alphabet::Alphabet;
use crate::format::{read, set, slot, utf8};
use crate::simd::contains;
use crate::simd::inline::{fits, has_multi_byte};
use crate::simd::seek::peek;
use crate::tuning::STEPS_UNCHARGED;

/// What an op or a frame leads to.
#[derive(Clone, Copy)]
pub(super) enum Flow {
    /// This op.
    Goto(usize),
    /// The last choice.
    Back,
    /// Another engine: the budget is spent.
    GiveUp,
}

/// Why the machine stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Halt {
    Accepted,
    /// No choice is left.
    Exhausted,
    /// The budget is spent, or a frame is lost.
    GaveUp,
}

/// The state of a search.
pub(super) struct Machine<'m> {
    backtracker: &'m Backtracker<'m>,
    pub records: Records<'m>,
    pub alphabet: &'m Alphabet<'m>,
    pub look_arounds: Option<&'m LookArounds<'m>>,
    pub haystack: &'m [u8],
    pub stack: Stack<'m>,
    pub work: &'m mut Work,
    pub memos: &'m mut [Memo],
    pub slots: &'m mut [usize],
    /// Writes reach only so many slots. A search for a longer match leaves those of the first alone.
    writable: usize,
    /// A group may be set that going back does not unset.
    marked: bool,
    start: usize,
    pub at: usize,
}

impl<'m> Machine<'m> {
    pub fn search(search: &mut Search<'_>, haystack: &[u8], from: usize) -> Ending {
        debug_assert!(from <= search.last && search.last <= haystack.len());
        debug_assert!(search.memos.len() >= search.backtracker.memos);
        debug_assert!(search.slots.iter().all(|&slot| slot == UNSET));
        if from < search.work.resume_at() {
            return Ending::GaveUp(from);
        }
        let mut pages = Pages::default();
        let mut machine = Machine {
            backtracker: search.backtracker,
            records: Records::new(search.backtracker.records),
            alphabet: search.alphabet,
            look_arounds: search.look_arounds,
            haystack,
            stack: Stack::new(&mut pages),
            work: search.work,
            memos: search.memos,
            writable: search.slots.len(),
            slots: search.slots,
            marked: false,
            start: from,
            at: from,
        };
        machine.try_starts(search.last, search.earliest)
    }

    fn try_starts(&mut self, last: usize, earliest: bool) -> Ending {
        while self.start <= last {
            self.start = self.backtracker.next_start(self.haystack, self.start, last);
            match if self.is_boundary(self.start) {
                self.anchored(earliest)
            } else {
                Halt::Exhausted
            } {
                Halt::Accepted => {
                    set(self.slots, slot::START, self.start);
                    set(self.slots, slot::END, self.at);
                    self.work.fresh_from = self.at + 1;
                    return Ending::Match;
                }
                Halt::Exhausted if self.marked => self.unset_slots(),
                Halt::Exhausted => {}
                Halt::GaveUp => {
                    self.unset_slots();
                    forget(self.memos, 0, self.memos.len());
                    return Ending::GaveUp(self.start);
                }
            }
            self.start =
                self.past_first_run(self.records.op(self.backtracker.entry.into()), self.start + 1);
        }
        Ending::NoneBefore(self.start)
    }

    /// Finds the best match at `start`, and leaves its end in `at`.
    ///
    /// Where that is the longest, the choices that are left after the first match are tried too,
    /// with the slots untouched. If one leads further, a second pass finds the groups for that end.
    fn anchored(&mut self, earliest: bool) -> Halt {
        // The first end found, the greatest, and the only one that a second pass accepts.
        let (mut first, mut longest, mut wanted) = (UNSET, 0, UNSET);
        let mut flow = Flow::Goto(self.backtracker.entry.into());
        self.at = self.start;
        if !self.can_afford() {
            return Halt::GaveUp;
        }
        loop {
            let halt = self.run(flow);
            flow = Flow::Back;
            if halt == Halt::Accepted && wanted != UNSET {
                if self.at == wanted {
                    return halt;
                }
                continue;
            } else if halt == Halt::Accepted {
                let is_last = self.stack.height == 0 || self.at == self.haystack.len();
                if first == UNSET && (is_last || earliest || self.backtracker.first_wins) {
                    return halt;
                }
                first = if first == UNSET { self.at } else { first };
                (longest, self.writable) = (longest.max(self.at), 0);
                if !is_last {
                    continue;
                }
            } else if halt == Halt::GaveUp || first == UNSET {
                return halt;
            }
            if longest == first || !self.wants_groups() {
                self.at = longest;
                return Halt::Accepted;
            }
            (flow, wanted, first) = (Flow::Goto(self.backtracker.entry.into()), longest, UNSET);
            (self.at, self.writable) = (self.start, self.slots.len());
            self.stack.clear();
            self.unset_slots();
            forget(self.memos, 0, self.memos.len());
        }
    }

    fn run(&mut self, mut flow: Flow) -> Halt {
        loop {
            flow = match flow {
                Flow::Goto(number) => {
                    let op = self.records.op(number);
                    self.work.steps += 1;
                    self.save(op.first_save());
                    self.save(op.second_save());
                    if op.kind() == kind::ACCEPT {
                        return Halt::Accepted;
                    }
                    self.step(number, op)
                }
                Flow::GiveUp => return Halt::GaveUp,
                Flow::Back => {
                    self.work.furthest = self.work.furthest.max(self.at);
                    match self.stack.pop() {
                        Some(Frame { op: UNDO, from: slot, at: old, .. }) => {
                            self.write(slot, old);
                            Flow::Back
                        }
                        Some(frame) if self.can_afford() => self.choose(frame),
                        None if self.stack.height == 0 => return Halt::Exhausted,
                        _ => return Halt::GaveUp,
                    }
                }
            };
        }
    }

    fn step(&mut self, number: usize, op: Op<'m>) -> Flow {
        let at = self.at;
        let passes = match op.kind() {
            kind::PASS => true,
            kind::ONE => self.one(op),
            kind::SEQUENCE => self.sequence(op),
            kind::TAKE => self.take(op),
            kind::TAKE_THEN => self.take_then(op),
            kind::GREEDY => return self.greedy(number, op),
            kind::LAZY => return self.lazy(number, op),
            kind::WORDS => return self.word(op, Frame { op: number, from: at, at: 0, to: 0 }),
            kind::START => at == 0,
            kind::END => at == self.haystack.len(),
            kind::LOOK => self.look(op),
            kind::CONTEXT => self.is_in_context(op),
            // A loop that never goes back can still have a look-around read far at each iteration.
            kind::LOOK_AROUND if !self.can_afford() => return Flow::GiveUp,
            kind::LOOK_AROUND => self.evaluate(op),
            kind::BRANCH
                if contains(self.records.get(op.data()), self.byte(at + op.distance())) =>
            {
                true
            }
            kind::BRANCH => return Flow::Goto(op.other()),
            kind::FORK => return self.fork(number, op),
            kind::SWITCH => {
                let case = read::<1>(self.records.from(op.data()), self.byte(at).into());
                return Flow::Goto(read::<4>(self.records.from(op.other()), case));
            }
            kind::MARK => {
                self.mark(op.least(), at);
                true
            }
            kind::UNSET => {
                (op.least()..op.most()).for_each(|group| self.mark(2 * group + slot::END, UNSET));
                true
            }
            kind::ENTER => return self.enter(number, op),
            kind::EXIT => self.exit(number, op),
            _ => false,
        };
        if passes { Flow::Goto(op.next()) } else { Flow::Back }
    }

    /// Takes the next choice of the op that made `frame`.
    fn choose(&mut self, frame: Frame) -> Flow {
        let op = self.records.op(frame.op);
        self.work.steps += 1;
        match op.kind() {
            kind::FORK => {
                self.at = frame.at;
                Flow::Goto(op.other())
            }
            kind::GREEDY => self.backtrack_run(op, frame),
            kind::LAZY => self.take_more(op, frame),
            kind::WORDS => self.word(op, frame),
            kind::ENTER => self.try_longest(op, frame),
            _ => self.seek_shorter(frame),
        }
    }

    fn one(&mut self, op: Op<'_>) -> bool {
        let at = self.at;
        self.at = match self.haystack.get(at) {
            Some(&byte) if contains(self.records.get(op.data()), byte) => at + 1,
            Some(0x80..) if op.has(flag::DECODES) => {
                self.decoder().skip(op.data(), at, 1, usize::MAX).0
            }
            _ => at,
        };
        self.at > at
    }

    fn sequence(&mut self, op: Op<'_>) -> bool {
        let (at, count) = (self.at, op.least());
        let layers = [self.records.get(op.data()), self.records.get(op.data() + 1)];
        if at + count > self.haystack.len() {
            return false;
        } else if fits(layers, self.haystack, at) {
            self.at += count;
        } else if op.has(flag::DECODES) && has_multi_byte(self.haystack, at, count) {
            self.at = self.decoder().sequence(op.data(), count, at).unwrap_or(at);
        }
        self.at > at
    }

    /// Its frame has the offset in `at`.
    fn fork(&mut self, number: usize, op: Op<'_>) -> Flow {
        if !self.records.next_bytes(op.least(), op.distance()).passes(self.haystack, self.at) {
            return Flow::Goto(op.other());
        }
        if self.records.next_bytes(op.most(), op.distance()).passes(self.haystack, self.at) {
            self.stack.push(Frame { op: number, from: 0, at: self.at, to: 0 });
        }
        Flow::Goto(op.next())
    }

    /// The frame has the start of the words in `from`, and the last rank tried in `at`.
    fn word(&mut self, op: Op<'_>, frame: Frame) -> Flow {
        let (cells, haystack) = (self.backtracker.cells, self.haystack);
        let walk =
            words::walk(cells, op.data() as u32, frame.at, self.alphabet, haystack, frame.from);
        self.work.steps += (walk.stop - frame.from) / 4;
        if walk.fitting > 1 && !op.has(flag::FIRST_ONLY) {
            self.stack.push(Frame { at: walk.rank, ..frame });
        }
        self.at = walk.end;
        if walk.fitting > 0 { Flow::Goto(op.next()) } else { Flow::Back }
    }

    fn write(&mut self, slot: usize, value: usize) {
        if slot < self.writable {
            set(self.slots, slot, value);
        }
    }

    /// Writes the offset to a slot that every match from here on writes again, or does not read.
    pub fn save(&mut self, slot: usize) {
        self.write(slot, self.at);
    }

    /// Writes a slot until the search goes back past this point.
    fn mark(&mut self, slot: usize, value: usize) {
        let old = slot::get(self.slots, slot);
        if slot < self.writable && old != value {
            match self.stack.height {
                0 => self.marked = true,
                _ => self.stack.push(Frame { op: UNDO, from: slot, at: old, to: 0 }),
            }
            set(self.slots, slot, value);
        }
    }

    fn unset_slots(&mut self) {
        self.slots.fill(UNSET);
        self.marked = false;
    }

    pub fn wants_groups(&self) -> bool {
        self.slots.len() > 2
    }

    fn can_afford(&mut self) -> bool {
        self.work.steps < STEPS_UNCHARGED
            || self.work.charge(self.backtracker.steps_per_byte, self.start)
    }

    pub fn byte(&self, at: usize) -> u8 {
        peek(self.haystack, at)
    }

    /// Whether `at` is not inside a character.
    pub fn is_boundary(&self, at: usize) -> bool {
        !utf8::is_continuation(self.byte(at)) || is_stray(self.alphabet, self.haystack, at)
    }

    pub fn decoder(&self) -> Decoder<'m> {
        Decoder { records: self.records, alphabet: self.alphabet, haystack: self.haystack }
    }
}

/// Whether the continuation byte at `at` belongs to no character.
#[inline(never)]
fn is_stray(alphabet: &Alphabet<'_>, haystack: &[u8], at: usize) -> bool {
    alphabet.encoding.round_up(haystack, at) == at
}
