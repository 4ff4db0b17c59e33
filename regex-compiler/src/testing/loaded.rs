//! A plan as the runtime's `Program` and `StreamProgram`, in place of generated code.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use regex_runtime::engine::Outcome;
use regex_runtime::engine::backtrack::Memo;
use regex_runtime::engine::dense::Dense;
use regex_runtime::engine::nfa::order::Thread;
use regex_runtime::engine::nfa::search::Memory;
use regex_runtime::engine::transducer::Transducer;
use regex_runtime::prefilter::fingerprint::Shape;
use regex_runtime::search::blocks::Blocks;
use regex_runtime::search::program::{CodeOutcome, Parts, Program};
use regex_runtime::stream::{EndFinder, StreamEngine, StreamProgram};

use super::machine::{self, Anchored, Kernel};
use crate::code::statement::Code;
use crate::plan::Search;
use crate::plan::memory::Buffers;
use crate::plan::stream::Streams;

/// What the searches so far have done.
#[derive(Debug, Default)]
pub struct Record {
    pub steps: Cell<usize>,
    pub give_ups: Cell<usize>,
    pub kernels: RefCell<BTreeSet<Kernel>>,
}

/// A search. `MANY` is its `Program::MANY_CANDIDATES`.
#[derive(Clone, Copy)]
pub struct Loaded<'a, const MANY: bool> {
    pub search: &'a Search<'a>,
    pub record: &'a Record,
}

impl<const MANY: bool> Loaded<'_, MANY> {
    fn run(
        self,
        code: &Code,
        earliest: bool,
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> CodeOutcome {
        let (Parts { alphabet, look_arounds, .. }, reached) =
            (self.search.parts, &self.record.kernels);
        machine::run(
            code,
            Anchored { alphabet, look_arounds, haystack, earliest, slots, reached },
            at,
        )
    }
}

impl<'a, const MANY: bool> Program<'a> for Loaded<'a, MANY> {
    type Slots = Vec<usize>;
    type Registers = Vec<usize>;
    type Threads = Vec<Thread>;
    type States = Vec<u32>;
    type Offsets = Vec<usize>;
    type Words = Vec<u64>;
    type Memos = Vec<Memo>;
    type Queue = Blocks;

    const ANCHORED: bool = true;
    const AT_END: bool = true;
    const SCANS: bool = true;
    const PREFILTERS: bool = true;
    const RUNS: bool = true;
    const SPAN_FIRST: bool = true;
    const AUTOMATON: bool = true;
    const INTERPRETS: bool = true;
    const BACKTRACKS: bool = true;
    const BACKTRACKS_BY_CODE: bool = true;
    const RERUNS_CODE: bool = true;
    const LAZY_GROUPS: bool = true;
    const MANY_CANDIDATES: bool = MANY;
    const OWN_KERNELS: &'static [Shape] = if MANY { Shape::ALL } else { &[] };
    const SIMULATES: bool = true;
    const LOOK_AROUND_GROUPS: bool = true;

    fn parts(self) -> &'a Parts<'a> {
        &self.search.parts
    }

    fn transducer(self) -> Option<&'a Transducer<'a>> {
        self.search.transducer
    }

    fn code<const EARLIEST: bool>(
        self,
        haystack: &[u8],
        at: usize,
        slots: &mut Vec<usize>,
    ) -> Outcome {
        let code = self.search.code.as_ref().expect("the matcher has its code");
        machine::of_dfa(self.run(code, EARLIEST, haystack, at, slots))
    }

    fn backtrack<const EARLIEST: bool>(
        self,
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> CodeOutcome {
        let Some(code) = &self.search.code else {
            return CodeOutcome::GaveUp(at);
        };
        let outcome = self.run(code, EARLIEST, haystack, at, slots);
        let give_ups = &self.record.give_ups;
        give_ups.set(give_ups.get() + usize::from(matches!(outcome, CodeOutcome::GaveUp(_))));
        outcome
    }

    fn count(self, bytes: usize) {
        self.record.steps.set(self.record.steps.get() + 1 + bytes);
    }
}

/// The program of an in-process stream.
#[derive(Clone, Copy, Debug)]
pub struct LoadedStream<'a>(pub(super) Streams<'a>, pub(super) bool);

impl<'a> StreamProgram<'a> for LoadedStream<'a> {
    type Registers = Vec<u64>;
    type Threads = Vec<Thread>;
    type States = Vec<u32>;
    type Offsets = Vec<u64>;
    type Failed = Vec<u32>;

    fn engine(self) -> StreamEngine<'a> {
        self.0.engine
    }

    fn utf8(self) -> bool {
        self.1
    }

    fn starts(self) -> &'a [u8] {
        self.0.starts
    }

    fn index(self) -> &'a [u8] {
        self.0.index
    }

    fn safe_end(self) -> Option<&'a Dense<'a>> {
        self.0.safe_end
    }

    fn with_end_finder(self, run: impl FnOnce(EndFinder<'_>)) {
        let Some((nfa, alphabet)) = self.0.end_finder else { return };
        let Buffers { threads, states, offsets, .. } = Buffers::of_end_finder(nfa);
        let (threads, taken) = (&mut vec![Thread::IDLE; threads], &mut vec![0; states]);
        let memory = Memory { threads, taken, offsets: &mut vec![0; offsets] };
        run(EndFinder { nfa, alphabet, memory, failed: &mut vec![0; states] });
    }
}
