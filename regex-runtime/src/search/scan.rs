//! Tries the offsets that a prefilter passes, within a budget.
//!
//! Failed anchored searches are charged to two accounts. The bytes that they read may add up to a multiple
//! of the haystack, which keeps the search linear. Their number runs up a debt, which passing
//! bytes pays off, so that a prefilter that keeps firing costs little. While either is overdrawn,
//! the prefilter is off and an unanchored automaton takes over.

use super::anchored::{self, anchored};
use super::budget::{CREDIT, Debt, Rereads};
use super::candidates::{CandidateFinder, FingerprintOf};
use super::program::{Buffer, Fallback, Program, Reports, ReverseScan, Scan, Strategy};
use crate::engine::nfa::search::Bounds;
use crate::engine::{Leftmost, Outcome, Unanchored};
use crate::format::alphabet::{Alphabet, Encoding};
use crate::format::{bit, slot};

/// What a scan keeps from one match to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scanner {
    pub finder: CandidateFinder,
    debt: Debt,
    /// What failed anchored searches have read.
    failures: Rereads,
}

impl Scanner {
    /// Charges an anchored search that failed at `start` after reading `read` bytes.
    #[inline(always)]
    fn charge(&mut self, scan: &Scan<'_>, start: usize, read: usize, haystack: usize) {
        // The other fallbacks are slower than short anchored searches.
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
        read_ahead: &mut Rereads,
        slots: &mut P::Slots,
    ) -> Outcome {
        let parts = program.parts();
        // Starts before this are known to be worth trying.
        let mut open = 0;
        while from <= haystack.len() {
            let start = if let Some(pause) = self.fallback_until(scan, from) {
                let unanchored = Unanchored { from, pause, earliest: EARLIEST };
                let (found, stop) = fall_back(program, haystack, unanchored);
                match found {
                    Leftmost::Absent => break,
                    Leftmost::Present => return Outcome { matched: true, stop: stop },
                    Leftmost::Spans(start, end) if matches!(parts.reports, Reports::Span) => {
                        read_ahead.charge(stop - end, haystack.len());
                        return super::span(slots.as_mut(), start, end);
                    }
                    Leftmost::StartsAt(start) | Leftmost::Spans(start, _) => {
                        read_ahead.charge(stop - start, haystack.len());
                        start
                    }
                    Leftmost::Later => {
                        from = stop;
                        continue;
                    }
                }
            } else if !P::PREFILTERS
                || scan.prefilter.is_none()
                || ((scan.inner_branches.is_some()
                    || matches!(scan.reverse_scan, ReverseScan::Steps(..)))
                    && from < open)
            {
                from
            } else {
                let Some(starts) = self.finder.next(FingerprintOf(program), scan, haystack, from)
                else {
                    break;
                };
                program.count(starts.last - starts.first);
                open = starts.last + 1;
                parts.encoding.round_up(haystack, starts.first)
            };
            let outcome = anchored::<P, EARLIEST>(program, haystack, start, slots);
            if outcome.matched {
                return outcome;
            }
            self.charge(scan, start, outcome.stop - start, haystack.len());
            from =
                after_failure(parts.encoding, parts.alphabet, scan.initial_loop, haystack, start);
            if start < open && open <= from {
                self.finder.note_failure(scan, haystack, open - 1);
            }
        }
        Outcome { matched: false, stop: haystack.len() }
    }
}

/// The next offset worth trying, once the anchored search at `start` has failed.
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
fn fall_back<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    unanchored: Unanchored,
) -> (Leftmost, usize) {
    let parts = program.parts();
    let (found, stop) = match parts.strategy {
        Strategy::Scan(&Scan { fallback: Fallback::Dense(forward, reversed), .. }) => {
            forward.leftmost(reversed, parts.alphabet, haystack, unanchored)
        }
        Strategy::Scan(&Scan { fallback: Fallback::Bits(bits), .. }) => {
            bits.leftmost(parts.alphabet, anchored::words::<P>(bits).as_mut(), haystack, unanchored)
        }
        _ if !P::SIMULATES => (Leftmost::Absent, unanchored.from),
        _ => {
            let Unanchored { from, earliest, .. } = unanchored;
            let bounds = Bounds { earliest, ..Bounds::from(from) };
            let mut slots = P::Slots::filled(0, parts.reports.slots());
            let outcome = anchored::nfa(program, haystack, bounds, None, slots.as_mut());
            let span = Leftmost::Spans(
                slot::get(slots.as_ref(), slot::START),
                slot::get(slots.as_ref(), slot::END),
            );
            (if outcome.matched { span } else { Leftmost::Absent }, outcome.stop)
        }
    };
    // Finding the start may read the same bytes backwards.
    program.count(2 * (stop - unanchored.from));
    (found, stop)
}
