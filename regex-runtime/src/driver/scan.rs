//! Tries the offsets that a filter passes, within a budget.
//!
//! Failed attempts are charged to two accounts. The bytes that they read may add up to a multiple
//! of the haystack, which keeps the search linear. Their number runs up a debt, which passing
//! bytes pays off, so that a filter that keeps firing costs little. While either is overdrawn,
//! the filter is off and an unanchored automaton takes over.

use super::attempt::{self, attempt};
use super::budget::{CREDIT, Debt, Rereads};
use super::program::{Buffer, Fallback, Program, Reports, Scan, WayBack};
use crate::engine::nfa::search::Bounds;
use crate::engine::{Leftmost, Outcome, Sweep};
use crate::filter::probes::Probes;
use crate::filter::{Filter, Hits};
use crate::format::alphabet::{Alphabet, Encoding};
use crate::format::{bit, slot, utf8};
use crate::simd::{Kernel, Simd, Specialised, dispatch, dispatch_shared};

/// What a scan keeps from one match to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scanner {
    /// The hits of the last block scanned.
    hits: Hits,
    /// The end of that block.
    scanned: usize,
    debt: Debt,
    /// What failed attempts have read.
    failures: Rereads,
}

/// A program's probes as a type, so that the kernel is compiled with them as constants.
#[derive(Clone, Copy)]
struct ProbesOf<'a, P>(P, core::marker::PhantomData<&'a ()>);

impl<'a, P: Program<'a>> ProbesOf<'a, P> {
    #[inline(always)]
    fn probes(self) -> &'a Probes<'a> {
        match plan(self.0).and_then(|scan| scan.filter) {
            Some(Filter::Probes(probes)) => probes,
            _ => &Probes { tests: &[], reach: 0, run: 1, bucketed: false },
        }
    }
}

impl<'a, P: Program<'a>> Kernel for ProbesOf<'a, P> {
    type Output = Hits;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Hits {
        self.probes().scan(simd, haystack, at)
    }
}

impl<'a, P: Program<'a>> Specialised for ProbesOf<'a, P> {
    #[inline(always)]
    fn run_shared(self, haystack: &[u8], at: usize) -> Hits {
        shared_scan(self.probes(), haystack, at)
    }
}

#[cold]
#[inline(never)]
fn shared_scan(probes: &Probes<'_>, haystack: &[u8], at: usize) -> Hits {
    dispatch_shared(probes, haystack, at)
}

#[inline(always)]
fn plan<'a>(program: impl Program<'a>) -> Option<&'a Scan<'a>> {
    match program.parts().strategy {
        super::program::Strategy::Scan(scan) => Some(scan),
        _ => None,
    }
}

#[inline(never)]
fn gram_scan<'a>(program: impl Program<'a>, haystack: &[u8], at: usize) -> Hits {
    match plan(program).and_then(|scan| scan.filter) {
        Some(Filter::Grams(grams)) => grams.scan(haystack, at),
        _ => Hits::default(),
    }
}

impl Scanner {
    /// The first hit from `at` on. `at` never falls between calls.
    #[cfg_attr(optimized, inline(always))]
    fn next_hit<'a>(
        &mut self,
        program: impl Program<'a>,
        filter: Filter<'_>,
        haystack: &[u8],
        mut at: usize,
    ) -> Option<usize> {
        if at < self.scanned {
            at = at.max(self.hits.base);
            let bits = self.hits.bits.wrapping_shr((at - self.hits.base) as u32);
            if bits != 0 {
                return Some(at + bits.trailing_zeros() as usize);
            }
            at = self.scanned;
        }
        self.hits = match filter {
            Filter::Probes(_) => {
                dispatch(ProbesOf(program, core::marker::PhantomData), haystack, at)
            }
            _ => gram_scan(program, haystack, at),
        };
        self.scanned = self.hits.base + filter.coverage();
        (self.hits.bits != 0).then(|| self.hits.base + self.hits.bits.trailing_zeros() as usize)
    }

    /// The first offset from `from` on where a match may start. Offsets below `open` are known to
    /// be worth trying.
    #[cfg_attr(optimized, inline(always))]
    fn candidate<'a>(
        &mut self,
        program: impl Program<'a>,
        scan: &Scan<'_>,
        haystack: &[u8],
        from: usize,
        open: &mut usize,
    ) -> Option<usize> {
        let Some(filter) = scan.filter else { return Some(from) };
        let behind = match scan.way_back {
            WayBack::None => 0,
            WayBack::Behind if from > 0 => 1,
            WayBack::Bytes(..) | WayBack::Dense(_) if from >= *open => 0,
            _ => return Some(from),
        };
        let hit = self.next_hit(program, filter, haystack, from - behind)?;
        *open = hit + 1;
        let parts = program.parts();
        let start = match scan.way_back {
            WayBack::None | WayBack::Behind => return Some(hit + behind),
            WayBack::Bytes(set, most) => {
                let (floor, mut start) = (hit.saturating_sub(most).max(from), hit);
                while start > floor && haystack.get(start - 1).is_some_and(|&b| set.contains(b)) {
                    start -= 1;
                }
                start
            }
            WayBack::Dense(prefixes) => {
                // A hit inside a character is in vain, but a match may still pass over it.
                let inside = parts.encoding.round_up(haystack, hit) != hit;
                let hit = if inside { utf8::unit_around(haystack, hit).0 } else { hit };
                let (start, stop) = prefixes.backward(parts.alphabet, haystack, from, hit);
                program.count(hit - stop);
                start.unwrap_or(hit)
            }
        };
        program.count(hit - start);
        Some(start)
    }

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
            } else if !P::FILTERS {
                from
            } else {
                let Some(start) = self.candidate(program, scan, haystack, from, &mut open) else {
                    break;
                };
                if scan.filter.is_some() { parts.encoding.round_up(haystack, start) } else { start }
            };
            let outcome = attempt::<P, EARLIEST>(program, haystack, start, slots);
            if outcome.matched {
                return outcome;
            }
            self.charge(scan, start, outcome.stop - start, haystack.len());
            from =
                after_failure(parts.encoding, parts.alphabet, scan.initial_loop, haystack, start);
        }
        Outcome { matched: false, stop: haystack.len() }
    }
}

/// The next offset worth trying, once the attempt at `start` has failed.
#[cfg_attr(optimized, inline(always))]
fn after_failure(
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
    let (found, stop) = match plan(program).map(|scan| scan.fallback) {
        Some(Fallback::Dense(forward, reversed)) => {
            forward.leftmost(reversed, parts.alphabet, haystack, sweep)
        }
        Some(Fallback::Bits(bits)) => {
            bits.leftmost(parts.alphabet, attempt::words::<P>(bits).as_mut(), haystack, sweep)
        }
        _ if !P::SIMULATES => (Leftmost::Absent, sweep.from),
        _ => {
            let Sweep { from, earliest, .. } = sweep;
            let bounds = Bounds { from, anchored: false, limit: usize::MAX, earliest };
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
