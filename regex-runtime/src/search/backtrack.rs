//! Verifies candidates by backtracking. Each anchored search goes to the quickest engine that can
//! finish it:
//!
//! | engine | gives up when |
//! |---|---|
//! | the backtracker's generated code, if it has any | it meets many choices or a part that it has no code for, or is over budget |
//! | the lazy DFA, which finds only the span | a state does not fit its cache |
//! | the interpreter of the backtracker's ops | its steps are over budget, or its stack is full |
//! | the position automaton | never |
//!
//! So the last two seek groups only where there is a match. A lazy DFA whose cache does not last, or
//! that evaluates look-arounds, is slower than the interpreter on easy text, and so comes after it.
//!
//! Little here is generic, so that a pattern adds little to a program but its tables and its code.

use super::anchored::{copy, nfa};
use super::candidates::{FingerprintOf, Shared};
use super::program::{Buffer, CodeOutcome, Matcher, Parts, Program, Scan, Strategy};
use super::scan::{CandidateLoop, Verdict, Verifier, after_failure};
use crate::budget::Budget;
use crate::engine::backtrack::{Backtracker, Ending, Memo, Search, Work};
use crate::engine::lazy::Lazy;
use crate::engine::nfa::search::{Bounds, Text};
use crate::engine::{Leftmost, Outcome};
use crate::format::action::UNSET;
use crate::format::{set, slot};
use crate::prefilter::fingerprint::Constant;
use crate::tuning;

/// What the engines behind the code keep from one match to the next.
#[derive(Clone, Debug)]
pub(super) struct Cache<Memos> {
    work: Work,
    /// For what the lazy DFA reads past the ends of matches. Past that, the search does without it.
    read_ahead: Budget,
    /// Set up when the interpreter first runs: a large pattern has thousands of bytes of them.
    memos: Option<Memos>,
}

/// Gives the memos.
trait LazyMemos {
    fn get(&mut self, count: usize) -> &mut [Memo];
}

impl<B: Buffer<Memo>> LazyMemos for Option<B> {
    fn get(&mut self, count: usize) -> &mut [Memo] {
        self.get_or_insert_with(|| B::filled(Memo::default(), count)).as_mut()
    }
}

/// Runs a backtracker's code. Behind `dyn`, a closure would be compiled twice: once more for `FnOnce`.
trait Code {
    fn run(&self, haystack: &[u8], at: usize, slots: &mut [usize]) -> CodeOutcome;
}

/// Runs the position automaton.
trait Simulation {
    fn run(&self, haystack: &[u8], bounds: Bounds, slots: &mut [usize]) -> Outcome;
}

/// Runs the lazy DFA. Through this, a program that has none does not link it.
trait Spans {
    fn find(&self, text: &Text<'_>, bounds: &Bounds) -> Option<(Leftmost, usize)>;
}

impl Spans for Lazy<'_> {
    fn find(&self, text: &Text<'_>, bounds: &Bounds) -> Option<(Leftmost, usize)> {
        Lazy::find(self, text, bounds)
    }
}

/// Those of a program.
struct Of<P, const EARLIEST: bool>(P);

impl<'a, P: Program<'a>, const EARLIEST: bool> Code for Of<P, EARLIEST> {
    #[inline(always)]
    fn run(&self, haystack: &[u8], at: usize, slots: &mut [usize]) -> CodeOutcome {
        self.0.backtrack::<EARLIEST>(haystack, at, slots)
    }
}

impl<'a, P: Program<'a>> Of<P, false> {
    #[inline(always)]
    fn if_any(&self) -> Option<&(dyn Simulation + '_)> {
        if P::SIMULATES { Some(self) } else { None }
    }
}

impl<'a, P: Program<'a>> Simulation for Of<P, false> {
    fn run(&self, haystack: &[u8], bounds: Bounds, slots: &mut [usize]) -> Outcome {
        nfa(self.0, haystack, bounds, None, slots)
    }
}

/// What the engines behind the code need for one search.
struct Job<'a> {
    parts: &'a Parts<'a>,
    haystack: &'a [u8],
    earliest: bool,
    code: Option<&'a dyn Code>,
    spans: Option<&'a dyn Spans>,
    simulation: Option<&'a dyn Simulation>,
    work: &'a mut Work,
    read_ahead: &'a mut Budget,
    memos: &'a mut dyn LazyMemos,
    slots: &'a mut [usize],
}

/// Finds the match that starts at `at`.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn anchored<'a, P: Program<'a>, const EARLIEST: bool>(
    program: P,
    haystack: &[u8],
    at: usize,
    slots: &mut [usize],
) -> Outcome {
    let skips_code = P::BACKTRACKS_BY_CODE && program.parts().lazy.is_some_and(Lazy::goes_first);
    if P::BACKTRACKS_BY_CODE
        && !skips_code
        && let outcome @ (CodeOutcome::Match(stop) | CodeOutcome::NoMatch(stop)) =
            program.backtrack::<EARLIEST>(haystack, at, slots)
    {
        program.count(stop - at);
        set(slots, slot::START, at);
        return Outcome { matched: matches!(outcome, CodeOutcome::Match(_)), stop };
    }
    // Returning the slots, where they could be lent, lets those of the usual path stay in registers.
    let (outcome, found) = interpret_one(program, haystack, at, EARLIEST, skips_code);
    copy(found.as_ref(), slots);
    outcome
}

#[inline(never)]
fn interpret_one<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    at: usize,
    earliest: bool,
    skipped_code: bool,
) -> (Outcome, P::Slots) {
    let (mut cache, mut slots) = (Cache::<P::Memos>::new(), super::slots(program));
    let simulation = Of::<P, false>(program);
    let mut job = cache.job(&simulation, haystack, earliest, slots.as_mut());
    job.code = if P::BACKTRACKS_BY_CODE && P::RETRIES_CODE { Some(&simulation) } else { None };
    let outcome = match job.take_over(at, at, true, !skipped_code) {
        Verdict::Match(stop) => Outcome { matched: true, stop },
        _ => Outcome { matched: false, stop: at },
    };
    program.count(cache.work.total());
    (outcome, slots)
}

impl<Memos: Buffer<Memo>> Cache<Memos> {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn new() -> Self {
        Self { work: Work::default(), read_ahead: Budget::default(), memos: None }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn job<'j, 'a: 'j, P: Program<'a>>(
        &'j mut self,
        of: &'j Of<P, false>,
        haystack: &'j [u8],
        earliest: bool,
        slots: &'j mut [usize],
    ) -> Job<'j> {
        let (parts, simulation, Self { work, read_ahead, memos }) =
            (of.0.parts(), of.if_any(), self);
        let spans = parts.lazy.map(|lazy| lazy as &dyn Spans);
        Job {
            parts,
            haystack,
            earliest,
            code: None,
            spans,
            simulation,
            work,
            read_ahead,
            memos,
            slots,
        }
    }

    /// Finds the leftmost match from `from` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn find<'a, P: Program<'a>, const EARLIEST: bool>(
        &mut self,
        candidates: &mut CandidateLoop,
        program: P,
        haystack: &[u8],
        from: usize,
        slots: &mut P::Slots,
    ) -> Outcome {
        let (code, simulation) = (Of::<P, EARLIEST>(program), Of::<P, false>(program));
        let before = self.work.total();
        let job = &mut self.job(&simulation, haystack, EARLIEST, slots.as_mut());
        if P::BACKTRACKS_BY_CODE && P::RETRIES_CODE {
            job.code = Some(&code);
        }
        let outcome = if !P::BACKTRACKS_BY_CODE {
            job.search_shared(candidates, None, from)
        } else if P::MANY_CANDIDATES {
            job.search(candidates, FingerprintOf(program), program.parts(), Some(&code), from)
        } else {
            job.search_shared(candidates, Some(&code), from)
        };
        program.count(self.work.total().wrapping_sub(before));
        outcome
    }
}

impl Job<'_> {
    /// The copy of the candidate loop that serves all programs with few candidates.
    #[inline(never)]
    fn search_shared(
        &mut self,
        candidates: &mut CandidateLoop,
        code: Option<&dyn Code>,
        from: usize,
    ) -> Outcome {
        self.search(candidates, Shared, self.parts, code, from)
    }

    /// `parts` are those of the job, where the optimiser can see that they are constants.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn search<'c>(
        &mut self,
        candidates: &mut CandidateLoop,
        constant: impl Constant<'c>,
        parts: &Parts<'_>,
        code: Option<&(impl Code + ?Sized)>,
        from: usize,
    ) -> Outcome {
        let (Strategy::Scan(scan), Matcher::Backtracker(tables)) = (parts.strategy, parts.matcher)
        else {
            return Outcome { matched: false, stop: from };
        };
        let (haystack, has_quick_dfa) = (self.haystack, parts.has_quick_dfa());
        let mut verifier =
            Backtracking { job: self, parts, scan, tables, haystack, has_quick_dfa, code };
        candidates.search(&mut verifier, constant, (parts, scan), haystack, from)
    }

    /// Tries the starts from `from` to `last`, where the code has not settled them. It `gave_up` at
    /// `from`, or else was not tried. Unless the search is `anchored`, an automaton may go on past `last`.
    #[inline(never)]
    fn take_over(&mut self, from: usize, last: usize, anchored: bool, gave_up: bool) -> Verdict {
        let Self { parts, haystack, earliest, .. } = *self;
        let bounds = |from, pause| Bounds { anchored, earliest, pause, ..Bounds::from(from) };
        self.slots.fill(UNSET);
        if let Some(lazy) = parts.lazy.filter(|_| parts.has_quick_dfa())
            && let Some(verdict) =
                self.by_lazy_dfa(bounds(from, last.max(from + tuning::LEAST_LAZY_READ)), gave_up)
        {
            match verdict {
                Verdict::Match(_) => lazy.set_goes_first(false),
                _ if gave_up => lazy.set_goes_first(true),
                _ => {}
            }
            return verdict;
        }
        let from = match self.interpret(from, last) {
            Ending::Match => return Verdict::Match(slot::get(self.slots, slot::END)),
            Ending::NoneBefore(next) => {
                return Verdict::NoneBefore(parts.encoding.round_up(haystack, next));
            }
            Ending::GaveUp(start) => start,
        };
        let bounds = bounds(from, self.work.resume_at().max(from));
        let by_lazy_dfa = if parts.has_quick_dfa() { None } else { self.by_lazy_dfa(bounds, true) };
        by_lazy_dfa.unwrap_or_else(|| match self.simulate(bounds) {
            Outcome { matched: true, stop } => Verdict::Match(stop),
            Outcome { stop, .. } => {
                Verdict::NoneBefore(parts.encoding.round_up(haystack, stop + 1))
            }
        })
    }

    /// Finds the span with the lazy DFA, and then the groups. If the code `gave_up` at the least start,
    /// it is not tried there again.
    #[inline(always)]
    fn by_lazy_dfa(&mut self, bounds: Bounds, gave_up: bool) -> Option<Verdict> {
        let spans = self.spans.filter(|_| self.read_ahead.allows(bounds.from))?;
        let text = &self.parts.text(self.haystack);
        // Where the code has got far in a line, a match is likely to start. That needs no backward reading.
        let is_line = self.haystack.len() - bounds.from <= tuning::LONGEST_LINE;
        let is_likely = gave_up && is_line && !bounds.anchored && !bounds.earliest;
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
                if self.slots.len() > 2 {
                    self.groups(start, end, gave_up && start == bounds.from);
                }
                super::span(self.slots, start, end);
                self.read_ahead.charge(
                    end..stop,
                    stop - end,
                    tuning::read_ahead(self.haystack.len()),
                );
                Verdict::Match(end)
            }
        })
    }

    /// Finds the groups of the match that has this span.
    fn groups(&mut self, start: usize, end: usize, gave_up: bool) {
        if let Some(code) = self.code.filter(|_| !gave_up) {
            if let CodeOutcome::Match(stop) = code.run(self.haystack, start, self.slots) {
                return self.work.record(stop - start);
            }
            self.slots.fill(UNSET);
        }
        if self.interpret(start, start) != Ending::Match {
            self.simulate(Bounds::within(start, end));
        }
    }

    #[inline(always)]
    fn interpret(&mut self, from: usize, last: usize) -> Ending {
        let Self { parts, haystack, earliest, .. } = *self;
        let (&Parts { alphabet, look_arounds, .. }, Self { work, memos, slots, .. }) =
            (parts, self);
        let Matcher::Backtracker(backtracker) = parts.matcher else {
            return Ending::NoneBefore(usize::MAX);
        };
        let memos = memos.get(backtracker.memos);
        Search { backtracker, alphabet, look_arounds, last, earliest, work, memos, slots }
            .run(haystack, from)
    }

    fn simulate(&mut self, bounds: Bounds) -> Outcome {
        let Some(simulation) = self.simulation else {
            debug_assert!(false, "a backtracker with no position automaton never gives up");
            return Outcome { matched: false, stop: self.haystack.len() };
        };
        let outcome = simulation.run(self.haystack, bounds, self.slots);
        self.work.record(outcome.stop - bounds.from);
        outcome
    }
}

/// The code verifies, and the other engines are its fallback.
struct Backtracking<'v, 'j, C: ?Sized> {
    job: &'v mut Job<'j>,
    parts: &'v Parts<'v>,
    scan: &'v Scan<'v>,
    tables: &'v Backtracker<'v>,
    haystack: &'v [u8],
    has_quick_dfa: bool,
    code: Option<&'v C>,
}

impl<C: ?Sized> Backtracking<'_, '_, C> {
    /// Charges the code for reading from `at` to `stop`, which the search will come to again.
    #[inline(always)]
    fn charge_rereading(&mut self, at: usize, stop: usize, budget: &mut Budget) {
        if stop > at + tuning::FREE_REREAD {
            budget.charge(at..stop.min(self.haystack.len()), stop - at, tuning::REREADS);
            self.job.work.record(stop - at);
        }
    }

    /// The same past the `end` of a match. The lazy DFA would read that too, so it is no way out.
    #[inline(always)]
    fn charge_read_ahead(&mut self, end: usize, stop: usize, budget: &mut Budget) {
        self.charge_rereading(end, stop, budget);
        if self.has_quick_dfa && stop > end + tuning::FREE_REREAD {
            let allowance = tuning::read_ahead(self.haystack.len());
            self.job.read_ahead.charge(end..stop, stop - end, allowance);
        }
    }

    /// Charges an anchored search that has found nothing. Where there is a DFA to compare it with, it
    /// has cost some `overhead` too.
    #[inline(always)]
    fn charge(&mut self, at: usize, stop: usize, overhead: usize, budget: &mut Budget) {
        if !self.has_quick_dfa {
            return self.charge_rereading(at, stop, budget);
        }
        let (length, work) = (self.haystack.len(), overhead + tuning::code_reading_work(stop - at));
        budget.charge(at..stop.min(length), work, tuning::failures(length, self.job.earliest));
        self.job.work.record(stop - at);
    }
}

impl<C: Code + ?Sized> Verifier for Backtracking<'_, '_, C> {
    const PREFILTERS: bool = true;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn verify(&mut self, start: usize, last: usize, budget: &mut Budget) -> Verdict {
        let Self { parts, scan, tables, haystack, code, .. } = *self;
        let Some(code) = code else { return self.job.take_over(start, last, false, false) };
        match code.run(haystack, start, self.job.slots) {
            CodeOutcome::Match(stop) => {
                let end = slot::get(self.job.slots, slot::END);
                self.charge_read_ahead(end, stop, budget);
                set(self.job.slots, slot::START, start);
                Verdict::Match(end)
            }
            CodeOutcome::NoMatch(stop) => {
                self.charge(
                    start,
                    stop,
                    tuning::code_failure_work(!tables.cells.is_empty()),
                    budget,
                );
                let next = after_failure(parts, scan, haystack, start);
                Verdict::NoneBefore(if next >= last {
                    next
                } else {
                    parts.encoding.round_up(haystack, tables.next_start(haystack, next, last))
                })
            }
            CodeOutcome::GaveUp(stop) => {
                self.charge(start, stop.max(start), tuning::GIVING_UP_WORK, budget);
                self.job.take_over(start, start, false, true)
            }
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn fall_back(&mut self, from: usize, last: usize, resume_at: usize) -> Verdict {
        // A DFA is quicker than the code was, so it need not hand back to the prefilter.
        let last = if self.has_quick_dfa { self.haystack.len() } else { last };
        self.job.take_over(from, last.min(resume_at), false, false)
    }
}
