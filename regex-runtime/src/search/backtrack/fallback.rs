//! Searches where the backtracker's code has given up, or is over budget.
//!
//! The lazy DFA comes first, so that the slower engines seek groups only where there is a match. One
//! that has no static cache, or that often evaluates look-arounds, is slower than the interpreter on easy
//! text, and comes after that.

use core::ops::Range;

use crate::budget::Budget;
use crate::engine::backtrack::{Ending, Memo, Search, Work};
use crate::engine::lazy::{Lazy, Rank};
use crate::engine::nfa::search::{Bounds, Text};
use crate::engine::{Leftmost, Outcome};
use crate::format::action::UNSET;
use crate::format::{set, slot};
use crate::search::program::{Buffer, CodeOutcome, Matcher, Parts};
use crate::search::scan::Verdict;
use crate::tuning;

/// Gives the memos.
pub(super) trait LazyMemos {
    fn get(&mut self, count: usize) -> &mut [Memo];
}

impl<B: Buffer<Memo>> LazyMemos for Option<B> {
    fn get(&mut self, count: usize) -> &mut [Memo] {
        self.get_or_insert_with(|| B::filled(Memo::default(), count)).as_mut()
    }
}

/// Runs a backtracker's code. Behind `dyn`, a closure would be compiled twice: once more for `FnOnce`.
pub(super) trait Code {
    fn run(&self, haystack: &[u8], at: usize, slots: &mut [usize]) -> CodeOutcome;
}

/// Runs the position automaton. [`Bounds::within`] a known match, the lazy DFA may stand in for it.
pub(super) trait Simulation {
    fn run(&self, haystack: &[u8], bounds: Bounds, slots: &mut [usize]) -> Outcome;
}

/// Runs the lazy DFA. Through this, a program that has none does not link it.
pub(super) trait Spans {
    fn find(&self, text: &Text<'_>, bounds: &Bounds) -> Option<(Leftmost, usize)>;
}

impl Spans for Lazy<'_> {
    fn find(&self, text: &Text<'_>, bounds: &Bounds) -> Option<(Leftmost, usize)> {
        Lazy::find(self, text, bounds)
    }
}

/// That of `parts`, if it has one.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn spans_of<'a>(parts: &Parts<'a>) -> Option<&'a dyn Spans> {
    Some(parts.lazy?)
}

/// What the engines behind the code need for one search.
pub(super) struct Job<'a> {
    pub parts: &'a Parts<'a>,
    pub haystack: &'a [u8],
    pub earliest: bool,
    /// The code, for the groups of a match whose span is known.
    pub code: Option<&'a dyn Code>,
    pub spans: Option<&'a dyn Spans>,
    pub simulation: Option<&'a dyn Simulation>,
    pub work: &'a mut Work,
    pub read_ahead: &'a mut Budget,
    pub memos: &'a mut dyn LazyMemos,
    pub slots: &'a mut [usize],
}

/// What the code has made of an anchored search that it has not finished.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ByCode {
    NotRun,
    GaveUp,
    /// There is a match, but it gave up on finding the longest.
    Matches,
    /// It has found the end of the match, but not its groups.
    EndsAt(usize),
}

impl ByCode {
    /// What the code's `outcome` and `slots` tell.
    #[inline(always)]
    pub fn of(outcome: CodeOutcome, slots: &[usize]) -> Self {
        match (outcome, slot::get(slots, slot::END)) {
            (CodeOutcome::Longer(_), end) => Self::EndsAt(end),
            (_, UNSET) => Self::GaveUp,
            _ => Self::Matches,
        }
    }
}

/// Which of the backtracker's forms are not to be tried for groups.
#[derive(Clone, Copy)]
struct Skipped {
    /// The code, at the least start.
    code: bool,
    interpreter: bool,
}

impl Job<'_> {
    /// Tries the starts from `from` to `last`, where the code has not settled them. It `gave_up` at
    /// `from`, or else was not tried. Unless the search is `anchored`, an automaton may go on past `last`.
    #[inline(never)]
    pub fn take_over(
        &mut self,
        from: usize,
        last: usize,
        anchored: bool,
        gave_up: bool,
    ) -> Verdict {
        let Self { parts, haystack, earliest, .. } = *self;
        let bounds = |from, pause| Bounds { anchored, earliest, pause, ..Bounds::from(from) };
        self.slots.fill(UNSET);
        let cached = parts.lazy.filter(|lazy| lazy.has_static_cache());
        let rank = cached.map_or(Rank::Last, Lazy::rank);
        cached.inspect(|lazy| lazy.count_down(1));
        let skips_interpreter = rank == Rank::First && parts.nfa.is_some();
        let skipped = Skipped { code: gave_up, interpreter: skips_interpreter };
        let first =
            cached.filter(|lazy| skips_interpreter || (lazy.is_preferred && rank != Rank::Last));
        if let Some(lazy) = first
            && let Some(verdict) =
                self.by_lazy_dfa(bounds(from, last.max(from + tuning::LEAST_LAZY_READ)), skipped)
        {
            match verdict {
                Verdict::Match(_) => lazy.set_goes_first(false),
                _ if gave_up && parts.prefers_lazy_dfa() => lazy.set_goes_first(true),
                _ => {}
            }
            return verdict;
        }
        cached.inspect(|lazy| lazy.set_goes_first(false));
        let from = match self.interpret(from, last) {
            Ending::Match => return Verdict::Match(slot::get(self.slots, slot::END)),
            Ending::NoneBefore(next) => {
                return Verdict::NoneBefore(parts.encoding.round_up(haystack, next));
            }
            Ending::GaveUp(start) => start,
        };
        let bounds = bounds(from, self.work.resume_at().max(from));
        let skipped = Skipped { code: true, interpreter: false };
        let by_lazy_dfa = if first.is_some() { None } else { self.by_lazy_dfa(bounds, skipped) };
        by_lazy_dfa.unwrap_or_else(|| self.simulate(bounds))
    }

    /// Finishes the anchored search at `start`, which the code has not. Unless the whole search is
    /// `anchored`, an automaton may go on to later starts.
    #[inline(never)]
    pub fn finish(&mut self, start: usize, by_code: ByCode, anchored: bool) -> Verdict {
        let neither = Skipped { code: false, interpreter: false };
        let verdict = match by_code {
            ByCode::EndsAt(end) => {
                self.slots.fill(UNSET);
                Some(self.complete(start..end, neither))
            }
            ByCode::Matches
                if self.lazy_with_groups().is_some_and(|lazy| lazy.rank() != Rank::Last) =>
            {
                self.slots.fill(UNSET);
                self.by_lazy_dfa(Bounds { anchored: true, ..Bounds::from(start) }, neither)
            }
            _ => None,
        };
        verdict.unwrap_or_else(|| self.take_over(start, start, anchored, by_code != ByCode::NotRun))
    }

    /// The lazy DFA, if it can do all that the interpreter does.
    #[inline(always)]
    fn lazy_with_groups(&self) -> Option<&Lazy<'_>> {
        self.parts.lazy.filter(|lazy| lazy.has_static_cache() && self.parts.nfa.is_some())
    }

    /// Finds the span with the lazy DFA, and then the groups.
    #[inline(always)]
    fn by_lazy_dfa(&mut self, bounds: Bounds, skipped: Skipped) -> Option<Verdict> {
        let spans = self.spans.filter(|_| self.read_ahead.allows(bounds.from))?;
        let text = &self.parts.text(self.haystack);
        // Where the code has got far in a line, a match is likely to start. That needs no backward reading.
        let is_line = self.haystack.len() - bounds.from <= tuning::LONGEST_LINE;
        let is_likely = skipped.code && is_line && !bounds.anchored && !bounds.earliest;
        let here =
            if is_likely { spans.find(text, &Bounds { anchored: true, ..bounds }) } else { None };
        let here = here.filter(|here| here.0 != Leftmost::Absent);
        let (found, stop) = here.or_else(|| spans.find(text, &bounds))?;
        self.work.record(stop - bounds.from);
        Some(match found {
            Leftmost::Absent => Verdict::NoneBefore(usize::MAX),
            Leftmost::Later => Verdict::NoneBefore(stop),
            Leftmost::Present => Verdict::Match(stop),
            Leftmost::StartsAt(start) => Verdict::Candidate(start),
            Leftmost::Spans(start, end) => {
                let allowance = tuning::read_ahead(self.haystack.len());
                self.read_ahead.charge(end..stop, stop - end, allowance);
                let code = skipped.code && start == bounds.from;
                self.complete(start..end, Skipped { code, ..skipped })
            }
        })
    }

    /// Fills the slots, which are unset, for the match that has this `span`.
    #[inline(always)]
    fn complete(&mut self, span: Range<usize>, skipped: Skipped) -> Verdict {
        let stop = if self.slots.len() > 2 { self.groups(span.clone(), skipped) } else { None };
        crate::search::span(self.slots, span.start, span.end);
        Verdict::Match(stop.map_or(span.end, |stop| stop.max(span.end)))
    }

    /// Finds its groups with the quickest engine that can. If that is the position automaton, which
    /// has no budget, gives how far its look-arounds have read.
    fn groups(&mut self, span: Range<usize>, skipped: Skipped) -> Option<usize> {
        if let Some(code) = self.code.filter(|_| !skipped.code) {
            set(self.slots, slot::END, span.end);
            if let CodeOutcome::Match(stop) = code.run(self.haystack, span.start, self.slots) {
                self.work.record(stop - span.start);
                return None;
            }
            self.slots.fill(UNSET);
        }
        if !skipped.interpreter && self.interpret(span.start, span.start) == Ending::Match {
            return None;
        }
        self.work.record(span.len());
        let bounds = Bounds::within(span.start, span.end);
        Some(self.simulation?.run(self.haystack, bounds, self.slots).stop)
    }

    /// Runs the interpreter, and tells the lazy DFA how that fared.
    #[inline(always)]
    fn interpret(&mut self, from: usize, last: usize) -> Ending {
        let Self { parts, haystack, earliest, .. } = *self;
        let (&Parts { alphabet, look_arounds, .. }, Self { work, memos, slots, .. }) =
            (parts, &mut *self);
        let Matcher::Backtracker(backtracker) = parts.matcher else {
            return Ending::NoneBefore(usize::MAX);
        };
        let (memos, before) = (memos.get(backtracker.memos), work.total());
        let ending =
            Search { backtracker, alphabet, look_arounds, last, earliest, work, memos, slots }
                .run(haystack, from);
        let reached = match ending {
            Ending::Match => slot::get(self.slots, slot::END),
            Ending::NoneBefore(next) => next,
            Ending::GaveUp(_) => from,
        };
        let bytes = reached.max(self.work.furthest()).saturating_sub(from);
        let steps = self.work.total().wrapping_sub(before);
        if let Some(lazy) = parts.lazy.filter(|lazy| lazy.has_static_cache()) {
            lazy.count_down(steps);
            let is_slow = steps > tuning::lazy_dfa_steps(bytes, lazy.is_preferred);
            if parts.nfa.is_some() && (is_slow || matches!(ending, Ending::GaveUp(_))) {
                lazy.note_slow_interpreter();
            }
        }
        ending
    }

    fn simulate(&mut self, bounds: Bounds) -> Verdict {
        let Some(simulation) = self.simulation else {
            debug_assert!(false, "a backtracker with no position automaton never gives up");
            return Verdict::NoneBefore(usize::MAX);
        };
        let Outcome { matched, stop } = simulation.run(self.haystack, bounds, self.slots);
        self.work.record(stop - bounds.from);
        if matched {
            Verdict::Match(stop)
        } else {
            Verdict::NoneBefore(self.parts.encoding.round_up(self.haystack, stop + 1))
        }
    }
}
