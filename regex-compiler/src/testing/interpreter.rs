//! Runs a plan through the same search loop, tables and statements as generated code.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::marker::PhantomData;
use std::ops::Range;

use bumpalo::Bump;
use regex_runtime::format::action::UNSET;
use regex_runtime::format::excerpt::Excerpt;
use regex_runtime::format::slot;
use regex_runtime::search::adjacent::Adjacent;
use regex_runtime::search::program::Program;
use regex_runtime::search::{self, Cursor};
use regex_runtime::stream::StreamState;
use regex_runtime::stream::scanner::{ScannerState, Task};

use super::loaded::{Loaded, LoadedStream, Record};
use super::machine::Kernel;
use crate::options::Options;
use crate::pipeline::{self, Kind};
use crate::plan::look_around::BYTES_READ;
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

fn span(slots: &[usize]) -> Range<usize> {
    slots[slot::START]..slots[slot::END]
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

    fn programs(&self) -> (Loaded<'_, false>, Loaded<'_, false>) {
        let load = |search| Loaded { search, record: &self.record };
        (load(&self.plan.spans), load(self.plan.groups_or_spans()))
    }

    /// How often the backtracker's code has given up since the last call.
    pub fn take_give_ups(&self) -> usize {
        self.record.give_ups.take()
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

    fn load<'s, const MANY: bool>(&'s self, search: &'s Search<'s>) -> Loaded<'s, MANY> {
        Loaded { search, record: &self.record }
    }

    /// Whether a match starts at `at` or later.
    pub fn is_match_at(&self, haystack: &[u8], at: usize) -> bool {
        let spans = &self.plan.spans;
        if spans.has_many_candidates {
            search::is_match(self.load::<true>(spans), haystack, at)
        } else {
            search::is_match(self.load::<false>(spans), haystack, at)
        }
    }

    /// The slots of the leftmost match from `at`, by `search`.
    fn first(&self, search: &Search<'_>, haystack: &[u8], at: usize) -> Option<Vec<usize>> {
        fn run<const MANY: bool>(
            (spans, program): (Loaded<'_, MANY>, Loaded<'_, MANY>),
            haystack: &[u8],
            at: usize,
        ) -> Option<Vec<usize>> {
            let (mut slots, origin) =
                (search::slots(program), search::origin(program.parts(), haystack, at)?);
            search::find(spans, program, haystack, origin, &mut slots).then_some(slots)
        }
        if search.has_many_candidates {
            run::<true>((self.load(&self.plan.spans), self.load(search)), haystack, at)
        } else {
            run::<false>((self.load(&self.plan.spans), self.load(search)), haystack, at)
        }
    }

    /// The leftmost match from `at`.
    pub fn find_at(&self, haystack: &[u8], at: usize) -> Option<Range<usize>> {
        self.first(&self.plan.spans, haystack, at).map(|slots| span(&slots))
    }

    /// The match that starts at `at`.
    pub fn match_at(&self, haystack: &[u8], at: usize) -> Option<Range<usize>> {
        let (spans, _) = self.programs();
        let mut slots = search::slots(spans);
        search::match_at(spans, haystack, at, &mut slots).then(|| span(&slots))
    }

    /// The groups of the leftmost match from `at`.
    pub fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        self.first(self.plan.groups_or_spans(), haystack, at).map(|slots| groups(&slots))
    }

    /// The slots of every match, by `search`.
    fn all(&self, search: &Search<'_>, haystack: &[u8]) -> Vec<Vec<usize>> {
        fn run<const MANY: bool>(
            (spans, program): (Loaded<'_, MANY>, Loaded<'_, MANY>),
            haystack: &[u8],
        ) -> Vec<Vec<usize>> {
            let mut cursor = Cursor::new(spans, program);
            let next = || {
                let mut slots = search::slots(program);
                cursor.next(spans, program, haystack, &mut slots).then_some(slots)
            };
            std::iter::from_fn(next).collect()
        }
        if search.has_many_candidates {
            run::<true>((self.load(&self.plan.spans), self.load(search)), haystack)
        } else {
            run::<false>((self.load(&self.plan.spans), self.load(search)), haystack)
        }
    }

    /// The slots of every match, as `find_iter` has them.
    fn all_queued(&self, haystack: &[u8]) -> Vec<Vec<usize>> {
        fn run<const MANY: bool>(program: Loaded<'_, MANY>, haystack: &[u8]) -> Vec<Vec<usize>> {
            let (mut cursor, mut queue) = (Cursor::new(program, program), Default::default());
            let next = || {
                let mut slots = search::slots(program);
                match cursor.queued(&mut queue, program, haystack) {
                    Some((start, end, variant)) => Some(vec![start, end, variant]),
                    None => cursor.next(program, program, haystack, &mut slots).then_some(slots),
                }
            };
            std::iter::from_fn(next).collect()
        }
        let spans = &self.plan.spans;
        if spans.has_many_candidates {
            run::<true>(self.load(spans), haystack)
        } else {
            run::<false>(self.load(spans), haystack)
        }
    }

    /// Every match.
    pub fn find_all(&self, haystack: &[u8]) -> Vec<Range<usize>> {
        self.all_queued(haystack).iter().map(|slots| span(slots)).collect()
    }

    /// The groups of every match.
    pub fn captures_all(&self, haystack: &[u8]) -> Vec<Groups> {
        self.all(self.plan.groups_or_spans(), haystack).iter().map(|slots| groups(slots)).collect()
    }

    /// The variant and span of every match of a set.
    pub fn tokens(&self, haystack: &[u8]) -> Vec<(usize, Range<usize>)> {
        let token = |slots: &Vec<usize>| (slots[slot::VARIANT], span(slots));
        self.all_queued(haystack).iter().map(token).collect()
    }

    /// The first of those that a lexer finds by its usual step, each where the last has ended.
    pub fn adjacent_tokens(&self, haystack: &[u8]) -> Vec<(usize, Range<usize>)> {
        let (set, mut adjacent, mut at) =
            (self.load::<true>(&self.plan.spans), Adjacent::default(), 0);
        let next = || {
            let mut slots = search::slots(set);
            let is_found = adjacent.token_at(set, haystack, at, &mut slots);
            (is_found && slots[slot::END] > at).then(|| {
                at = slots[slot::END];
                (slots[slot::VARIANT], span(&slots))
            })
        };
        std::iter::from_fn(next).collect()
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

    /// As [`scan`](Self::scan), where a piece with `true` is pulled from, as is the end of the
    /// input. After each match that is pulled, `skip` gets how many bytes have been taken, and tells how
    /// many to skip.
    pub fn pull<'p, H: Excerpt + ?Sized>(
        &self,
        pieces: impl IntoIterator<Item = (&'p [u8], bool)>,
        bytes: usize,
        mut found: impl FnMut(u64, &H, Vec<usize>),
        mut skip: impl FnMut(u64) -> usize,
    ) -> Vec<u64> {
        let ((spans, groups), mut buffer) = (self.programs(), vec![0; bytes]);
        let mut search = ScannerState::<_, { usize::MAX }>::new(
            self.stream().expect("the options have `streaming`"),
        );
        let is_new = Cell::new(false);
        let found = |start, text: &H, slots| {
            is_new.set(true);
            found(start, text, slots);
        };
        let mut task = Task { spans, groups, found, haystack: PhantomData };
        let mut overflows = Vec::new();
        for next in pieces.into_iter().map(Some).chain([None]) {
            let (mut piece, is_pulled) = next.unwrap_or((&[], true));
            if !is_pulled {
                overflows.extend(search.push(&mut buffer, piece, &mut task));
                continue;
            }
            loop {
                if let Some(offset) = search.pull(&mut buffer, &mut piece, next.is_none(), spans) {
                    overflows.push(offset);
                    continue;
                }
                if search.decided_match().is_none() {
                    break;
                }
                is_new.set(false);
                search.report_decided(&buffer, &mut task);
                if is_new.get() {
                    search.skip(&buffer, skip(search.offset()));
                }
            }
        }
        overflows
    }
}
