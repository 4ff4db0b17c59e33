//! Plans for `optimize = size` and for streams: one sweep of one automaton, with no filters.

use regex_runtime::driver::program::{Matcher, Strategy};
use regex_runtime::driver::stream::StreamEngine;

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

const UNANCHORED: &str = "an unanchored DFA";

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
    if let Some((table, dfa)) = reasons.consider(topic, "a DFA", anchored) {
        (parts.matcher, parts.registers) = (Matcher::Packed(table), dfa.registers);
        if let Some(strategy) = reasons.consider(topic, at_start::NAME, at_start::offer(subject)) {
            parts.strategy = strategy;
            let code = dfa::as_code(subject, &dfa, parts.reports, Style::Small);
            if let Some(code) = reasons.consider(topic, "as direct code", code) {
                search.use_code(code);
            }
        } else if let Some((table, dfa)) =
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

/// The automaton of streams, which gets what is left of the budget for DFAs.
pub fn stream<'a>(
    subject: &Subject<'a, '_>,
    dfas: Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
) -> Result<StreamEngine<'a>, Error> {
    // The parser has refused any look-around that is not near.
    if subject.answers.tables.is_some() {
        return Err(Error::new(
            "the look-arounds tell more than 63 classes of characters apart, which a stream cannot",
            "join classes, as in `(?![ab])` for `(?!a|b)`, or remove `streaming`",
        ));
    }
    let offer = packed::offer(subject, &mut dfas.for_stream(), pat, Mode::Unanchored);
    if let Some((table, dfa)) = reasons.consider("streams", UNANCHORED, offer) {
        return Ok(StreamEngine::Packed(table, dfa.registers));
    }
    settle_for_nfa(subject, reasons, pat, "streams")?;
    Ok(StreamEngine::Nfa(subject.nfa(pat)?, subject.symbols))
}

fn settle_for_nfa(
    subject: &Subject<'_, '_>,
    reasons: &mut Reasons,
    pat: &Pat,
    topic: &str,
) -> Result<(), Error> {
    dfas::may_do_without(subject, topic)?;
    reasons.say(topic, format!("Okui and Suzuki's matcher on {} states", pat.states()));
    Ok(())
}
