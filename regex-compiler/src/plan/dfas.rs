//! Builds the DFAs of one pattern within their budgets.

use regex_runtime::engine::dense::Dense;
use regex_runtime::format::alphabet::MultiByte;

use crate::analysis::Analysis;
use crate::dfa::packed::Placed;
use crate::dfa::{self, Dfa, Mode};
use crate::options::{Engine, Optimize, Technique};
use crate::pat::{Pat, Report};
use crate::thresholds::tuning::dfa::{
    CENTRAL, DEMANDED, FLASH_PER_RAM, LEAST_STREAM_WORK, MARGINAL, NFA_EDGE_BYTES, NFA_OVERHEAD,
    TOTAL_WORK, VITAL,
};
use crate::util::budget::Budget;
use crate::util::error::Error;
use crate::util::reasons::{Declined, Described, HAS_LOOK_AROUND, require};

/// How much a DFA matters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// Every other engine is known to be far slower on this pattern.
    Vital,
    /// Without it, matching is many times slower.
    Central,
    /// It only helps on some inputs.
    Marginal,
}

/// What all further DFAs of a pattern may cost, so that failures do not add up.
#[derive(Debug)]
pub struct Dfas {
    work_left: usize,
}

impl Default for Dfas {
    fn default() -> Self {
        Self { work_left: TOTAL_WORK }
    }
}

impl Dfas {
    /// The budget of a stream's DFA, which is planned last.
    pub(super) fn for_stream(self) -> Self {
        Self { work_left: self.work_left.max(LEAST_STREAM_WORK) }
    }

    /// The DFA for `report`, for a table.
    pub(super) fn build(
        &mut self,
        analysis: &Analysis<'_, '_>,
        report: Report,
        mode: Mode,
        need: Need,
    ) -> Result<Dfa, Declined> {
        analysis.permit(Technique::Dfa)?;
        let pat = analysis.optional_pat(report)?;
        require(!pat.has_look_around(&analysis.alphabet), HAS_LOOK_AROUND)?;
        self.determinize(analysis, &pat, mode, need)
    }

    /// The anchored DFA for `report`. It may evaluate look-arounds, and then serves only as code.
    pub(super) fn matcher(
        &mut self,
        analysis: &Analysis<'_, '_>,
        report: Report,
        need: Need,
    ) -> Result<Dfa, Declined> {
        analysis.permit(Technique::Dfa)?;
        // Its code does not tell how far a look-around has read, and evaluates one before it has seen
        // the next character, which may be the delimiter. So an unbounded one may run only a few
        // times.
        let look_arounds = &analysis.alphabet.look_arounds;
        let reads_far = look_arounds.iter().any(|look_around| look_around.reads_far);
        require(analysis.starts_at_start || !reads_far, "a look-around has no bound")?;
        require(!analysis.alphabet.nests_undelimited(), "unbounded look-arounds nest")?;
        let pat = analysis.optional_pat(report)?;
        let dfa = self.determinize(analysis, &pat, Mode::Anchored, need)?;
        let repeats =
            reads_far && dfa.evaluates_in_loop(|number| look_arounds[number as usize].reads_far);
        require(!repeats, "a look-around with no bound would run in a loop")?;
        Ok(dfa)
    }

    /// The unanchored DFA for `report`, with its [`packed`] table.
    pub(super) fn unanchored<'a>(
        &mut self,
        analysis: &Analysis<'a, '_>,
        report: Report,
        ram_saved: usize,
    ) -> Described<(Placed<'a>, Dfa)> {
        let dfa = self.build(analysis, report, Mode::Unanchored, Need::Central)?;
        let (table, form) = packed(analysis, &dfa, report, ram_saved)?;
        let description = format!("an unanchored DFA of {} states, {form}", dfa.states.len());
        Ok(((table, dfa), description))
    }

    /// The DFA of `pat`, whatever the options say.
    pub(super) fn determinize(
        &mut self,
        analysis: &Analysis<'_, '_>,
        pat: &Pat,
        mode: Mode,
        need: Need,
    ) -> Result<Dfa, Declined> {
        let allowance = match need {
            _ if analysis.options.engine == Engine::Dfa => DEMANDED,
            Need::Vital => VITAL,
            Need::Central => CENTRAL,
            Need::Marginal => MARGINAL,
        };
        let (states, work) = allowance(pat.positions.len());
        let mut budget = Budget(work.min(self.work_left));
        let before = budget.0;
        let dfa = Dfa::new(pat, &analysis.alphabet, mode, states, &mut budget);
        self.work_left -= before - budget.0;
        dfa.map_err(|_| Declined("a DFA would pass its budget"))
    }

    /// The table that reads backwards from the end of a match to its start.
    pub(super) fn reversed<'a>(
        &mut self,
        analysis: &Analysis<'a, '_>,
        need: Need,
    ) -> Result<&'a Dense<'a>, Declined> {
        dense(analysis, &self.build(analysis, Report::Start, Mode::Backward, need)?)
    }
}

/// `dfa` as a dense table.
pub(super) fn dense<'a>(analysis: &Analysis<'a, '_>, dfa: &Dfa) -> Result<&'a Dense<'a>, Declined> {
    dfa::dense::encode(analysis.arena, dfa, &analysis.alphabet)
        .ok_or(Declined("a full table would be too large"))
}

/// `dfa`, the DFA for `report`, as a packed table, unless size matters and the position automaton is
/// smaller. That counts as larger where the table saves RAM.
pub(super) fn packed<'a>(
    analysis: &Analysis<'a, '_>,
    dfa: &Dfa,
    report: Report,
    ram_saved: usize,
) -> Described<Placed<'a>> {
    let (table, rows) = dfa::packed::encode(analysis.arena, dfa, &analysis.alphabet);
    if analysis.options.optimize == Optimize::Size && analysis.options.engine != Engine::Dfa {
        let multi_byte = match analysis.symbols.multi_byte {
            MultiByte::Intervals(intervals) => intervals.len(),
            _ => 0,
        };
        let edges = analysis.optional_pat(report)?.edges.len();
        let nfa_bytes =
            NFA_OVERHEAD + multi_byte + NFA_EDGE_BYTES * edges + FLASH_PER_RAM * ram_saved;
        require(table.bytes.len() <= nfa_bytes, "the position automaton is smaller")?;
    }
    Ok(((table, rows), format!("as {} packed bytes", table.bytes.len())))
}

/// Fails if `engine = dfa` promised the DFA for `purpose` that could not be built.
pub(super) fn may_do_without(analysis: &Analysis<'_, '_>, purpose: &str) -> Result<(), Error> {
    if analysis.options.engine != Engine::Dfa {
        return Ok(());
    }
    Err(Error::new(
        format!(
            "the DFA for {purpose} would pass its budget, and `engine = dfa` allows no other engine"
        ),
        "remove `engine = dfa`, or lower the counts of repeats that overlap what comes before them",
    ))
}
