//! Decides whether an iteration may read in blocks, and builds its transducer.

use regex_runtime::engine::transducer::{Costs, Transducer};
use regex_runtime::search::program::{ReverseScan, Scan, Strategy};

use super::Builder;
use super::dfas::Need;
use super::matcher::BuiltMatcher;
use super::strategy::BuiltStrategy;
use crate::alphabet::{Alphabet, ClassInfo};
use crate::analysis::Analysis;
use crate::dfa::transducer::{self, Overlap};
use crate::dfa::{Dfa, Mode};
use crate::hir::{Class, Node};
use crate::options::Technique;
use crate::pat::Report;
use crate::set::unrolled;
use crate::thresholds::tuning::blocks::{
    DENSE_CANDIDATES, DENSE_MATCHES, FAILURE_BYTES, FEW_POSITIONS, FEW_STATES, LEAST_ENTRIES,
    MATCH_BYTES, MOST_ENTRIES, OVERLAP_GROWTH, REVERSE_SCAN_BYTES, SCRIPT_SHARE,
    SIMPLE_MATCH_BYTES, SMALL_SCRIPT,
};
use crate::util::reasons::{Described, require};

impl<'a> Builder<'a, '_> {
    /// The transducer of the search that has this matcher, strategy and `report`, if it is to have one.
    pub(super) fn transducer(
        &mut self,
        matcher: &BuiltMatcher<'a>,
        strategy: BuiltStrategy<'a>,
        report: Report,
    ) -> Option<&'a Transducer<'a>> {
        let (analysis, Strategy::Scan(scan)) = (self.analysis, strategy.strategy) else {
            return None;
        };
        let Analysis { root, lengths, .. } = analysis;
        // With one length, an ordinary search has no branch to mispredict on where a match ends.
        let has_dense_matches = lengths.max != Some(lengths.min)
            && (report == Report::Variant || chance(analysis, root) >= DENSE_MATCHES);
        let has_dense_failures = || {
            strategy.candidate_rate >= DENSE_CANDIDATES.max(2.0 * chance(analysis, root))
                && self.fullest == Report::Span
                && unrolled(root) <= FEW_POSITIONS
        };
        let may_pay = !is_run(root) && (has_dense_matches || has_dense_failures());
        if !may_pay && !analysis.options.is_forced() {
            return None;
        }
        let built = self.build_transducer(matcher, scan, report);
        self.reasons.record("iteration", "in blocks", built)
    }

    fn build_transducer(
        &mut self,
        matcher: &BuiltMatcher<'a>,
        scan: &Scan<'_>,
        report: Report,
    ) -> Described<&'a Transducer<'a>> {
        let analysis @ Analysis { arena, alphabet, options, .. } = self.analysis;
        analysis.permit(Technique::Blocks)?;
        // Direct code jumps straight to each variant's conversion. A queue would mispredict that jump.
        require(!options.tokens_have_data, "direct code is quicker for tokens that hold data")?;
        require(!analysis.ends_at_end, "few matches can end at the end of the haystack")?;
        let dfa = match &matcher.dfa {
            Some(dfa) => dfa,
            None => &self.dfas.build(analysis, report, Mode::Anchored, Need::Marginal)?,
        };
        let most = (OVERLAP_GROWTH * dfa.states.len() * alphabet.count()).max(LEAST_ENTRIES);
        let overlaps =
            [(Overlap::Any, most), (Overlap::AfterAccept, most), (Overlap::None, MOST_ENTRIES)];
        // A lexer's searches seldom fail, and to lex inside each of its strings would square its states.
        let overlaps = &overlaps[usize::from(report == Report::Variant)..];
        let costs = costs(alphabet, dfa, scan);
        transducer::build(arena, dfa, alphabet, &options.skipped_variants, overlaps, costs)
    }
}

fn costs(alphabet: &Alphabet, dfa: &Dfa, scan: &Scan<'_>) -> Costs {
    let is_decoded =
        |info: &ClassInfo| has_script(&info.class) && !alphabet.has_all_multi_byte(&info.symbols);
    Costs {
        of_match: if dfa.states.len() <= FEW_STATES { SIMPLE_MATCH_BYTES } else { MATCH_BYTES },
        of_failure: match scan.reverse_scan {
            ReverseScan::Steps(..) => FAILURE_BYTES + REVERSE_SCAN_BYTES,
            ReverseScan::None | ReverseScan::Behind(_) => FAILURE_BYTES,
        },
        in_characters: alphabet.classes.iter().any(is_decoded),
    }
}

/// Whether `node` is a repeat of one class. Vectors find its end with no branch.
fn is_run(node: &Node) -> bool {
    match node {
        Node::Group(_, body) => is_run(body),
        Node::Repeat(repeat) => matches!(repeat.body, Node::Class(_)),
        _ => false,
    }
}

/// Whether `class` has enough characters beyond ASCII for text to be written in them.
fn has_script(class: &Class) -> bool {
    let beyond =
        class.ranges().iter().map(|&(first, last)| (last + 1).saturating_sub(first.max(0x80)));
    beyond.sum::<u32>() >= SMALL_SCRIPT
}

/// A guess at the share of offsets at which `node` matches.
fn chance(analysis: &Analysis<'_, '_>, node: &Node) -> f64 {
    let children = || node.children().iter().map(|child| chance(analysis, child));
    match node {
        Node::Class(class) => {
            let alphabet = &analysis.alphabet;
            let bytes = alphabet.single_bytes(&alphabet.class(alphabet.id(class)).symbols);
            if bytes.is_empty() && has_script(class) {
                SCRIPT_SHARE
            } else {
                analysis.text.of(bytes)
            }
        }
        Node::Repeat(repeat) => chance(analysis, &repeat.body).powf(repeat.min.into()),
        Node::Alternate(_) => children().sum::<f64>().min(1.0),
        Node::Empty | Node::Look(_) | Node::Group(..) | Node::Concat(_) => children().product(),
    }
}
