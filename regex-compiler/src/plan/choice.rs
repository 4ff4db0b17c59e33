//! Chooses matchers and strategies from estimates. Nothing here builds anything or sees the pattern.

use super::dfas::Need;
use crate::backtrack::Estimate;
use crate::thresholds::tuning::choice::{
    FEW_CANDIDATES, FEW_CHARACTERS, FEW_COUNTS, FEW_MIXED, FEW_STARTS, FEW_STEPS,
    MANY_AMBIGUOUS_REPEATS, MANY_CHARACTERS, MANY_WAYS, MOST_RUNS, MOST_WAYS, RARE_CHANCE,
};
use crate::util::reasons::Declined;

/// What a plan is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The quickest search.
    Speed,
    /// The smallest program.
    Size,
    /// A rule of a list, which is tables alone.
    Rule,
    /// The position automaton and nothing else.
    PatAlone,
}

/// All that a choice rests on.
#[derive(Clone, Copy, Debug)]
pub struct Estimates {
    /// What the plan is for.
    pub goal: Goal,
    /// How the backtracker and a DFA would fare, or why there can be no backtracker.
    pub backtracker: Result<Estimate, Declined>,
    /// Whether the options allow a DFA.
    pub dfa: Result<(), Declined>,
    /// How likely an offset is to look like the rarest required literal.
    pub least_chance: f64,
    /// It has capture groups.
    pub has_groups: bool,
    /// It is a pattern that would run as a rule does if it had a backtracker, which is the quickest
    /// form to build.
    pub may_share_program: bool,
    /// It is a rule that its list has no literals for, and so is run on every haystack.
    pub runs_always: bool,
    /// The answers of its nested look-arounds are worth keeping from one start to the next, which only
    /// the lazy DFA does.
    pub remembers_answers: bool,
    /// Every match starts at offset 0.
    pub starts_at_start: bool,
    /// Every match ends at the end of the haystack.
    pub ends_at_end: bool,
    /// The most bytes in a match, if there is a bound.
    pub longest: Option<usize>,
}

/// A way to make an anchored search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatcherKind {
    /// None: the groups lie at fixed distances from the ends of the match.
    FixedOffsets,
    /// The backtracker.
    Backtracker,
    /// A DFA as direct code.
    DfaCode,
    /// A DFA as a table.
    DfaTable,
    /// A DFA as direct code that is smaller than the interpreter of packed tables.
    SmallDfaCode,
    /// A DFA as a packed table that is smaller than the position automaton.
    SmallDfaTable,
    /// The bit-parallel automaton.
    BitParallel,
    /// Okui and Suzuki's matcher.
    Pat,
}

/// A way to find where the leftmost match starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StrategyKind {
    /// One anchored search at offset 0.
    AtStart,
    /// A reversed DFA from the end of the haystack.
    AtEnd,
    /// Bit masks, for a run of one class.
    Runs,
    /// The candidate loop, with the best prefilter.
    Scan,
    /// The same with no prefilter.
    EveryOffset,
    /// One unanchored search of a packed DFA.
    UnanchoredDfa,
    /// One unanchored search of the position automaton.
    UnanchoredPat,
}

/// The engine to try first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum First {
    Backtracker,
    Dfa,
}

/// A rule for choosing between the backtracker and a DFA.
pub struct Rule {
    applies: fn(&Estimate, &Estimates) -> bool,
    first: First,
    /// Why, as the plan says it.
    pub reason: &'static str,
    /// A pattern that this rule decides, which a test checks.
    pub example: &'static str,
}

/// The first rule that applies decides. Those for a DFA that would blow up come first, since finding
/// that out costs build time.
pub const RULES: [Rule; 11] = [
    Rule {
        applies: |it, _| it.overlapping_count > FEW_COUNTS,
        first: First::Backtracker,
        reason: "a DFA would keep many counts of a repeat at once",
        example: "[ab]*a[ab]{20}",
    },
    Rule {
        applies: |it, _| it.characters > MANY_CHARACTERS && !it.has_multi_byte_class,
        first: First::Backtracker,
        reason: "a DFA would be large",
        example: "x[0-9a-f]{400}",
    },
    Rule {
        applies: |it, all| {
            let is_easy = !it.backtracks_bytewise_far && !it.has_multi_byte_class;
            it.mixed_characters > FEW_MIXED && all.starts_at_start && is_easy
        },
        first: First::Backtracker,
        reason: "it reads ASCII more quickly than a DFA that may have to decode",
        example: r"^\d{4}-\d\d-\d\d",
    },
    Rule {
        applies: |it, _| it.backtracks_bytewise,
        first: First::Dfa,
        reason: "the backtracker would go back byte by byte",
        example: ".*.*=",
    },
    Rule {
        applies: |it, _| it.ambiguous_repeats >= MANY_AMBIGUOUS_REPEATS,
        first: First::Backtracker,
        reason: "a DFA would keep the states of several repeats at once",
        example: "a.*b.*c.*d",
    },
    Rule {
        applies: |it, _| it.has_multi_byte_class,
        first: First::Dfa,
        reason: "it decodes multi-byte characters more quickly",
        example: r"\p{Greek}+.*!",
    },
    Rule {
        applies: |it, _| it.has_broad_repeat,
        first: First::Backtracker,
        reason: "it finds the end of a long repeat by vector compares",
        example: "<.*>",
    },
    Rule {
        applies: |it, _| it.characters > FEW_CHARACTERS,
        first: First::Backtracker,
        reason: "a DFA's code would be many times as long",
        example: "[0-9a-f]{200}=",
    },
    Rule {
        applies: |it, _| it.has_choices_in_loops,
        first: First::Dfa,
        reason: "it makes the choices in a loop without going back",
        example: "(?:ab|[a-c]+d)*zqxjk",
    },
    Rule {
        applies: |_, all| all.least_chance < RARE_CHANCE && !all.starts_at_start,
        first: First::Backtracker,
        reason: "candidates are rare, and it is quicker to build than a DFA",
        example: "Sherlock [A-Z][a-z]+",
    },
    Rule {
        applies: |_, _| true,
        first: First::Dfa,
        reason: "it is likely to be small, and quicker than the backtracker",
        example: "[a-z]+=[0-9]+",
    },
];

/// What to build for a pattern. Each list has the best first, and ends with one that cannot decline.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    estimates: Estimates,
    first: First,
    /// Why that engine comes first.
    reason: &'static str,
}

impl Choice {
    /// The choice for a pattern with these `estimates`.
    pub fn new(estimates: &Estimates) -> Self {
        let (first, reason) = match (estimates.backtracker, estimates.dfa) {
            (Err(Declined(why)), _) => (First::Dfa, why),
            (_, Err(Declined(why))) => (First::Backtracker, why),
            (Ok(estimate), Ok(())) => {
                let rule = RULES.iter().find(|rule| (rule.applies)(&estimate, estimates));
                let spares_build = estimates.may_share_program
                    && estimates.has_groups
                    && !estimate.backtracks_bytewise;
                match rule.map_or((First::Dfa, ""), |rule| (rule.first, rule.reason)) {
                    (First::Dfa, _) if spares_build => (
                        First::Backtracker,
                        "the build is not optimised, and a tagged DFA is slower to build",
                    ),
                    decision => decision,
                }
            }
        };
        Self { estimates: *estimates, first, reason }
    }

    /// What the plan says of it.
    pub fn describe(&self) -> String {
        match (self.estimates.goal, self.first, self.estimates.backtracker) {
            (Goal::PatAlone, ..) => "the position automaton alone, since `engine = pat`".into(),
            (Goal::Size, ..) => "the smallest automaton, since `optimize = size`".into(),
            _ if self.estimates.remembers_answers => {
                "the lazy DFA, since it remembers the answers of nested look-arounds".into()
            }
            (_, _, Err(_)) => format!("not the backtracker, since {}", self.reason),
            (_, First::Dfa, _) => format!("a DFA, since {}", self.reason),
            (_, First::Backtracker, _) => format!("the backtracker, since {}", self.reason),
        }
    }

    /// The matchers for a search that stands alone.
    pub fn matchers(&self) -> &'static [MatcherKind] {
        use MatcherKind::*;
        match (self.estimates.goal, self.first) {
            (Goal::PatAlone, _) => &[Pat],
            (Goal::Size, _) if self.estimates.starts_at_start => {
                &[SmallDfaCode, SmallDfaTable, Pat]
            }
            (Goal::Size, _) => &[SmallDfaTable, Pat],
            _ if self.estimates.remembers_answers => &[Pat],
            (Goal::Rule, _) => &[Backtracker, Pat],
            (Goal::Speed, First::Backtracker) => {
                &[Backtracker, DfaCode, DfaTable, BitParallel, Pat]
            }
            (Goal::Speed, First::Dfa) => &[DfaCode, DfaTable, Backtracker, BitParallel, Pat],
        }
    }

    /// The matchers for groups, if that search builds on the one for spans, which has `matcher` and
    /// `strategy`. A tagged DFA is quicker than the backtracker as code, and slower as a table.
    pub fn group_matchers(
        &self,
        matcher: MatcherKind,
        strategy: StrategyKind,
    ) -> Option<&'static [MatcherKind]> {
        use MatcherKind::*;
        (self.estimates.goal == Goal::Speed).then_some(match (matcher, strategy) {
            (Backtracker, StrategyKind::Runs) => &[FixedOffsets, Backtracker],
            (Backtracker, _) => &[Backtracker],
            _ if self.estimates.may_share_program => {
                &[FixedOffsets, Backtracker, DfaCode, DfaTable, Pat]
            }
            _ => &[FixedOffsets, DfaCode, Backtracker, DfaTable, Pat],
        })
    }

    /// The matchers for the groups of a token.
    pub fn token_matchers(&self) -> &'static [MatcherKind] {
        use MatcherKind::*;
        match self.estimates.goal {
            Goal::Speed => &[FixedOffsets, DfaCode, DfaTable, Pat],
            _ => self.matchers(),
        }
    }

    /// The strategies for a search that has `matcher`.
    pub fn strategies(&self, matcher: MatcherKind) -> &'static [StrategyKind] {
        use StrategyKind::*;
        let Estimates { goal, starts_at_start, ends_at_end, longest, .. } = self.estimates;
        match goal {
            _ if matcher == MatcherKind::Pat && goal != Goal::Speed => &[UnanchoredPat],
            _ if starts_at_start => &[AtStart],
            Goal::Size | Goal::PatAlone => &[UnanchoredDfa, UnanchoredPat],
            // Its length leaves such a rule few starts, and its list has looked for its literals.
            Goal::Rule if ends_at_end && longest.is_some() => &[EveryOffset],
            Goal::Rule => &[Scan],
            Goal::Speed if ends_at_end && longest.is_none_or(|most| most > FEW_STARTS) => {
                &[AtEnd, Scan, UnanchoredPat]
            }
            Goal::Speed => &[Runs, Scan, UnanchoredPat],
        }
    }

    /// Whether a backtracker that is linear anyway can still be so slow that it needs a lazy DFA.
    pub(super) fn wants_lazy_dfa(&self) -> bool {
        self.estimates.runs_always
            || self.prefers_lazy_dfa()
            || self.estimates.backtracker.is_ok_and(|it| it.most_steps > FEW_STEPS)
    }

    /// Whether a lazy DFA with a static cache would be quicker than the backtracker's code. In a
    /// large alternation, that code mispredicts a branch at most starts, and is slow to build.
    pub(super) fn prefers_lazy_dfa(&self) -> bool {
        let Estimates { has_groups, starts_at_start, least_chance, backtracker, .. } =
            self.estimates;
        let most = if has_groups || least_chance < FEW_CANDIDATES { MOST_WAYS } else { MANY_WAYS };
        !starts_at_start
            && backtracker.is_ok_and(|it| it.ways > most || (it.runs > MOST_RUNS && !has_groups))
    }

    /// Whether most searches will go on to seek groups, as those of a rule that its list has picked do.
    pub(super) fn expects_groups(&self) -> bool {
        let Estimates { goal, has_groups, runs_always, .. } = self.estimates;
        goal == Goal::Rule && has_groups && !runs_always && !self.prefers_lazy_dfa()
    }

    /// How much a plain DFA matters.
    pub(super) fn need_for_dfa(&self) -> Need {
        if self.backtracks_bytewise() { Need::Vital } else { Need::Central }
    }

    /// Whether the backtracker would go back byte by byte, so that any DFA is likely to be quicker.
    pub(super) fn backtracks_bytewise(&self) -> bool {
        self.estimates.backtracker.is_ok_and(|it| it.backtracks_bytewise)
    }

    /// Whether a backtracker that is anchored at the start is worth sparing by a quick reject: it may
    /// read a line many times over.
    pub(super) fn wants_anchored_quick_reject(&self) -> bool {
        self.estimates.goal == Goal::Speed
            && self.estimates.backtracker.is_ok_and(|it| it.ambiguous_repeats > 1)
    }
}
