//! Decides whether an iteration may read in blocks, and builds its transducer.

use regex_runtime::engine::transducer::{BreakEven, Transducer};

use super::Builder;
use super::choice::StrategyKind;
use super::dfas::Need;
use super::matcher::BuiltMatcher;
use crate::alphabet::ClassInfo;
use crate::analysis::Analysis;
use crate::dfa::{Dfa, Mode};
use crate::dfa::transducer::{self, Overlap};
use crate::hir::{Class, Node};
use crate::options::Technique;
use crate::pat::Report;
use crate::thresholds::tuning::blocks::{
    DENSE, FEW_STATES, SIMPLE_SPACING, SPACING, LEAST_ENTRIES, MOST_ENTRIES, OVERLAP_GROWTH, SCRIPT_SHARE, SMALL_SCRIPT,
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
        // With one length, an ordinary search has no branch to mispredict on where a match ends.
        let may_be_dense = analysis.lengths.max != Some(analysis.lengths.min)
            && !is_run(analysis.root)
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
        transducer::build(arena, dfa, alphabet, &options.skipped_variants, &overlaps[first..], break_even(analysis, dfa))
    }
}

fn break_even(analysis: &Analysis<'_, '_>, dfa: &Dfa) -> BreakEven {
    let spacing = if dfa.states.len() <= FEW_STATES { SIMPLE_SPACING } else { SPACING };
    let alphabet = &analysis.alphabet;
    let is_decoded = |info: &ClassInfo| has_script(&info.class) && !alphabet.has_all_multi_byte(&info.symbols);
    if alphabet.classes.iter().any(is_decoded) { BreakEven::Characters(spacing) } else { BreakEven::Bytes(spacing) }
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
    let beyond = class.ranges().iter().map(|&(first, last)| (last + 1).saturating_sub(first.max(0x80)));
    beyond.sum::<u32>() >= SMALL_SCRIPT
}

/// A guess at the share of offsets at which `node` matches.
fn chance(analysis: &Analysis<'_, '_>, node: &Node) -> f64 {
    let children = || node.children().iter().map(|child| chance(analysis, child));
    match node {
        Node::Class(class) => {
            let alphabet = &analysis.alphabet;
            let bytes = alphabet.single_bytes(&alphabet.class(alphabet.id(class)).symbols);
            if bytes.is_empty() && has_script(class) { SCRIPT_SHARE } else { analysis.text.of(bytes) }
        }
        Node::Repeat(repeat) => chance(analysis, &repeat.body).powf(repeat.min.into()),
        Node::Alternate(_) => children().sum::<f64>().min(1.0),
        Node::Empty | Node::Look(_) | Node::Group(..) | Node::Concat(_) => children().product(),
    }
}
