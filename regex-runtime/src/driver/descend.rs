//! Searches by descent. Each attempt goes to the quickest of three that can finish it:
//!
//! | who | leaves an attempt to the next when |
//! |---|---|
//! | the descent's code, if it has any | it meets a wide character or many choices, or has read too much again |
//! | the interpreter of its ops | its budget is spent |
//! | the position automaton | |
//!
//! Little here is generic, so that a pattern adds little to a program but its tables and its code.

use super::Origin;
use super::attempt::nfa;
use super::budget::Credit;
use super::candidates::{Candidates, ProbesOf, Shared};
use super::program::{Buffer, Matcher, Parts, Program, Scan, Strategy};
use super::scan::after_failure;
use crate::engine::Outcome;
use crate::engine::descent::{Descent, Ledger, Memo, Search, Verdict};
use crate::engine::nfa::search::Bounds;
use crate::filter::probes::Constant;
use crate::format::action::UNSET;
use crate::format::{set, slot};

/// What searches by descent keep from one match to the next.
#[derive(Clone, Debug)]
pub(super) struct Descender<Memos> {
    accounts: Accounts,
    memos: Memos,
}

/// The part of that whose size is the same for all patterns.
#[derive(Clone, Debug, Default)]
struct Accounts {
    candidates: Candidates,
    credit: Credit,
    ledger: Ledger,
    /// What the code and the position automaton have read, for tests.
    read: usize,
}

/// What a search by descent calls.
type Code<'a> = &'a dyn Fn(&[u8], usize, &mut [usize]) -> Outcome;
type Simulation<'a> = &'a dyn Fn(&[u8], Bounds, &mut [usize]) -> Outcome;

/// One search.
struct Job<'a> {
    parts: &'a Parts<'a>,
    haystack: &'a [u8],
    earliest: bool,
    simulate: Option<Simulation<'a>>,
    memos: &'a mut [Memo],
    slots: &'a mut [usize],
}

const ABSENT: Outcome = Outcome { matched: false, stop: 0 };

/// Finds the match that starts at `at`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn attempt<'a, P: Program<'a>, const EARLIEST: bool>(
    program: P,
    haystack: &[u8],
    at: usize,
    slots: &mut [usize],
) -> Outcome {
    if P::DESCENDS_BY_CODE {
        let outcome = program.descend::<EARLIEST>(haystack, at, slots);
        if outcome.stop != UNSET {
            program.count(outcome.stop - at);
            set(slots, slot::START, at);
            return outcome;
        }
    }
    // Returning the slots, where they could be lent, lets those of the usual path stay in registers.
    let (outcome, found) = interpret_one(program, haystack, at, EARLIEST);
    slots.iter_mut().zip(found.as_ref()).for_each(|(slot, &found)| *slot = found);
    outcome
}

#[inline(never)]
fn interpret_one<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    at: usize,
    earliest: bool,
) -> (Outcome, P::Slots) {
    let (mut descender, mut slots) =
        (Descender::<P::Memos>::new(program.parts()), super::slots(program));
    let outcome =
        descender.with_job(program, haystack, earliest, slots.as_mut(), |accounts, job| {
            accounts.interpret(job, at, at, true).unwrap_or(ABSENT)
        });
    (outcome, slots)
}

impl<Memos: Buffer<Memo>> Descender<Memos> {
    #[inline(always)]
    pub fn new(parts: &Parts<'_>) -> Self {
        let count = if let Matcher::Descent(descent) = parts.matcher { descent.memos } else { 0 };
        Self { accounts: Accounts::default(), memos: Memos::filled(Memo::default(), count) }
    }

    #[inline(always)]
    fn with_job<'a, P: Program<'a>>(
        &mut self,
        program: P,
        haystack: &[u8],
        earliest: bool,
        slots: &mut [usize],
        run: impl FnOnce(&mut Accounts, &mut Job<'_>) -> Outcome,
    ) -> Outcome {
        let simulate = |haystack: &[u8], bounds, slots: &mut [usize]| {
            nfa(program, haystack, bounds, None, slots)
        };
        let simulate = if P::SIMULATES { Some(&simulate as Simulation<'_>) } else { None };
        let (parts, memos, before) = (program.parts(), self.memos.as_mut(), self.accounts.steps());
        let outcome =
            run(&mut self.accounts, &mut Job { parts, haystack, earliest, simulate, memos, slots });
        program.count(self.accounts.steps().wrapping_sub(before));
        outcome
    }

    /// Finds the leftmost match from `from` on.
    #[cfg_attr(optimized, inline(always))]
    pub fn find<'a, P: Program<'a>, const EARLIEST: bool>(
        &mut self,
        program: P,
        haystack: &[u8],
        Origin { from, hits }: Origin,
        slots: &mut P::Slots,
    ) -> Outcome {
        self.accounts.candidates.start_with(hits);
        let code = core::convert::identity(
            #[inline(always)]
            |haystack: &[u8], at: usize, slots: &mut [usize]| {
                // The code is compiled for just so many slots.
                let Some(slots) = slots.get_mut(..program.parts().reports.slots()) else {
                    return ABSENT;
                };
                program.descend::<EARLIEST>(haystack, at, slots)
            },
        );
        self.with_job(
            program,
            haystack,
            EARLIEST,
            slots.as_mut(),
            #[inline(always)]
            |accounts, job| match (P::DESCENDS_BY_CODE, P::OFTEN) {
                (true, true) => {
                    accounts.search(ProbesOf(program), program.parts(), job, Some(code), from)
                }
                (true, false) => accounts.search_shared(job, Some(&code), from),
                (false, _) => accounts.search_shared(job, None, from),
            },
        )
    }
}

impl Accounts {
    #[inline(always)]
    fn steps(&self) -> usize {
        self.ledger.steps().wrapping_add(self.read)
    }

    #[inline(never)]
    fn search_shared(&mut self, job: &mut Job<'_>, code: Option<Code<'_>>, from: usize) -> Outcome {
        self.search(Shared, job.parts, job, code, from)
    }

    /// `parts` are those of `job`, where the optimiser can see that they are constants.
    #[cfg_attr(optimized, inline(always))]
    fn search<'c>(
        &mut self,
        constant: impl Constant<'c>,
        parts: &Parts<'_>,
        job: &mut Job<'_>,
        code: Option<impl Fn(&[u8], usize, &mut [usize]) -> Outcome>,
        mut from: usize,
    ) -> Outcome {
        let (Strategy::Descend(scan), Matcher::Descent(descent)) = (parts.strategy, parts.matcher)
        else {
            return ABSENT;
        };
        let haystack = job.haystack;
        while from <= haystack.len()
            && let Some(starts) = self.candidates.next(constant, scan, haystack, from)
        {
            from = if scan.filter.is_some() {
                parts.encoding.round_up(haystack, starts.first)
            } else {
                from
            };
            while from <= starts.last {
                let mut last = starts.last;
                match &code {
                    Some(code) if self.credit.allows(from) => match code(haystack, from, job.slots)
                    {
                        Outcome { stop: UNSET, .. } => last = from,
                        Outcome { matched: true, stop } => {
                            let end = slot::get(job.slots, slot::END);
                            self.charge(end, stop);
                            set(job.slots, slot::START, from);
                            return Outcome { matched: true, stop: end };
                        }
                        Outcome { stop, .. } => {
                            self.charge(from, stop);
                            from = next_start(parts, scan, descent, haystack, from, last);
                            continue;
                        }
                    },
                    Some(_) => last = last.min(self.credit.restored_at()),
                    None => {}
                }
                match self.interpret(job, from, last, false) {
                    Ok(outcome) => return outcome,
                    Err(next) => from = parts.encoding.round_up(haystack, next),
                }
            }
            self.candidates.note_failure(scan, haystack, starts.last);
        }
        ABSENT
    }

    /// Charges the code for reading from `at` to `stop`, which the search will come to again.
    #[inline(always)]
    fn charge(&mut self, at: usize, stop: usize) {
        if stop > at + Credit::FREE {
            self.credit.charge(at, stop - at);
            self.read = self.read.wrapping_add(stop - at);
        }
    }

    /// Tries the starts from `from` to `last` without the code. Gives a match, or else the next start.
    /// Unless it is `anchored`, the position automaton may go on past `last`.
    #[inline(never)]
    fn interpret(
        &mut self,
        job: &mut Job<'_>,
        from: usize,
        last: usize,
        anchored: bool,
    ) -> Result<Outcome, usize> {
        let &mut Job { parts, haystack, earliest, simulate, ref mut memos, ref mut slots } = job;
        let Matcher::Descent(descent) = parts.matcher else { return Err(UNSET) };
        slots.fill(UNSET);
        let (alphabet, ledger) = (parts.alphabet, &mut self.ledger);
        let verdict =
            Search { descent, alphabet, last_start: last, earliest, ledger, memos, slots }
                .run(haystack, from);
        let (start, simulate) = match (verdict, simulate) {
            (Verdict::Matched, _) => {
                return Ok(Outcome { matched: true, stop: slot::get(slots, slot::END) });
            }
            (Verdict::NoneBefore(next), _) => return Err(next),
            (Verdict::GaveUp(start), Some(simulate)) => (start, simulate),
            (Verdict::GaveUp(_), None) => return Err(UNSET),
        };
        // It runs until the descent can afford to go on.
        let pause = self.ledger.solvent_at(descent.patience);
        let outcome =
            simulate(haystack, Bounds { anchored, earliest, pause, ..Bounds::from(start) }, slots);
        self.read = self.read.wrapping_add(outcome.stop - start);
        if outcome.matched { Ok(outcome) } else { Err(outcome.stop + 1) }
    }
}

/// The next start worth trying, once the attempt at `failed` has. It is at most `last`, if any is.
#[cfg_attr(optimized, inline(always))]
fn next_start(
    parts: &Parts<'_>,
    scan: &Scan<'_>,
    descent: &Descent<'_>,
    haystack: &[u8],
    failed: usize,
    last: usize,
) -> usize {
    let next = after_failure(parts.encoding, parts.alphabet, scan.initial_loop, haystack, failed);
    if next >= last {
        next
    } else {
        parts.encoding.round_up(haystack, descent.next_start(haystack, next, last))
    }
}
