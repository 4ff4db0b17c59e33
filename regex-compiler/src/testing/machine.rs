//! Runs statements as the Rust that they print as would run, with the same kernels.

use std::cell::RefCell;
use std::collections::BTreeSet;

use regex_runtime::abi::{self, Alphabet, CodeOutcome, LookArounds, Outcome, UNSET, Walk, Window};

use crate::code::statement::{Accel, Byte, Code, NextBytes, Statement, Test, Value, Variable};
use crate::plan::look_around::BYTES_READ;

/// A vector kernel that statements call. Tests check that their cases reach each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kernel {
    /// An inlined skip that passed several vectors.
    Skip,
    /// A skip that ended within its window.
    Window,
    /// A skip that left its window.
    PastWindow,
    /// A shared skip that passed several vectors.
    SkipSet,
    /// A look forwards by a next-byte check that did.
    Next,
    /// A look backwards by a next-byte check that did.
    Last,
    /// A sequence of several layers that held.
    Sequence,
}

impl Kernel {
    /// Every one.
    pub const ALL: [Self; 7] = [
        Self::Skip,
        Self::Window,
        Self::PastWindow,
        Self::SkipSet,
        Self::Next,
        Self::Last,
        Self::Sequence,
    ];
}

/// So many bytes take several vectors.
const SEVERAL_VECTORS: usize = 32;
/// The bytes that a window covers.
const WINDOW_BYTES: usize = 64;

/// What an anchored search is given.
pub struct Anchored<'a> {
    pub alphabet: &'a Alphabet<'a>,
    pub look_arounds: Option<&'a LookArounds<'a>>,
    pub haystack: &'a [u8],
    pub earliest: bool,
    pub slots: &'a mut [usize],
    pub reached: &'a RefCell<BTreeSet<Kernel>>,
}

/// How a statement hands on control, other than to the next.
enum Jump {
    Stop,
    GiveUp,
    Longer,
    Break(usize),
    Continue(usize),
}

struct Machine<'a> {
    anchored: Anchored<'a>,
    code: &'a Code,
    at: usize,
    matched: bool,
    locals: Vec<usize>,
    /// Each with the offset at which it was filled.
    windows: Vec<(Window, usize)>,
    byte: u8,
    bytes: &'a [u8],
    symbol: usize,
    width: usize,
    word: Walk,
    result: Outcome,
}

/// Runs `code` from `at`.
pub fn run<'a>(code: &'a Code, anchored: Anchored<'a>, at: usize) -> CodeOutcome {
    let mut machine = Machine {
        anchored,
        code,
        at,
        matched: false,
        locals: vec![0; code.locals.len()],
        windows: vec![(Window::default(), 0); code.windows],
        byte: 0,
        bytes: &[],
        symbol: 0,
        width: 0,
        word: Walk::default(),
        result: Outcome { matched: false, stop: at },
    };
    match machine.all(&code.statements) {
        Err(Jump::Stop) if machine.matched => CodeOutcome::Match(machine.at),
        Err(Jump::Stop) => CodeOutcome::NoMatch(machine.at),
        Err(Jump::GiveUp) => CodeOutcome::GaveUp(machine.at),
        Err(Jump::Longer) => CodeOutcome::Longer(machine.at),
        _ => panic!("the code ends by stopping"),
    }
}

/// The outcome of a DFA's code.
pub fn of_dfa(outcome: CodeOutcome) -> Outcome {
    match outcome {
        CodeOutcome::Match(stop) => Outcome { matched: true, stop },
        CodeOutcome::NoMatch(stop) => Outcome { matched: false, stop },
        _ => panic!("only a backtracker ends otherwise"),
    }
}

impl Machine<'_> {
    fn all(&mut self, statements: &[Statement]) -> Result<(), Jump> {
        statements.iter().try_for_each(|statement| self.one(statement))
    }

    /// Runs statements that must end in a jump.
    fn leave(&mut self, statements: &[Statement]) -> Result<(), Jump> {
        Err(self.all(statements).expect_err("the `else` of a `let` does not fall through"))
    }

    fn one(&mut self, statement: &Statement) -> Result<(), Jump> {
        let (haystack, at) = (self.anchored.haystack, self.at);
        match statement {
            Statement::Set(variable, value) => self.set(*variable, self.value(value)),
            Statement::Freeze => {
                self.anchored.slots = abi::span_of(std::mem::take(&mut self.anchored.slots))
            }
            Statement::Advance(width) => self.at += self.value(width),
            Statement::Matched => self.matched = true,
            Statement::Fill(window, accel) => {
                self.windows[*window] =
                    (self.with_accel(*accel, |accel| Window::new(accel, haystack, at)), at);
            }
            Statement::ReadByte(none) => match haystack.get(at) {
                Some(&byte) => self.byte = byte,
                None => self.leave(none)?,
            },
            Statement::ReadBytes(count, none) => match haystack.get(at..at + count) {
                Some(bytes) => self.bytes = bytes,
                None => self.leave(none)?,
            },
            Statement::Decode => {
                (self.symbol, self.width) =
                    self.anchored.alphabet.read_multi_byte(haystack, at, self.byte);
            }
            Statement::Walk { cells, root, tried } => {
                let (cells, tried) = (&self.code.tables[*cells], self.value(tried));
                self.word = abi::walk(cells, *root, tried, self.anchored.alphabet, haystack, at);
            }
            Statement::LookAround(number) => self.result = self.evaluate(*number),
            Statement::If(test, body) => {
                if self.test(test) {
                    self.all(body)?;
                }
            }
            Statement::While(test, body) => {
                while self.test(test) {
                    self.all(body)?;
                }
            }
            Statement::Match(value, arms, otherwise) => {
                let value = self.value(value);
                let arm = arms.iter().find(|arm| arm.0.contains(&value));
                self.all(arm.map_or(otherwise, |arm| &arm.1))?;
            }
            Statement::Stop => return Err(Jump::Stop),
            Statement::GiveUp => return Err(Jump::GiveUp),
            Statement::StopLonger => return Err(Jump::Longer),
            Statement::Goto(_) => unreachable!("finished code has no goto"),
            Statement::Labelled(label, body) => match self.all(body) {
                Err(Jump::Break(target)) if target == *label => {}
                other => other?,
            },
            Statement::Loop(label, body) => loop {
                match self.all(body) {
                    Err(Jump::Continue(target)) if target == *label => {}
                    other => other?,
                }
            },
            Statement::Break(label) => return Err(Jump::Break(*label)),
            Statement::Continue(label) => return Err(Jump::Continue(*label)),
        }
        Ok(())
    }

    fn evaluate(&self, number: usize) -> Outcome {
        let Anchored { look_arounds, haystack, .. } = self.anchored;
        let Some(code) = self.code.look_arounds.get(&number) else {
            return look_arounds
                .expect("the pattern has look-arounds")
                .evaluate(number, haystack, self.at);
        };
        let result = of_dfa(run(
            code,
            Anchored { earliest: true, slots: &mut [0; 2], ..self.anchored },
            self.at,
        ));
        BYTES_READ.set(BYTES_READ.get() + 1 + result.stop.abs_diff(self.at));
        result
    }

    fn get(&self, variable: Variable) -> usize {
        match variable {
            Variable::At => self.at,
            Variable::Slot(index) if self.code.backtracks => abi::got(self.anchored.slots, index),
            Variable::Slot(index) => self.anchored.slots[index],
            Variable::Local(index) => self.locals[index],
        }
    }

    fn set(&mut self, variable: Variable, value: usize) {
        match variable {
            Variable::At => self.at = value,
            Variable::Slot(index) if self.code.backtracks => {
                abi::put(self.anchored.slots, index, value)
            }
            Variable::Slot(index) => self.anchored.slots[index] = value,
            Variable::Local(index) => self.locals[index] = value,
        }
    }

    fn table<const N: usize>(&self, table: usize) -> &[u8; N] {
        self.code.tables[table][..].try_into().expect("the table is of the kind that is read")
    }

    fn next_bytes(&self, NextBytes { table, distance }: NextBytes) -> abi::NextBytes<'_> {
        abi::NextBytes { sets: self.table(table), distance }
    }

    fn with_accel<T>(&self, accel: usize, run: impl FnOnce(abi::Accel<'_>) -> T) -> T {
        let Accel { ranges, inverted, set } = &self.code.accels[accel];
        run(abi::Accel { ranges, inverted: *inverted, set: &set.to_runtime() })
    }

    /// Gives `found`, and notes `kernel` if that is far from the offset.
    fn moved(&self, kernel: Kernel, found: usize) -> usize {
        self.note(kernel, found != UNSET && found.abs_diff(self.at) > SEVERAL_VECTORS);
        found
    }

    fn note(&self, kernel: Kernel, reached: bool) {
        if reached {
            self.anchored.reached.borrow_mut().insert(kernel);
        }
    }

    fn value(&self, value: &Value) -> usize {
        let (haystack, at) = (self.anchored.haystack, self.at);
        match value {
            Value::Number(number) => *number,
            Value::Unset => UNSET,
            Value::Length => haystack.len(),
            Value::Of(variable) => self.get(*variable),
            Value::Moved(variable, by) => {
                self.get(*variable).checked_add_signed(*by).expect("no offset overflows")
            }
            Value::CharacterWidth => abi::utf8_width(self.byte),
            Value::DecodedWidth => self.width,
            Value::Symbol => self.symbol,
            Value::FittingWords => self.word.fitting,
            Value::WordEnd => self.word.end,
            Value::WordRank => self.word.rank,
            Value::BodyStop => self.result.stop,
            Value::KindBefore => self.anchored.alphabet.kind_before(haystack, at).into(),
            Value::Entry(table, byte) => {
                self.code.tables[*table][usize::from(self.byte(*byte))].into()
            }
            Value::Greater(a, b) => self.get(*a).max(self.get(*b)),
            Value::Skip(accel, limit) => {
                let limit = limit.map_or(usize::MAX, |limit| self.get(limit));
                self.moved(
                    Kernel::Skip,
                    self.with_accel(*accel, |accel| accel.skip_to(haystack, at, limit)),
                )
            }
            Value::SkipInWindow(window, accel) => {
                let (window, filled_at) = self.windows[*window];
                let found = self.with_accel(*accel, |accel| window.skip(accel, haystack, at));
                let within = found < filled_at + WINDOW_BYTES;
                let used = if within { Kernel::Window } else { Kernel::PastWindow };
                self.note(used, haystack.len() > SEVERAL_VECTORS);
                found
            }
            Value::SkipSet(table) => {
                self.moved(Kernel::SkipSet, abi::skip_set(haystack, at, self.table(*table)))
            }
            Value::SkipClass(table, most) => {
                let most = most.map_or(UNSET, |most| most as usize);
                self.anchored.alphabet.skip_class(haystack, at, &self.code.tables[*table], most)
            }
            Value::ReadClasses(table, times) => {
                let classes = &self.code.tables[*table];
                self.anchored.alphabet.read_classes(haystack, at, classes, *times as usize)
            }
            Value::Next(next_bytes, table, last) => {
                let last = last.map_or(UNSET, |last| self.get(last));
                self.moved(
                    Kernel::Next,
                    self.next_bytes(*next_bytes).next(self.table(*table), haystack, at, last),
                )
            }
            Value::NextValid(next_bytes, table) => {
                self.next_bytes(*next_bytes).next_valid(self.table(*table), haystack, at)
            }
            Value::Widened(a, end) => self.get(*a) + (self.get(*end) - at - 1),
            Value::Last(next_bytes, first) => self.moved(
                Kernel::Last,
                self.next_bytes(*next_bytes).last(haystack, self.get(*first), at),
            ),
        }
    }

    fn byte(&self, byte: Byte) -> u8 {
        match byte {
            Byte::Read => self.byte,
            Byte::Ahead(index) => self.bytes[index],
            Byte::Next => self.anchored.haystack[self.at],
            Byte::Peek(distance) => abi::peek(self.anchored.haystack, self.at + distance),
        }
    }

    fn test(&self, test: &Test) -> bool {
        let (haystack, at) = (self.anchored.haystack, self.at);
        match test {
            Test::Less(a, b) => self.value(a) < self.value(b),
            Test::WantsGroups => self.anchored.slots.len() > 2,
            Test::Has(text) => haystack[at..].starts_with(text),
            Test::HasMultiByte(count) => abi::has_multi_byte(haystack, at, *count),
            Test::Passes(next_bytes) => self.next_bytes(*next_bytes).passes(haystack, at),
            Test::Holds(guard) => self.anchored.alphabet.holds(*guard, haystack, at),
            Test::Beside { ahead: true, kinds } => {
                self.anchored.alphabet.is_beside::<true>(*kinds, haystack, at)
            }
            Test::Beside { kinds, .. } => {
                self.anchored.alphabet.is_beside::<false>(*kinds, haystack, at)
            }
            Test::BodyMatched => self.result.matched,
            Test::Earliest => self.anchored.earliest,
            Test::Equal(a, b) => self.value(a) == self.value(b),
            Test::NextIs(test) => self.at < self.anchored.haystack.len() && self.test(test),
            &Test::Within(byte, first, last) => abi::within(self.byte(byte), first, last),
            &Test::Listed(byte, table, bit) => {
                self.code.tables[table][usize::from(self.byte(byte))] & bit != 0
            }
            Test::Sequence { half, offsets, layers } => {
                let sequence = if *half == 8 { abi::sequence::<8> } else { abi::sequence::<4> };
                let holds = sequence(self.bytes, *offsets, layers);
                self.note(Kernel::Sequence, holds && layers.len() > 1);
                holds
            }
            Test::Not(test) => !self.test(test),
            Test::Any(tests) => tests.iter().any(|test| self.test(test)),
            Test::All(tests) => tests.iter().all(|test| self.test(test)),
        }
    }
}
