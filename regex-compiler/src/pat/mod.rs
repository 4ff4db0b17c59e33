//! The position automaton with augmented transitions (PAT) of Okui and Suzuki.
//!
//! A position reads one class. An edge holds what its parenthesis sequence means: the operations
//! on slots, and the heights that decide precedence (see the runtime's `engine::nfa::order`).
//! Positions with the same edges, which have the same partial derivative, lead to one state.

pub mod bit_parallel;
mod contexts;
mod draft;
pub mod encode;
mod greedy;
mod merge;
pub mod ops;
mod posix;
mod prefixes;
mod variant_dfa;

use regex_runtime::engine::nfa::order::Heights;
use regex_runtime::search::program::Reports;

use self::ops::{OpTable, Ops};
pub use self::variant_dfa::{VariantDfa, VariantDfas, VariantState};
use crate::alphabet::guard::Guard;
use crate::alphabet::{Alphabet, ClassId};
use crate::hir::{Look, Node};
use crate::options::Policy;
use crate::thresholds::limits;
use crate::util::error::Error;

/// What an automaton reports of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    /// Its span.
    Span,
    /// Its start, reading backwards from its end.
    Start,
    /// The last iteration of each of this many groups, group 0 included.
    Groups(usize),
    /// Every iteration of each of this many groups.
    History(usize),
    /// Which branch of the root it took.
    Variant,
}

impl Report {
    /// What a search with such an automaton tells.
    pub fn reports(self) -> Reports {
        match self {
            Report::Span | Report::Start => Reports::Span,
            Report::Variant => Reports::Variant,
            Report::Groups(groups) | Report::History(groups) => Reports::Groups(groups),
        }
    }
}

/// The number of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PositionId(pub u32);

/// A class to read, and the state after it.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// What it reads.
    pub class: ClassId,
    /// Where it leads; never the start.
    pub state: u32,
}

/// A way on from a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The position that reads the next symbol, or `None` to accept before it.
    pub target: Option<PositionId>,
    /// Where this is the best way to its target.
    pub guard: Guard,
    /// What it does to slots. The end of the match is left to whoever accepts.
    pub ops: Ops,
    /// The lowest height that it passes (`minsp`).
    pub lowest: u32,
    /// The height at which it parts from the edge before it (`bp0`).
    pub fork: u32,
}

/// The automaton. State 0 is the start.
#[derive(Clone, Debug)]
pub struct Pat {
    /// In the order of the pattern.
    pub positions: Vec<Position>,
    /// The edges of all states; those of one state best first (`⊏`).
    pub edges: Vec<Edge>,
    /// For each state, and one more, the index of its first edge.
    pub first_edge: Vec<u32>,
    /// The operations on the edges.
    pub ops: OpTable,
    /// What it reports.
    pub report: Report,
    /// Whether order matters among paths with the same start.
    pub ordered: bool,
}

impl Pat {
    /// Builds the automaton of the pattern at `root`.
    pub fn new(
        root: &Node,
        alphabet: &Alphabet,
        policy: Policy,
        report: Report,
    ) -> Result<Self, Error> {
        Self::with_variant_dfas(root, &VariantDfas::new(), alphabet, policy, report)
    }

    /// The same, but under [`Report::Variant`] with `variant_dfas` in place of some branches of the
    /// root.
    pub fn with_variant_dfas(
        root: &Node,
        variant_dfas: &VariantDfas,
        alphabet: &Alphabet,
        policy: Policy,
        report: Report,
    ) -> Result<Self, Error> {
        let greedy = policy == Policy::Greedy && report != Report::Start;
        let mut draft = draft::Draft::new(alphabet, report);
        let start = if greedy {
            greedy::build(&mut draft, root)
        } else {
            posix::build(&mut draft, root, variant_dfas)
        };
        let start = start.map_err(|_| {
            Error::new(
                format!("the pattern's automaton needs more than the limit of {} transitions", limits::EDGES),
                "repeat fewer parts that can be empty, as in `a{0,900}` for `(a?){900}`, or split the pattern",
            )
        })?;
        alphabet.check_guards()?;
        let ordered = greedy || !matches!(report, Report::Span | Report::Start);
        Ok(merge::merge(draft, &start, ordered))
    }

    /// How many slots there are.
    pub fn slots(&self) -> usize {
        self.report.reports().slots()
    }

    /// How many states there are.
    pub fn states(&self) -> usize {
        self.first_edge.len() - 1
    }

    /// The edges of `state`.
    pub fn edges_of(&self, state: u32) -> &[Edge] {
        &self.edges
            [self.first_edge[state as usize] as usize..self.first_edge[state as usize + 1] as usize]
    }

    /// The position that `edge` enters, unless it accepts.
    pub fn target(&self, edge: &Edge) -> Option<Position> {
        edge.target.map(|position| self.positions[position.0 as usize])
    }

    /// Whether every match starts at offset 0.
    pub fn starts_anchored(&self, alphabet: &Alphabet) -> bool {
        let at_start = alphabet.guard(&Look::TextStart);
        self.edges_of(0)
            .iter()
            .all(|edge| alphabet.guards.without(edge.guard, at_start) == Guard::NEVER)
    }

    /// Whether some edge depends on the result of a look-around.
    pub fn has_look_around(&self, alphabet: &Alphabet) -> bool {
        !alphabet.look_arounds.is_empty()
            && self.edges.iter().any(|edge| alphabet.guards.decision(edge.guard).is_some())
    }

    /// The most threads that can be live together: the states that one symbol enters, and the start.
    pub fn most_threads(&self, alphabet: &Alphabet) -> usize {
        let mut uses = vec![0; alphabet.classes.len()];
        self.positions.iter().for_each(|position| uses[position.class.0 as usize] += 1);
        let mut entered = vec![0; alphabet.count()];
        for (class, uses) in alphabet.classes.iter().zip(uses) {
            class.symbols.iter().for_each(|&symbol| entered[symbol as usize] += uses);
        }
        (1 + entered.into_iter().max().unwrap_or(0)).min(self.states())
    }
}

impl Heights for Pat {
    fn lowest(&self, edge: u32) -> u32 {
        self.edges[edge as usize].lowest
    }

    fn fork(&self, edge: u32) -> u32 {
        self.edges[edge as usize].fork
    }
}
