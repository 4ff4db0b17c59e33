//! Verifies candidates by backtracking. Each anchored search goes to the quickest engine that can
//! finish it:
//!
//! | engine | gives up when |
//! |---|---|
//! | the backtracker's generated code, if it has any | it meets many choices or a part that it has no code for, or is over budget |
//! | the lazy DFA, for the span | a state does not fit its cache |
//! | the interpreter of the backtracker's ops | its steps are over budget, or its stack is full |
//! | the lazy DFA, for the groups | the states of the match do not fit its cache |
//! | the position automaton | never |
//!
//! `verifier.rs` runs the first in the candidate loop, and `fallback.rs` the others.
//!
//! Little here is generic, so that a pattern adds little to a program but its tables and its code.

mod fallback;
mod verifier;

use core::ops::ControlFlow;

use self::fallback::{ByCode, Code, Job, Simulation, spans_of};
use super::anchored::{copy, groups, nfa};
use super::candidates::FingerprintOf;
use super::program::{Buffer, CodeOutcome, Parts, Program};
use super::scan::{CandidateLoop, Verdict};
use crate::budget::Budget;
use crate::engine::Outcome;
use crate::engine::backtrack::{Memo, Work};
use crate::engine::lazy::Lazy;
use crate::engine::nfa::search::Bounds;
use crate::format::action::UNSET;
use crate::format::{set, slot};

/// What the engines behind the code keep from one match to the next.
#[derive(Clone, Debug)]
pub(super) struct Cache<Memos> {
    work: Work,
    /// For what the lazy DFA reads past the ends of matches. Past that, the search does without it.
    read_ahead: Budget,
    /// Set up when the interpreter first runs: a large pattern has thousands of bytes of them.
    memos: Option<Memos>,
}

/// What a [`Job`] has of a program.
type Engines<'j> = (&'j Parts<'j>, Option<&'j dyn Code>, Option<&'j dyn Simulation>);

/// The [`Engines`] of `$of`, whose program is a `$program`. A function would be compiled for each pattern.
macro_rules! engines {
    ($of:ident: $program:ident) => {
        (
            $of.0.parts(),
            if $program::RERUNS_CODE { Some(&$of) } else { None },
            if $program::SIMULATES { Some(&$of) } else { None },
        )
    };
}

/// The engines of a program.
struct Of<P, const EARLIEST: bool>(P);

impl<'a, P: Program<'a>, const EARLIEST: bool> Code for Of<P, EARLIEST> {
    #[inline(always)]
    fn run(&self, haystack: &[u8], at: usize, slots: &mut [usize]) -> CodeOutcome {
        self.0.backtrack::<EARLIEST>(haystack, at, slots)
    }
}

impl<'a, P: Program<'a>> Simulation for Of<P, false> {
    fn run(&self, haystack: &[u8], bounds: Bounds, slots: &mut [usize]) -> Outcome {
        if P::LAZY_GROUPS && bounds.limit != usize::MAX && self.0.parts().lazy.is_some() {
            let matched = groups(self.0, haystack, bounds.from..bounds.limit, slots);
            return Outcome { matched, stop: bounds.limit };
        }
        nfa(self.0, haystack, bounds, None, slots)
    }
}

/// Finds the match that starts at `at`.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn anchored<'a, P: Program<'a>, const EARLIEST: bool>(
    program: P,
    haystack: &[u8],
    at: usize,
    slots: &mut [usize],
) -> Outcome {
    let mut by_code = ByCode::NotRun;
    if P::BACKTRACKS_BY_CODE && !program.parts().lazy.is_some_and(Lazy::goes_first) {
        by_code = match program.backtrack::<EARLIEST>(haystack, at, slots) {
            outcome @ (CodeOutcome::Match(stop) | CodeOutcome::NoMatch(stop)) => {
                program.count(stop - at);
                set(slots, slot::START, at);
                return Outcome { matched: matches!(outcome, CodeOutcome::Match(_)), stop };
            }
            outcome => ByCode::of(outcome, slots),
        };
    }
    // Returning the slots, where they could be lent, lets those of the usual path stay in registers.
    let (outcome, found) = finish(program, haystack, at, EARLIEST, by_code);
    copy(found.as_ref(), slots);
    outcome
}

/// Runs the code at the `first` candidate of a line's quick reject, if there is one. Most lines match
/// there, and are spared setting up the candidate loop. Otherwise it may give the least start that is left.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn try_first<'a, P: Program<'a>, const EARLIEST: bool>(
    program: P,
    haystack: &[u8],
    first: Option<usize>,
    slots: &mut P::Slots,
) -> ControlFlow<Outcome, Option<usize>> {
    let (parts, slots) = (program.parts(), slots.as_mut());
    let Some(start) = first.filter(|_| !parts.lazy.is_some_and(Lazy::goes_first)) else {
        return ControlFlow::Continue(None);
    };
    let start = parts.encoding.round_up(haystack, start);
    match run_apart(&Of::<P, EARLIEST>(program), haystack, start, slots) {
        CodeOutcome::Match(stop) => {
            program.count(stop - start);
            set(slots, slot::START, start);
            ControlFlow::Break(Outcome { matched: true, stop: slot::get(slots, slot::END) })
        }
        CodeOutcome::NoMatch(_) => {
            ControlFlow::Continue(Some(parts.encoding.round_up(haystack, start + 1)))
        }
        CodeOutcome::Longer(_) | CodeOutcome::GaveUp(_) => {
            slots.fill(UNSET);
            ControlFlow::Continue(None)
        }
    }
}

/// Calls the one copy of the code that the shared loop does.
#[inline(always)]
fn run_apart(code: &dyn Code, haystack: &[u8], at: usize, slots: &mut [usize]) -> CodeOutcome {
    core::hint::black_box(code).run(haystack, at, slots)
}

#[inline(never)]
fn finish<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    at: usize,
    earliest: bool,
    by_code: ByCode,
) -> (Outcome, P::Slots) {
    let (mut cache, mut slots) = (Cache::<P::Memos>::new(), super::slots(program));
    let of = Of::<P, false>(program);
    let mut job = cache.job(engines!(of: P), haystack, earliest, slots.as_mut());
    let outcome = match job.finish(at, by_code, true) {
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
    fn job<'j>(
        &'j mut self,
        (parts, code, simulation): Engines<'j>,
        haystack: &'j [u8],
        earliest: bool,
        slots: &'j mut [usize],
    ) -> Job<'j> {
        let Self { work, read_ahead, memos } = self;
        Job {
            parts,
            haystack,
            earliest,
            code,
            spans: spans_of(parts),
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
        let (code, of) = (Of::<P, EARLIEST>(program), Of::<P, false>(program));
        let before = self.work.total();
        let job = &mut self.job(engines!(of: P), haystack, EARLIEST, slots.as_mut());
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
