//! Plans for `optimize = speed`.

use regex_runtime::search::program::{Matcher, Parts, Reports, Strategy};

use super::analysis::Analysis;
use super::dfas::{self, Dfas, Need};
use super::matcher::backtrack::{self, Draft};
use super::matcher::{bits, dfa, fixed};
use super::prefilters::Prefilters;
use super::reasons::{Declined, HAS_LOOK_AROUND, Reasons};
use super::search::Search;
use super::strategy::{at_end, at_start, fallback, runs, scan};
use crate::dfa::Dfa;
use crate::dfa::direct::Style;
use crate::pat::{Pat, Report};
use crate::util::error::Error;

/// Plans the two searches of one pattern.
pub struct Planner<'a, 's> {
    analysis: &'s Analysis<'a, 's>,
    dfas: &'s mut Dfas,
    reasons: &'s mut Reasons,
    prefilters: Prefilters<'a, 's>,
    /// The most that a search reports. One backtracker serves both searches.
    fullest: Report,
    draft: Result<Draft<'a>, Declined>,
}

impl<'a, 's> Planner<'a, 's> {
    /// A planner for searches that report no more than `fullest`.
    pub fn new(
        analysis: &'s Analysis<'a, 's>,
        dfas: &'s mut Dfas,
        reasons: &'s mut Reasons,
        fullest: Report,
    ) -> Self {
        Self {
            analysis,
            dfas,
            reasons,
            prefilters: Prefilters::new(analysis),
            fullest,
            draft: backtrack::draft(analysis, fullest),
        }
    }

    /// The search that finds where matches are, and `report`s no groups.
    pub fn spans(&mut self, report: Report) -> Result<Search<'a>, Error> {
        let analysis = self.analysis;
        let mut search = Search::plain(analysis, report.reports());
        // A pattern with no groups is likely to be for searching long texts.
        search.has_many_candidates = !matches!(self.fullest, Report::Groups(_));
        let first =
            self.draft.clone().and_then(|draft| draft.offer_first(analysis, &mut self.prefilters));
        if let Some(draft) = self.reasons.consider(search.purpose(), backtrack::NAME, first) {
            return self.by_descent(search, draft);
        }
        let pat = analysis.pat(report)?;
        let dfa = self.add_dfa(&mut search, &pat)?;
        if let Some(draft) = self.descent_after_all(&search, dfa.is_some()) {
            return self.by_descent(search, draft);
        } else if dfa.is_none() {
            self.add_simulation(&mut search, &pat);
        }
        let parts = &mut search.parts;
        let at_start = self.reasons.consider("search", at_start::NAME, at_start::offer(analysis));
        if let Some(strategy) = at_start.or_else(|| self.shortcut(parts.reports)) {
            (parts.strategy, parts.reads_ahead) = (strategy, false);
        } else {
            let fallback =
                fallback::choose(analysis, self.dfas, self.reasons, &pat, dfa.as_ref(), parts)?;
            search.has_many_candidates |=
                scan::plan(analysis, self.reasons, &mut self.prefilters, parts, fallback)?;
        }
        if parts.reads_ahead {
            self.reasons
                .say("iteration", "a search can read far past its match, so a spent set stands by");
        }
        search.finish(analysis, &pat)
    }

    /// The search for `count` groups, which builds on that for `spans`.
    pub fn groups(&mut self, spans: &Search<'a>, count: usize) -> Result<Search<'a>, Error> {
        let (analysis, reports) = (self.analysis, Reports::Groups(count));
        let mut search = Search {
            parts: Parts { reports, registers: reports.slots(), ..spans.parts },
            ..spans.clone()
        };
        let parts = &mut search.parts;
        if let Some(places) = self.reasons.consider(
            "groups",
            "from the span alone",
            fixed::offer(analysis, reports.slots()),
        ) {
            (parts.strategy, parts.matcher) = (Strategy::SpanFirst, Matcher::Fixed(places));
            (parts.nfa, parts.reads_ahead, search.code) = (None, false, None);
            return Ok(search);
        } else if let Matcher::Backtracker(_) = parts.matcher {
            self.reasons.say("groups", "by the same descent");
            if matches!(parts.strategy, Strategy::Runs(_)) {
                parts.strategy = Strategy::SpanFirst;
            }
            return Ok(search);
        }
        let (mut search, pat) =
            (Search::plain(analysis, reports), analysis.pat(Report::Groups(count))?);
        let dfa = self.add_dfa(&mut search, &pat)?;
        if let Some(draft) = self.descent_after_all(&search, dfa.is_some()) {
            return self.by_descent(Search::plain(analysis, reports), draft);
        } else if dfa.is_none() {
            self.add_simulation(&mut search, &pat);
        }
        // A tagged DFA reads just what the plain one does, so the same strategy and budgets serve.
        (search.parts.strategy, search.parts.reads_ahead) = match spans.parts.strategy {
            Strategy::Runs(_) | Strategy::Nfa => (Strategy::SpanFirst, false),
            _ if dfa.is_none() => (Strategy::SpanFirst, false),
            strategy => (strategy, spans.parts.reads_ahead),
        };
        (search.parts.quick_rejects, search.has_many_candidates) =
            (spans.parts.quick_rejects, spans.has_many_candidates);
        search.finish(analysis, &pat)
    }

    /// What finds the `count` groups of a token, once its set has found its span.
    pub fn within_token(&mut self, count: usize) -> Result<Search<'a>, Error> {
        let (analysis, reports) = (self.analysis, Reports::Groups(count));
        let mut search = Search::plain(analysis, reports);
        let pat = analysis.pat(Report::Groups(count))?;
        let places = fixed::offer(analysis, reports.slots());
        match self.reasons.consider("groups", "from the span alone", places) {
            Some(places) => search.parts.matcher = Matcher::Fixed(places),
            None => _ = self.add_dfa(&mut search, &pat)?,
        }
        search.within_token(analysis, &pat)
    }

    /// The one search of a rule of a list, which is tables alone.
    pub fn rule(&mut self) -> Result<Search<'a>, Error> {
        let (analysis, search) =
            (self.analysis, Search::plain(self.analysis, self.fullest.reports()));
        let offer = self.draft.clone().map(|draft| draft.offer("it is a rule of a list"));
        match self.reasons.consider(search.purpose(), backtrack::NAME, offer) {
            Some(draft) => self.by_descent(search, draft),
            None => {
                self.reasons.say(search.purpose(), "by Okui and Suzuki's matcher");
                search.finish(analysis, &analysis.pat(self.fullest)?)
            }
        }
    }

    /// A strategy that finds spans with no anchored searches.
    fn shortcut(&mut self, reports: Reports) -> Option<Strategy<'a>> {
        let (analysis, reasons) = (self.analysis, &mut *self.reasons);
        reasons
            .consider("search", at_end::NAME, at_end::offer(analysis, self.dfas))
            .or_else(|| reasons.consider("search", runs::NAME, runs::offer(analysis, reports)))
    }

    /// The backtracker, where the matcher of `search` has turned out to be a slow one.
    fn descent_after_all(&mut self, search: &Search<'a>, has_dfa: bool) -> Option<Draft<'a>> {
        let why = match search.parts.reports {
            _ if !has_dfa => "there is no DFA",
            Reports::Groups(_) if search.code.is_none() => "it beats a tagged DFA that is a table",
            _ => return None,
        };
        let (draft, description) = self.draft.clone().ok()?.offer(why);
        self.reasons.say(search.purpose(), description);
        Some(draft)
    }

    /// Completes a plain `search` with a backtracker.
    fn by_descent(
        &mut self,
        mut search: Search<'a>,
        draft: Draft<'a>,
    ) -> Result<Search<'a>, Error> {
        let (analysis, topic) = (self.analysis, search.purpose());
        search.code = self.reasons.consider(
            topic,
            "as code",
            draft.code.map(|code| (code, "as code".to_owned())),
        );
        search.parts.matcher = Matcher::Backtracker(draft.tables);
        search.parts.registers = search.parts.reports.slots();
        let at_start = self.reasons.consider("search", at_start::NAME, at_start::offer(analysis));
        let shortcut = at_start.or_else(|| self.shortcut(search.parts.reports));
        match shortcut {
            Some(strategy) => search.parts.strategy = strategy,
            // Its length leaves a rule few starts, and its list has looked for its literals.
            None if analysis.options.in_list
                && analysis.ends_at_end
                && analysis.lengths.max.is_some() =>
            {
                search.parts.strategy = Strategy::Backtrack(scan::unfiltered(analysis));
            }
            None => scan::for_descent(analysis, self.reasons, &mut self.prefilters, &mut search)?,
        }
        if at_start.is_some() && !analysis.options.in_list && draft.outlook.searches > 1 {
            search.parts.quick_rejects[0] =
                at_start::quick_reject(self.reasons, &mut self.prefilters)?;
        }
        let parts = &mut search.parts;
        let may_give_up = draft.tables.patience > 0;
        parts.reads_ahead = may_give_up && shortcut.is_none() && analysis.lengths.max.is_none();
        if may_give_up {
            let pat = analysis.pat(self.fullest)?;
            self.reasons.say(
                fallback::TOPIC,
                format!("Okui and Suzuki's matcher on {} states", pat.states()),
            );
            parts.nfa = Some(analysis.nfa_for_search(&pat)?);
        } else {
            self.reasons.say(fallback::TOPIC, "none, since the descent has few ways to try");
        }
        Ok(search)
    }

    /// Gives `search` a DFA for its matcher, in the best form, if one fits.
    fn add_dfa(&mut self, search: &mut Search<'a>, pat: &Pat) -> Result<Option<Dfa>, Error> {
        let (analysis, reasons) = (self.analysis, &mut *self.reasons);
        let (topic, reports) = (search.purpose(), search.parts.reports);
        let crawls = self.draft.as_ref().is_ok_and(|draft| draft.outlook.crawls);
        let need = if crawls && reports == Reports::Span { Need::Vital } else { Need::Central };
        let Some(dfa) =
            reasons.consider(topic, "a DFA", dfa::offer(analysis, self.dfas, pat, need))
        else {
            return dfas::may_do_without(analysis, topic).map(|()| None);
        };
        let style = if reports == Reports::Variant { Style::Lexer } else { Style::Fast };
        let code =
            reasons.consider(topic, "as direct code", dfa::as_code(analysis, &dfa, reports, style));
        if code.is_none() && dfa.has_look_around() {
            reasons.say(topic, format!("not as a table, since {HAS_LOOK_AROUND}"));
            return dfas::may_do_without(analysis, topic).map(|()| None);
        }
        search.parts.registers = dfa.registers;
        search.parts.reads_ahead &= dfa.reads_ahead();
        if let Some(code) = code {
            search.use_code(code);
        } else if let Some(table) =
            reasons.consider(topic, "as a dense table", dfa::as_dense(analysis, &dfa))
        {
            search.parts.matcher = Matcher::Dense(table);
        } else {
            let ((table, _), form) = dfa::as_packed(analysis, &dfa);
            reasons.say(topic, form);
            search.parts.matcher = Matcher::Packed(table);
        }
        Ok(Some(dfa))
    }

    /// Gives `search` the last resort for its matcher: a simulation of `pat`.
    fn add_simulation(&mut self, search: &mut Search<'a>, pat: &Pat) {
        let topic = search.purpose();
        match self.reasons.consider(topic, bits::NAME, bits::offer(self.analysis, pat)) {
            Some(bits) => search.parts.matcher = Matcher::Bits(bits),
            None => self
                .reasons
                .say(topic, format!("Okui and Suzuki's matcher on {} states", pat.states())),
        }
    }
}
