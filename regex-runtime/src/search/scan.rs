//! Tries the offsets that a filter passes, within a budget.
//!
//! Failed attempts are charged to two accounts. The bytes that they read may add up to a multiple
//! of the haystack, which keeps the search linear. Their number runs up a debt, which passing
//! bytes pays off, so that a filter that keeps firing costs little. While either is overdrawn,
//! the filter is off and an unanchored automaton takes over.

use super::Overrun;
use super::attempt::{self, attempt};
use super::program::{Buffer, Fallback, Lead, Program, Scan};
use crate::engine::nfa::search::Bounds;
use crate::engine::{Leftmost, Outcome, Sweep, slot};
use crate::filter::probes::Probes;
use crate::filter::{Filter, Hits};
use crate::table::alphabet::{Alphabet, Encoding};
use crate::table::{bit, utf8};
use crate::vector::{Kernel, Simd, Specialised, dispatch, dispatch_shared};

/// The debt at which the filter is switched off.
const CREDIT: usize = 256;
/// The debt of a failed attempt: the bytes that an unanchored DFA reads in the same time.
const ATTEMPT_DEBT: usize = 3;
/// Failed attempts may read this many times the haystack.
const REREAD_BUDGET: usize = 4;
/// Bytes that the unanchored automaton reads, past those that pay the debt, before the filter has
/// another chance.
const REST: usize = 2048;

/// What a scan keeps from one match to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scanner {
    /// The hits of the last block scanned.
    pub hits: Hits,
    /// The end of that block.
    pub scanned: usize,
    /// The offset by which the debt is paid.
    pub paid_at: usize,
    /// Bytes read by failed attempts.
    pub reread: usize,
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
fn scalar_scan<'a>(program: impl Program<'a>, haystack: &[u8], at: usize) -> Hits {
    match plan(program).and_then(|scan| scan.filter) {
        Some(Filter::Grams(grams)) => grams.scan(haystack, at),
        Some(Filter::Bndm(bndm)) => bndm.scan(haystack, at),
        _ => Hits::default(),
    }
}

impl Scanner {
    /// The first hit from `at` on. `at` never falls between calls.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
            _ => scalar_scan(program, haystack, at),
        };
        self.scanned = self.hits.base + filter.coverage();
        (self.hits.bits != 0).then(|| self.hits.base + self.hits.bits.trailing_zeros() as usize)
    }

    /// The first offset from `from` on where a match may start. Offsets below `open` are known to
    /// be worth trying.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn candidate<'a>(
        &mut self,
        program: impl Program<'a>,
        scan: &Scan<'_>,
        haystack: &[u8],
        from: usize,
        open: &mut usize,
    ) -> Option<usize> {
        let Some(filter) = scan.filter else { return Some(from) };
        let behind = match scan.lead {
            Lead::None => 0,
            Lead::Behind if from > 0 => 1,
            Lead::Bytes(..) | Lead::Dense(_) if from >= *open => 0,
            _ => return Some(from),
        };
        let hit = self.next_hit(program, filter, haystack, from - behind)?;
        *open = hit + 1;
        let parts = program.parts();
        let start = match scan.lead {
            Lead::None | Lead::Behind => return Some(hit + behind),
            Lead::Bytes(set, most) => {
                let (floor, mut start) = (hit.saturating_sub(most).max(from), hit);
                while start > floor && haystack.get(start - 1).is_some_and(|&b| set.contains(b)) {
                    start -= 1;
                }
                start
            }
            Lead::Dense(prefixes) => {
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
            self.paid_at = self.paid_at.max(start).saturating_add(ATTEMPT_DEBT + read.min(32) / 2);
            if start + CREDIT < self.paid_at {
                self.paid_at = self.paid_at.saturating_add(REST);
            }
        }
        self.reread = self.reread.saturating_add(read);
        if self.reread / REREAD_BUDGET > haystack.max(CREDIT) {
            self.paid_at = usize::MAX;
        }
    }

    /// Finds the leftmost match from `from` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<'a, P: Program<'a>, const EARLIEST: bool>(
        &mut self,
        program: P,
        scan: &Scan<'_>,
        haystack: &[u8],
        mut from: usize,
        overrun: &mut Overrun,
        slots: &mut P::Slots,
    ) -> Outcome {
        let parts = program.parts();
        let mut open = 0;
        while from <= haystack.len() {
            let start = if !matches!(scan.fallback, Fallback::Never) && from + CREDIT < self.paid_at
            {
                let sweep = Sweep { from, pause: self.paid_at, earliest: EARLIEST };
                let (found, swept) = fall_back(program, haystack, sweep);
                match found {
                    Leftmost::Absent => break,
                    Leftmost::Present => return Outcome { matched: true, stop: swept },
                    Leftmost::Spans(start, end) if parts.slots == 2 => {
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
                after_failure(parts.encoding, parts.alphabet, scan.leading_loop, haystack, start);
        }
        Outcome { matched: false, stop: haystack.len() }
    }
}

/// The next offset worth trying, once the attempt at `start` has failed.
#[cfg_attr(not(debug_assertions), inline(always))]
fn after_failure(
    encoding: Encoding,
    alphabet: &Alphabet<'_>,
    leading_loop: &[u8],
    haystack: &[u8],
    mut at: usize,
) -> usize {
    while !leading_loop.is_empty() {
        let (symbol, width) = alphabet.read(haystack, at);
        if !bit(leading_loop, symbol) {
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
            let mut slots = P::Slots::filled(0, parts.slots);
            let outcome = attempt::nfa(program, haystack, bounds, None, slots.as_mut());
            let span = Leftmost::Spans(slot(slots.as_ref(), 0), slot(slots.as_ref(), 1));
            (if outcome.matched { span } else { Leftmost::Absent }, outcome.stop)
        }
    };
    // A backward run may cover the stretch a second time.
    program.count(2 * (stop - sweep.from));
    (found, stop)
}
