//! Plans for `optimize = size`: one unanchored search of one automaton, with no prefilters.

use regex_runtime::search::program::{Matcher, Strategy};

use super::analysis::Analysis;
use super::dfas::{self, Dfas};
use super::matcher::dfa;
use super::reasons::Reasons;
use super::search::Search;
use super::strategy::{at_start, packed};
use crate::dfa::Mode;
use crate::dfa::direct::Style;
use crate::pat::Pat;
use crate::util::error::Error;

pub(super) const UNANCHORED: &str = "an unanchored DFA";

/// The search for whatever `pat` reports.
pub fn search<'a>(
    analysis: &Analysis<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
) -> Result<Search<'a>, Error> {
    let mut search = Search::plain(analysis, pat.report.reports());
    let (topic, parts) = (search.purpose(), &mut search.parts);
    let anchored = packed::offer(analysis, dfas, pat, Mode::Anchored);
    if let Some(((table, _), dfa)) = reasons.consider(topic, "a DFA", anchored) {
        (parts.matcher, parts.registers) = (Matcher::Packed(table), dfa.registers);
        if let Some(strategy) = reasons.consider(topic, at_start::NAME, at_start::offer(analysis)) {
            parts.strategy = strategy;
            let code = dfa::as_code(analysis, &dfa, parts.reports, Style::Small);
            if let Some(code) = reasons.consider(topic, "as direct code", code) {
                search.use_code(code);
            }
        } else if let Some(((table, _), dfa)) = reasons.consider(
            topic,
            UNANCHORED,
            packed::offer(analysis, dfas, pat, Mode::Unanchored),
        ) {
            parts.strategy = Strategy::Packed(table);
            parts.registers = parts.registers.max(dfa.registers);
            parts.reads_ahead &= dfa.reads_ahead();
        }
    }
    if matches!(search.parts.strategy, Strategy::Nfa) {
        settle_for_nfa(analysis, reasons, pat, topic)?;
    }
    search.finish(analysis, pat)
}

pub(super) fn settle_for_nfa(
    analysis: &Analysis<'_, '_>,
    reasons: &mut Reasons,
    pat: &Pat,
    topic: &str,
) -> Result<(), Error> {
    dfas::may_do_without(analysis, topic)?;
    reasons.say(topic, format!("Okui and Suzuki's matcher on {} states", pat.states()));
    Ok(())
}
