//! Decides whether an iteration may read in blocks, and builds its transducer.

use regex_runtime::engine::transducer::Transducer;

use super::Builder;
use super::choice::StrategyKind;
use super::dfas::Need;
use super::matcher::BuiltMatcher;
use crate::analysis::Analysis;
use crate::dfa::Mode;
use crate::dfa::transducer::{self, Overlap};
use crate::hir::Node;
use crate::options::Technique;
use crate::pat::Report;
use crate::thresholds::tuning::blocks::{
    DENSE, LEAST_ENTRIES, MOST_ENTRIES, OVERLAP_GROWTH, SCRIPT_SHARE, SMALL_SCRIPT,
};
use crate::util::reasons::{Described, require};

impl<'a> Builder<'a, '_> {
    /// The transducer of the search that has this matcher, strategy and `report`, if it is to have one.
    pub(super) fn transducer(
        &mut self,
        matcher: &BuiltMatcher<'a>,
        strategy: StrategyKind,
        report: Report,
    ) -> Option<&'a Transducer<'a>> {
        let analysis = self.analysis;
        // With one length, a match costs no branch on where it ends.
        let may_be_dense = analysis.lengths.max != Some(analysis.lengths.min)
            && (report == Report::Variant || chance(analysis, analysis.root) >= DENSE);
        let suits = matches!(strategy, StrategyKind::Scan | StrategyKind::EveryOffset)
            && !matches!(report, Report::Groups(_))
            && (may_be_dense || analysis.options.is_forced());
        let built = suits.then(|| self.build_transducer(matcher, report))?;
        self.reasons.record("iteration", "in blocks", built)
    }

    fn build_transducer(
        &mut self,
        matcher: &BuiltMatcher<'a>,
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
        let first = usize::from(report == Report::Variant);
        transducer::build(arena, dfa, alphabet, &options.skipped_variants, &overlaps[first..])
    }
}

/// A guess at the share of offsets at which `node` matches.
fn chance(analysis: &Analysis<'_, '_>, node: &Node) -> f64 {
    let children = || node.children().iter().map(|child| chance(analysis, child));
    match node {
        Node::Class(class) => {
            let alphabet = &analysis.alphabet;
            let bytes = alphabet.single_bytes(&alphabet.class(alphabet.id(class)).symbols);
            let members = class.ranges().iter().map(|(first, last)| last - first + 1);
            let is_script = bytes.is_empty() && members.sum::<u32>() >= SMALL_SCRIPT;
            if is_script { SCRIPT_SHARE } else { analysis.text.of(bytes) }
        }
        Node::Repeat(repeat) => chance(analysis, &repeat.body).powf(repeat.min.into()),
        Node::Alternate(_) => children().sum::<f64>().min(1.0),
        Node::Empty | Node::Look(_) | Node::Group(..) | Node::Concat(_) => children().product(),
    }
}
