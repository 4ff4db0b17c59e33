//! Plans for `optimize = speed`.

use regex_runtime::driver::program::{Matcher, Parts, Reports, Strategy};

use super::dfas::{self, Dfas};
use super::matcher::{bits, dfa, fixed};
use super::reasons::Reasons;
use super::search::Search;
use super::strategy::{at_end, at_start, fallback, runs, scan};
use super::subject::Subject;
use crate::backend::direct::Style;
use crate::dfa::Dfa;
use crate::error::Error;
use crate::pat::{Pat, Report};

/// The search that finds where the matches of `pat` are.
pub fn spans<'a>(
    subject: &Subject<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
) -> Result<Search<'a>, Error> {
    let (mut search, dfa) = with_matcher(subject, dfas, reasons, pat)?;
    let parts = &mut search.parts;
    let shortcut = reasons
        .consider("search", at_start::NAME, at_start::offer(pat))
        .or_else(|| reasons.consider("search", at_end::NAME, at_end::offer(subject, dfas, pat)))
        .or_else(|| reasons.consider("search", runs::NAME, runs::offer(subject, pat)));
    if let Some(strategy) = shortcut {
        (parts.strategy, parts.overruns) = (strategy, false);
    } else {
        let fallback = fallback::choose(subject, dfas, reasons, pat, dfa.as_ref(), parts)?;
        parts.strategy = scan::plan(subject, dfas, reasons, pat, parts, fallback)?;
    }
    if parts.overruns {
        reasons.say("iteration", "a search can read far past its match, so a spent set stands by");
    }
    search.finish(subject, pat)
}

/// The search for `count` groups, which builds on that for `spans`.
pub fn groups<'a>(
    subject: &Subject<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    spans: &Search<'a>,
    count: usize,
) -> Result<Search<'a>, Error> {
    let reports = Reports::Groups(count);
    let offer = fixed::offer(subject, reports.slots());
    if let Some(places) = reasons.consider("groups", "from the span alone", offer) {
        let parts = Parts {
            strategy: Strategy::SpanFirst,
            matcher: Matcher::Fixed(places),
            nfa: None,
            reports,
            registers: reports.slots(),
            overruns: false,
            ..spans.parts
        };
        return Ok(Search { parts, code: None });
    }
    let pat = subject.pat(Report::Groups(count))?;
    let (mut search, dfa) = with_matcher(subject, dfas, reasons, &pat)?;
    // A tagged DFA reads just what the plain one does, so the same strategy and budgets serve.
    (search.parts.strategy, search.parts.overruns) = match spans.parts.strategy {
        Strategy::Runs(_) | Strategy::Nfa => (Strategy::SpanFirst, false),
        _ if dfa.is_none() => (Strategy::SpanFirst, false),
        strategy => (strategy, spans.parts.overruns),
    };
    search.finish(subject, &pat)
}

/// A search that has its matcher and no strategy yet, and the matcher's DFA if it has one.
fn with_matcher<'a>(
    subject: &Subject<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
) -> Result<(Search<'a>, Option<Dfa>), Error> {
    let mut search = Search::plain(subject, pat);
    let (topic, reports) = (search.purpose(), search.parts.reports);
    let Some(dfa) = reasons.consider(topic, "a DFA", dfa::offer(subject, dfas, pat)) else {
        dfas::may_do_without(subject, topic)?;
        match reasons.consider(topic, bits::NAME, bits::offer(subject, pat)) {
            Some(bits) => search.parts.matcher = Matcher::Bits(bits),
            None => {
                reasons.say(topic, format!("Okui and Suzuki's matcher on {} states", pat.states()))
            }
        }
        return Ok((search, None));
    };
    search.parts.registers = dfa.registers;
    search.parts.overruns &= dfa.overruns();
    let style = if reports == Reports::Variant { Style::Lexer } else { Style::Fast };
    let code = dfa::as_code(subject, &dfa, reports, style);
    if let Some(code) = reasons.consider(topic, "as direct code", code) {
        search.use_code(code);
    } else if let Some(table) =
        reasons.consider(topic, "as a dense table", dfa::as_dense(subject, &dfa))
    {
        search.parts.matcher = Matcher::Dense(table);
    } else {
        let (table, form) = dfa::as_packed(subject, &dfa);
        reasons.say(topic, form);
        search.parts.matcher = Matcher::Packed(table);
    }
    Ok((search, Some(dfa)))
}
