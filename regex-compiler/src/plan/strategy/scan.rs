//! An attempt wherever a filter passes. This strategy suits every pattern.

use regex_runtime::driver::program::{Fallback, Matcher, Parts, Reports, Scan, Strategy, WayBack};

use crate::encode;
use crate::error::Error;
use crate::filter::HIT_COST;
use crate::plan::filters::{Candidate, Filters, Place};
use crate::plan::reasons::Reasons;
use crate::plan::search::Search;
use crate::plan::subject::Subject;

/// A filter that costs more is no better than trying every offset.
const USELESS: f64 = 0.9 * HIT_COST;
/// What a byte costs the unanchored DFA.
const DFA_COST: f64 = 2.0;
/// A descent passes over offsets by its own hint, so it needs a better filter to gain from.
const USELESS_TO_DESCENT: f64 = 0.6 * HIT_COST;
/// With more hits than this, the loop around attempts matters.
const BUSY: f64 = 0.002;

/// Gives `parts`, which have their matcher, a scan with `fallback`. Tells whether hits will be many.
pub fn plan<'a>(
    subject: &Subject<'a, '_>,
    reasons: &mut Reasons,
    filters: &mut Filters<'a, '_>,
    parts: &mut Parts<'a>,
    fallback: Fallback<'a>,
) -> Result<bool, Error> {
    let pays = |one: &Candidate<'_>| match (&one.place, fallback) {
        (_, Fallback::Dense(..)) => one.cost < USELESS && one.estimate.scan_cost < DFA_COST,
        // With no DFA to fall back on, attempts are dear, and vector probes are cheap.
        (Place::Start, Fallback::Bits(_) | Fallback::Nfa) => true,
        _ => one.cost < USELESS,
    };
    let (scan, hit_rate) = filtered(subject, reasons, filters, parts, pays)?;
    // The position automaton then does best to make all its attempts at once.
    let sweeps = scan.filter.is_none()
        && matches!(parts.matcher, Matcher::Nfa)
        && parts.reports == Reports::Variant;
    parts.strategy = if sweeps {
        Strategy::Nfa
    } else {
        Strategy::Scan(subject.arena.alloc(Scan { fallback, ..scan }))
    };
    Ok(hit_rate > BUSY)
}

/// Gives `search`, whose matcher is a descent, its scan.
pub fn for_descent<'a>(
    subject: &Subject<'a, '_>,
    reasons: &mut Reasons,
    filters: &mut Filters<'a, '_>,
    search: &mut Search<'a>,
) -> Result<(), Error> {
    let (scan, hit_rate) = filtered(subject, reasons, filters, &mut search.parts, |one| {
        one.cost < USELESS_TO_DESCENT
    })?;
    (search.parts.strategy, search.is_busy) =
        (Strategy::Descend(subject.arena.alloc(scan)), search.is_busy || hit_rate > BUSY);
    Ok(())
}

/// A scan that tries every offset, and has no fallback.
pub fn unfiltered<'a>(subject: &Subject<'a, '_>) -> &'a Scan<'a> {
    subject.arena.alloc(Scan {
        filter: None,
        way_back: WayBack::None,
        apart: None,
        other_factors: &[],
        initial_loop: initial_loop(subject),
        fallback: Fallback::Never,
    })
}

/// A scan with the best filter that `pays` and no fallback, and the share of offsets that it passes.
fn filtered<'a>(
    subject: &Subject<'a, '_>,
    reasons: &mut Reasons,
    filters: &mut Filters<'a, '_>,
    parts: &mut Parts<'a>,
    pays: impl Fn(&Candidate<'_>) -> bool,
) -> Result<(Scan<'a>, f64), Error> {
    let scan = *unfiltered(subject);
    let Some(best) = filters.choose(reasons, pays)? else { return Ok((scan, 1.0)) };
    let (filter, glance, hit_rate) =
        (Some(best.estimate.filter), best.glance(), best.estimate.hit_rate);
    let (factor, place, apart) = (best.factor, best.place, best.apart);
    let way_back = match place {
        Place::Start => WayBack::None,
        Place::Behind(distance) => WayBack::Behind(distance),
        Place::Inside => filters.way_back(factor),
    };
    let (other_factors, other_glance) = filters.others(reasons, factor);
    parts.glances = [glance, other_glance];
    Ok((Scan { filter, way_back, apart, other_factors, ..scan }, hit_rate))
}

/// The symbols of the loop over one class that the pattern starts with, if it does.
fn initial_loop<'a>(subject: &Subject<'a, '_>) -> &'a [u8] {
    let Some(class) = subject.root.parts().first().and_then(|part| part.looped_class()) else {
        return &[];
    };
    encode::symbol_bits(subject.arena, &subject.alphabet.class(subject.alphabet.id(class)).symbols)
}
