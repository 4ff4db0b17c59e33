//! Strategies that tests and benchmarks impose on the planner. No macro option sets one.

use super::Technique;

/// A strategy to impose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forced {
    /// The unanchored DFA, with no filter.
    Dfa,
    /// The same, with every DFA as a table.
    Table,
    /// The bit-parallel automaton, with no filter.
    Bits,
    /// A filter on the prefixes of matches.
    Prefixes,
    /// A filter on a factor inside the pattern.
    Factor,
}

impl Forced {
    /// Every one.
    pub const ALL: [Self; 5] = [Self::Dfa, Self::Table, Self::Bits, Self::Prefixes, Self::Factor];

    pub(super) fn rules_out(self, technique: Technique) -> bool {
        match technique {
            Technique::Dfa => self == Self::Bits,
            Technique::DirectCode => self == Self::Table,
            Technique::Shortcut => true,
            Technique::PrefixFilter => self != Self::Prefixes,
            Technique::FactorFilter => self != Self::Factor,
        }
    }
}
