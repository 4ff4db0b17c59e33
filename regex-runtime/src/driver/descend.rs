//! Searches by descent, and by the position automaton wherever the descent gives up.
//!
//! Little here is generic, so that a pattern which searches this way adds tables to a program and
//! next to no code.

use super::attempt;
use super::candidates::Candidates;
use super::program::{Buffer, Matcher, Parts, Program, Strategy};
use crate::engine::Outcome;
use crate::engine::descent::{Ledger, Memo, Search, Verdict};
use crate::engine::nfa::search::Bounds;
use crate::format::action::UNSET;
use crate::format::slot;

/// What searches by descent keep from one match to the next.
#[derive(Clone, Debug)]
pub(super) struct Descender<Memos> {
    ledger: Ledger,
    memos: Memos,
}

/// One search.
#[derive(Clone, Copy)]
pub(super) struct Request<'h> {
    pub haystack: &'h [u8],
    pub from: usize,
    /// The match must start at `from`.
    pub anchored: bool,
    pub earliest: bool,
}

impl<Memos: Buffer<Memo>> Descender<Memos> {
    #[inline(always)]
    pub fn new(parts: &Parts<'_>) -> Self {
        let count = if let Matcher::Descent(descent) = parts.matcher { descent.memos } else { 0 };
        Self { ledger: Ledger::default(), memos: Memos::filled(Memo::default(), count) }
    }

    /// Finds the leftmost match. With no `candidates`, every start is tried. `slots` are all unset.
    #[cfg_attr(optimized, inline(always))]
    pub fn find<'a, P: Program<'a>>(
        &mut self,
        program: P,
        mut candidates: Option<&mut Candidates>,
        mut request: Request<'_>,
        slots: &mut [usize],
    ) -> Outcome {
        let parts = program.parts();
        loop {
            let (before, Self { ledger, memos }) = (self.ledger.steps(), &mut *self);
            let verdict = match candidates.as_deref_mut() {
                Some(candidates) => {
                    filtered(parts, candidates, ledger, memos.as_mut(), &request, slots)
                }
                None => {
                    descend(parts, ledger, memos.as_mut(), &request, request.last_start(), slots)
                }
            };
            program.count(self.ledger.steps().wrapping_sub(before));
            let start = match verdict {
                Verdict::Matched => {
                    return Outcome { matched: true, stop: slot::get(slots, slot::END) };
                }
                Verdict::GaveUp(start) if P::SIMULATES => start,
                _ => return Outcome { matched: false, stop: request.from },
            };
            let outcome = self.fall_back(program, Request { from: start, ..request }, slots);
            if outcome.matched || request.anchored || outcome.stop >= request.haystack.len() {
                return outcome;
            }
            request.from = outcome.stop + 1;
        }
    }

    /// Runs the position automaton until it finds a match, or until the descent can afford to go on.
    #[cold]
    #[inline(never)]
    fn fall_back<'a, P: Program<'a>>(
        &mut self,
        program: P,
        request: Request<'_>,
        slots: &mut [usize],
    ) -> Outcome {
        let Request { haystack, from, anchored, earliest } = request;
        let Matcher::Descent(descent) = program.parts().matcher else {
            return Outcome { matched: false, stop: from };
        };
        let pause = self.ledger.solvent_at(descent.patience);
        let bounds = Bounds { anchored, earliest, pause, ..Bounds::from(from) };
        let outcome = attempt::nfa(program, haystack, bounds, None, slots);
        program.count(outcome.stop.wrapping_sub(from));
        if !outcome.matched {
            slots.fill(UNSET);
        }
        outcome
    }
}

impl Request<'_> {
    #[inline(always)]
    fn last_start(&self) -> usize {
        if self.anchored { self.from } else { self.haystack.len() }
    }
}

#[cfg_attr(optimized, inline(always))]
fn descend(
    parts: &Parts<'_>,
    ledger: &mut Ledger,
    memos: &mut [Memo],
    request: &Request<'_>,
    last_start: usize,
    slots: &mut [usize],
) -> Verdict {
    let Matcher::Descent(descent) = parts.matcher else { return Verdict::NoneBefore(UNSET) };
    let (alphabet, earliest) = (parts.alphabet, request.earliest);
    Search { descent, alphabet, last_start, earliest, ledger, memos, slots }
        .run(request.haystack, request.from)
}

/// Descends from the starts that the filters leave.
#[inline(never)]
fn filtered(
    parts: &Parts<'_>,
    candidates: &mut Candidates,
    ledger: &mut Ledger,
    memos: &mut [Memo],
    request: &Request<'_>,
    slots: &mut [usize],
) -> Verdict {
    let Strategy::Descend(scan) = parts.strategy else { return Verdict::NoneBefore(UNSET) };
    let (mut from, last_start) = (request.from, request.last_start());
    while from <= last_start
        && let Some(starts) = candidates.next(parts, scan, request.haystack, from)
    {
        let (request, last) =
            (Request { from: starts.first, ..*request }, starts.last.min(last_start));
        match descend(parts, ledger, memos, &request, last, slots) {
            Verdict::NoneBefore(start) => from = start,
            verdict => return verdict,
        }
        candidates.be_wary();
    }
    Verdict::NoneBefore(UNSET)
}
