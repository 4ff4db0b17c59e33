//! Builds the first strategy of a list that suits a pattern and its matcher.

use regex_runtime::prefilter::fingerprint::Fingerprint;
use regex_runtime::search::program::Strategy;

use super::choice::{MatcherKind, StrategyKind};
use super::dfas::{self, Need};
use super::matcher::{BuiltMatcher, describe_pat, topic};
use super::{Builder, runs};
use crate::options::Technique;
use crate::pat::Report;
use crate::prefilter::design::Prefilters;
use crate::util::error::Error;
use crate::util::reasons::Described;

pub(super) const TOPIC: &str = "search";

/// A strategy, and what follows from it for the whole search.
#[derive(Clone, Copy)]
pub(super) struct BuiltStrategy<'a> {
    pub kind: StrategyKind,
    pub strategy: Strategy<'a>,
    pub quick_rejects: [Option<&'a Fingerprint<'a>>; 2],
    /// The share of offsets that the candidate loop verifies.
    pub candidate_rate: f64,
    /// The registers of its own tagged DFA.
    pub registers: usize,
    /// A search can read without bound past the end of its match.
    pub reads_ahead: bool,
}

impl<'a> BuiltStrategy<'a> {
    pub fn plain(kind: StrategyKind, strategy: Strategy<'a>) -> Self {
        let quick_rejects = [None; 2];
        Self {
            kind,
            strategy,
            quick_rejects,
            candidate_rate: 0.0,
            registers: 0,
            reads_ahead: false,
        }
    }

    /// The strategy of a search for groups that leaves finding the span to this one.
    pub fn span_first(self) -> Self {
        Self { strategy: Strategy::SpanFirst, registers: 0, reads_ahead: false, ..self }
    }
}

impl<'a> Builder<'a, '_> {
    /// The strategy of the search that has `matcher` and `report`.
    pub(super) fn strategy(
        &mut self,
        matcher: &BuiltMatcher<'a>,
        report: Report,
    ) -> Result<BuiltStrategy<'a>, Error> {
        let analysis = self.analysis;
        for &kind in self.choice.strategies(matcher.kind) {
            let plain =
                |(strategy, description)| (BuiltStrategy::plain(kind, strategy), description);
            let (name, built) = match kind {
                StrategyKind::AtStart => return self.at_start(matcher),
                StrategyKind::AtEnd => ("backwards", self.at_end().map(plain)),
                StrategyKind::Runs => ("by bit masks", runs::build(analysis, report).map(plain)),
                StrategyKind::UnanchoredDfa => ("an unanchored DFA", self.unanchored_dfa(report)),
                StrategyKind::Scan | StrategyKind::EveryOffset => {
                    match self.scan(kind, matcher, report)? {
                        Some(scan) => return Ok(scan),
                        None => continue,
                    }
                }
                StrategyKind::UnanchoredPat => break,
            };
            if let Some(strategy) = self.reasons.record(TOPIC, name, built) {
                return Ok(strategy);
            }
        }
        dfas::may_do_without(analysis, topic(report))?;
        if matcher.kind != MatcherKind::Pat {
            self.reasons.say(TOPIC, describe_pat(analysis, report)?);
        }
        let plain = BuiltStrategy::plain(StrategyKind::UnanchoredPat, Strategy::Nfa);
        Ok(BuiltStrategy { reads_ahead: analysis.may_read_ahead(), ..plain })
    }

    fn at_start(&mut self, matcher: &BuiltMatcher<'a>) -> Result<BuiltStrategy<'a>, Error> {
        self.reasons.say(TOPIC, "one anchored search, since every match starts at offset 0");
        let plain = BuiltStrategy::plain(StrategyKind::AtStart, Strategy::AtStart);
        if matcher.kind != MatcherKind::Backtracker || !self.choice.wants_anchored_quick_reject() {
            return Ok(plain);
        }
        let prefilters = self.prefilters.get_or_insert_with(|| Prefilters::new(self.analysis));
        let quick_reject = prefilters.anchored_quick_reject(&mut self.reasons)?;
        Ok(BuiltStrategy { quick_rejects: [quick_reject, None], ..plain })
    }

    fn at_end(&mut self) -> Described<Strategy<'a>> {
        self.analysis.permit(Technique::Shortcut)?;
        let reversed = self.dfas.reversed(self.analysis, Need::Central)?;
        let description = "backwards, since every match ends at the end of the haystack";
        Ok((Strategy::AtEnd(reversed), description.to_owned()))
    }

    fn unanchored_dfa(&mut self, report: Report) -> Described<BuiltStrategy<'a>> {
        let (((table, _), dfa), description) = self.dfas.unanchored(self.analysis, report, 0)?;
        let plain = BuiltStrategy::plain(StrategyKind::UnanchoredDfa, Strategy::Packed(table));
        let reads_ahead = self.analysis.may_read_ahead() && dfa.reads_ahead();
        Ok((BuiltStrategy { registers: dfa.registers, reads_ahead, ..plain }, description))
    }
}
