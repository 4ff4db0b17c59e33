//! Runs the ops: forwards while they pass, and back to the last choice when one fails.

use super::memory::{Ledger, Memo, STEPS_UNCHECKED, forget};
use super::op::{Op, Records, flag, kind};
use super::reader::{Decoder, Reader};
use super::stack::{Frame, Pages, Stack, UNDO};
use super::{Descent, Search, Verdict, words};
use crate::format::action::UNSET;
use crate::format::alphabet::{self, Alphabet};
use crate::format::{read, set, slot, utf8};
use crate::simd::{Simd, contains};

/// What an op or a frame leads to.
#[derive(Clone, Copy)]
pub(super) enum Flow {
    /// This op.
    Goto(usize),
    /// The last choice.
    Back,
    /// What the frame says: the op's next choice.
    Choose(Frame),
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

/// The state of a search. Its methods are all inlined, so that the state stays in registers.
pub(super) struct Machine<'m, S: Simd> {
    descent: &'m Descent<'m>,
    pub records: Records<'m>,
    alphabet: &'m Alphabet<'m>,
    pub reader: Reader<'m, S>,
    pub stack: Stack<'m>,
    pub ledger: &'m mut Ledger,
    pub memos: &'m mut [Memo],
    pub slots: &'m mut [usize],
    /// Writes reach only so many slots. A search for a longer match leaves those of the first alone.
    writable: usize,
    /// A group may be set that going back does not unset.
    marked: bool,
    start: usize,
    pub at: usize,
}

impl<'m, S: Simd> Machine<'m, S> {
    #[cfg_attr(optimized, inline(always))]
    pub fn search(simd: S, search: &mut Search<'_>, haystack: &[u8], from: usize) -> Verdict {
        let mut pages = Pages::default();
        let mut machine = Machine {
            descent: search.descent,
            records: Records::new(search.descent.records),
            alphabet: search.alphabet,
            reader: Reader::new(simd, haystack, search.ledger.steps),
            stack: Stack::new(&mut pages),
            ledger: search.ledger,
            memos: search.memos,
            writable: search.slots.len(),
            slots: search.slots,
            marked: false,
            start: from,
            at: from,
        };
        let verdict = machine.attempts(search.last_start, search.earliest);
        machine.ledger.steps = machine.reader.steps;
        verdict
    }

    #[cfg_attr(optimized, inline(always))]
    fn attempts(&mut self, last_start: usize, earliest: bool) -> Verdict {
        let [hint, distance] = self.descent.hint;
        while self.start <= last_start {
            if self.start < last_start {
                let hint = self.records.hint(hint, distance);
                let Some(start) = self.reader.first_passing(hint, self.start, last_start) else {
                    return Verdict::NoneBefore(last_start + 1);
                };
                self.start = start;
            }
            match if self.is_boundary(self.start) {
                self.attempt(earliest)
            } else {
                Halt::Exhausted
            } {
                Halt::Accepted => {
                    set(self.slots, slot::START, self.start);
                    set(self.slots, slot::END, self.at);
                    self.ledger.fresh_from = self.at + 1;
                    return Verdict::Matched;
                }
                Halt::Exhausted if self.marked => self.unset_slots(),
                Halt::Exhausted => {}
                Halt::GaveUp => {
                    self.unset_slots();
                    forget(self.memos, 0, self.memos.len());
                    return Verdict::GaveUp(self.start);
                }
            }
            self.start = self.past_first_run(self.records.op(self.descent.entry), self.start + 1);
        }
        Verdict::NoneBefore(self.start)
    }

    /// Finds the best match at `start`, and leaves its end in `at`.
    ///
    /// Where that is the longest, the choices that are left after the first match are tried too,
    /// with the slots untouched. If one leads further, a second pass finds the groups for that end.
    #[cfg_attr(optimized, inline(always))]
    fn attempt(&mut self, earliest: bool) -> Halt {
        // The first end found, the greatest, and the only one that a second pass accepts.
        let (mut first, mut longest, mut wanted) = (UNSET, 0, UNSET);
        let mut flow = Flow::Goto(self.descent.entry);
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
                let is_last = self.stack.height == 0 || self.at == self.reader.haystack.len();
                if first == UNSET && (is_last || earliest || self.descent.first_wins) {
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
            (flow, wanted, first) = (Flow::Goto(self.descent.entry), longest, UNSET);
            (self.at, self.writable) = (self.start, self.slots.len());
            self.stack.clear();
            self.unset_slots();
            forget(self.memos, 0, self.memos.len());
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn run(&mut self, mut flow: Flow) -> Halt {
        loop {
            flow = match flow {
                Flow::Goto(number) => {
                    let op = self.records.op(number);
                    self.reader.steps += 1;
                    self.save(op.first_save());
                    self.save(op.second_save());
                    if op.kind() == kind::ACCEPT {
                        return Halt::Accepted;
                    }
                    self.step(number, op)
                }
                Flow::Back => {
                    self.ledger.furthest = self.ledger.furthest.max(self.at);
                    match self.stack.pop() {
                        Some(Frame { op: UNDO, from: slot, at: old, .. }) => {
                            self.write(slot, old);
                            Flow::Back
                        }
                        Some(frame) if self.can_afford() => Flow::Choose(frame),
                        None if self.stack.height == 0 => return Halt::Exhausted,
                        _ => return Halt::GaveUp,
                    }
                }
                Flow::Choose(frame) => self.choose(frame),
            };
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn step(&mut self, number: usize, op: Op<'m>) -> Flow {
        let at = self.at;
        let passes = match op.kind() {
            kind::PASS => true,
            kind::ONE => self.one(op),
            kind::CHAIN => self.chain(op),
            kind::TAKE => self.take(op),
            kind::TAKE_THEN => self.take_then(op),
            kind::GIVE => return self.give(number, op),
            kind::LAZY => return self.lazy(number, op),
            kind::WORDS => return Flow::Choose(Frame { op: number, from: at, at: 0, to: 0 }),
            kind::START => at == 0,
            kind::END => at == self.reader.haystack.len(),
            kind::LOOK => self.look(op),
            kind::BRANCH if contains(self.records.get(op.data()), self.reader.byte(at)) => true,
            kind::BRANCH => return Flow::Goto(op.other()),
            kind::FORK => return self.fork(number, op),
            kind::SWITCH => {
                let case = read::<1>(self.records.from(op.data()), self.reader.byte(at).into());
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
    #[cfg_attr(optimized, inline(always))]
    fn choose(&mut self, frame: Frame) -> Flow {
        let op = self.records.op(frame.op);
        self.reader.steps += 1;
        match op.kind() {
            kind::FORK => {
                self.at = frame.at;
                Flow::Goto(op.other())
            }
            kind::GIVE => self.give_back(op, frame),
            kind::LAZY => self.take_more(op, frame),
            kind::WORDS => self.word(op, frame),
            kind::ENTER => self.try_longest(op, frame),
            _ => self.seek_shorter(frame),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn one(&mut self, op: Op<'_>) -> bool {
        let at = self.at;
        self.at = match self.reader.haystack.get(at) {
            Some(&byte) if contains(self.records.get(op.data()), byte) => at + 1,
            Some(0x80..) if op.has(flag::DECODES) => {
                self.decoder().skip(op.data(), at, 1, usize::MAX).0
            }
            _ => at,
        };
        self.at > at
    }

    #[cfg_attr(optimized, inline(always))]
    fn chain(&mut self, op: Op<'_>) -> bool {
        let (at, count) = (self.at, op.least());
        let layers = [self.records.get(op.data()), self.records.get(op.data() + 1)];
        if at + count > self.reader.haystack.len() {
            return false;
        } else if self.reader.fits(layers, at) {
            self.at += count;
        } else if op.has(flag::DECODES) && self.reader.has_wide(at, count) {
            self.at = self.decoder().chain(op.data(), count, at).unwrap_or(at);
        }
        self.at > at
    }

    #[cfg_attr(optimized, inline(always))]
    fn look(&self, op: Op<'_>) -> bool {
        let context = context(self.alphabet, self.reader.haystack, self.at);
        (u64::from(op.max()) << 32 | u64::from(op.min())).wrapping_shr(context) & 1 != 0
    }

    /// Its frame has the offset in `at`.
    #[cfg_attr(optimized, inline(always))]
    fn fork(&mut self, number: usize, op: Op<'_>) -> Flow {
        if !self.reader.passes(self.records.hint(op.least(), op.distance()), self.at) {
            return Flow::Goto(op.other());
        }
        if self.reader.passes(self.records.hint(op.most(), op.distance()), self.at) {
            self.stack.push(Frame { op: number, from: 0, at: self.at, to: 0 });
        }
        Flow::Goto(op.next())
    }

    /// The frame has the start of the words in `from`, and the last rank tried in `at`.
    #[cfg_attr(optimized, inline(always))]
    fn word(&mut self, op: Op<'_>, frame: Frame) -> Flow {
        let (cells, haystack) = (self.descent.cells, self.reader.haystack);
        let walk = words::walk(cells, op.data(), frame.at, self.alphabet, haystack, frame.from);
        self.reader.steps += (walk.stop - frame.from) / 4;
        if walk.fitting > 1 && !op.has(flag::FIRST_ONLY) {
            self.stack.push(Frame { at: walk.rank, ..frame });
        }
        self.at = walk.end;
        if walk.fitting > 0 { Flow::Goto(op.next()) } else { Flow::Back }
    }

    #[inline(always)]
    fn write(&mut self, slot: usize, value: usize) {
        if slot < self.writable {
            set(self.slots, slot, value);
        }
    }

    /// Writes the offset to a slot that every match from here on writes again, or does not read.
    #[inline(always)]
    pub fn save(&mut self, slot: usize) {
        self.write(slot, self.at);
    }

    /// Writes a slot until the search goes back past this point.
    #[cfg_attr(optimized, inline(always))]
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

    #[inline(always)]
    fn unset_slots(&mut self) {
        self.slots.fill(UNSET);
        self.marked = false;
    }

    #[inline(always)]
    pub fn wants_groups(&self) -> bool {
        self.slots.len() > 2
    }

    #[inline(always)]
    fn can_afford(&mut self) -> bool {
        if self.reader.steps < STEPS_UNCHECKED {
            return true;
        }
        self.ledger.steps = self.reader.steps;
        let within = self.ledger.settle(self.descent.patience, self.start);
        self.reader.steps = self.ledger.steps;
        within
    }

    /// Whether `at` is not inside a character.
    #[inline(always)]
    pub fn is_boundary(&self, at: usize) -> bool {
        !utf8::is_continuation(self.reader.byte(at))
            || is_stray(self.alphabet, self.reader.haystack, at)
    }

    #[inline(always)]
    pub fn decoder(&self) -> Decoder<'m> {
        Decoder { records: self.records, alphabet: self.alphabet, haystack: self.reader.haystack }
    }
}

/// Whether the continuation byte at `at` belongs to no character.
#[inline(never)]
fn is_stray(alphabet: &Alphabet<'_>, haystack: &[u8], at: usize) -> bool {
    alphabet.encoding.round_up(haystack, at) == at
}

/// The number of the context at `at`: the kinds of the characters on either side.
#[inline(never)]
fn context(alphabet: &Alphabet<'_>, haystack: &[u8], at: usize) -> u32 {
    let (behind, ahead) =
        (alphabet.kind_before(haystack, at), alphabet.kind(alphabet.read(haystack, at).0));
    u32::from(behind) * alphabet::kind::COUNT as u32 + u32::from(ahead)
}
