//! Runs a plan through the same search loop, tables and statements as generated code.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::marker::PhantomData;
use std::ops::Range;

use bumpalo::Bump;
use regex_runtime::engine::Outcome;
use regex_runtime::engine::backtrack::Memo;
use regex_runtime::engine::dense::Dense;
use regex_runtime::engine::nfa::order::Thread;
use regex_runtime::engine::nfa::search::Memory;
use regex_runtime::format::action::UNSET;
use regex_runtime::format::excerpt::Excerpt;
use regex_runtime::format::slot;
use regex_runtime::search::program::{LEFT, Parts, Program};
use regex_runtime::search::{self, Cursor};
use regex_runtime::stream::scanner::{ScannerState, Task};
use regex_runtime::stream::{EndFinder, StreamEngine, StreamProgram, StreamState};

use super::machine::{self, Anchored, Kernel};
use crate::code::statement::Code;
use crate::options::Options;
use crate::pipeline::{self, Kind};
use crate::plan::look_around::BYTES_READ;
use crate::plan::memory::Buffers;
use crate::plan::stream::Streams;
use crate::plan::{Plan, Search};
use crate::set::{SetError, Variant};
use crate::syntax;
use crate::util::error::Error;

/// The span of each group, if it took part.
pub type Groups = Vec<Option<Range<usize>>>;

/// A compiled pattern.
#[derive(Debug)]
pub struct Interpreter<'a> {
    /// Its plan.
    pub plan: Plan<'a>,
    utf8: bool,
    record: Record,
}

/// What the searches so far have done.
#[derive(Debug, Default)]
struct Record {
    steps: Cell<usize>,
    kernels: RefCell<BTreeSet<Kernel>>,
}

#[derive(Clone, Copy)]
struct Loaded<'a> {
    search: &'a Search<'a>,
    record: &'a Record,
}

impl Loaded<'_> {
    fn run(
        self,
        code: &Code,
        earliest: bool,
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> Outcome {
        let (Parts { alphabet, look_arounds, .. }, reached) =
            (self.search.parts, &self.record.kernels);
        machine::run(
            code,
            Anchored { alphabet, look_arounds, haystack, earliest, slots, reached },
            at,
        )
    }
}

impl<'a> Program<'a> for Loaded<'a> {
    type Slots = Vec<usize>;
    type Registers = Vec<usize>;
    type Threads = Vec<Thread>;
    type States = Vec<u32>;
    type Offsets = Vec<usize>;
    type Words = Vec<u64>;
    type Memos = Vec<Memo>;

    const ANCHORED: bool = true;
    const AT_END: bool = true;
    const SCANS: bool = true;
    const PREFILTERS: bool = true;
    const RUNS: bool = true;
    const SPAN_FIRST: bool = true;
    const INTERPRETS: bool = true;
    const BACKTRACKS: bool = true;
    const BACKTRACKS_BY_CODE: bool = true;
    const SIMULATES: bool = true;

    fn parts(self) -> &'a Parts<'a> {
        &self.search.parts
    }

    fn code<const EARLIEST: bool>(
        self,
        haystack: &[u8],
        at: usize,
        slots: &mut Vec<usize>,
    ) -> Outcome {
        self.run(
            self.search.code.as_ref().expect("the matcher has its code"),
            EARLIEST,
            haystack,
            at,
            slots,
        )
    }

    fn backtrack<const EARLIEST: bool>(
        self,
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> Outcome {
        let Some(code) = &self.search.code else {
            return Outcome { matched: false, stop: at | LEFT };
        };
        self.run(code, EARLIEST, haystack, at, slots)
    }

    fn count(self, bytes: usize) {
        self.record.steps.set(self.record.steps.get() + 1 + bytes);
    }
}

/// The program of an in-process stream.
#[derive(Clone, Copy, Debug)]
pub struct LoadedStream<'a>(Streams<'a>, bool);

impl<'a> StreamProgram<'a> for LoadedStream<'a> {
    type Registers = Vec<u64>;
    type Threads = Vec<Thread>;
    type States = Vec<u32>;
    type Offsets = Vec<u64>;

    fn engine(self) -> StreamEngine<'a> {
        self.0.engine
    }

    fn utf8(self) -> bool {
        self.1
    }

    fn starts(self) -> &'a [u8] {
        self.0.starts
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

fn groups(slots: &[usize]) -> Groups {
    slots.chunks_exact(2).map(|pair| (pair[1] != UNSET).then(|| pair[0]..pair[1])).collect()
}

impl<'a> Interpreter<'a> {
    /// Compiles `pattern`, with its tables in `arena`.
    pub fn new(arena: &'a Bump, pattern: &str, options: &Options) -> Result<Self, Error> {
        let tree = syntax::parse(pattern, options)?;
        let plan =
            pipeline::plan(arena, &tree.root, Kind::Pattern(tree.group_names.len()), options)?;
        Ok(Self { plan, utf8: !options.byte_pattern, record: Record::default() })
    }

    /// Compiles a set. Its matches are given by [`Self::tokens`].
    pub fn of_set(
        arena: &'a Bump,
        variants: &[Variant],
        options: &Options,
    ) -> Result<Self, SetError> {
        let set = crate::set::parse(variants, options)?;
        let plan = pipeline::plan(arena, &set.root, Kind::Set, &set.options)?;
        Ok(Self { plan, utf8: !options.byte_pattern, record: Record::default() })
    }

    /// Compiles what finds the groups of a variant's token, for [`Self::groups_within`].
    pub fn of_token(arena: &'a Bump, pattern: &str, options: &Options) -> Result<Self, Error> {
        let (plan, _) = pipeline::plan_token(arena, &syntax::parse(pattern, options)?, options)?;
        Ok(Self { plan, utf8: !options.byte_pattern, record: Record::default() })
    }

    /// The groups of the token from `start` to the end of `text`.
    pub fn groups_within(&self, text: &[u8], start: usize) -> Groups {
        let (_, program) = self.programs();
        let mut slots = search::slots(program);
        search::groups_within(program, text, &[start, text.len()], &mut slots);
        groups(&slots)
    }

    fn programs(&self) -> (Loaded<'_>, Loaded<'_>) {
        let load = |search| Loaded { search, record: &self.record };
        (load(&self.plan.spans), load(self.plan.groups_or_spans()))
    }

    /// The bytes that automata have read, and the times they were started, since the last call.
    pub fn take_steps(&self) -> usize {
        self.record.steps.take() + BYTES_READ.take()
    }

    /// The kernels that statements have reached since the last call.
    pub fn take_kernels(&self) -> BTreeSet<Kernel> {
        self.record.kernels.take()
    }

    /// How many groups the pattern has, group 0 included.
    pub fn group_count(&self) -> usize {
        self.plan.groups_or_spans().parts.reports.slots() / 2
    }

    /// Whether a match starts at `at` or later.
    pub fn is_match_at(&self, haystack: &[u8], at: usize) -> bool {
        search::is_match(self.programs().0, haystack, at)
    }

    /// The leftmost match from `at`.
    pub fn find_at(&self, haystack: &[u8], at: usize) -> Option<Range<usize>> {
        let (spans, _) = self.programs();
        let mut slots = search::slots(spans);
        search::find(
            spans,
            spans,
            haystack,
            search::origin(spans.parts(), haystack, at)?,
            &mut slots,
        )
        .then(|| slots[slot::START]..slots[slot::END])
    }

    /// The match that starts at `at`.
    pub fn match_at(&self, haystack: &[u8], at: usize) -> Option<Range<usize>> {
        let (spans, _) = self.programs();
        let mut slots = search::slots(spans);
        search::match_at(spans, haystack, at, &mut slots)
            .then(|| slots[slot::START]..slots[slot::END])
    }

    /// The groups of the leftmost match from `at`.
    pub fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        let (spans, program) = self.programs();
        let mut slots = search::slots(program);
        search::find(
            spans,
            program,
            haystack,
            search::origin(program.parts(), haystack, at)?,
            &mut slots,
        )
        .then(|| groups(&slots))
    }

    fn all<T>(&self, program: Loaded<'_>, haystack: &[u8], read: impl Fn(&[usize]) -> T) -> Vec<T> {
        let (spans, _) = self.programs();
        let mut cursor = Cursor::new(spans, program);
        std::iter::from_fn(|| {
            let mut slots = search::slots(program);
            cursor.next(spans, program, haystack, &mut slots).then(|| read(&slots))
        })
        .collect()
    }

    /// Every match.
    pub fn find_all(&self, haystack: &[u8]) -> Vec<Range<usize>> {
        self.all(self.programs().0, haystack, |slots| slots[slot::START]..slots[slot::END])
    }

    /// The groups of every match.
    pub fn captures_all(&self, haystack: &[u8]) -> Vec<Groups> {
        self.all(self.programs().1, haystack, groups)
    }

    /// The variant and span of every match of a set.
    pub fn tokens(&self, haystack: &[u8]) -> Vec<(usize, Range<usize>)> {
        self.all(self.programs().1, haystack, |slots| {
            (slots[slot::VARIANT], slots[slot::START]..slots[slot::END])
        })
    }

    /// The variants of a set that match anywhere, in order.
    pub fn matching(&self, haystack: &[u8]) -> Vec<usize> {
        let mut found = BTreeSet::new();
        search::for_each_variant(self.programs().1, haystack, &mut |variant| {
            _ = found.insert(variant)
        });
        found.into_iter().collect()
    }

    /// Every iteration of every group of the first match, if the options asked for `history`.
    pub fn history(&self, haystack: &[u8]) -> Option<Vec<Vec<Range<usize>>>> {
        Some(
            self.plan
                .history?
                .history(self.plan.spans.parts.text(haystack), self.find_at(haystack, 0)?),
        )
    }

    /// A stream, if the options asked for `streaming`.
    pub fn stream(&self) -> Option<StreamState<'a, LoadedStream<'a>>> {
        self.plan.stream.map(|streams| StreamState::new(LoadedStream(streams, self.utf8)))
    }

    /// Scans `pieces` with a buffer of so many `bytes`. `found` gets the offset, the text and the slots
    /// of each match. Gives the offsets of the overflows. Needs `streaming`.
    pub fn scan<'p, H: Excerpt + ?Sized>(
        &self,
        pieces: impl IntoIterator<Item = &'p [u8]>,
        bytes: usize,
        found: impl FnMut(u64, &H, Vec<usize>),
    ) -> Vec<u64> {
        let ((spans, groups), mut buffer) = (self.programs(), vec![0; bytes]);
        let mut search = ScannerState::<_, { usize::MAX }>::new(
            self.stream().expect("the options have `streaming`"),
        );
        let mut task = Task { spans, groups, found, haystack: PhantomData };
        let push = |piece| search.push(&mut buffer, piece, &mut task);
        let overflows = pieces.into_iter().filter_map(push).collect();
        search.take(&buffer, 0, true, &mut task);
        overflows
    }
}
