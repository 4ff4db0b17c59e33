//! Runs the backtracker's code in the candidate loop, and charges it for the work that it repeats.

use super::fallback::{ByCode, Code, Job};
use crate::budget::Budget;
use crate::engine::Outcome;
use crate::engine::backtrack::Backtracker;
use crate::engine::lazy::Rank;
use crate::format::{set, slot};
use crate::prefilter::fingerprint::Constant;
use crate::search::candidates::Shared;
use crate::search::program::{CodeOutcome, Matcher, Parts, Scan, Strategy};
use crate::search::scan::{CandidateLoop, Verdict, Verifier, after_failure};
use crate::tuning;

impl Job<'_> {
    /// The copy of the candidate loop that serves all programs with few candidates.
    #[inline(never)]
    pub fn search_shared(
        &mut self,
        candidates: &mut CandidateLoop,
        code: Option<&dyn Code>,
        from: usize,
    ) -> Outcome {
        self.search(candidates, Shared, self.parts, code, from)
    }

    /// `parts` are those of the job, where the optimiser can see that they are constants.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn search<'c>(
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
        let haystack = self.haystack;
        let mut verifier = Backtracking { job: self, parts, scan, tables, haystack, code };
        candidates.search(&mut verifier, constant, (parts, scan), haystack, from)
    }
}

/// The code verifies, and the other engines are its fallback.
struct Backtracking<'v, 'j, C: ?Sized> {
    job: &'v mut Job<'j>,
    parts: &'v Parts<'v>,
    scan: &'v Scan<'v>,
    tables: &'v Backtracker<'v>,
    haystack: &'v [u8],
    code: Option<&'v C>,
}

impl<C: ?Sized> Backtracking<'_, '_, C> {
    /// Whether the fallback is a DFA that is about as quick as a dense one.
    #[inline(always)]
    fn has_dfa(&self) -> bool {
        self.parts.prefers_lazy_dfa()
            && self.parts.lazy.is_some_and(|lazy| lazy.rank() != Rank::Last)
    }

    /// Whether the DFA would have been quicker than code that has failed after `read` bytes.
    #[inline(always)]
    fn is_long_failure(&self, read: usize) -> bool {
        self.tables.has_loop && read > tuning::LONG_FAILURE && self.has_dfa()
    }

    /// Charges the code for reading from `at` to `stop`, which the search will come to again.
    #[inline(always)]
    fn charge_rereading(&mut self, at: usize, stop: usize, budget: &mut Budget) {
        if stop > at + tuning::FREE_REREAD {
            let thrashes = self.parts.prefers_lazy_dfa() && !self.has_dfa();
            let work = (stop - at) / if thrashes { tuning::THRASHING_DISCOUNT } else { 1 };
            budget.charge(at..stop.min(self.haystack.len()), work, tuning::REREADS);
            self.job.work.record(stop - at);
        }
    }

    /// The same past the `end` of a match. The lazy DFA would read that too, so it is no way out.
    #[inline(always)]
    fn charge_read_ahead(&mut self, end: usize, stop: usize, budget: &mut Budget) {
        self.charge_rereading(end, stop, budget);
        if self.parts.prefers_lazy_dfa() && stop > end + tuning::FREE_REREAD {
            let allowance = tuning::read_ahead(self.haystack.len());
            self.job.read_ahead.charge(end..stop, stop - end, allowance);
        }
    }

    /// Charges an anchored search that has found nothing. Where there is a DFA to compare it with, it
    /// has cost some `overhead` too.
    #[inline(always)]
    fn charge(&mut self, at: usize, stop: usize, overhead: usize, budget: &mut Budget) {
        if !self.has_dfa() {
            if let Some(lazy) = self.parts.lazy.filter(|_| self.parts.prefers_lazy_dfa()) {
                lazy.count_down(1);
            }
            return self.charge_rereading(at, stop, budget);
        }
        let reading = tuning::code_reading_work(stop - at, self.tables.has_loop);
        let (length, work) = (self.haystack.len(), reading.saturating_add(overhead));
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
            CodeOutcome::NoMatch(stop) if !self.is_long_failure(stop - start) => {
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
            outcome @ (CodeOutcome::GaveUp(stop)
            | CodeOutcome::Longer(stop)
            | CodeOutcome::NoMatch(stop)) => {
                let by_code = ByCode::of(outcome, self.job.slots);
                match by_code {
                    ByCode::EndsAt(end) => self.charge_read_ahead(end, stop, budget),
                    _ => self.charge(start, stop.max(start), tuning::GIVING_UP_WORK, budget),
                }
                self.job.finish(start, by_code, false)
            }
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn fall_back(&mut self, from: usize, last: usize, resume_at: usize) -> Verdict {
        // A DFA is quicker than the code was, so it need not hand back to the prefilter.
        let last = if self.has_dfa() { self.haystack.len() } else { last };
        self.job.take_over(from, last.min(resume_at), false, false)
    }
}
