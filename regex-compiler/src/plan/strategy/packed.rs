//! One unanchored search of an unanchored tagged DFA, packed for size.

use regex_runtime::format::alphabet::MultiByte;

use crate::dfa::packed::Placed;
use crate::dfa::{Dfa, Mode};
use crate::options::{Engine, Optimize};
use crate::pat::Pat;
use crate::plan::analysis::Analysis;
use crate::plan::dfas::{Dfas, Need};
use crate::plan::matcher;
use crate::plan::reasons::{Offer, require};

/// Bytes that the position automaton's matcher and alphabet take beyond the packed interpreter.
const NFA_OVERHEAD: usize = 2_000;
/// Bytes of table for an edge of the position automaton.
const NFA_EDGE_BYTES: usize = 7;

/// The packed DFA of `pat`, unless size matters and the position automaton is smaller. In
/// [`Mode::Anchored`] it is the matcher that goes with this strategy.
pub fn offer<'a>(
    analysis: &Analysis<'a, '_>,
    dfas: &mut Dfas,
    pat: &Pat,
    mode: Mode,
) -> Offer<(Placed<'a>, Dfa)> {
    let dfa = dfas.build(analysis, pat, mode, Need::Central)?;
    let (table, form) = matcher::dfa::as_packed(analysis, &dfa);
    let multi_byte = match analysis.symbols.multi_byte {
        MultiByte::Intervals(intervals) => intervals.len(),
        _ => 0,
    };
    let smaller =
        table.0.bytes.len() <= NFA_OVERHEAD + multi_byte + NFA_EDGE_BYTES * pat.edges.len();
    let wanted =
        analysis.options.engine == Engine::Dfa || analysis.options.optimize == Optimize::Speed;
    require(smaller || wanted, "the position automaton is smaller")?;
    let kind = if mode == Mode::Anchored { "a" } else { "one sweep of an unanchored" };
    let description = format!("{kind} DFA of {} states, {form}", dfa.states.len());
    Ok(((table, dfa), description))
}
