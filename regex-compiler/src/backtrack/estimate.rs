//! Estimates how a pattern's backtracker and its DFA would fare, from the graph alone.
//!
//! A run that has many ends to try is an *ambiguous repeat*: what follows it can start inside it, as in
//! `.*=`. The backtracker searches it for what follows, and a DFA tracks both at once.

use super::ahead::Ahead;
use super::facts::{Ends, Facts};
use super::graph::{Graph, Run, Step};
use crate::analysis::Analysis;
use crate::thresholds::tuning::backtrack::{BROAD_CLASS, FEW_ENDS, SHORT_WORD};
use crate::util::byte_set::ByteSet;

/// What the choice between the backtracker and a DFA rests on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    /// How many ambiguous repeats there are.
    pub ambiguous_repeats: usize,
    /// One of them is over a broad class, such as `.`.
    pub has_broad_repeat: bool,
    /// One of several can end nearly everywhere, as the first of `.*.*=` can, so vectors gain nothing.
    pub backtracks_bytewise: bool,
    /// That one is over a broad class.
    pub backtracks_bytewise_far: bool,
    /// The greatest count of an ambiguous repeat, or of a later run that shares characters with one.
    pub overlapping_count: u32,
    /// There are both loops and choices, on which the backtracker's code often gives up.
    pub has_choices_in_loops: bool,
    /// Some class has several characters, all multi-byte, on which the code gives up too.
    pub has_multi_byte_class: bool,
    /// The most steps for each byte of a haystack, if the backtracker is linear.
    pub most_steps: u64,
    /// How many ways all its forks have. So do lists of words, where a match can be too short for
    /// a good prefilter.
    pub ways: usize,
    /// How many repeated classes it has.
    pub runs: usize,
    /// How many characters the pattern reads, with counts unrolled.
    pub characters: usize,
    /// How many of those may be single-byte or else some multi-byte characters, as `\d` may.
    pub mixed_characters: usize,
}

impl Estimate {
    pub(super) fn new(
        analysis: &Analysis<'_, '_>,
        graph: &Graph,
        facts: &Facts,
        ahead: &mut Ahead<'_>,
    ) -> Self {
        let (mut estimate, mut has_words) =
            (Self { most_steps: facts.most_steps, ..Self::default() }, false);
        let mut repeated = ByteSet::EMPTY;
        for &id in &facts.order {
            let (node, fact) = (&graph.nodes[id], facts.of[id]);
            estimate.has_choices_in_loops |= fact.chooses && facts.has_loop;
            estimate.ways += match &node.step {
                Step::Fork(ways) => ways.len(),
                &Step::Words(trie, _) if analysis.lengths.min <= SHORT_WORD => {
                    graph.tries[trie].iter().filter(|prefix| prefix.edges.is_empty()).count()
                }
                _ => 0,
            };
            let Some(set) = graph.first_set(id).map(|set| graph.sets.get(set)) else { continue };
            has_words |= matches!(node.step, Step::Words(..));
            estimate.has_multi_byte_class |=
                !has_words && set.single_byte.is_empty() && set.only_multi_byte.is_none();
            let characters = match node.step {
                Step::Words(trie, _) => graph.tries[trie].len(),
                Step::Run(Run { min, max, .. }) => max.unwrap_or(min.max(1)) as usize,
                _ => 1,
            };
            estimate.characters += characters;
            let is_decoded =
                !set.leads.is_empty() && !analysis.alphabet.has_all_multi_byte(&set.symbols);
            estimate.mixed_characters +=
                if is_decoded && !set.single_byte.is_empty() { characters } else { 0 };
            let Step::Run(Run { min, max, .. }) = node.step else { continue };
            estimate.runs += 1;
            if fact.ends == Ends::All && !fact.is_sure && max.is_none_or(|max| max - min > FEW_ENDS)
            {
                let (share, stops) = (
                    analysis.text.of(set.single_byte),
                    ahead.bytes(node.next, 0) & set.single_byte,
                );
                estimate.ambiguous_repeats += 1;
                estimate.has_broad_repeat |= share > BROAD_CLASS;
                let is_bytewise = max.is_none()
                    && analysis.text.of(stops) > BROAD_CLASS * share
                    && analysis.text.of(ahead.bytes(node.next, 1) & set.single_byte)
                        > BROAD_CLASS * share;
                estimate.backtracks_bytewise |= is_bytewise;
                estimate.backtracks_bytewise_far |= is_bytewise && share > BROAD_CLASS;
                repeated = repeated | set.sketch;
            }
            if !(repeated & set.sketch).is_empty() {
                estimate.overlapping_count = estimate.overlapping_count.max(max.unwrap_or(min));
            }
        }
        // Alone, such a repeat ends at once.
        estimate.backtracks_bytewise &= estimate.ambiguous_repeats > 1;
        estimate.backtracks_bytewise_far &= estimate.backtracks_bytewise;
        estimate
    }
}
