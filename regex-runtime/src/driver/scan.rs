//! Tries the offsets that a filter passes, within a budget.
//!
//! Failed attempts are charged to two accounts. The bytes that they read may add up to a multiple
//! of the haystack, which keeps the search linear. Their number runs up a debt, which passing
//! bytes pays off, so that a filter that keeps firing costs little. While either is overdrawn,
//! the filter is off and an unanchored automaton takes over.

use super::attempt::{self, attempt};
use super::budget::{CREDIT, Debt, Rereads};
use super::candidates::{Candidates, ProbesOf};
use super::program::{Buffer, Fallback, Program, Reports, Scan, Strategy, WayBack};
use crate::engine::nfa::search::Bounds;
use crate::engine::{Leftmost, Outcome, Sweep};
use crate::format::alphabet::{Alphabet, Encoding};
use crate::format::{bit, slot};

/// What a scan keeps from one match to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scanner {
    pub candidates: Candidates,
    debt: Debt,
    /// What failed attempts have read.
    failures: Rereads,
}

impl Scanner {
    /// Charges an attempt that failed at `start` after reading `read` bytes.
    #[inline(always)]
    fn charge(&mut self, scan: &Scan<'_>, start: usize, read: usize, haystack: usize) {
        // The other fallbacks are slower than short attempts.
        if matches!(scan.fallback, Fallback::Dense(..)) {
            self.debt.charge(start, read);
        }
        self.failures.charge(read, haystack.max(CREDIT));
    }

    /// If the fallback is to take over at `from`, the offset past which it may hand back.
    #[inline(always)]
    fn fallback_until(&self, scan: &Scan<'_>, from: usize) -> Option<usize> {
        match scan.fallback {
            Fallback::Never => None,
            _ if self.failures.is_over_budget() => Some(usize::MAX),
            Fallback::Dense(..) if self.debt.is_over_credit(from) => Some(self.debt.cleared_at()),
            _ => None,
        }
    }

    /// Finds the leftmost match from `from` on.
    #[cfg_attr(optimized, inline(always))]
    pub fn find<'a, P: Program<'a>, const EARLIEST: bool>(
        &mut self,
        program: P,
        scan: &Scan<'_>,
        haystack: &[u8],
        mut from: usize,
        overrun: &mut Rereads,
        slots: &mut P::Slots,
    ) -> Outcome {
        let parts = program.parts();
        // Starts before this are known to be worth trying.
        let mut open = 0;
        while from <= haystack.len() {
            let start = if let Some(pause) = self.fallback_until(scan, from) {
                let sweep = Sweep { from, pause, earliest: EARLIEST };
                let (found, swept) = fall_back(program, haystack, sweep);
                match found {
                    Leftmost::Absent => break,
                    Leftmost::Present => return Outcome { matched: true, stop: swept },
                    Leftmost::Spans(start, end) if matches!(parts.reports, Reports::Span) => {
                        overrun.charge(swept - end, haystack.len());
                        return super::span(slots.as_mut(), start, end);
                    }
                    Leftmost::StartsAt(start) | Leftmost::Spans(start, _) => {
                        overrun.charge(swept - start, haystack.len());
                        start
                    }
                    Leftmost::Later => {
                        from = swept;
                        continue;
                    }
                }
            } else if !P::FILTERS
                || scan.filter.is_none()
                || ((scan.apart.is_some() || matches!(scan.way_back, WayBack::Steps(..)))
                    && from < open)
            {
                from
            } else {
                let Some(starts) = self.candidates.next(ProbesOf(program), scan, haystack, from)
                else {
                    break;
                };
                program.count(starts.last - starts.first);
                open = starts.last + 1;
                parts.encoding.round_up(haystack, starts.first)
            };
            let outcome = attempt::<P, EARLIEST>(program, haystack, start, slots);
            if outcome.matched {
                return outcome;
            }
            self.charge(scan, start, outcome.stop - start, haystack.len());
            from =
                after_failure(parts.encoding, parts.alphabet, scan.initial_loop, haystack, start);
            if start < open && open <= from {
                self.candidates.note_failure(scan, haystack, open - 1);
            }
        }
        Outcome { matched: false, stop: haystack.len() }
    }
}

/// The next offset worth trying, once the attempt at `start` has failed.
#[cfg_attr(optimized, inline(always))]
pub(super) fn after_failure(
    encoding: Encoding,
    alphabet: &Alphabet<'_>,
    initial_loop: &[u8],
    haystack: &[u8],
    mut at: usize,
) -> usize {
    while !initial_loop.is_empty() {
        let (symbol, width) = alphabet.read(haystack, at);
        if !bit(initial_loop, symbol) {
            break;
        }
        at += width;
    }
    encoding.round_up(haystack, at + 1)
}

#[cold]
#[inline(never)]
fn fall_back<'a, P: Program<'a>>(program: P, haystack: &[u8], sweep: Sweep) -> (Leftmost, usize) {
    let parts = program.parts();
    let (found, stop) = match parts.strategy {
        Strategy::Scan(&Scan { fallback: Fallback::Dense(forward, reversed), .. }) => {
            forward.leftmost(reversed, parts.alphabet, haystack, sweep)
        }
        Strategy::Scan(&Scan { fallback: Fallback::Bits(bits), .. }) => {
            bits.leftmost(parts.alphabet, attempt::words::<P>(bits).as_mut(), haystack, sweep)
        }
        _ if !P::SIMULATES => (Leftmost::Absent, sweep.from),
        _ => {
            let Sweep { from, earliest, .. } = sweep;
            let bounds = Bounds { earliest, ..Bounds::from(from) };
            let mut slots = P::Slots::filled(0, parts.reports.slots());
            let outcome = attempt::nfa(program, haystack, bounds, None, slots.as_mut());
            let span = Leftmost::Spans(
                slot::get(slots.as_ref(), slot::START),
                slot::get(slots.as_ref(), slot::END),
            );
            (if outcome.matched { span } else { Leftmost::Absent }, outcome.stop)
        }
    };
    // Finding the start may read the same bytes backwards.
    program.count(2 * (stop - sweep.from));
    (found, stop)
}
