//! Searches by backtracking. Each anchored search goes to the quickest of three that can finish it:
//!
//! | who | leaves an anchored search to the next when |
//! |---|---|
//! | the backtracker's code, if it has any | it meets a multi-byte character or many choices, or has read too much again |
//! | the interpreter of its ops | its budget is spent |
//! | the position automaton | |
//!
//! Little here is generic, so that a pattern adds little to a program but its tables and its code.

use super::Origin;
use super::anchored::{copy, nfa};
use super::budget::Credit;
use super::candidates::{CandidateFinder, FingerprintOf, Shared};
use super::program::{Buffer, LEFT, Matcher, Parts, Program, Scan, Strategy};
use super::scan::after_failure;
use crate::engine::Outcome;
use crate::engine::backtrack::{Backtracker, Ledger, Memo, Search, Verdict};
use crate::engine::nfa::search::Bounds;
use crate::format::action::UNSET;
use crate::format::{set, slot};
use crate::prefilter::fingerprint::Constant;

/// What searches by backtracking keep from one match to the next.
#[derive(Clone, Debug)]
pub(super) struct BacktrackState<Memos> {
    accounts: Accounts,
    memos: Memos,
}

/// The part of that whose size is the same for all patterns.
#[derive(Clone, Debug, Default)]
struct Accounts {
    finder: CandidateFinder,
    credit: Credit,
    ledger: Ledger,
    /// What the code and the position automaton have read, for tests.
    read: usize,
}

/// Runs a backtracker's code. Behind `dyn`, a closure would be compiled twice: once more for `FnOnce`.
trait Code {
    fn run(&self, haystack: &[u8], at: usize, slots: &mut [usize]) -> Outcome;
}

/// Runs the position automaton.
trait Simulation {
    fn run(&self, haystack: &[u8], bounds: Bounds, slots: &mut [usize]) -> Outcome;
}

/// Those of a program.
struct Of<P, const EARLIEST: bool>(P);

impl<'a, P: Program<'a>, const EARLIEST: bool> Code for Of<P, EARLIEST> {
    #[inline(always)]
    fn run(&self, haystack: &[u8], at: usize, slots: &mut [usize]) -> Outcome {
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

/// One search.
struct Job<'a> {
    parts: &'a Parts<'a>,
    haystack: &'a [u8],
    earliest: bool,
    simulate: Option<&'a dyn Simulation>,
    memos: &'a mut [Memo],
    slots: &'a mut [usize],
}

const ABSENT: Outcome = Outcome { matched: false, stop: 0 };

/// Finds the match that starts at `at`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn anchored<'a, P: Program<'a>, const EARLIEST: bool>(
    program: P,
    haystack: &[u8],
    at: usize,
    slots: &mut [usize],
) -> Outcome {
    if P::BACKTRACKS_BY_CODE {
        let outcome = program.backtrack::<EARLIEST>(haystack, at, slots);
        if outcome.stop < LEFT {
            program.count(outcome.stop - at);
            set(slots, slot::START, at);
            return outcome;
        }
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
    let (parts, simulation) = (program.parts(), Of::<P, false>(program));
    let (mut memos, mut slots) = (memos::<P::Memos>(parts), super::slots(program));
    let simulate = simulation.if_any();
    let mut job =
        Job { parts, haystack, earliest, simulate, memos: memos.as_mut(), slots: slots.as_mut() };
    let (outcome, steps) = job.interpret_at(at);
    program.count(steps);
    (outcome, slots)
}

#[cfg_attr(optimized, inline(always))]
fn memos<Memos: Buffer<Memo>>(parts: &Parts<'_>) -> Memos {
    let count =
        if let Matcher::Backtracker(backtracker) = parts.matcher { backtracker.memos } else { 0 };
    Memos::filled(Memo::default(), count)
}

impl Job<'_> {
    /// The one anchored search at `at`, and its steps.
    #[inline(never)]
    fn interpret_at(&mut self, at: usize) -> (Outcome, usize) {
        let mut accounts = Accounts::default();
        (accounts.interpret(self, at, at, true).unwrap_or(ABSENT), accounts.steps())
    }
}

impl<Memos: Buffer<Memo>> BacktrackState<Memos> {
    #[cfg_attr(optimized, inline(always))]
    pub fn new(parts: &Parts<'_>) -> Self {
        Self { accounts: Accounts::default(), memos: memos(parts) }
    }

    /// Finds the leftmost match from `from` on.
    #[cfg_attr(optimized, inline(always))]
    pub fn find<'a, P: Program<'a>, const EARLIEST: bool>(
        &mut self,
        program: P,
        haystack: &[u8],
        Origin { from, candidates }: Origin,
        slots: &mut P::Slots,
    ) -> Outcome {
        let (Self { accounts, memos }, parts) = (self, program.parts());
        let (code, simulation) = (Of::<P, EARLIEST>(program), Of::<P, false>(program));
        let (simulate, memos, slots) = (simulation.if_any(), memos.as_mut(), slots.as_mut());
        let job = &mut Job { parts, haystack, earliest: EARLIEST, simulate, memos, slots };
        let before = accounts.steps();
        accounts.finder.start_with(candidates);
        let outcome = if !P::BACKTRACKS_BY_CODE {
            accounts.search_shared(job, None, from)
        } else if P::MANY_CANDIDATES {
            accounts.search(FingerprintOf(program), parts, job, Some(&code), from)
        } else {
            accounts.search_shared(job, Some(&code), from)
        };
        program.count(accounts.steps().wrapping_sub(before));
        outcome
    }
}

impl Accounts {
    #[cfg_attr(optimized, inline(always))]
    fn steps(&self) -> usize {
        self.ledger.steps().wrapping_add(self.read)
    }

    #[inline(never)]
    fn search_shared(
        &mut self,
        job: &mut Job<'_>,
        code: Option<&dyn Code>,
        from: usize,
    ) -> Outcome {
        self.search(Shared, job.parts, job, code, from)
    }

    /// `parts` are those of `job`, where the optimiser can see that they are constants.
    #[cfg_attr(optimized, inline(always))]
    fn search<'c>(
        &mut self,
        constant: impl Constant<'c>,
        parts: &Parts<'_>,
        job: &mut Job<'_>,
        code: Option<&(impl Code + ?Sized)>,
        mut from: usize,
    ) -> Outcome {
        let (Strategy::Backtrack(scan), Matcher::Backtracker(backtracker)) =
            (parts.strategy, parts.matcher)
        else {
            return ABSENT;
        };
        let haystack = job.haystack;
        while from <= haystack.len()
            && let Some(starts) = self.finder.next(constant, scan, haystack, from)
        {
            from = if scan.prefilter.is_some() {
                parts.encoding.round_up(haystack, starts.first)
            } else {
                from
            };
            while from <= starts.last {
                let mut last = starts.last;
                match code {
                    Some(code) if self.credit.allows(from) => {
                        match code.run(haystack, from, job.slots) {
                            Outcome { stop: stop @ LEFT.., .. } => {
                                // The interpreter's memos may spare it what the code has read.
                                self.charge(from, (stop - LEFT).min(haystack.len()));
                                last = from;
                            }
                            Outcome { matched: true, stop } => {
                                let end = slot::get(job.slots, slot::END);
                                self.charge(end, stop);
                                set(job.slots, slot::START, from);
                                return Outcome { matched: true, stop: end };
                            }
                            Outcome { stop, .. } => {
                                self.charge(from, stop);
                                from = next_start(parts, scan, backtracker, haystack, from, last);
                                continue;
                            }
                        }
                    }
                    Some(_) => last = last.min(self.credit.restored_at()),
                    None => {}
                }
                match self.interpret(job, from, last, false) {
                    Ok(outcome) => return outcome,
                    Err(next) => from = parts.encoding.round_up(haystack, next),
                }
            }
            self.finder.note_failure(scan, haystack, starts.last);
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
        let Matcher::Backtracker(backtracker) = parts.matcher else { return Err(UNSET) };
        slots.fill(UNSET);
        let (&Parts { alphabet, look_arounds, .. }, ledger) = (parts, &mut self.ledger);
        let verdict = Search {
            backtracker,
            alphabet,
            look_arounds,
            last_start: last,
            earliest,
            ledger,
            memos,
            slots,
        }
        .run(haystack, from);
        let (start, simulate) = match (verdict, simulate) {
            (Verdict::Matched, _) => {
                return Ok(Outcome { matched: true, stop: slot::get(slots, slot::END) });
            }
            (Verdict::NoneBefore(next), _) => return Err(next),
            (Verdict::GaveUp(start), Some(simulate)) => (start, simulate),
            (Verdict::GaveUp(_), None) => return Err(UNSET),
        };
        // It runs until the backtracker can afford to go on.
        let pause = self.ledger.solvent_at(backtracker.patience);
        let outcome = simulate.run(
            haystack,
            Bounds { anchored, earliest, pause, ..Bounds::from(start) },
            slots,
        );
        self.read = self.read.wrapping_add(outcome.stop - start);
        if outcome.matched { Ok(outcome) } else { Err(outcome.stop + 1) }
    }
}

/// The next start worth trying, once the anchored search at `failed` has. It is at most `last`, if any is.
#[cfg_attr(optimized, inline(always))]
fn next_start(
    parts: &Parts<'_>,
    scan: &Scan<'_>,
    backtracker: &Backtracker<'_>,
    haystack: &[u8],
    failed: usize,
    last: usize,
) -> usize {
    let next = after_failure(parts.encoding, parts.alphabet, scan.initial_loop, haystack, failed);
    if next >= last {
        next
    } else {
        parts.encoding.round_up(haystack, backtracker.next_start(haystack, next, last))
    }
}
