//! Strategies that tests and benchmarks impose on the planner. No macro option sets one.

use super::Technique;

/// A strategy to impose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forced {
    /// The unanchored DFA, with no prefilter.
    Dfa,
    /// The same, with every DFA as a table.
    Table,
    /// The bit-parallel automaton, with no prefilter.
    Bits,
    /// A prefilter on the prefixes of matches.
    Prefixes,
    /// A prefilter on a required literal inside the pattern.
    InnerLiteral,
    /// Backtracking, with whatever prefilter there is.
    Backtracker,
    /// The same, with code for little more than what every match needs.
    PartialCode,
    /// The same, with no code.
    Interpreter,
    /// The same again, giving up after the least work that it can.
    LeastBudget,
    /// The lazy DFA for every span, in a static cache, and for groups once the interpreter is slow.
    LazyDfa,
    /// The same, in a cache that has room for only a few states.
    TinyCache,
    /// The lazy DFA in a cache on the stack, after the least work by the backtracker.
    StackCache,
}

impl Forced {
    /// Every one.
    pub const ALL: [Self; 12] = [
        Self::Dfa,
        Self::Table,
        Self::Bits,
        Self::Prefixes,
        Self::InnerLiteral,
        Self::Backtracker,
        Self::PartialCode,
        Self::Interpreter,
        Self::LeastBudget,
        Self::LazyDfa,
        Self::TinyCache,
        Self::StackCache,
    ];

    pub(super) fn rules_out(self, technique: Technique) -> bool {
        let is_lazy = matches!(self, Self::LazyDfa | Self::TinyCache | Self::StackCache);
        let is_interpreted = is_lazy || matches!(self, Self::Interpreter | Self::LeastBudget);
        let backtracks = is_interpreted || matches!(self, Self::Backtracker | Self::PartialCode);
        match technique {
            Technique::Backtracker => !backtracks,
            Technique::BacktrackerCode
            | Technique::Answers
            | Technique::OwnLoop
            | Technique::OwnProgram
            | Technique::Serializing => false,
            Technique::FullBudget => is_lazy || self == Self::LeastBudget,
            Technique::LazyDfa => {
                matches!(self, Self::Bits | Self::Interpreter | Self::LeastBudget)
            }
            Technique::Blocks => !matches!(self, Self::Table | Self::Prefixes),
            Technique::StaticCache => self == Self::StackCache,
            Technique::PrefixPrefilter | Technique::InnerPrefilter if backtracks => false,
            Technique::Dfa => backtracks || self == Self::Bits,
            Technique::BodyDfa => matches!(self, Self::Bits | Self::LeastBudget),
            Technique::Code => is_interpreted || self == Self::Table,
            Technique::WholeCode => self == Self::PartialCode,
            Technique::Shortcut => true,
            Technique::PrefixPrefilter => self != Self::Prefixes,
            Technique::InnerPrefilter => self != Self::InnerLiteral,
        }
    }
}
