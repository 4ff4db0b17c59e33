//! Finds where a match may start: by the prefilter's candidates, and by the pattern's other required
//! literals.

use super::program::{
    InnerBranches, OtherLiteral, Program, ReverseScan, Scan, StepBack, Strategy, pair_bit,
};
use crate::prefilter::fingerprint::{Constant, Fingerprint, Probing, Shape, Tuning};
use crate::prefilter::{BLOCK, Candidates, Prefilter};
use crate::simd::contains;
use crate::simd::inline::ahead;
use crate::simd::seek::skip_set_back;
use crate::tuning::{
    COMMON_LITERAL_GAP, COMMON_LITERAL_PAUSE, LONGEST_LINE, MOST_OTHER_LITERALS, SHORT_STEP_BACK,
};

/// The starts from `first` to `last`, which may lie inside characters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Starts {
    pub first: usize,
    pub last: usize,
}

/// The probes of a program's scan.
#[derive(Clone, Copy)]
pub(super) struct FingerprintOf<P>(pub P);

impl<'a, P: Program<'a>> Constant<'a> for FingerprintOf<P> {
    const SHAPES: &'static [Shape] = P::OWN_KERNELS;

    #[inline(always)]
    fn fingerprint(self) -> Option<&'a Fingerprint<'a>> {
        match self.0.parts().strategy {
            Strategy::Scan(scan) => match scan.prefilter {
                Some(Prefilter::Fingerprint(fingerprint)) => Some(fingerprint),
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
    const SHAPES: &'static [Shape] = &[];

    fn fingerprint(self) -> Option<&'a Fingerprint<'a>> {
        None
    }
}

/// What the search for starts keeps from one match to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CandidateFinder {
    /// The candidates of the last block scanned.
    candidates: Candidates,
    /// The end of that block.
    scanned: usize,
    tuning: Tuning,
    /// How many candidates were in vain.
    pub failures: usize,
    /// The next starts of [`Scan::inner_branches`], once they are known. If there are none, they lie
    /// past the end.
    inner_branches: Option<Starts>,
    /// For each other required literal, the offset from which it is to be sought again.
    due: [usize; MOST_OTHER_LITERALS],
}

impl CandidateFinder {
    /// Takes over the `candidates` of a quick reject, if it had any.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn start_with(&mut self, candidates: Candidates) {
        if candidates.bits != 0 {
            (self.candidates, self.scanned) = (candidates, candidates.base + BLOCK);
        }
    }

    /// Notes that the candidate whose last start is `last_start` was in vain.
    #[inline(always)]
    pub fn note_failure(&mut self, scan: &Scan<'_>, haystack: &[u8], last_start: usize) {
        self.failures += 1;
        let candidate = match scan.reverse_scan {
            ReverseScan::None => last_start,
            ReverseScan::Behind(distance) => last_start.saturating_sub(distance),
            ReverseScan::Steps(least, ..) => last_start + least,
        };
        if let Some(Prefilter::Fingerprint(fingerprint)) = scan.prefilter {
            fingerprint.note_miss(&mut self.tuning, haystack, candidate);
        }
    }

    /// The first candidate from `at` on. `at` never falls between calls.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn next_candidate<'c>(
        &mut self,
        constant: impl Constant<'c>,
        prefilter: Prefilter<'_>,
        haystack: &[u8],
        mut at: usize,
    ) -> Option<usize> {
        if at < self.scanned {
            at = at.max(self.candidates.base);
            let bits = self.candidates.bits.wrapping_shr((at - self.candidates.base) as u32);
            if bits != 0 {
                return Some(at + bits.trailing_zeros() as usize);
            }
            at = Some(self.scanned).filter(|&scanned| scanned != usize::MAX)?;
        }
        self.candidates = prefilter.scan_as(constant, haystack, at, self.tuning.probing(at));
        // With no candidate left, the rest is not to be scanned again.
        self.scanned = if self.candidates.bits == 0 {
            usize::MAX
        } else {
            self.candidates.base + prefilter.coverage()
        };
        self.candidates.first()
    }

    /// The next starts from `from` on that the candidates of `prefilter` leave.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn by_prefilter<'c>(
        &mut self,
        constant: impl Constant<'c>,
        prefilter: Prefilter<'_>,
        reverse_scan: ReverseScan<'_>,
        haystack: &[u8],
        mut from: usize,
    ) -> Option<Starts> {
        loop {
            let mut at = match reverse_scan {
                ReverseScan::None => from,
                ReverseScan::Behind(distance) if from < distance => {
                    return Some(Starts { first: from, last: from });
                }
                ReverseScan::Behind(distance) => from - distance,
                ReverseScan::Steps(least, ..) => from.saturating_add(least),
            };
            let candidate = loop {
                let candidate = self.next_candidate(constant, prefilter, haystack, at)?;
                if suits_pairs(reverse_scan, haystack, candidate) {
                    break candidate;
                }
                at = candidate + 1;
            };
            let (first, last) = match reverse_scan {
                ReverseScan::None => return Some(Starts { first: candidate, last: candidate }),
                // A candidate is known to have only its own byte before the end.
                ReverseScan::Behind(distance) => {
                    let start = candidate + distance;
                    return (distance == 1 || start <= haystack.len())
                        .then_some(Starts { first: start, last: start });
                }
                ReverseScan::Steps(least, steps, _) => {
                    (go_back(steps, haystack, from, candidate), candidate - least)
                }
            };
            if first <= last {
                return Some(Starts { first, last });
            }
            from = first;
        }
    }

    /// The next starts from `from` on that are worth trying. `prefilter` is that of `scan`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn next<'c>(
        &mut self,
        constant: impl Constant<'c>,
        prefilter: Prefilter<'_>,
        scan: &Scan<'_>,
        haystack: &[u8],
        mut from: usize,
    ) -> Option<Starts> {
        loop {
            let mut starts =
                self.by_prefilter(constant, prefilter, scan.reverse_scan, haystack, from);
            if let Some(inner_branches) = scan.inner_branches {
                if self.inner_branches.is_none_or(|known| known.last < from) {
                    self.inner_branches = Some(seek_inner_branches(inner_branches, haystack, from));
                }
                let inner_branches = self.inner_branches.filter(|known| {
                    known.first <= starts.map_or(haystack.len(), |starts| starts.first)
                });
                starts = inner_branches
                    .map(|known| Starts { first: known.first.max(from), ..known })
                    .or(starts);
            }
            let starts = starts?;
            let is_due = |(due, _): (&usize, _)| *due <= starts.first;
            if !self.due.iter().zip(scan.other_literals).any(is_due)
                || !(self.failures > 0 || haystack.len() - from > LONGEST_LINE)
            {
                return Some(starts);
            }
            let mut due = self.due;
            from = seek_literals(scan.other_literals, &mut due, haystack, starts.first)?;
            self.due = due;
            if from <= starts.last {
                return Some(Starts { first: from, ..starts });
            }
        }
    }
}

#[inline(never)]
fn seek_inner_branches(inner_branches: &InnerBranches<'_>, haystack: &[u8], from: usize) -> Starts {
    let starts = CandidateFinder::default().by_prefilter(
        Shared,
        inner_branches.prefilter,
        inner_branches.reverse_scan,
        haystack,
        from,
    );
    starts.unwrap_or(Starts { first: usize::MAX, last: usize::MAX })
}

/// Whether the two bytes before `candidate` can lie before the required literal.
#[inline(always)]
fn suits_pairs(reverse_scan: ReverseScan<'_>, haystack: &[u8], candidate: usize) -> bool {
    let ReverseScan::Steps(_, _, pairs @ [_, ..]) = reverse_scan else { return true };
    let bit = ahead(haystack, candidate.wrapping_sub(2)).map_or(0, |&pair| pair_bit(pair));
    pairs.get(bit / 8).is_some_and(|bits| bits >> (bit % 8) & 1 != 0)
}

/// The least start from `from` on that can lead to `candidate`.
#[cfg_attr(not(unoptimized), inline(always))]
fn go_back(steps: &[StepBack<'_>], haystack: &[u8], from: usize, mut candidate: usize) -> usize {
    for step in steps {
        let floor = candidate.saturating_sub(step.most).max(from);
        match step.bytes {
            Some(set) => {
                let near = candidate.saturating_sub(SHORT_STEP_BACK).max(floor);
                while candidate > near
                    && haystack.get(candidate - 1).is_some_and(|&byte| contains(set, byte))
                {
                    candidate -= 1;
                }
                if step.most > SHORT_STEP_BACK && candidate == near && near > floor {
                    candidate = skip_set_back(haystack, floor, candidate, set);
                }
            }
            None => candidate = floor,
        }
    }
    candidate
}

/// The least start from `from` on that has each of the `literals` that are `due` within its
/// reach, unless one is not there at all.
#[inline(never)]
fn seek_literals(
    literals: &[OtherLiteral<'_>],
    due: &mut [usize],
    haystack: &[u8],
    mut from: usize,
) -> Option<usize> {
    for (literal, due) in literals.iter().zip(due) {
        if *due <= from {
            let candidate = literal.prefilter.scan(haystack, from, Probing::default()).first()?;
            let is_common = candidate - from < COMMON_LITERAL_GAP;
            *due = candidate.saturating_add(if is_common { COMMON_LITERAL_PAUSE } else { 1 });
            from = from.max(candidate.saturating_sub(literal.reach));
        }
    }
    Some(from)
}
