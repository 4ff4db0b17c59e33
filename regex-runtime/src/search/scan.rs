//! The candidate loop: takes the starts that the prefilters leave, and verifies each.
//!
//! Verifying is an anchored search, and those can read the same text again and again. They are charged
//! to a [`Budget`]. While that is overdrawn, the matcher's fallback searches in their place.

use super::candidates::CandidateFinder;
use super::program::{Parts, Scan};
use crate::budget::Budget;
use crate::engine::Outcome;
use crate::format::bit;
use crate::prefilter::fingerprint::Constant;

/// What a [`Verifier`] has learnt of the leftmost match.
#[derive(Clone, Copy, Debug)]
pub(super) enum Verdict {
    /// It is in the slots. Reading stopped at this offset.
    Match(usize),
    /// It does not start before this offset, which is on a character or past the end.
    NoneBefore(usize),
    /// It does not start before this offset, which is to be verified.
    Candidate(usize),
}

/// A matcher and its fallback, as the loop uses them. Both may pass over any starts up to `last` that
/// cannot match, and a fallback may go further.
pub(super) trait Verifier {
    /// The scan may have a prefilter.
    const PREFILTERS: bool;

    /// Makes the anchored search at `start`, and charges `budget` for work that will be repeated.
    fn verify(&mut self, start: usize, last: usize, budget: &mut Budget) -> Verdict;

    /// Searches from `from` on without repeating work, and hands back at about `resume_at`.
    fn fall_back(&mut self, from: usize, last: usize, resume_at: usize) -> Verdict;
}

/// What the loop keeps from one match to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CandidateLoop {
    pub finder: CandidateFinder,
    pub budget: Budget,
}

impl CandidateLoop {
    /// Finds the leftmost match from `from` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn search<'c, V: Verifier>(
        &mut self,
        verifier: &mut V,
        constant: impl Constant<'c>,
        (parts, scan): (&Parts<'_>, &Scan<'_>),
        haystack: &[u8],
        mut from: usize,
    ) -> Outcome {
        while from <= haystack.len() {
            let mut last = haystack.len();
            if V::PREFILTERS
                && let Some(prefilter) = scan.prefilter
            {
                let starts = self.finder.next(constant, prefilter, scan, haystack, from);
                let Some(starts) = starts else { break };
                debug_assert!(from <= starts.first && starts.first <= starts.last);
                (from, last) = (parts.encoding.round_up(haystack, starts.first), starts.last);
            }
            while from <= last {
                let mut verdict = if self.budget.allows(from) {
                    Verdict::Candidate(from)
                } else {
                    verifier.fall_back(from, last, self.budget.resume_at())
                };
                if let Verdict::Candidate(start) = verdict {
                    verdict = verifier.verify(start, last, &mut self.budget);
                }
                match verdict {
                    Verdict::Match(stop) => return Outcome { matched: true, stop },
                    Verdict::NoneBefore(next) | Verdict::Candidate(next) => {
                        debug_assert!(next > from, "the loop moves on");
                        from = next;
                    }
                }
            }
            if V::PREFILTERS && scan.prefilter.is_some() {
                self.finder.note_failure(scan, haystack, last);
            }
        }
        Outcome { matched: false, stop: haystack.len() }
    }
}

/// The next offset worth trying, once the anchored search at `at` has failed.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn after_failure(
    parts: &Parts<'_>,
    scan: &Scan<'_>,
    haystack: &[u8],
    mut at: usize,
) -> usize {
    while !scan.initial_loop.is_empty() {
        let (symbol, width) = parts.alphabet.read(haystack, at);
        if !bit(scan.initial_loop, symbol) {
            break;
        }
        at += width;
    }
    parts.encoding.round_up(haystack, at + 1)
}
