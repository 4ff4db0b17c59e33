//! An attempt wherever a filter passes. This strategy suits every pattern.

use regex_runtime::driver::program::{Fallback, Matcher, Parts, Reports, Scan, Strategy, WayBack};

use crate::byte_set::ByteSet;
use crate::dfa::Mode;
use crate::encode;
use crate::error::Error;
use crate::filter::HIT_COST;
use crate::options::Policy;
use crate::pat::{Pat, Report};
use crate::plan::dfas::{self, Dfas, Need};
use crate::plan::filters::{Candidate, Filters, Place};
use crate::plan::reasons::Reasons;
use crate::plan::search::Search;
use crate::plan::subject::Subject;
use crate::tree::{Node, Repeat};

/// A filter that costs more is no better than trying every offset.
const USELESS: f64 = 0.9 * HIT_COST;
/// What a byte costs the unanchored DFA.
const DFA_COST: f64 = 2.0;
/// With more hits than this, the loop around a descent's attempts matters.
const BUSY: f64 = 0.002;
/// There is no point in going back over a set that holds more of the haystack than this.
const NEARLY_ALL: f64 = 0.9;

/// Gives `parts`, which have their matcher, a scan with `fallback`.
pub fn plan<'a>(
    subject: &Subject<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    filters: &mut Filters<'a, '_>,
    parts: &mut Parts<'a>,
    fallback: Fallback<'a>,
) -> Result<(), Error> {
    let pays = |one: &Candidate<'_>| match (&one.place, fallback) {
        (_, Fallback::Dense(..)) => one.cost < USELESS && one.estimate.scan_cost < DFA_COST,
        // With no DFA to fall back on, attempts are dear, and vector probes are cheap.
        (Place::Start, Fallback::Bits(_) | Fallback::Nfa) => true,
        _ => one.cost < USELESS,
    };
    let (scan, _) =
        filtered(subject, reasons, filters, parts, pays, |before| way_back(subject, dfas, before))?;
    // The position automaton then does best to make all its attempts at once.
    let sweeps = scan.filter.is_none()
        && matches!(parts.matcher, Matcher::Nfa)
        && parts.reports == Reports::Variant;
    parts.strategy = if sweeps {
        Strategy::Nfa
    } else {
        Strategy::Scan(subject.arena.alloc(Scan { fallback, ..scan }))
    };
    Ok(())
}

/// Gives `search`, whose matcher is a descent, its scan.
pub fn for_descent<'a>(
    subject: &Subject<'a, '_>,
    reasons: &mut Reasons,
    filters: &mut Filters<'a, '_>,
    search: &mut Search<'a>,
) -> Result<(), Error> {
    let way_back =
        |before: &Node| match (bytes_of(subject, before).0, subject.alphabet.lengths(before).max) {
            (bytes, Some(most)) if subject.text.of(bytes) > NEARLY_ALL => WayBack::Any(most),
            (bytes, most) => {
                WayBack::Bytes(subject.arena.alloc(bytes.to_runtime()), most.unwrap_or(usize::MAX))
            }
        };
    let (scan, hit_rate) =
        filtered(subject, reasons, filters, &mut search.parts, |one| one.cost < USELESS, way_back)?;
    (search.parts.strategy, search.is_busy) =
        (Strategy::Descend(subject.arena.alloc(scan)), hit_rate > BUSY);
    Ok(())
}

/// A scan with the best filter that `pays` and no fallback, and the share of offsets that it passes.
fn filtered<'a>(
    subject: &Subject<'a, '_>,
    reasons: &mut Reasons,
    filters: &mut Filters<'a, '_>,
    parts: &mut Parts<'a>,
    pays: impl Fn(&Candidate<'_>) -> bool,
    way_back: impl FnOnce(&Node) -> WayBack<'a>,
) -> Result<(Scan<'a>, f64), Error> {
    let initial_loop = initial_loop(subject);
    let scan = Scan {
        filter: None,
        way_back: WayBack::None,
        other_factors: &[],
        initial_loop,
        fallback: Fallback::Never,
    };
    let Some(best) = filters.choose(reasons, pays)? else { return Ok((scan, 1.0)) };
    let way_back = match &best.place {
        Place::Start => WayBack::None,
        Place::Behind => WayBack::Behind,
        Place::Inside(before) => way_back(before),
    };
    parts.glance = best.glance();
    let (filter, factor, hit_rate) =
        (Some(best.estimate.filter), best.factor, best.estimate.hit_rate);
    Ok((
        Scan { filter, way_back, other_factors: filters.others(reasons, factor), ..scan },
        hit_rate,
    ))
}

/// Every byte that a match of `node` can hold, and whether any row of them is the start of one.
fn bytes_of(subject: &Subject<'_, '_>, node: &Node) -> (ByteSet, bool) {
    let alphabet = &subject.alphabet;
    let mut classes = Vec::new();
    node.walk(&mut |node| {
        if let Node::Class(class) = node {
            classes.push(alphabet.id(class).0);
        }
    });
    classes.sort_unstable();
    classes.dedup();
    let symbols: Vec<_> =
        classes.iter().flat_map(|&id| &alphabet.classes[id as usize].symbols).copied().collect();
    let exact =
        classes.len() == 1 && [0, alphabet.wide.len()].contains(&alphabet.wide_count(&symbols));
    (alphabet.any_bytes(&symbols), exact)
}

/// How to get back from a factor, over the `node` before it.
fn way_back<'a>(subject: &Subject<'a, '_>, dfas: &mut Dfas, node: &Node) -> WayBack<'a> {
    let (alphabet, (bytes, exact)) = (&subject.alphabet, bytes_of(subject, node));
    if !exact
        && let Ok(pat) = Pat::new(node, alphabet, Policy::Posix, Report::Start)
        && let Ok(dfa) = dfas.build(subject, &pat, Mode::Prefixes, Need::Marginal)
        && let Ok(dense) = dfas::dense(subject, &dfa)
    {
        return WayBack::Dense(dense);
    }
    let most = alphabet.lengths(node).max.unwrap_or(usize::MAX);
    WayBack::Bytes(subject.arena.alloc(bytes.to_runtime()), most)
}

/// The symbols of the loop over one class that the pattern starts with, if it does.
fn initial_loop<'a>(subject: &Subject<'a, '_>) -> &'a [u8] {
    match subject.root.parts().first().and_then(|part| part.repeated_class()) {
        Some((class, Repeat { max: None, .. })) => {
            let class = subject.alphabet.class(subject.alphabet.id(class));
            encode::symbol_bits(subject.arena, &class.symbols)
        }
        _ => &[],
    }
}
