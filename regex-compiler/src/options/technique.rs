//! What the options leave the planner free to use.

use super::{Build, Engine, Optimize, Options, Restriction};

/// Something that the planner may use, unless the options rule it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    /// The backtracker.
    Backtracker,
    /// A budget that lets the backtracker finish on all but hostile text.
    FullBudget,
    /// Any DFA of the pattern.
    Dfa,
    /// A lazy DFA, before the position automaton.
    LazyDfa,
    /// A static in which that keeps its states.
    StaticCache,
    /// A DFA of the body of a look-around.
    BodyDfa,
    /// A cache of the answers of nested look-arounds.
    Answers,
    /// A matcher as code, and not only as a table.
    Code,
    /// The same for the backtracker.
    BacktrackerCode,
    /// Code for all of the backtracker, and not only for the parts that every match needs.
    WholeCode,
    /// A copy of the candidate loop and of the prefilter's kernel for this pattern alone.
    OwnLoop,
    /// A program type for this pattern alone, for which rustc compiles the search loop again.
    OwnProgram,
    /// The parts of a rule as bytes, and not as constants.
    Serializing,
    /// Iteration in blocks.
    Blocks,
    /// A strategy that serves one shape of pattern, and passes over offsets.
    Shortcut,
    /// A prefilter on the starts of matches.
    PrefixPrefilter,
    /// A prefilter on a required literal inside the pattern.
    InnerPrefilter,
}

impl Options {
    /// Why `technique` may not be used, if it may not.
    pub fn rules_out(&self, technique: Technique) -> Option<&'static str> {
        use Technique::*;
        #[cfg(feature = "testing")]
        if self.forced.is_some_and(|forced| forced.rules_out(technique)) {
            return Some("another strategy is forced");
        }
        let Self { engine, restriction, .. } = *self;
        Some(match technique {
            _ if engine == Engine::Pat => "`engine = pat` allows nothing else",
            Dfa | Code | Shortcut if restriction == Restriction::TablesOnly => {
                "the rules of a list share one interpreter"
            }
            Dfa | Code | BacktrackerCode | LazyDfa
                if restriction == Restriction::LookAroundBody =>
            {
                "the groups in look-arounds share one interpreter"
            }
            Dfa | BodyDfa | LazyDfa | Blocks if engine == Engine::Nfa => {
                "`engine = nfa` allows no DFA"
            }
            Backtracker | BodyDfa | LazyDfa | OwnLoop | Blocks
                if self.optimize == Optimize::Size =>
            {
                "that takes more room"
            }
            Backtracker | BodyDfa | Answers | LazyDfa if restriction == Restriction::LessMemory => {
                "that takes more room"
            }
            OwnLoop | Answers | LazyDfa if restriction == Restriction::SmallFrames => {
                "that takes more room"
            }
            Backtracker if engine == Engine::Dfa => "`engine = dfa` allows no other engine",
            // The code has tables. Under a limit on those, all builds must agree on what passes.
            BacktrackerCode if self.build == Build::Unoptimized && self.size_limit.is_none() => {
                "the build is not optimised"
            }
            Blocks
                if self.size_limit.or(self.stack_limit).is_some()
                    || restriction != Restriction::None =>
            {
                "that takes more room"
            }
            OwnProgram
                if self.build == Build::Unoptimized
                    && self.has_std
                    && self.size_limit.or(self.stack_limit).is_none() =>
            {
                "the build is not optimised"
            }
            Serializing if self.size_limit.or(self.stack_limit).is_some() => {
                "all builds must agree on what passes a limit"
            }
            StaticCache | Serializing if !self.has_std => "there is no `std`",
            StaticCache | Blocks if self.build == Build::Unoptimized => {
                "the build is not optimised"
            }
            Shortcut | PrefixPrefilter | InnerPrefilter if !self.prefilter => {
                "`prefilter = false` allows no skipping"
            }
            _ => return None,
        })
    }

    /// Whether the planner must use what is not ruled out, even where it would not pay.
    pub fn is_forced(&self) -> bool {
        #[cfg(feature = "testing")]
        return self.forced.is_some();
        #[cfg(not(feature = "testing"))]
        false
    }

    /// Whether planning is to fail if no prefilter applies.
    pub fn forces_prefilter(&self) -> bool {
        #[cfg(feature = "testing")]
        return matches!(self.forced, Some(super::Forced::Prefixes | super::Forced::InnerLiteral));
        #[cfg(not(feature = "testing"))]
        false
    }
}
