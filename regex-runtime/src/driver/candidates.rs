//! Finds where a match may start: by the filter's hits, and by the pattern's other factors.

use super::program::{Apart, OtherFactor, Program, Scan, StepBack, Strategy, WayBack, pair_bit};
use crate::filter::probes::{Constant, Moves, Probes, Tuning};
use crate::filter::{BLOCK, Filter, Hits};
use crate::simd::contains;
use crate::simd::inline::ahead;

/// The most factors that are tested beside the filter's.
pub const MOST_OTHER_FACTORS: usize = 2;
/// With so much haystack left, the other factors are tested even before an attempt has failed.
const LONG_HAYSTACK: usize = 512;
/// A factor that is found within so many bytes is common, and is not sought again for a while.
const NEAR: usize = 256;
const RESPITE: usize = 4096;

/// The starts from `first` to `last`, which may lie inside characters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Starts {
    pub first: usize,
    pub last: usize,
}

/// The probes of a program's scan.
#[derive(Clone, Copy)]
pub(super) struct ProbesOf<P>(pub P);

impl<'a, P: Program<'a>> Constant<'a> for ProbesOf<P> {
    const SHAPE: u8 = P::OWN_KERNEL;

    #[inline(always)]
    fn probes(self) -> Option<&'a Probes<'a>> {
        match self.0.parts().strategy {
            Strategy::Scan(scan) | Strategy::Descend(scan) => match scan.filter {
                Some(Filter::Probes(probes)) => Some(probes),
                _ => None,
            },
            _ => None,
        }
    }
}

/// For code that serves any program.
#[derive(Clone, Copy)]
pub(super) struct Shared;

impl<'a> Constant<'a> for Shared {
    const SHAPE: u8 = 0;

    fn probes(self) -> Option<&'a Probes<'a>> {
        None
    }
}

/// What the search for starts keeps from one match to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Candidates {
    /// The hits of the last block scanned.
    hits: Hits,
    /// The end of that block.
    scanned: usize,
    tuning: Tuning,
    has_failed: bool,
    /// The next starts of [`Scan::apart`], once they are known. If there are none, they lie past the end.
    apart: Option<Starts>,
    /// For each other factor, the offset from which it is to be sought again.
    due: [usize; MOST_OTHER_FACTORS],
}

impl Candidates {
    /// Takes over the `hits` of a glance, if it had any.
    #[cfg_attr(optimized, inline(always))]
    pub fn start_with(&mut self, hits: Hits) {
        if hits.bits != 0 {
            (self.hits, self.scanned) = (hits, hits.base + BLOCK);
        }
    }

    /// Notes that the hit whose last start is `last_start` was in vain.
    #[inline(always)]
    pub fn note_failure(&mut self, scan: &Scan<'_>, haystack: &[u8], last_start: usize) {
        self.has_failed = true;
        let hit = match scan.way_back {
            WayBack::None => last_start,
            WayBack::Behind(distance) => last_start.saturating_sub(distance),
            WayBack::Steps(least, ..) => last_start + least,
        };
        if let Some(Filter::Probes(probes)) = scan.filter {
            probes.note_miss(&mut self.tuning, haystack, hit);
        }
    }

    /// The first hit from `at` on. `at` never falls between calls.
    #[cfg_attr(optimized, inline(always))]
    fn next_hit<'c>(
        &mut self,
        constant: impl Constant<'c>,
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
            at = Some(self.scanned).filter(|&scanned| scanned != usize::MAX)?;
        }
        self.hits = filter.scan_as(constant, haystack, at, self.tuning.moves(at));
        // With no hit left, the rest is not to be scanned again.
        self.scanned =
            if self.hits.bits == 0 { usize::MAX } else { self.hits.base + filter.coverage() };
        self.hits.first()
    }

    /// The next starts from `from` on that the hits of `filter` leave.
    #[cfg_attr(optimized, inline(always))]
    fn by_filter<'c>(
        &mut self,
        constant: impl Constant<'c>,
        filter: Filter<'_>,
        way_back: WayBack<'_>,
        haystack: &[u8],
        mut from: usize,
    ) -> Option<Starts> {
        loop {
            let mut at = match way_back {
                WayBack::None => from,
                WayBack::Behind(distance) if from < distance => {
                    return Some(Starts { first: from, last: from });
                }
                WayBack::Behind(distance) => from - distance,
                WayBack::Steps(least, ..) => from.saturating_add(least),
            };
            let hit = loop {
                let hit = self.next_hit(constant, filter, haystack, at)?;
                if suits_pairs(way_back, haystack, hit) {
                    break hit;
                }
                at = hit + 1;
            };
            let (first, last) = match way_back {
                WayBack::None => return Some(Starts { first: hit, last: hit }),
                // A hit is known to have only its own byte before the end.
                WayBack::Behind(distance) => {
                    let start = hit + distance;
                    return (distance == 1 || start <= haystack.len())
                        .then_some(Starts { first: start, last: start });
                }
                WayBack::Steps(least, steps, _) => {
                    (go_back(steps, haystack, from, hit), hit - least)
                }
            };
            if first <= last {
                return Some(Starts { first, last });
            }
            from = first;
        }
    }

    /// The next starts from `from` on that are worth trying.
    #[cfg_attr(optimized, inline(always))]
    pub fn next<'c>(
        &mut self,
        constant: impl Constant<'c>,
        scan: &Scan<'_>,
        haystack: &[u8],
        mut from: usize,
    ) -> Option<Starts> {
        let Some(filter) = scan.filter else {
            return Some(Starts { first: from, last: haystack.len() });
        };
        loop {
            let mut starts = self.by_filter(constant, filter, scan.way_back, haystack, from);
            if let Some(apart) = scan.apart {
                if self.apart.is_none_or(|known| known.last < from) {
                    self.apart = Some(seek_apart(apart, haystack, from));
                }
                let apart = self.apart.filter(|known| {
                    known.first <= starts.map_or(haystack.len(), |starts| starts.first)
                });
                starts =
                    apart.map(|known| Starts { first: known.first.max(from), ..known }).or(starts);
            }
            let starts = starts?;
            let is_due = |(due, _): (&usize, _)| *due <= starts.first;
            if !self.due.iter().zip(scan.other_factors).any(is_due)
                || !(self.has_failed || haystack.len() - from > LONG_HAYSTACK)
            {
                return Some(starts);
            }
            let mut due = self.due;
            from = seek_factors(scan.other_factors, &mut due, haystack, starts.first)?;
            self.due = due;
            if from <= starts.last {
                return Some(Starts { first: from, ..starts });
            }
        }
    }
}

#[inline(never)]
fn seek_apart(apart: &Apart<'_>, haystack: &[u8], from: usize) -> Starts {
    let starts =
        Candidates::default().by_filter(Shared, apart.filter, apart.way_back, haystack, from);
    starts.unwrap_or(Starts { first: usize::MAX, last: usize::MAX })
}

/// Whether the two bytes before `hit` can lie before the factor.
#[inline(always)]
fn suits_pairs(way_back: WayBack<'_>, haystack: &[u8], hit: usize) -> bool {
    let WayBack::Steps(_, _, pairs @ [_, ..]) = way_back else { return true };
    let bit = ahead(haystack, hit.wrapping_sub(2)).map_or(0, |&pair| pair_bit(pair));
    pairs.get(bit / 8).is_some_and(|bits| bits >> (bit % 8) & 1 != 0)
}

/// The least start from `from` on that can lead to `hit`.
#[cfg_attr(optimized, inline(always))]
fn go_back(steps: &[StepBack<'_>], haystack: &[u8], from: usize, mut hit: usize) -> usize {
    for step in steps {
        let floor = hit.saturating_sub(step.most).max(from);
        match step.bytes {
            Some(set) => {
                while hit > floor && haystack.get(hit - 1).is_some_and(|&byte| contains(set, byte))
                {
                    hit -= 1;
                }
            }
            None => hit = floor,
        }
    }
    hit
}

/// The least start from `from` on that has each of the `factors` that are `due` within its
/// reach, unless one is not there at all.
#[inline(never)]
fn seek_factors(
    factors: &[OtherFactor<'_>],
    due: &mut [usize],
    haystack: &[u8],
    mut from: usize,
) -> Option<usize> {
    for (factor, due) in factors.iter().zip(due) {
        if *due <= from {
            let hit = factor.filter.scan(haystack, from, Moves::default()).first()?;
            *due = hit.saturating_add(if hit - from < NEAR { RESPITE } else { 1 });
            from = from.max(hit.saturating_sub(factor.reach));
        }
    }
    Some(from)
}
