//! Runs a plan in process, through the same driver and tables as generated code.
//!
//! Only direct code is missing: its DFA runs as a table instead.

use std::cell::Cell;
use std::ops::Range;

use bumpalo::Bump;
use regex_runtime::engine::nfa::order::Thread;
use regex_runtime::search::program::{Parts, Program};
use regex_runtime::search::stream::{StreamEngine, StreamProgram, StreamState};
use regex_runtime::search::{self, Cursor};
use regex_runtime::table::action::UNSET;

pub use bumpalo::Bump as Arena;

use crate::error::Error;
use crate::options::Options;
use crate::pat::Report;
use crate::plan::Plan;
use crate::set::{SetError, Variant};
use crate::syntax;

/// The span of each group, if it took part.
pub type Groups = Vec<Option<Range<usize>>>;

/// A compiled pattern.
#[derive(Debug)]
pub struct Interpreter<'a> {
    /// Its plan.
    pub plan: Plan<'a>,
    utf8: bool,
    steps: Cell<usize>,
}

#[derive(Clone, Copy)]
struct Loaded<'a>(&'a Parts<'a>, &'a Cell<usize>);

impl<'a> Program<'a> for Loaded<'a> {
    type Slots = Vec<usize>;
    type Registers = Vec<usize>;
    type Threads = Vec<Thread>;
    type States = Vec<u32>;
    type Offsets = Vec<usize>;
    type Words = Vec<u64>;

    fn parts(self) -> &'a Parts<'a> {
        self.0
    }

    fn count(self, bytes: usize) {
        self.1.set(self.1.get() + 1 + bytes);
    }
}

/// The program of an in-process stream.
#[derive(Clone, Copy, Debug)]
pub struct LoadedStream<'a>(StreamEngine<'a>, bool);

impl<'a> StreamProgram<'a> for LoadedStream<'a> {
    type Registers = Vec<u64>;
    type Threads = Vec<Thread>;
    type States = Vec<u32>;
    type Offsets = Vec<u64>;

    fn engine(self) -> StreamEngine<'a> {
        self.0
    }

    fn utf8(self) -> bool {
        self.1
    }
}

fn groups(slots: &[usize]) -> Groups {
    slots.chunks_exact(2).map(|pair| (pair[1] != UNSET).then(|| pair[0]..pair[1])).collect()
}

impl<'a> Interpreter<'a> {
    /// Compiles `pattern`, with its tables in `arena`.
    pub fn new(arena: &'a Bump, pattern: &str, options: &Options) -> Result<Self, Error> {
        let tree = syntax::parse(pattern, options)?;
        let plan = Plan::new(arena, &tree.root, Report::Groups(tree.group_names.len()), options)?;
        Ok(Self { plan, utf8: !options.byte_pattern, steps: Cell::new(0) })
    }

    /// Compiles a set. Its matches are given by [`Self::tokens`].
    pub fn of_set(
        arena: &'a Bump,
        variants: &[Variant],
        options: &Options,
    ) -> Result<Self, SetError> {
        let plan =
            Plan::new(arena, &crate::set::root(variants, options)?, Report::Variant, options)?;
        Ok(Self { plan, utf8: !options.byte_pattern, steps: Cell::new(0) })
    }

    fn programs(&self) -> (Loaded<'_>, Loaded<'_>) {
        let (spans, groups) = self.plan.searches();
        (Loaded(&spans.parts, &self.steps), Loaded(&groups.parts, &self.steps))
    }

    /// The bytes that automata have read, and the times they were started, since the last call.
    pub fn take_steps(&self) -> usize {
        self.steps.take()
    }

    /// Whether a match starts at `at` or later.
    pub fn is_match_at(&self, haystack: &[u8], at: usize) -> bool {
        search::is_match(self.programs().0, haystack, at)
    }

    /// The leftmost match from `at`.
    pub fn find_at(&self, haystack: &[u8], at: usize) -> Option<Range<usize>> {
        let (spans, _) = self.programs();
        let mut slots = search::slots(spans);
        search::find(spans, spans, haystack, at, &mut slots).then(|| slots[0]..slots[1])
    }

    /// The match that starts at `at`.
    pub fn match_at(&self, haystack: &[u8], at: usize) -> Option<Range<usize>> {
        let (spans, _) = self.programs();
        let mut slots = search::slots(spans);
        search::match_at(spans, haystack, at, &mut slots).then(|| slots[0]..slots[1])
    }

    /// The groups of the leftmost match from `at`.
    pub fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        let (spans, program) = self.programs();
        let mut slots = search::slots(program);
        search::find(spans, program, haystack, at, &mut slots).then(|| groups(&slots))
    }

    fn all<T>(&self, program: Loaded<'_>, haystack: &[u8], read: impl Fn(&[usize]) -> T) -> Vec<T> {
        let (spans, _) = self.programs();
        let (mut cursor, mut slots) = (Cursor::new(spans, program), search::slots(program));
        std::iter::from_fn(|| {
            cursor.next(spans, program, haystack, &mut slots).then(|| read(&slots))
        })
        .collect()
    }

    /// Every match.
    pub fn find_all(&self, haystack: &[u8]) -> Vec<Range<usize>> {
        self.all(self.programs().0, haystack, |slots| slots[0]..slots[1])
    }

    /// The groups of every match.
    pub fn captures_all(&self, haystack: &[u8]) -> Vec<Groups> {
        self.all(self.programs().1, haystack, groups)
    }

    /// The variant and span of every match of a set.
    pub fn tokens(&self, haystack: &[u8]) -> Vec<(usize, Range<usize>)> {
        self.all(self.programs().1, haystack, |slots| (slots[2], slots[0]..slots[1]))
    }

    /// The variants of a set that match anywhere, in order.
    pub fn matching(&self, haystack: &[u8]) -> Vec<usize> {
        let mut found = std::collections::BTreeSet::new();
        search::for_each_variant(self.programs().1, haystack, &mut |variant| {
            _ = found.insert(variant)
        });
        found.into_iter().collect()
    }

    /// Every iteration of every group of the first match, if the options asked for `history`.
    pub fn history(&self, haystack: &[u8]) -> Option<Vec<Vec<Range<usize>>>> {
        Some(self.plan.history?.history(
            self.programs().0.0.alphabet,
            haystack,
            self.find_at(haystack, 0)?,
        ))
    }

    /// A stream, if the options asked for `streaming`.
    pub fn stream(&self) -> Option<StreamState<'a, LoadedStream<'a>>> {
        self.plan.stream.map(|engine| StreamState::new(LoadedStream(engine, self.utf8)))
    }
}
