//! Verifies candidates with an anchored automaton, and falls back on an unanchored one.

use super::anchored::{self, anchored};
use super::program::{Buffer, Fallback, Program, Reports, ReverseScan, Scan, Strategy};
use super::scan::{Verdict, Verifier, after_failure};
use crate::budget::Budget;
use crate::engine::nfa::search::Bounds;
use crate::engine::{Leftmost, Unanchored};
use crate::format::slot;
use crate::tuning;

/// One search by a program whose matcher is not the backtracker.
pub(super) struct Automaton<'s, P, Slots, const EARLIEST: bool> {
    pub program: P,
    pub scan: &'s Scan<'s>,
    pub haystack: &'s [u8],
    /// The iteration's budget for reading past the ends of matches.
    pub read_ahead: &'s mut Budget,
    pub slots: &'s mut Slots,
}

impl<'a, P: Program<'a>, const EARLIEST: bool> Verifier for Automaton<'_, P, P::Slots, EARLIEST> {
    const PREFILTERS: bool = P::PREFILTERS;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn verify(&mut self, start: usize, _: usize, budget: &mut Budget) -> Verdict {
        let Self { program, scan, haystack, .. } = *self;
        let outcome = anchored::<P, EARLIEST>(program, haystack, start, self.slots);
        if outcome.matched {
            return Verdict::Match(outcome.stop);
        }
        let (read, bytes) = (start..outcome.stop, outcome.stop - start);
        // Only one long search gains from the answers of look-arounds.
        let remembers = program.parts().look_arounds.is_some_and(|all| all.remembers);
        match scan.fallback {
            Fallback::Never => {}
            Fallback::Bits(_) | Fallback::Nfa
                if !program.parts().prefers_lazy_dfa() && !remembers =>
            {
                budget.charge(read, bytes, tuning::REREADS);
            }
            _ => budget.charge(
                read,
                tuning::failure_work(bytes, matches!(scan.reverse_scan, ReverseScan::Steps(..))),
                tuning::failures(haystack.len(), EARLIEST),
            ),
        }
        Verdict::NoneBefore(after_failure(program.parts(), scan, haystack, start))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn fall_back(&mut self, from: usize, _: usize, pause: usize) -> Verdict {
        let Self { program, scan, haystack, .. } = *self;
        if matches!(scan.fallback, Fallback::Never) {
            return Verdict::Candidate(from);
        }
        let allowance = tuning::read_ahead(haystack.len());
        match leftmost(program, haystack, Unanchored { from, pause, earliest: EARLIEST }) {
            (Leftmost::Absent, _) => Verdict::NoneBefore(usize::MAX),
            (Leftmost::Later, stop) => Verdict::NoneBefore(stop),
            (Leftmost::Present, stop) => Verdict::Match(stop),
            (Leftmost::Spans(start, end), stop) if program.parts().reports == Reports::Span => {
                super::span(self.slots.as_mut(), start, end);
                Verdict::Match(stop)
            }
            (Leftmost::StartsAt(start) | Leftmost::Spans(start, _), stop) => {
                self.read_ahead.charge(start..stop, stop - start, allowance);
                Verdict::Candidate(start)
            }
        }
    }
}

/// What the fallback of `program` learns of the leftmost match, and the offset at which it stopped.
#[cold]
#[inline(never)]
fn leftmost<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    unanchored: Unanchored,
) -> (Leftmost, usize) {
    let parts = program.parts();
    let Strategy::Scan(scan) = parts.strategy else { return (Leftmost::Absent, unanchored.from) };
    let Unanchored { from, earliest, pause } = unanchored;
    let bounds = Bounds { earliest, pause, ..Bounds::from(from) };
    let by_lazy_dfa = parts.lazy.filter(|_| matches!(scan.fallback, Fallback::Nfa));
    let by_lazy_dfa = by_lazy_dfa.and_then(|lazy| lazy.find(&parts.text(haystack), &bounds));
    let (found, stop) = by_lazy_dfa.unwrap_or_else(|| match scan.fallback {
        Fallback::Dense(forward, reversed) => {
            forward.leftmost(reversed, parts.alphabet, haystack, unanchored)
        }
        Fallback::Bits(bits) => {
            bits.leftmost(parts.alphabet, anchored::words::<P>(bits).as_mut(), haystack, unanchored)
        }
        Fallback::Nfa if P::SIMULATES => {
            let mut slots = P::Slots::filled(0, parts.reports.slots());
            let outcome = anchored::nfa(program, haystack, bounds, None, slots.as_mut());
            let [start, end] = [slot::START, slot::END].map(|one| slot::get(slots.as_ref(), one));
            if outcome.matched {
                (Leftmost::Spans(start, end), outcome.stop)
            } else {
                (Leftmost::Later, parts.encoding.round_up(haystack, outcome.stop + 1))
            }
        }
        Fallback::Nfa | Fallback::Never => {
            debug_assert!(false, "a scan that falls back has something to fall back on");
            (Leftmost::Absent, unanchored.from)
        }
    });
    // Finding the start may read the same bytes backwards.
    program.count(2 * (stop - unanchored.from));
    (found, stop)
}
