//! Builds what the candidate loop needs: a prefilter, and a fallback for when verifying costs too much.

use regex_runtime::prefilter::Prefilter;
use regex_runtime::prefilter::class_run::ClassRun;
use regex_runtime::search::program::{Fallback, Matcher, ReverseScan, Scan, Strategy};

use super::choice::{MatcherKind, StrategyKind};
use super::dfas::{self, Need};
use super::matcher::{self, BuiltMatcher};
use super::strategy::BuiltStrategy;
use super::{Builder, lazy};
use crate::analysis::Analysis;
use crate::dfa::Mode;
use crate::pat::Report;
use crate::prefilter::design::{Design, Place, Prefilters};
use crate::thresholds::tuning::scan::{
    DFA_COST, SHORT_FAILURE, TRIVIAL_FAILURE, USELESS, USELESS_TO_BACKTRACKER,
};
use crate::util::error::Error;
use crate::util::reasons::{Described, require};
use crate::util::tables::symbol_bits;

pub(super) const FALLBACK: &str = "fallback";

/// A fallback, and whether it can read without bound past the end of a match.
type BuiltFallback<'a> = (Fallback<'a>, bool);

impl<'a> Builder<'a, '_> {
    /// The scan of `kind` for `matcher`, unless one unanchored search would do better.
    pub(super) fn scan(
        &mut self,
        kind: StrategyKind,
        matcher: &BuiltMatcher<'a>,
        report: Report,
    ) -> Result<Option<BuiltStrategy<'a>>, Error> {
        let analysis = self.analysis;
        let (fallback, fallback_reads_ahead) = self.fallback(matcher, report)?;
        let built = |scan, candidate_rate, quick_rejects| BuiltStrategy {
            candidate_rate,
            quick_rejects,
            reads_ahead: fallback_reads_ahead || matcher.reads_ahead(analysis),
            ..BuiltStrategy::plain(kind, Strategy::Scan(analysis.arena.alloc(scan)))
        };
        // The backtracker's code passes over offsets by its own next-byte check.
        let skips_by_code = matcher.kind == MatcherKind::Backtracker && matcher.code.is_some();
        let may_be_lazy =
            matches!(fallback, Fallback::Nfa) || matcher.kind == MatcherKind::Backtracker;
        let has_lazy_dfa = may_be_lazy && lazy::can_be_preferred(analysis);
        let unfiltered = Scan {
            prefilter: None,
            reverse_scan: ReverseScan::None,
            inner_branches: None,
            other_literals: &[],
            initial_loop: initial_loop(analysis),
            fallback,
            prefers_fallback: has_lazy_dfa && (!skips_by_code || self.choice.backtracks_bytewise()),
        };
        let is_lazy = matcher.kind == MatcherKind::Backtracker
            && matcher.code.is_none()
            && !self.choice.expects_groups()
            && lazy::can_be_preferred(analysis);
        let pays = |one: &Design<'_>| match one.estimate.prefilter {
            // A test for one byte of a class spares a DFA less than it costs to leave and come back.
            Prefilter::ClassRun(ClassRun { length: 1, .. }) if is_lazy => false,
            // Its candidates are cheap, but its scan must be well ahead of the DFA's, and be only one.
            _ if is_lazy
                && (one.estimate.scan_cost > DFA_COST / 2.0 || one.inner_branches.is_some()) =>
            {
                false
            }
            _ => pays(one, matcher.kind, fallback),
        };
        let prefilters = self.prefilters.get_or_insert_with(|| Prefilters::new(analysis));
        let best = match kind {
            StrategyKind::EveryOffset => None,
            _ => prefilters.choose(&mut self.reasons, pays)?,
        };
        let Some(best) = best else {
            // The position automaton does best to make all its anchored searches at once.
            let is_worthwhile = matcher.kind != MatcherKind::Pat || report != Report::Variant;
            return Ok(is_worthwhile.then(|| built(unfiltered, 1.0, [None; 2])));
        };
        let (&Design { literal, place, inner_branches, .. }, quick_reject) =
            (best, best.quick_reject(is_lazy));
        let (prefilter, rate) = (Some(best.estimate.prefilter), best.estimate.candidate_rate);
        let prefers_fallback = has_lazy_dfa && best.cost > 2.0 * DFA_COST;
        let reverse_scan = match place {
            Place::Start => ReverseScan::None,
            Place::Behind(distance) => ReverseScan::Behind(distance),
            Place::Inside => prefilters.reverse_scan(literal),
        };
        let (other_literals, other_reject) = prefilters.others(&mut self.reasons, literal);
        let scan = Scan {
            prefilter,
            reverse_scan,
            inner_branches,
            other_literals,
            prefers_fallback,
            ..unfiltered
        };
        Ok(Some(built(scan, rate, [quick_reject, other_reject])))
    }

    fn fallback(
        &mut self,
        matcher: &BuiltMatcher<'a>,
        report: Report,
    ) -> Result<BuiltFallback<'a>, Error> {
        let analysis = self.analysis;
        let is_unbounded = analysis.lengths.max.is_none();
        if matcher.may_give_up() {
            return Ok((Fallback::Nfa, is_unbounded));
        } else if matcher.kind == MatcherKind::Backtracker {
            return Ok((Fallback::Never, false));
        }
        let dfa = matcher.dfa.as_ref();
        let failure = dfa.map_or(analysis.lengths.max, |dfa| dfa.longest_failed_search());
        let failure = failure.filter(|_| dfa.is_some() || !self.look_arounds.stack.remembers);
        let failure = failure.filter(|_| !analysis.alphabet.has_undelimited());
        let may_go_without = dfa.is_some() && !analysis.options.is_forced();
        let short = failure
            .filter(|&most| most <= TRIVIAL_FAILURE || (most <= SHORT_FAILURE && may_go_without));
        if short.is_none_or(|most| most > TRIVIAL_FAILURE) {
            let need = if short.is_some() { Need::Marginal } else { Need::Central };
            let dense = require(dfa.is_some(), "there is not even an anchored one")
                .and_then(|()| self.dense_fallback(report, need));
            if let Some(fallback) = self.reasons.record(FALLBACK, "an unanchored DFA", dense) {
                return Ok(fallback);
            }
        }
        if let Some(most) = short {
            let why = format!("none, since an anchored search fails within {most} characters");
            self.reasons.say(FALLBACK, why);
            return Ok((Fallback::Never, false));
        }
        dfas::may_do_without(analysis, "unanchored search")?;
        if lazy::can_be_preferred(analysis) && report == Report::Span {
            self.reasons.say(FALLBACK, matcher::describe_pat(analysis, report)?);
            return Ok((Fallback::Nfa, is_unbounded));
        }
        let bits = match matcher.matcher {
            Matcher::Bits(bits) => Ok((bits, "the same automaton, unanchored".to_owned())),
            _ => matcher::bit_parallel(analysis, report),
        };
        if let Some(bits) = self.reasons.record(FALLBACK, "the bit-parallel automaton", bits) {
            return Ok((Fallback::Bits(bits), is_unbounded));
        }
        self.reasons.say(FALLBACK, matcher::describe_pat(analysis, report)?);
        Ok((Fallback::Nfa, is_unbounded))
    }

    /// A DFA that finds the end of the leftmost match, and one that goes back to its start.
    fn dense_fallback(&mut self, report: Report, need: Need) -> Described<BuiltFallback<'a>> {
        let analysis = self.analysis;
        let ends = self.dfas.build(analysis, report, Mode::Ends, need)?;
        let fallback =
            Fallback::Dense(dfas::dense(analysis, &ends)?, self.dfas.reversed(analysis, need)?);
        let description = format!("an unanchored DFA of {} states", ends.states.len());
        Ok(((fallback, ends.reads_ahead()), description))
    }
}

/// Whether a prefilter of this `design` is better than none.
fn pays(design: &Design<'_>, matcher: MatcherKind, fallback: Fallback<'_>) -> bool {
    match (design.place, fallback) {
        _ if matcher == MatcherKind::Backtracker => design.cost < USELESS_TO_BACKTRACKER,
        (_, Fallback::Dense(..)) => design.cost < USELESS && design.estimate.scan_cost < DFA_COST,
        // With no DFA to fall back on, anchored searches are dear, and vector probes are cheap.
        (Place::Start, Fallback::Bits(_) | Fallback::Nfa) => true,
        _ => design.cost < USELESS,
    }
}

/// The symbols of the loop over one class that the pattern starts with, if it does.
fn initial_loop<'a>(analysis: &Analysis<'a, '_>) -> &'a [u8] {
    let Analysis { root, alphabet, arena, .. } = analysis;
    let class = root.parts().first().and_then(|part| part.looped_class());
    class.map_or(&[], |class| symbol_bits(arena, &alphabet.class(alphabet.id(class)).symbols))
}
