//! Builds the DFAs of one pattern within their budgets.

use regex_runtime::engine::dense::Dense;

use super::analysis::Analysis;
use super::reasons::{Declined, HAS_LOOK_AROUND, require};
use crate::dfa::{Dfa, Mode};
use crate::options::{Engine, Technique};
use crate::pat::{Pat, Report};
use crate::util::budget::Budget;
use crate::util::error::Error;

/// Work for all DFAs of a pattern.
const TOTAL_WORK: usize = 6_000_000;
/// Work for the DFA of streams, however little the others have left.
const LEAST_STREAM_WORK: usize = TOTAL_WORK / 3;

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

    /// The DFA of `pat`, for a table.
    pub(super) fn build(
        &mut self,
        analysis: &Analysis<'_, '_>,
        pat: &Pat,
        mode: Mode,
        need: Need,
    ) -> Result<Dfa, Declined> {
        analysis.permit(Technique::Dfa)?;
        require(!pat.has_look_around(&analysis.alphabet), HAS_LOOK_AROUND)?;
        self.determinize(analysis, pat, mode, need)
    }

    /// The same, whatever the options say, and even if it asks look-arounds.
    pub(super) fn determinize(
        &mut self,
        analysis: &Analysis<'_, '_>,
        pat: &Pat,
        mode: Mode,
        need: Need,
    ) -> Result<Dfa, Declined> {
        // A large pattern earns a larger DFA: a list of words needs about a state a position.
        let size = pat.positions.len();
        let (states, work) = match need {
            _ if analysis.options.engine == Engine::Dfa => (50_000, TOTAL_WORK / 2),
            Need::Vital => (10_000, TOTAL_WORK / 3),
            Need::Central => (2_000 + 4 * size, 300_000 + 200 * size),
            Need::Marginal => (300 + 4 * size, 60_000 + 300 * size.min(1_000)),
        };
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
        analysis.permit(Technique::Dfa)?;
        let pat = analysis.pat(Report::Start);
        let pat = pat.map_err(|_| Declined("the reversed automaton would be too large"))?;
        dense(analysis, &self.build(analysis, &pat, Mode::Backward, need)?)
    }
}

/// `dfa` as a dense table.
pub(super) fn dense<'a>(analysis: &Analysis<'a, '_>, dfa: &Dfa) -> Result<&'a Dense<'a>, Declined> {
    crate::dfa::dense::encode(analysis.arena, dfa, &analysis.alphabet)
        .ok_or(Declined("a full table would be too large"))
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
