//! An anchored search wherever a prefilter passes. This strategy suits every pattern.

use regex_runtime::search::program::{
    Fallback, Matcher, Parts, Reports, ReverseScan, Scan, Strategy,
};

use crate::plan::analysis::Analysis;
use crate::plan::prefilters::{Design, Place, Prefilters};
use crate::plan::reasons::Reasons;
use crate::plan::search::Search;
use crate::prefilter::CANDIDATE_COST;
use crate::util::error::Error;

/// A prefilter that costs more is no better than trying every offset.
const USELESS: f64 = 0.9 * CANDIDATE_COST;
/// What a byte costs the unanchored DFA.
const DFA_COST: f64 = 2.0;
/// A backtracker passes over offsets by its own next-byte check, so it needs a better prefilter to gain from.
const USELESS_TO_DESCENT: f64 = 0.6 * CANDIDATE_COST;
/// With more candidates than this, the loop around anchored searches matters.
const BUSY: f64 = 0.002;

/// Gives `parts`, which have their matcher, a scan with `fallback`. Tells whether candidates will be many.
pub fn plan<'a>(
    analysis: &Analysis<'a, '_>,
    reasons: &mut Reasons,
    prefilters: &mut Prefilters<'a, '_>,
    parts: &mut Parts<'a>,
    fallback: Fallback<'a>,
) -> Result<bool, Error> {
    let pays = |one: &Design<'_>| match (&one.place, fallback) {
        (_, Fallback::Dense(..)) => one.cost < USELESS && one.estimate.scan_cost < DFA_COST,
        // With no DFA to fall back on, anchored searches are dear, and vector probes are cheap.
        (Place::Start, Fallback::Bits(_) | Fallback::Nfa) => true,
        _ => one.cost < USELESS,
    };
    let (scan, candidate_rate) = filtered(analysis, reasons, prefilters, parts, pays)?;
    // The position automaton then does best to make all its anchored searches at once.
    let sweeps = scan.prefilter.is_none()
        && matches!(parts.matcher, Matcher::Nfa)
        && parts.reports == Reports::Variant;
    parts.strategy = if sweeps {
        Strategy::Nfa
    } else {
        Strategy::Scan(analysis.arena.alloc(Scan { fallback, ..scan }))
    };
    Ok(candidate_rate > BUSY)
}

/// Gives `search`, whose matcher is a backtracker, its scan.
pub fn for_descent<'a>(
    analysis: &Analysis<'a, '_>,
    reasons: &mut Reasons,
    prefilters: &mut Prefilters<'a, '_>,
    search: &mut Search<'a>,
) -> Result<(), Error> {
    let (scan, candidate_rate) =
        filtered(analysis, reasons, prefilters, &mut search.parts, |one| {
            one.cost < USELESS_TO_DESCENT
        })?;
    (search.parts.strategy, search.has_many_candidates) = (
        Strategy::Backtrack(analysis.arena.alloc(scan)),
        search.has_many_candidates || candidate_rate > BUSY,
    );
    Ok(())
}

/// A scan that tries every offset, and has no fallback.
pub fn unfiltered<'a>(analysis: &Analysis<'a, '_>) -> &'a Scan<'a> {
    analysis.arena.alloc(Scan {
        prefilter: None,
        reverse_scan: ReverseScan::None,
        inner_branches: None,
        other_literals: &[],
        initial_loop: initial_loop(analysis),
        fallback: Fallback::Never,
    })
}

/// A scan with the best prefilter that `pays` and no fallback, and the share of offsets that it passes.
fn filtered<'a>(
    analysis: &Analysis<'a, '_>,
    reasons: &mut Reasons,
    prefilters: &mut Prefilters<'a, '_>,
    parts: &mut Parts<'a>,
    pays: impl Fn(&Design<'_>) -> bool,
) -> Result<(Scan<'a>, f64), Error> {
    let scan = *unfiltered(analysis);
    let Some(best) = prefilters.choose(reasons, pays)? else { return Ok((scan, 1.0)) };
    let (prefilter, quick_reject, candidate_rate) =
        (Some(best.estimate.prefilter), best.quick_reject(), best.estimate.candidate_rate);
    let (literal, place, inner_branches) = (best.literal, best.place, best.inner_branches);
    let reverse_scan = match place {
        Place::Start => ReverseScan::None,
        Place::Behind(distance) => ReverseScan::Behind(distance),
        Place::Inside => prefilters.reverse_scan(literal),
    };
    let (other_literals, other_glance) = prefilters.others(reasons, literal);
    parts.quick_rejects = [quick_reject, other_glance];
    Ok((Scan { prefilter, reverse_scan, inner_branches, other_literals, ..scan }, candidate_rate))
}

/// The symbols of the loop over one class that the pattern starts with, if it does.
fn initial_loop<'a>(analysis: &Analysis<'a, '_>) -> &'a [u8] {
    let Some(class) = analysis.root.parts().first().and_then(|part| part.looped_class()) else {
        return &[];
    };
    crate::util::tables::symbol_bits(
        analysis.arena,
        &analysis.alphabet.class(analysis.alphabet.id(class)).symbols,
    )
}
