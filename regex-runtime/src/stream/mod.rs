//! Matchers that take their input a byte at a time and keep none of it.

pub mod scanner;

use crate::engine::dense::Dense;
use crate::engine::nfa::guards::Plain;
use crate::engine::nfa::machine::{Live, Machine, Slots};
use crate::engine::nfa::order::Thread;
use crate::engine::nfa::search::Memory;
use crate::engine::nfa::{Input, Nfa};
use crate::engine::packed::{self, Packed};
use crate::format::action::Offset;
use crate::format::alphabet::{Alphabet, kind};
use crate::format::{slot, utf8};
use crate::search::program::Buffer;

/// The unanchored automaton of a stream.
#[derive(Clone, Copy, Debug)]
pub enum StreamEngine<'a> {
    /// A tagged DFA, and how many registers it has.
    Packed(Packed<'a>, usize),
    /// The position automaton.
    Nfa(&'a Nfa<'a>, &'a Alphabet<'a>),
}

/// What finds the ends of matches for a scanner whose stream reads far past them.
#[derive(Debug)]
pub struct EndFinder<'s> {
    /// The position automaton.
    pub nfa: &'s Nfa<'s>,
    /// Its alphabet, which is the stream's.
    pub alphabet: &'s Alphabet<'s>,
    /// Memory with two offsets for each thread.
    pub memory: Memory<'s>,
    /// A bit for each state.
    pub failed: &'s mut [u32],
}

/// A pattern compiled for streams.
pub trait StreamProgram<'a>: Copy {
    /// The registers of a DFA, or the slots of the best match.
    type Registers: Buffer<u64>;
    /// The threads of the position automaton.
    type Threads: Buffer<Thread>;
    /// A bit for each of its states.
    type States: Buffer<u32>;
    /// The slots of each thread.
    type Offsets: Buffer<u64>;
    /// A bit for each state of the end finder.
    type Failed: Buffer<u32>;

    /// Why there can be no scanner, if one would pass a limit that the user has set.
    const SCANNER_REFUSAL: Option<&'static str> = None;

    /// The automaton.
    fn engine(self) -> StreamEngine<'a>;
    /// Whether it reads characters. A byte that is not UTF-8 then matches nothing.
    fn utf8(self) -> bool;
    /// With a DFA, the table of `Packed::earliest_start`.
    fn starts(self) -> &'a [u8];
    /// With a DFA, the index of `Packed::unit_by_index`. It may be empty.
    fn index(self) -> &'a [u8];
    /// A reversed DFA over the alphabet of the pattern's other searches, which accepts at least every
    /// text that a match can start with. Without one, a scanner makes no bulk searches.
    fn safe_end(self) -> Option<&'a Dense<'a>>;
    /// Calls `run` with the end finder, if the pattern has one.
    #[inline(always)]
    fn with_end_finder(self, _run: impl FnOnce(EndFinder<'_>)) {}
}

/// The bytes of a character that have arrived so far.
#[derive(Clone, Copy)]
struct Partial {
    /// The first.
    lead: u8,
    /// The bits of the code point that they hold.
    bits: u32,
    length: u8,
}

/// In place of a row: nothing has been read, not even the edge of the input.
const UNBEGUN: usize = 0;
/// In place of a row: the next unit is only context, as that behind the start.
const RESTARTING: usize = 1;
/// The position automaton's row, once it has begun.
const RUNNING: usize = 2;

/// A search in progress.
#[derive(Clone)]
pub struct StreamState<'a, P: StreamProgram<'a>> {
    program: P,
    /// The offset of the first byte that the automaton has not read.
    at: u64,
    partial: Partial,
    decided: bool,
    row: usize,
    behind: u8,
    live: Live,
    registers: P::Registers,
    threads: P::Threads,
    taken: P::States,
    offsets: P::Offsets,
}

impl<'a, P: StreamProgram<'a>> StreamState<'a, P> {
    /// A search that has read nothing.
    #[inline]
    pub fn new(program: P) -> Self {
        let (registers, threads, states) = match program.engine() {
            StreamEngine::Packed(_, registers) => (registers, 0, 0),
            StreamEngine::Nfa(nfa, _) => (nfa.slots, 2 * nfa.threads, nfa.states.div_ceil(32)),
        };
        Self::with_memory(
            program,
            P::Registers::filled(u64::UNSET, registers),
            P::Threads::filled(Thread::IDLE, threads),
            P::States::filled(0, states),
            P::Offsets::filled(0, threads * registers),
        )
    }

    /// The same for a constant. The `registers` must be unset, and the rest zero.
    #[inline(always)]
    pub const fn with_memory(
        program: P,
        registers: P::Registers,
        threads: P::Threads,
        taken: P::States,
        offsets: P::Offsets,
    ) -> Self {
        Self {
            program,
            at: 0,
            partial: Partial { lead: 0, bits: 0, length: 0 },
            decided: false,
            row: UNBEGUN,
            behind: kind::EDGE,
            live: Live::NONE,
            registers,
            threads,
            taken,
            offsets,
        }
    }

    /// Reads the edge of the input, unless that is done.
    #[inline(always)]
    fn begin(&mut self) {
        if self.row == UNBEGUN && !self.decided {
            self.row = RESTARTING;
            self.read(None, 0);
        }
    }

    /// Reads `bytes`, and tells whether the answer is decided.
    #[inline]
    pub fn push(&mut self, bytes: &[u8]) -> bool {
        self.begin();
        for &byte in bytes {
            if self.decided {
                break;
            }
            if self.program.utf8() {
                self.push_utf8(byte);
            } else {
                self.read(Some(u32::from(byte)), 1);
            }
        }
        self.decided
    }

    /// Ends the input. Gives the registers, which start with the slots, if there is a match.
    #[inline]
    pub fn finish(&mut self) -> Option<&[u64]> {
        self.begin();
        if self.program.utf8() {
            self.drop_partial();
        }
        // After a restart, no match starts before a character has been passed.
        self.decided |= self.row == RESTARTING;
        self.read(None, 0);
        self.decided = true;
        self.best()
    }

    /// The registers, if they hold a match.
    #[inline(always)]
    fn best(&self) -> Option<&[u64]> {
        let registers = self.registers.as_ref();
        registers.get(slot::END).is_some_and(|&end| end != u64::UNSET).then_some(registers)
    }

    /// Starts a new search, to be given the input from `at` on. Matches start after its first
    /// character.
    fn restart_after(&mut self, at: u64) {
        (self.at, self.row, self.decided) = (at, RESTARTING, false);
        (self.partial.length, self.live) = (0, Live::NONE);
        self.registers.as_mut().fill(u64::UNSET);
    }

    /// Takes the best match so far for the answer.
    #[inline(always)]
    fn stop(&mut self) {
        self.decided = true;
    }

    /// Whether the character before a new search has yet to be read.
    #[inline(always)]
    fn is_restarting(&self) -> bool {
        self.row == RESTARTING
    }

    #[inline(always)]
    fn program(&self) -> P {
        self.program
    }

    #[inline(always)]
    fn is_decided(&self) -> bool {
        self.decided
    }

    /// The offset after the last byte.
    #[inline(always)]
    fn given(&self) -> u64 {
        self.at.wrapping_add(u64::from(self.partial.length))
    }

    /// The least offset at which the match may yet turn out to start.
    fn earliest_start(&self) -> u64 {
        let under_way = match self.program.engine() {
            StreamEngine::Packed(..) => Packed::earliest_start(
                self.program.starts(),
                self.row,
                self.at,
                self.registers.as_ref(),
            ),
            // Threads are in the order of their starts.
            StreamEngine::Nfa(nfa, _) => {
                let first = self.offsets.as_ref().get(self.live.base * nfa.slots + slot::START);
                first.copied().filter(|_| self.live.count > 0).unwrap_or(self.at)
            }
        };
        under_way
            .min(self.best().and_then(|best| best.get(slot::START).copied()).unwrap_or(self.at))
    }

    fn push_utf8(&mut self, byte: u8) {
        let Partial { lead, bits, length } = self.partial;
        if length > 0 && utf8::may_follow(lead, usize::from(length), byte) {
            let (bits, length) = (bits << 6 | u32::from(byte & 0x3f), length + 1);
            self.partial = Partial { lead, bits, length };
            if usize::from(length) == utf8::width(lead) {
                self.partial.length = 0;
                self.read(Some(bits), length);
            }
            return;
        }
        self.drop_partial();
        if utf8::is_lead(byte) {
            let bits = u32::from(byte & (0x7f >> utf8::width(byte)));
            self.partial = Partial { lead: byte, bits, length: 1 };
        } else {
            self.read(Some(if byte < 0x80 { u32::from(byte) } else { utf8::INVALID }), 1);
        }
    }

    /// Reads each byte of a character that was cut short as invalid.
    fn drop_partial(&mut self) {
        for _ in 0..core::mem::take(&mut self.partial.length) {
            self.read(Some(utf8::INVALID), 1);
        }
    }

    /// Reads a byte or code point, or with `None` the edge of the input.
    fn read(&mut self, mut unit: Option<u32>, mut width: u8) {
        while !self.decided {
            let ends_next = self.step(unit);
            self.at = self.at.wrapping_add(u64::from(width));
            if !ends_next {
                break;
            }
            // Whatever comes next has the same effect, so there is no need to wait for it.
            (unit, width) = (None, 0);
        }
    }

    /// Takes one step, and tells whether the next is bound to be the last.
    #[inline(always)]
    fn step(&mut self, unit: Option<u32>) -> bool {
        match self.program.engine() {
            StreamEngine::Packed(table, _) => {
                let unit = match unit {
                    Some(multi_byte @ 0x80..) if self.program.utf8() => {
                        match self.program.index() {
                            [] => packed::unit_of_multi_byte(table.bytes, multi_byte),
                            index => table.unit_by_index(index, multi_byte),
                        }
                    }
                    unit => unit.unwrap_or(packed::END),
                };
                let row = if self.row == RESTARTING { table.first_row } else { self.row };
                self.row = table.step(row, unit, self.at, self.registers.as_mut());
                self.decided = self.row == 0;
                !self.decided && table.is_decided(self.row)
            }
            StreamEngine::Nfa(nfa, alphabet) => {
                let symbol = unit.map_or(alphabet.end, |unit| alphabet.of_unit(unit));
                let ahead = alphabet.kind(symbol);
                if core::mem::replace(&mut self.row, RUNNING) == RESTARTING {
                    self.behind = ahead;
                    return false;
                }
                let input = Input { context: alphabet.context(self.behind, ahead), symbol };
                let may_begin = self.best().is_none() && (!nfa.anchored || self.at == 0);
                let (threads, taken) = (self.threads.as_mut(), self.taken.as_mut());
                let mut machine = Machine { nfa, threads, taken, live: self.live };
                let (rows, best) = (self.offsets.as_mut(), self.registers.as_mut());
                let mut paths = Slots { actions: nfa.actions, at: self.at, rows, first: 0, best };
                if may_begin {
                    machine.begin(&mut paths);
                }
                let accepted = machine.step(input, &mut Plain, &mut paths);
                (self.live, self.behind) = (machine.live, ahead);
                let searching = may_begin && !accepted && !nfa.anchored;
                self.decided = unit.is_none() || !(searching || machine.is_running());
                machine.is_decided()
            }
        }
    }
}
