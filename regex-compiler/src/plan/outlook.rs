//! Predicts, from a pattern's backtracker, whether that or a DFA is the better matcher.

use super::analysis::Analysis;
use super::prefilters::Prefilters;
use crate::backtrack::ahead::Ahead;
use crate::backtrack::facts::{Ends, Facts};
use crate::backtrack::graph::{Graph, Run, Step};
use crate::util::byte_set::ByteSet;

/// A run that has more ends than this to try is a *search*, for what follows it.
const FEW_ENDS: u32 = 3;
/// A DFA that must keep more counts than this at once is large.
const FEW_COUNTS: u32 = 12;
/// A DFA of more characters is slow to build, and so is one of fewer where anchored searches are rare.
const MANY_CHARACTERS: usize = 300;
const FEW_CHARACTERS: usize = 48;
/// A DFA's code decodes at each character that may be single-byte or multi-byte, and can check no sequence across
/// it. Past so many, the backtracker's code is the quicker, and a fraction of the size.
const FEW_MIXED: usize = 5;
/// Anchored searches are rare if a required literal has no greater chance than this.
const RARE: f64 = 1e-5;
/// They are many if the best prefilter costs more than this.
const WEAK_FILTER: f64 = 4.0;
/// A class that has more of the haystack than this makes long runs.
const BROAD: f64 = 0.5;

/// What the prediction rests on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    /// The backtracker has choices to come back to.
    goes_back: bool,
    /// Some search stops nearly everywhere, as the first of `.*.*=` does, so that vectors gain nothing.
    pub crawls: bool,
    /// That search is over a broad class.
    crawls_far: bool,
    pub searches: usize,
    has_words: bool,
    /// Some search is over a broad class.
    searches_far: bool,
    /// The greatest count of a search, or of a run that follows one and shares characters with it.
    overlapping_count: u32,
    /// A loop or a part has choices, which the backtracker's code often leaves to the interpreter.
    has_hard_choices: bool,
    /// Some class has only multi-byte characters, and several, which the code leaves to it too.
    decodes: bool,
    /// How many characters the pattern reads, with counts unrolled.
    characters: usize,
    /// How many of those may be single-byte or else some multi-byte characters, as `\d` may.
    mixed: usize,
}

impl Outlook {
    pub fn new(
        analysis: &Analysis<'_, '_>,
        graph: &Graph,
        facts: &Facts,
        ahead: &mut Ahead<'_>,
    ) -> Self {
        let mut outlook = Self::default();
        let mut searched = ByteSet::EMPTY;
        for &id in &facts.order {
            let (node, fact) = (&graph.nodes[id], facts.of[id]);
            outlook.goes_back |= fact.chooses;
            outlook.has_hard_choices |= fact.chooses && facts.has_loop;
            let Some(set) = graph.first_set(id).map(|set| graph.sets.get(set)) else { continue };
            outlook.has_words |= matches!(node.step, Step::Words(..));
            outlook.decodes |=
                !outlook.has_words && set.single_byte.is_empty() && set.only_multi_byte.is_none();
            let characters = match node.step {
                Step::Words(trie, _) => graph.tries[trie].len(),
                Step::Run(Run { min, max, .. }) => max.unwrap_or(min.max(1)) as usize,
                _ => 1,
            };
            outlook.characters += characters;
            let is_decoded =
                !set.leads.is_empty() && !analysis.alphabet.has_all_multi_byte(&set.symbols);
            outlook.mixed += if is_decoded && !set.single_byte.is_empty() { characters } else { 0 };
            let Step::Run(Run { min, max, .. }) = node.step else { continue };
            if fact.ends == Ends::All && !fact.is_sure && max.is_none_or(|max| max - min > FEW_ENDS)
            {
                let (share, stops) = (
                    analysis.text.of(set.single_byte),
                    ahead.bytes(node.next, 0) & set.single_byte,
                );
                outlook.searches += 1;
                outlook.searches_far |= share > BROAD;
                let crawls = max.is_none()
                    && analysis.text.of(stops) > BROAD * share
                    && analysis.text.of(ahead.bytes(node.next, 1) & set.single_byte)
                        > BROAD * share;
                outlook.crawls |= crawls;
                outlook.crawls_far |= crawls && share > BROAD;
                searched = searched | set.sketch;
            }
            if !(searched & set.sketch).is_empty() {
                outlook.overlapping_count = outlook.overlapping_count.max(max.unwrap_or(min));
            }
        }
        // Alone, such a search ends at once.
        outlook.crawls &= outlook.searches > 1;
        outlook.crawls_far &= outlook.crawls;
        outlook
    }

    /// Why backtracker is the better, or else why a DFA is to be tried first.
    pub fn verdict(
        self,
        analysis: &Analysis<'_, '_>,
        prefilters: &mut Prefilters<'_, '_>,
        has_code: bool,
    ) -> Result<&'static str, &'static str> {
        let is_rare = prefilters.least_chance() < RARE && !analysis.starts_at_start;
        match self {
            _ if self.overlapping_count > FEW_COUNTS => {
                Ok("a DFA would keep many counts of a repeat at once")
            }
            _ if !has_code
                && !analysis.starts_at_start
                && prefilters.least_cost().is_none_or(|cost| cost > WEAK_FILTER) =>
            {
                Err("attempts are many, and it has no code")
            }
            _ if self.characters > MANY_CHARACTERS && !self.decodes => Ok("a DFA would be large"),
            Self { crawls_far: false, decodes: false, .. }
                if self.mixed > FEW_MIXED && has_code && analysis.starts_at_start =>
            {
                Ok("it reads ASCII more quickly than a DFA that may have to decode")
            }
            Self { crawls: true, .. } => Err("it would give back characters one by one"),
            Self { searches: 3.., .. } => {
                Ok("a DFA would keep the states of several repeats at once")
            }
            Self { decodes: true, .. } => Err("a DFA decodes wide characters more quickly"),
            Self { searches_far: true, .. } => {
                Ok("it finds the end of a long repeat by vector compares")
            }
            _ if self.characters > 2 * FEW_CHARACTERS => {
                Ok("it is as quick as a DFA, and quicker to build")
            }
            Self { has_hard_choices: true, .. } => {
                Err("a DFA makes the choices of a loop without going back")
            }
            _ if is_rare => Ok("attempts are rare, and it is quicker to build than a DFA"),
            _ if self.characters > FEW_CHARACTERS && !self.goes_back => {
                Ok("it never goes back, and is quicker to build than a DFA")
            }
            _ => Err("a DFA is likely to be small, and quicker"),
        }
    }
}
