//! Plans for `optimize = size`: one sweep of one automaton, with no filters.

use regex_runtime::driver::program::{Matcher, Strategy};

use super::dfas::{self, Dfas};
use super::matcher::dfa;
use super::reasons::Reasons;
use super::search::Search;
use super::strategy::{at_start, packed};
use super::subject::Subject;
use crate::backend::direct::Style;
use crate::dfa::Mode;
use crate::error::Error;
use crate::pat::Pat;

pub(super) const UNANCHORED: &str = "an unanchored DFA";

/// The search for whatever `pat` reports.
pub fn search<'a>(
    subject: &Subject<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
) -> Result<Search<'a>, Error> {
    let mut search = Search::plain(subject, pat.report.reports());
    let (topic, parts) = (search.purpose(), &mut search.parts);
    let anchored = packed::offer(subject, dfas, pat, Mode::Anchored);
    if let Some(((table, _), dfa)) = reasons.consider(topic, "a DFA", anchored) {
        (parts.matcher, parts.registers) = (Matcher::Packed(table), dfa.registers);
        if let Some(strategy) = reasons.consider(topic, at_start::NAME, at_start::offer(subject)) {
            parts.strategy = strategy;
            let code = dfa::as_code(subject, &dfa, parts.reports, Style::Small);
            if let Some(code) = reasons.consider(topic, "as direct code", code) {
                search.use_code(code);
            }
        } else if let Some(((table, _), dfa)) =
            reasons.consider(topic, UNANCHORED, packed::offer(subject, dfas, pat, Mode::Unanchored))
        {
            parts.strategy = Strategy::Packed(table);
            parts.registers = parts.registers.max(dfa.registers);
            parts.overruns &= dfa.overruns();
        }
    }
    if matches!(search.parts.strategy, Strategy::Nfa) {
        settle_for_nfa(subject, reasons, pat, topic)?;
    }
    search.finish(subject, pat)
}

pub(super) fn settle_for_nfa(
    subject: &Subject<'_, '_>,
    reasons: &mut Reasons,
    pat: &Pat,
    topic: &str,
) -> Result<(), Error> {
    dfas::may_do_without(subject, topic)?;
    reasons.say(topic, format!("Okui and Suzuki's matcher on {} states", pat.states()));
    Ok(())
}
