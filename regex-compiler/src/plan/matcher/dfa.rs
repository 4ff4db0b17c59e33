//! An anchored DFA, plain or tagged, in each of its three forms.

use regex_runtime::engine::dense::Dense;
use regex_runtime::search::program::Reports;

use crate::code::statement::Code;
use crate::dfa::direct::{self, Style};
use crate::dfa::packed::Placed;
use crate::dfa::{Dfa, Mode};
use crate::options::Technique;
use crate::pat::Pat;
use crate::plan::analysis::Analysis;
use crate::plan::dfas::{self, Dfas, Need};
use crate::plan::reasons::{Declined, Offer, require};

pub fn offer(analysis: &Analysis<'_, '_>, dfas: &mut Dfas, pat: &Pat, need: Need) -> Offer<Dfa> {
    analysis.permit(Technique::Dfa)?;
    // Its code does not tell how far a look-around has read, and asks before it has seen the next
    // character, which may be the delimiter. So it may ask an unbounded one only a bounded number of times.
    let look_arounds = &analysis.alphabet.look_arounds;
    let reads_far = look_arounds.iter().any(|look_around| look_around.reads_far);
    require(analysis.starts_at_start || !reads_far, "a look-ahead has no bound")?;
    let dfa = dfas.determinize(analysis, pat, Mode::Anchored, need)?;
    let repeats = reads_far
        && dfa.evaluates_in_loop(|look_around| look_arounds[look_around as usize].reads_far);
    require(!repeats, "a look-ahead with no bound would be asked in a loop")?;
    let description = match (pat.report.reports(), dfa.states.len()) {
        (Reports::Span, states) => format!("a DFA of {states} states"),
        (_, states) => format!("a tagged DFA of {} registers and {states} states", dfa.registers),
    };
    Ok((dfa, description))
}

pub fn as_code(
    analysis: &Analysis<'_, '_>,
    dfa: &Dfa,
    reports: Reports,
    style: Style,
) -> Offer<Code> {
    analysis.permit(Technique::Code)?;
    let mut code = direct::code(dfa, &analysis.alphabet, reports, style).map_err(Declined)?;
    let own_code = |look_around: u32| {
        Some((look_around as usize, analysis.results.code[look_around as usize].clone()?))
    };
    code.look_arounds =
        dfa.states.iter().filter_map(|state| own_code(state.look_around?)).collect();
    Ok((code, "as direct code".to_owned()))
}

pub fn as_dense<'a>(analysis: &Analysis<'a, '_>, dfa: &Dfa) -> Offer<&'a Dense<'a>> {
    Ok((dfas::dense(analysis, dfa)?, "as a dense table".to_owned()))
}

/// The form that never declines.
pub fn as_packed<'a>(analysis: &Analysis<'a, '_>, dfa: &Dfa) -> (Placed<'a>, String) {
    let (table, rows) = crate::dfa::packed::encode(analysis.arena, dfa, &analysis.alphabet);
    ((table, rows), format!("as {} packed bytes", table.bytes.len()))
}
