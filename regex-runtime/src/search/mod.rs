//! The search loop: follows a program's plan, for one match or for all.
//!
//! Every function takes the program for spans beside the program to run, since a program for
//! groups may leave finding the span to it. To search for spans, pass that program twice. Slots
//! are passed fresh from [`slots`].

pub mod adjacent;
mod anchored;
mod backtrack;
pub(crate) mod budget;
mod candidates;
pub mod compiled;
pub mod program;
pub mod rule;
mod runs;
mod scan;

use self::anchored::anchored;
use self::backtrack::BacktrackState;
use self::budget::Rereads;
pub use self::candidates::MOST_OTHER_LITERALS;
use self::program::{Buffer, Fixed, Matcher, Parts, Program, Reports, Strategy};
use self::runs::RunReader;
use self::scan::Scanner;
use crate::engine::Outcome;
use crate::engine::backtrack::Memo;
use crate::engine::nfa::search::{Bounds, Failed};
use crate::format::action::UNSET;
use crate::format::{set, slot};
use crate::prefilter::Candidates;

/// A longer haystack is not taken for a line.
const LONGEST_LINE: usize = 512;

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
    scanner: Scanner,
    /// Set up when it is first needed: most haystacks never get past the prefilter.
    backtrack_state: Option<BacktrackState<Memos>>,
    runs: RunReader,
    /// What searches have read past the ends of their matches. Once that is over budget, an
    /// iteration changes to the position automaton and its set of failed states.
    read_ahead: Rereads,
}

impl<Memos: Buffer<Memo>> Progress<Memos> {
    #[cfg_attr(optimized, inline(always))]
    fn new(from: usize) -> Self {
        Self {
            scanner: Scanner::default(),
            backtrack_state: None,
            runs: RunReader::new(from),
            read_ahead: Rereads::default(),
        }
    }

    /// Finds the leftmost match from `origin` on.
    #[cfg_attr(optimized, inline(always))]
    fn find<'a, P: Program<'a>, const EARLIEST: bool>(
        &mut self,
        program: P,
        haystack: &[u8],
        origin: Origin,
        slots: &mut P::Slots,
    ) -> Outcome {
        let (parts, from) = (program.parts(), origin.from);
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
                self.scanner.finder.start_with(origin.candidates);
                return self.scanner.find::<P, EARLIEST>(
                    program,
                    scan,
                    haystack,
                    from,
                    &mut self.read_ahead,
                    slots,
                );
            }
            Strategy::Backtrack(_) if P::BACKTRACKS => {
                // `get_or_insert_with` would build it elsewhere, and copy it.
                let backtrack_state = match &mut self.backtrack_state {
                    Some(backtrack_state) => backtrack_state,
                    none => none.insert(BacktrackState::new(parts)),
                };
                return backtrack_state.find::<P, EARLIEST>(program, haystack, origin, slots);
            }
            Strategy::Runs(runs) if P::RUNS => {
                let found = self.runs.find(program, runs, haystack, from);
                return found.map_or(absent, |(start, end)| span(slots.as_mut(), start, end));
            }
            Strategy::Packed(table) if P::INTERPRETS => {
                anchored::packed(program, table, haystack, from, slots)
            }
            Strategy::Nfa if P::SIMULATES => {
                let bounds = Bounds { earliest: EARLIEST, ..Bounds::from(from) };
                anchored::nfa(program, haystack, bounds, None, slots.as_mut())
            }
            _ => return absent,
        };
        program.count(outcome.stop.wrapping_sub(from));
        outcome
    }
}

/// Where a search from `at` on begins, unless tests that take a few cycles rule out a match: of the
/// haystack's length, and a quick reject over a line.
#[cfg_attr(optimized, inline(always))]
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

#[cfg_attr(optimized, inline(always))]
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
#[cfg_attr(optimized, inline(always))]
pub fn groups_within<'a, P: Program<'a>>(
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
            let bounds = Bounds { anchored: true, limit, ..Bounds::from(from) };
            anchored::nfa(program, haystack, bounds, None, slots.as_mut()).matched
        }
        _ => anchored::<P, false>(program, haystack, from, slots).matched,
    }
}

#[cfg_attr(optimized, inline(always))]
fn place(places: &[Fixed], start: usize, end: usize, slots: &mut [usize]) {
    for (slot, place) in slots.iter_mut().zip(places) {
        *slot = match *place {
            Fixed::AfterStart(distance) => start + distance,
            Fixed::BeforeEnd(distance) => end - distance,
        };
    }
}

/// The first offset from `at` on that is not inside a character, unless `at` is past the end.
#[cfg_attr(optimized, inline(always))]
fn boundary(parts: &Parts<'_>, haystack: &[u8], at: usize) -> Option<usize> {
    match at {
        0 => Some(0),
        _ => (at <= haystack.len()).then(|| parts.encoding.round_up(haystack, at)),
    }
}

/// Whether any match starts at `at` or later.
#[cfg_attr(optimized, inline(always))]
pub fn is_match<'a, S: Program<'a>>(spans: S, haystack: &[u8], at: usize) -> bool {
    let Some(origin) = origin(spans.parts(), haystack, at) else { return false };
    Progress::<S::Memos>::new(origin.from)
        .find::<S, true>(spans, haystack, origin, &mut slots(spans))
        .matched
}

/// Finds the leftmost match from an [`origin`] on.
#[cfg_attr(optimized, inline(always))]
pub fn find<'a, S: Program<'a>, P: Program<'a>>(
    spans: S,
    program: P,
    haystack: &[u8],
    origin: Origin,
    slots: &mut P::Slots,
) -> bool {
    if !P::SPAN_FIRST || !is_span_first(program) {
        return Progress::<P::Memos>::new(origin.from)
            .find::<P, false>(program, haystack, origin, slots)
            .matched;
    }
    let mut found = self::slots(spans);
    Progress::<S::Memos>::new(origin.from)
        .find::<S, false>(spans, haystack, origin, &mut found)
        .matched
        && groups_within(program, haystack, found.as_ref(), slots)
}

/// Finds the match that starts at `at`. `program` is one for spans, or a set's.
#[cfg_attr(optimized, inline(always))]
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
pub fn for_each_variant<'a>(set: impl Program<'a>, haystack: &[u8], found: &mut dyn FnMut(usize)) {
    let text = set.parts().text(haystack);
    anchored::with_nfa(set, |nfa, memory| nfa.for_each_variant(text, memory, found));
}

/// The state of an iteration over all matches. `States` and `Memos` are those of the program
/// that is run. Every call must pass the same programs and haystack.
#[derive(Clone, Debug)]
pub struct Cursor<States, Memos> {
    /// Where the next search starts; past the end once there are no more matches.
    at: usize,
    /// The end of the last match, or [`UNSET`].
    last_end: usize,
    progress: Progress<Memos>,
    /// The offset at which the `failed` states are live. See [`Failed`].
    failed_at: usize,
    failed: States,
}

impl<States: Buffer<u32>, Memos: Buffer<Memo>> Cursor<States, Memos> {
    /// An iteration from the start of the haystack.
    #[inline(always)]
    pub fn new<'a>(
        spans: impl Program<'a>,
        program: impl Program<'a, States = States, Memos = Memos>,
    ) -> Self {
        let nfa = if is_span_first(program) { spans.parts().nfa } else { program.parts().nfa };
        let failed = States::filled(0, nfa.map_or(0, |nfa| nfa.states.div_ceil(32)));
        Self { at: 0, last_end: UNSET, progress: Progress::new(0), failed_at: UNSET, failed }
    }

    /// Where the next search starts.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.at
    }

    /// Goes on from `at`, which is on a character and not before [`Self::at`]. `after_match` tells
    /// whether a match ended there.
    #[inline(always)]
    pub fn skip_to(&mut self, at: usize, after_match: bool) {
        (self.at, self.last_end) = (at, if after_match { at } else { UNSET });
        self.progress.runs = RunReader::new(at);
    }

    /// Finds the next match.
    #[cfg_attr(optimized, inline(always))]
    pub fn next<'a, P: Program<'a>>(
        &mut self,
        spans: impl Program<'a>,
        program: P,
        haystack: &[u8],
        slots: &mut P::Slots,
    ) -> bool {
        if !P::SPAN_FIRST || !is_span_first(program) {
            return self.advance(program, haystack, slots);
        }
        let mut found = self::slots(spans);
        self.advance(spans, haystack, &mut found)
            && groups_within(program, haystack, found.as_ref(), slots)
    }

    #[cfg_attr(optimized, inline(always))]
    fn advance<'a, P: Program<'a>>(
        &mut self,
        program: P,
        haystack: &[u8],
        slots: &mut P::Slots,
    ) -> bool {
        let parts = program.parts();
        let mut candidates = Candidates::default();
        if self.at == 0 {
            Origin { from: self.at, candidates } =
                origin(parts, haystack, 0).unwrap_or(Origin::at(usize::MAX));
        }
        while self.at <= haystack.len() {
            let outcome =
                if P::SIMULATES && parts.reads_ahead && self.progress.read_ahead.is_over_budget() {
                    // Copies keep the cursor and the slots out of memory on the usual path.
                    let (mut at, mut states) = (self.failed_at, self.failed.clone());
                    let failed = Failed { at: &mut at, states: states.as_mut() };
                    let outcome;
                    (outcome, *slots) = find_avoiding_failed(program, haystack, self.at, failed);
                    (self.failed_at, self.failed) = (at, states);
                    outcome
                } else {
                    let origin =
                        Origin { from: self.at, candidates: core::mem::take(&mut candidates) };
                    self.progress.find::<P, false>(program, haystack, origin, slots)
                };
            if !outcome.matched {
                break;
            }
            let (start, end) =
                (slot::get(slots.as_ref(), slot::START), slot::get(slots.as_ref(), slot::END));
            if parts.reads_ahead && outcome.stop != end {
                self.progress.read_ahead.charge(outcome.stop.wrapping_sub(end), haystack.len());
            }
            let empty = parts.nullable && start == end;
            self.at = if empty { parts.encoding.round_up(haystack, end + 1) } else { end };
            if core::mem::replace(&mut self.last_end, end) != end || !empty {
                return true;
            }
            if P::BACKTRACKS {
                slots.as_mut().fill(UNSET);
            }
        }
        self.at = usize::MAX;
        false
    }
}

#[cold]
#[inline(never)]
fn find_avoiding_failed<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    from: usize,
    failed: Failed<'_>,
) -> (Outcome, P::Slots) {
    let mut slots = slots(program);
    let outcome =
        anchored::nfa(program, haystack, Bounds::from(from), Some(failed), slots.as_mut());
    program.count(outcome.stop.wrapping_sub(from));
    (outcome, slots)
}
