//! Joins matchers and strategies into the searches of a plan.

use std::rc::Rc;

use regex_runtime::engine::lazy::Lazy;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::engine::transducer::Transducer;
use regex_runtime::search::program::{Fallback, Matcher, Parts, Scan, Strategy};

use super::choice::{MatcherKind, StrategyKind};
use super::matcher::{BuiltMatcher, describe_pat};
use super::scan::FALLBACK;
use super::strategy::BuiltStrategy;
use super::{Builder, Kind, lazy};
use crate::alphabet::edges;
use crate::code::statement::Code;
use crate::options::{Engine, Optimize, Technique};
use crate::pat::Report;
use crate::thresholds::tuning::scan::MANY_CANDIDATES;
use crate::util::error::Error;

/// One way to search: for spans, or for groups.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    /// What the runtime's search loop follows.
    pub parts: Parts<'a>,
    /// What [`Matcher::Code`] runs, or the code of [`Matcher::Backtracker`].
    pub code: Option<Rc<Code>>,
    /// What an iteration runs where matches are dense.
    pub transducer: Option<&'a Transducer<'a>>,
    /// Anchored searches are likely to be many.
    pub has_many_candidates: bool,
}

impl<'a> Builder<'a, '_> {
    /// The two searches of a [`Plan`](super::Plan).
    pub(super) fn searches(
        &mut self,
        kind: Kind,
    ) -> Result<(Search<'a>, Option<Search<'a>>), Error> {
        let report = match kind {
            Kind::Token(_) => return Ok((self.token()?, None)),
            Kind::Pattern(_) => Report::Span,
            Kind::Set | Kind::Rule(..) => self.fullest,
        };
        self.reasons.say("engine", self.choice.describe());
        let matcher = self.matcher(self.choice.matchers(), report, None)?;
        let strategy = self.strategy(&matcher, report)?;
        self.describe_guarantees(&matcher, strategy)?;
        let spans = self.join(&matcher, strategy, report)?;
        let groups = (report != self.fullest).then(|| self.groups(&matcher, strategy));
        let groups = groups.transpose()?;
        // This comes last, so that it takes none of the budget that other DFAs need.
        let is_rule = matches!(kind, Kind::Rule(..));
        let transducer = if is_rule { None } else { self.transducer(&matcher, strategy, report) };
        Ok((Search { transducer, ..spans }, groups))
    }

    /// The search for groups, beside one for spans that has this matcher and `strategy`.
    fn groups(
        &mut self,
        spans: &BuiltMatcher<'a>,
        strategy: BuiltStrategy<'a>,
    ) -> Result<Search<'a>, Error> {
        let (report, kinds) = (self.fullest, self.choice.group_matchers(spans.kind, strategy.kind));
        let matcher = self.matcher(kinds.unwrap_or(self.choice.matchers()), report, Some(spans))?;
        let backtracks = |matcher: &BuiltMatcher<'_>| matcher.kind == MatcherKind::Backtracker;
        // Checkpoints last only as long as an iteration of the same search does.
        let keeps_checkpoints = self.analysis.alphabet.has_undelimited()
            && matcher.kind != MatcherKind::FixedOffsets
            && !backtracks(&matcher);
        let strategy = match (matcher.kind, strategy.kind) {
            _ if kinds.is_none()
                || keeps_checkpoints
                || (backtracks(&matcher) && !backtracks(spans)) =>
            {
                let own = self.strategy(&matcher, report)?;
                self.describe_guarantees(&matcher, own)?;
                own
            }
            (MatcherKind::FixedOffsets | MatcherKind::Pat, _)
            | (_, StrategyKind::Runs | StrategyKind::UnanchoredPat) => strategy.span_first(),
            // A tagged DFA reads just what the plain one does, so the same strategy and budgets serve.
            _ => strategy,
        };
        self.join(&matcher, strategy, report)
    }

    /// What finds the groups of a token, once its set has found its span.
    fn token(&mut self) -> Result<Search<'a>, Error> {
        let best = self.matcher(self.choice.token_matchers(), self.fullest, None)?;
        // The haystack is cut short at the span's end, unless an assertion would see that. Then only
        // the position automaton can be kept from reading far beyond.
        let matcher =
            if best.reads_ahead(self.analysis) && self.analysis.root.properties().sees_ahead {
                BuiltMatcher::plain(MatcherKind::Pat, Matcher::Nfa)
            } else {
                best
            };
        let strategy = BuiltStrategy::plain(StrategyKind::AtStart, Strategy::AtStart).span_first();
        self.join(&matcher, strategy, self.fullest)
    }

    /// Says what keeps a search linear, beyond the fallback of an automaton.
    fn describe_guarantees(
        &mut self,
        matcher: &BuiltMatcher<'a>,
        strategy: BuiltStrategy<'a>,
    ) -> Result<(), Error> {
        if matcher.may_give_up() {
            self.reasons.say(FALLBACK, describe_pat(self.analysis, self.fullest)?);
        } else if matcher.kind == MatcherKind::Backtracker {
            self.reasons.say(FALLBACK, "none, since the backtracker has few ways to try");
        } else if strategy.reads_ahead {
            let what =
                "Okui and Suzuki's matcher takes over if searches read far past their matches";
            self.reasons.say("iteration", what);
        }
        Ok(())
    }

    /// The lazy DFA, if there can be one. The first search to ask says which `nfa` it runs on.
    fn lazy(&mut self, nfa: Option<&'a Nfa<'a>>) -> Option<&'a Lazy<'a>> {
        let built = self.lazy.get_or_insert_with(|| {
            self.reasons.record(
                FALLBACK,
                "a lazy DFA",
                lazy::build(self.analysis, nfa, &self.choice),
            )
        });
        built.map(|built| built.tables)
    }

    fn join(
        &mut self,
        built: &BuiltMatcher<'a>,
        BuiltStrategy { strategy, quick_rejects, candidate_rate, registers, reads_ahead, .. }: BuiltStrategy<'a>,
        report: Report,
    ) -> Result<Search<'a>, Error> {
        let (analysis, matcher, reports) = (self.analysis, built.matcher, report.reports());
        let iterates = !matches!(strategy, Strategy::AtStart | Strategy::SpanFirst);
        let reads_ahead = reads_ahead || (iterates && analysis.alphabet.has_undelimited());
        let has_groups = matches!(report, Report::Groups(_));
        let simulates = built.may_give_up()
            || (matches!(matcher, Matcher::Nfa) && !matches!(strategy, Strategy::SpanFirst))
            || matches!(
                strategy,
                Strategy::Nfa | Strategy::Scan(Scan { fallback: Fallback::Nfa, .. })
            );
        let needs_nfa = simulates
            || reads_ahead
            || report == Report::Variant
            || matches!(matcher, Matcher::Nfa);
        let nfa_report = if built.kind == MatcherKind::Backtracker { self.fullest } else { report };
        let nfa = needs_nfa.then(|| analysis.nfa_for_search(nfa_report)).transpose()?;
        let is_wanted = match (built.kind, report) {
            (MatcherKind::Backtracker, _) => {
                self.choice.wants_lazy_dfa() || analysis.options.is_forced()
            }
            (MatcherKind::Pat, Report::Groups(_)) => {
                analysis.permit(Technique::StaticCache).is_ok()
            }
            _ => false,
        };
        let lazy = if simulates || is_wanted { self.lazy(nfa) } else { None };
        // Tests of the haystack's length would only make a small program larger.
        let tests_lengths =
            analysis.options.optimize == Optimize::Speed && analysis.options.engine != Engine::Pat;
        let may_leave_line_feed = edges::ends_at_last_line_end(analysis.root, &analysis.alphabet);
        let longest = analysis.lengths.max.filter(|_| tests_lengths).unwrap_or(usize::MAX);
        let parts = Parts {
            encoding: analysis.alphabet.encoding,
            alphabet: analysis.symbols,
            look_arounds: self.look_arounds.tables,
            look_around_groups: if has_groups { self.look_around_groups } else { &[] },
            strategy,
            matcher,
            nfa,
            lazy,
            reports,
            registers: built
                .dfa
                .as_ref()
                .map_or(reports.slots(), |dfa| dfa.registers)
                .max(registers),
            shortest: if tests_lengths { analysis.lengths.min } else { 0 },
            longest: longest.saturating_add(may_leave_line_feed.into()),
            quick_rejects,
            ends_at_end: (analysis.ends_at_end || may_leave_line_feed) && tests_lengths,
            nullable: analysis.lengths.min == 0,
            reads_ahead,
        };
        // A pattern with no groups is likely to be for searching long texts.
        let has_many_candidates = analysis.permit(Technique::OwnLoop).is_ok()
            && (candidate_rate > MANY_CANDIDATES || !matches!(self.fullest, Report::Groups(_)));
        Ok(Search { parts, code: built.code.clone(), transducer: None, has_many_candidates })
    }
}
