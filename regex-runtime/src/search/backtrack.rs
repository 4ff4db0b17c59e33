//! Verifies candidates by backtracking. Each anchored search goes to the quickest engine that can
//! finish it:
//!
//! | engine | gives up when |
//! |---|---|
//! | the backtracker's generated code, if it has any | it meets a multi-byte character or many choices, or has read too much again |
//! | the interpreter of its ops | its steps are over budget, or its stack is full |
//! | the position automaton | never |
//!
//! Little here is generic, so that a pattern adds little to a program but its tables and its code.

use super::anchored::{copy, nfa};
use super::candidates::{FingerprintOf, Shared};
use super::program::{Buffer, CodeOutcome, Matcher, Parts, Program, Scan, Strategy};
use super::scan::{CandidateLoop, Verdict, Verifier, after_failure};
use crate::budget::Budget;
use crate::engine::Outcome;
use crate::engine::backtrack::{Backtracker, Ending, Memo, Search, Work};
use crate::engine::nfa::search::Bounds;
use crate::format::action::UNSET;
use crate::format::{set, slot};
use crate::prefilter::fingerprint::Constant;
use crate::tuning;

/// What the interpreter keeps from one match to the next.
#[derive(Clone, Debug)]
pub(super) struct Cache<Memos> {
    work: Work,
    memos: Memos,
}

/// Runs a backtracker's code. Behind `dyn`, a closure would be compiled twice: once more for `FnOnce`.
trait Code {
    fn run(&self, haystack: &[u8], at: usize, slots: &mut [usize]) -> CodeOutcome;
}

/// Runs the position automaton.
trait Simulation {
    fn run(&self, haystack: &[u8], bounds: Bounds, slots: &mut [usize]) -> Outcome;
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

/// What the interpreter and the position automaton need for one search.
struct Job<'a> {
    parts: &'a Parts<'a>,
    haystack: &'a [u8],
    earliest: bool,
    simulation: Option<&'a dyn Simulation>,
    work: &'a mut Work,
    memos: &'a mut [Memo],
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
    if P::BACKTRACKS_BY_CODE
        && let outcome @ (CodeOutcome::Match(stop) | CodeOutcome::NoMatch(stop)) =
            program.backtrack::<EARLIEST>(haystack, at, slots)
    {
        program.count(stop - at);
        set(slots, slot::START, at);
        return Outcome { matched: matches!(outcome, CodeOutcome::Match(_)), stop };
    }
    // Returning the slots, where they could be lent, lets those of the usual path stay in registers.
    let (outcome, found) = interpret_one(program, haystack, at, EARLIEST);
    copy(found.as_ref(), slots);
    outcome
}

#[inline(never)]
fn interpret_one<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    at: usize,
    earliest: bool,
) -> (Outcome, P::Slots) {
    let (mut cache, mut slots) = (Cache::<P::Memos>::new(program.parts()), super::slots(program));
    let simulation = Of::<P, false>(program);
    let mut job = cache.job(&simulation, haystack, earliest, slots.as_mut());
    let outcome = match job.interpret(at, at, true) {
        Verdict::Match(stop) => Outcome { matched: true, stop },
        _ => Outcome { matched: false, stop: at },
    };
    program.count(cache.work.total());
    (outcome, slots)
}

impl<Memos: Buffer<Memo>> Cache<Memos> {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn new(parts: &Parts<'_>) -> Self {
        let count = if let Matcher::Backtracker(tables) = parts.matcher { tables.memos } else { 0 };
        Self { work: Work::default(), memos: Memos::filled(Memo::default(), count) }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn job<'j, 'a: 'j, P: Program<'a>>(
        &'j mut self,
        of: &'j Of<P, false>,
        haystack: &'j [u8],
        earliest: bool,
        slots: &'j mut [usize],
    ) -> Job<'j> {
        let (parts, simulation, Self { work, memos }) = (of.0.parts(), of.if_any(), self);
        Job { parts, haystack, earliest, simulation, work, memos: memos.as_mut(), slots }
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
        let haystack = self.haystack;
        let mut verifier = Backtracking { job: self, parts, scan, tables, haystack, code };
        candidates.search(&mut verifier, constant, (parts, scan), haystack, from)
    }

    /// Tries the starts from `from` to `last` without the code. Unless the search is `anchored`, the
    /// position automaton may go on past `last`.
    #[inline(never)]
    fn interpret(&mut self, from: usize, last: usize, anchored: bool) -> Verdict {
        let Self { parts, haystack, earliest, simulation, .. } = *self;
        let (&Parts { alphabet, look_arounds, encoding, .. }, Self { work, memos, slots, .. }) =
            (parts, self);
        let Matcher::Backtracker(backtracker) = parts.matcher else {
            return Verdict::NoneBefore(usize::MAX);
        };
        slots.fill(UNSET);
        let mut search =
            Search { backtracker, alphabet, look_arounds, last, earliest, work, memos, slots };
        let next = match (search.run(haystack, from), simulation) {
            (Ending::Match, _) => return Verdict::Match(slot::get(slots, slot::END)),
            (Ending::NoneBefore(next), _) => next,
            (Ending::GaveUp(start), Some(simulation)) => {
                let pause = work.resume_at();
                let bounds = Bounds { anchored, earliest, pause, ..Bounds::from(start) };
                let outcome = simulation.run(haystack, bounds, slots);
                work.record(outcome.stop - start);
                if outcome.matched {
                    return Verdict::Match(outcome.stop);
                }
                outcome.stop + 1
            }
            (Ending::GaveUp(_), None) => {
                debug_assert!(false, "a backtracker with no fallback never gives up");
                usize::MAX
            }
        };
        Verdict::NoneBefore(encoding.round_up(haystack, next))
    }
}

/// The code verifies, and the interpreter is its fallback.
struct Backtracking<'v, 'j, C: ?Sized> {
    job: &'v mut Job<'j>,
    parts: &'v Parts<'v>,
    scan: &'v Scan<'v>,
    tables: &'v Backtracker<'v>,
    haystack: &'v [u8],
    code: Option<&'v C>,
}

impl<C: ?Sized> Backtracking<'_, '_, C> {
    /// Charges the code for reading from `at` to `stop`, which the search will come to again.
    #[inline(always)]
    fn charge(&mut self, at: usize, stop: usize, budget: &mut Budget) {
        if stop > at + tuning::FREE_REREAD {
            budget.charge(at..stop, stop - at, tuning::REREADS);
            self.job.work.record(stop - at);
        }
    }
}

impl<C: Code + ?Sized> Verifier for Backtracking<'_, '_, C> {
    const PREFILTERS: bool = true;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn verify(&mut self, start: usize, last: usize, budget: &mut Budget) -> Verdict {
        let Self { parts, scan, tables, haystack, code, .. } = *self;
        let Some(code) = code else { return self.job.interpret(start, last, false) };
        match code.run(haystack, start, self.job.slots) {
            CodeOutcome::Match(stop) => {
                let end = slot::get(self.job.slots, slot::END);
                self.charge(end, stop, budget);
                set(self.job.slots, slot::START, start);
                Verdict::Match(end)
            }
            CodeOutcome::NoMatch(stop) => {
                self.charge(start, stop, budget);
                let next = after_failure(parts, scan, haystack, start);
                Verdict::NoneBefore(if next >= last {
                    next
                } else {
                    parts.encoding.round_up(haystack, tables.next_start(haystack, next, last))
                })
            }
            CodeOutcome::GaveUp(stop) => {
                // The interpreter's memos may spare it what the code has read.
                self.charge(start, stop.min(haystack.len()), budget);
                self.job.interpret(start, start, false)
            }
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn fall_back(&mut self, from: usize, last: usize, resume_at: usize) -> Verdict {
        self.job.interpret(from, last.min(resume_at), false)
    }
}
