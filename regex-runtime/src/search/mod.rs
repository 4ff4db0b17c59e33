//! The search loop: follows a program's plan, for one match or for all.
//!
//! Every function takes the program for spans beside the program to run, since a program for
//! groups may leave finding the span to it. To search for spans, pass that program twice. Slots
//! are passed fresh from [`slots`].

pub mod adjacent;
mod anchored;
mod automaton;
mod backtrack;
pub mod blocks;
mod candidates;
pub mod compiled;
mod cursor;
pub mod look_around_groups;
pub mod program;
pub mod rule;
mod runs;
mod scan;
pub mod serialized;

use core::ops::ControlFlow;

use self::anchored::anchored;
use self::automaton::Automaton;
use self::candidates::FingerprintOf;
use self::compiled::Searches;
pub use self::cursor::Cursor;
use self::look_around_groups::complete;
use self::program::{Buffer, Fixed, Matcher, Parts, Program, Reports, Strategy};
use self::runs::RunReader;
use self::scan::CandidateLoop;
use crate::budget::Budget;
use crate::engine::Outcome;
use crate::engine::backtrack::Memo;
use crate::engine::lazy::Lazy;
use crate::engine::nfa::search::Bounds;
use crate::format::action::UNSET;
use crate::format::{set, slot};
use crate::prefilter::Candidates;
use crate::tuning::{LONGEST_LINE, failures};

/// Fresh slots for `program`.
#[inline(always)]
pub fn slots<'a, P: Program<'a>>(program: P) -> P::Slots {
    let parts = program.parts();
    if P::INTERPRETS && matches!(parts.matcher, Matcher::Packed(_)) {
        return unset_by_loop(parts.reports.slots());
    }
    P::Slots::filled(UNSET, parts.reports.slots())
}

/// For small programs: hiding the value keeps `memset` out of them, and a call fills in place.
#[inline(never)]
fn unset_by_loop<B: Buffer<usize>>(len: usize) -> B {
    B::filled(core::hint::black_box(UNSET), len)
}

/// Where a search begins.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// The least start. It is on a character, and within the haystack.
    from: usize,
    /// The first candidates from there on, if they are known.
    candidates: Candidates,
}

impl Origin {
    #[inline(always)]
    fn at(from: usize) -> Self {
        Self { from, candidates: Candidates::default() }
    }
}

/// What a strategy keeps from one match to the next.
#[derive(Clone, Debug)]
struct Progress<Memos> {
    candidates: CandidateLoop,
    /// Set up when it is first needed: most haystacks never get past the prefilter.
    backtracker: Option<backtrack::Cache<Memos>>,
    runs: RunReader,
    /// What searches have read past the ends of their matches. Once that is over budget, an
    /// iteration changes to the position automaton and its set of failed states.
    read_ahead: Budget,
}

impl<Memos: Buffer<Memo>> Progress<Memos> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(from: usize) -> Self {
        Self {
            candidates: CandidateLoop::default(),
            backtracker: None,
            runs: RunReader::new(from),
            read_ahead: Budget::default(),
        }
    }

    /// Finds the leftmost match from `origin` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn find<'a, P: Program<'a>, const EARLIEST: bool>(
        &mut self,
        program: P,
        haystack: &[u8],
        origin: Origin,
        slots: &mut P::Slots,
    ) -> Outcome {
        let (parts, from) = (program.parts(), origin.from);
        debug_assert_eq!(boundary(parts, haystack, from), Some(from));
        debug_assert!(
            matches!(slots.as_ref(), [_, UNSET, ..]),
            "the backtracker would take an old end for a match of this search"
        );
        let absent = Outcome { matched: false, stop: from };
        let outcome = match parts.strategy {
            Strategy::AtStart if P::ANCHORED && from == 0 => {
                return anchored::<P, EARLIEST>(program, haystack, 0, slots);
            }
            Strategy::AtEnd(reversed) if P::AT_END => {
                let (start, stop) =
                    reversed.backward(parts.alphabet, haystack, from, haystack.len());
                program.count(haystack.len() - stop);
                let Some(start) = start else { return absent };
                if !matches!(parts.reports, Reports::Span) {
                    return anchored::<P, EARLIEST>(program, haystack, start, slots);
                }
                return span(slots.as_mut(), start, haystack.len());
            }
            Strategy::Scan(scan) if P::SCANS => {
                let Self { candidates, backtracker, read_ahead, .. } = self;
                candidates.finder.start_with(origin.candidates);
                if EARLIEST
                    && scan.prefers_fallback
                    && haystack.len() - from <= LONGEST_LINE
                    && let Some(lazy) = parts.lazy.filter(|_| parts.prefers_lazy_dfa())
                    && let Some(matched) = lazy.is_match(&parts.text(haystack), from)
                {
                    program.count(haystack.len() - from);
                    return Outcome { matched, stop: haystack.len() };
                }
                if P::BACKTRACKS && matches!(parts.matcher, Matcher::Backtracker(_)) {
                    let mut from = from;
                    if P::BACKTRACKS_BY_CODE && !P::MANY_CANDIDATES && backtracker.is_none() {
                        let first = origin.candidates.first().filter(|_| scan.has_exact_starts());
                        debug_assert!(first.is_none_or(|first| first >= from));
                        match backtrack::try_first::<P, EARLIEST>(program, haystack, first, slots) {
                            ControlFlow::Break(outcome) => return outcome,
                            ControlFlow::Continue(next) => from = next.unwrap_or(from),
                        }
                    }
                    // `get_or_insert_with` would build it elsewhere, and copy it.
                    let cache = match backtracker {
                        Some(cache) => cache,
                        none => {
                            if P::BACKTRACKS_BY_CODE && parts.lazy.is_some_and(Lazy::goes_first) {
                                candidates
                                    .budget
                                    .overdraw(from, failures(haystack.len(), EARLIEST));
                            }
                            none.insert(backtrack::Cache::new())
                        }
                    };
                    return cache.find::<P, EARLIEST>(candidates, program, haystack, from, slots);
                } else if !P::AUTOMATON {
                    return absent;
                }
                let verifier =
                    &mut Automaton::<_, _, EARLIEST> { program, scan, haystack, read_ahead, slots };
                let constant = FingerprintOf(program);
                return candidates.search(verifier, constant, (parts, scan), haystack, from);
            }
            Strategy::Runs(runs) if P::RUNS => {
                let found = self.runs.find(program, runs, haystack, from);
                let Some((start, end)) = found else { return absent };
                return span(slots.as_mut(), start, end);
            }
            Strategy::Packed(table) if P::INTERPRETS => {
                anchored::packed(program, table, haystack, from, slots)
            }
            Strategy::Nfa if P::SIMULATES && (P::AUTOMATON || P::INTERPRETS) => {
                let bounds = Bounds { earliest: EARLIEST, ..Bounds::from(from) };
                anchored::simulate(program, haystack, bounds, slots.as_mut())
            }
            _ => return absent,
        };
        program.count(outcome.stop.wrapping_sub(from));
        outcome
    }
}

/// Where a search from `at` on begins, unless tests that take a few cycles rule out a match: of the
/// haystack's length, and a quick reject over a line.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn origin(parts: &Parts<'_>, haystack: &[u8], at: usize) -> Option<Origin> {
    let mut from = boundary(parts, haystack, at)?;
    if parts.ends_at_end && haystack.len() - from > parts.longest {
        from = parts.encoding.round_up(haystack, haystack.len() - parts.longest);
    }
    let rest = haystack.len() - from;
    match parts.quick_rejects {
        _ if rest < parts.shortest || (from > 0 && matches!(parts.strategy, Strategy::AtStart)) => {
            None
        }
        [Some(fingerprint), other] if rest <= LONGEST_LINE => {
            let candidates = fingerprint.quick_reject(haystack, from);
            (candidates.bits != 0
                && other.is_none_or(|other| other.quick_reject(haystack, from).bits != 0))
            .then_some(Origin { from, candidates })
        }
        _ => Some(Origin::at(from)),
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
fn span(slots: &mut [usize], start: usize, end: usize) -> Outcome {
    set(slots, slot::START, start);
    set(slots, slot::END, end);
    Outcome { matched: true, stop: end }
}

#[inline(always)]
fn is_span_first<'a>(program: impl Program<'a>) -> bool {
    matches!(program.parts().strategy, Strategy::SpanFirst)
}

/// Finds the groups of the match whose span is in `found`.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn groups_within<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    found: &[usize],
    slots: &mut P::Slots,
) -> bool {
    groups_outside_look_arounds(program, haystack, found, slots)
        && complete(program, haystack, slots.as_mut())
}

#[cfg_attr(not(unoptimized), inline(always))]
fn groups_outside_look_arounds<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    found: &[usize],
    slots: &mut P::Slots,
) -> bool {
    let (from, limit) = (slot::get(found, slot::START), slot::get(found, slot::END));
    match program.parts().matcher {
        Matcher::Fixed(places) => {
            place(places, from, limit, slots.as_mut());
            true
        }
        Matcher::Nfa if P::SIMULATES => {
            program.count(limit.wrapping_sub(from));
            anchored::groups(program, haystack, from..limit, slots.as_mut())
        }
        _ => anchored::<P, false>(program, haystack, from, slots).matched,
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
fn place(places: &[Fixed], start: usize, end: usize, slots: &mut [usize]) {
    for (slot, place) in slots.iter_mut().zip(places) {
        *slot = match *place {
            Fixed::AfterStart(distance) => start + distance,
            Fixed::BeforeEnd(distance) => end - distance,
        };
    }
}

/// The first offset from `at` on that is not inside a character, unless `at` is past the end.
#[cfg_attr(not(unoptimized), inline(always))]
fn boundary(parts: &Parts<'_>, haystack: &[u8], at: usize) -> Option<usize> {
    match at {
        0 => Some(0),
        _ => (at <= haystack.len()).then(|| parts.encoding.round_up(haystack, at)),
    }
}

/// Whether any match starts at `at` or later.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn is_match<'a, S: Program<'a>>(spans: S, haystack: &[u8], at: usize) -> bool {
    let Some(origin) = origin(spans.parts(), haystack, at) else { return false };
    Progress::<S::Memos>::new(origin.from)
        .find::<S, true>(spans, haystack, origin, &mut slots(spans))
        .matched
}

/// Finds the leftmost match from an [`origin`] on.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn find<'a, S: Program<'a>, P: Program<'a>>(
    spans: S,
    program: P,
    haystack: &[u8],
    origin: Origin,
    slots: &mut P::Slots,
) -> bool {
    // rustc walks through all that a function names for each pattern, even in a branch that is never
    // taken. What a constant has not chosen, it leaves alone.
    let find = const { if P::SPAN_FIRST { find_span_first::<S, P> } else { find_at_once::<S, P> } };
    find(spans, program, haystack, origin, slots)
}

#[cfg_attr(not(unoptimized), inline(always))]
fn find_at_once<'a, S, P: Program<'a>>(
    _: S,
    program: P,
    haystack: &[u8],
    origin: Origin,
    slots: &mut P::Slots,
) -> bool {
    Progress::<P::Memos>::new(origin.from)
        .find::<P, false>(program, haystack, origin, slots)
        .matched
        && complete(program, haystack, slots.as_mut())
}

#[cfg_attr(not(unoptimized), inline(always))]
fn find_span_first<'a, S: Program<'a>, P: Program<'a>>(
    spans: S,
    program: P,
    haystack: &[u8],
    origin: Origin,
    slots: &mut P::Slots,
) -> bool {
    if !is_span_first(program) {
        return find_at_once(spans, program, haystack, origin, slots);
    }
    let mut found = self::slots(spans);
    Progress::<S::Memos>::new(origin.from)
        .find::<S, false>(spans, haystack, origin, &mut found)
        .matched
        && groups_within(program, haystack, found.as_ref(), slots)
}

/// The slots of the leftmost match from `at` on.
pub fn groups<'a, S: Program<'a>, P: Program<'a>>(
    Searches { spans, groups }: Searches<S, P>,
    haystack: &[u8],
    at: usize,
) -> Option<P::Slots> {
    let (origin, mut slots) = (origin(groups.parts(), haystack, at)?, slots(groups));
    find(spans, groups, haystack, origin, &mut slots).then_some(slots)
}

/// Finds the match that starts at `at`. `program` is one for spans, or a set's.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn match_at<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    at: usize,
    slots: &mut P::Slots,
) -> bool {
    boundary(program.parts(), haystack, at) == Some(at)
        && anchored::<P, false>(program, haystack, at, slots).matched
}

/// Calls `found` with the number of each variant of a set that matches anywhere, once or more.
#[inline(never)]
pub fn for_each_variant<'a, P: Program<'a>>(set: P, haystack: &[u8], found: &mut dyn FnMut(usize)) {
    let Some(nfa) = set.parts().nfa else { return };
    let empty = || P::States::filled(0, set.parts().state_words(nfa));
    nfa.for_each_variant(set.parts().text(haystack), [empty().as_mut(), empty().as_mut()], found);
}
