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
    /// Descent, with whatever filter there is.
    Descent,
    /// The same, with code for little more than what every match needs.
    Gaps,
    /// The same, with no code.
    Interpreter,
    /// The same again, giving up after the least work that it can.
    ImpatientDescent,
}

impl Forced {
    /// Every one.
    pub const ALL: [Self; 9] = [
        Self::Dfa,
        Self::Table,
        Self::Bits,
        Self::Prefixes,
        Self::Factor,
        Self::Descent,
        Self::Gaps,
        Self::Interpreter,
        Self::ImpatientDescent,
    ];

    pub(super) fn rules_out(self, technique: Technique) -> bool {
        let descends =
            matches!(self, Self::Descent | Self::Gaps | Self::Interpreter | Self::ImpatientDescent);
        match technique {
            Technique::Descent => !descends,
            Technique::Patience => self == Self::ImpatientDescent,
            Technique::PrefixFilter | Technique::FactorFilter if descends => false,
            Technique::Dfa => descends || self == Self::Bits,
            Technique::BodyDfa => matches!(self, Self::Bits | Self::ImpatientDescent),
            Technique::Code => {
                matches!(self, Self::Table | Self::Interpreter | Self::ImpatientDescent)
            }
            Technique::WholeCode => self == Self::Gaps,
            Technique::Shortcut => true,
            Technique::PrefixFilter => self != Self::Prefixes,
            Technique::FactorFilter => self != Self::Factor,
        }
    }
}
