//! Compiles a tree to a backtracker, which the runtime's `engine::backtrack` describes.
//!
//! `build` makes a [`graph`](mod@graph) of steps, with the help of `unfold` and `words`, and `order` takes
//! out what POSIX turns out not to need. `ahead` tells
//! what can follow a step, and from that `facts` decides how each run and fork is to be tried;
//! `check` does the same for assertions. That is a [`Design`], and enough for an [`Estimate`]. Only if
//! the planner then chooses the backtracker does `encode` write its tables, and `code` its code.

mod ahead;
mod build;
mod check;
mod code;
mod encode;
mod estimate;
mod facts;
pub mod graph;
mod order;
pub mod sets;
mod unfold;
pub mod words;

use std::rc::Rc;

use regex_runtime::engine::backtrack::Backtracker;

use self::ahead::Ahead;
pub use self::estimate::Estimate;
use self::facts::Facts;
use self::graph::Graph;
use crate::analysis::Analysis;
use crate::code::statement::Code;
use crate::options::Technique;
use crate::pat::Report;
use crate::util::reasons::{Declined, require};

const TOO_LARGE: Declined = Declined("unrolling its counted groups would make it too large");

/// The graph of the backtracker that finds what `report` asks for.
pub fn graph(analysis: &Analysis<'_, '_>, report: Report) -> Result<Graph, Declined> {
    analysis.permit(Technique::Backtracker)?;
    require(report != Report::Variant, "it does not tell the variants of a set apart")?;
    require(!analysis.alphabet.nests_undelimited(), "unbounded look-arounds nest")?;
    let has_groups = report != Report::Span;
    let Analysis { root, alphabet, options, ends_at_end, .. } = analysis;
    let mut graph =
        build::build(root, alphabet, options.policy, has_groups).map_err(|_| TOO_LARGE)?;
    graph.first_wins |= ends_at_end;
    // That takes time, and gains little where the graph is to be interpreted.
    if analysis.permit(Technique::Code).and(analysis.permit(Technique::BacktrackerCode)).is_ok() {
        order::simplify(&mut graph, alphabet);
    }
    Ok(graph)
}

/// A graph, and what is known of it.
pub struct Design<'a, 'g> {
    analysis: &'g Analysis<'a, 'g>,
    graph: &'g Graph,
    ahead: Ahead<'g>,
    facts: Facts,
}

/// A backtracker as the runtime takes it.
#[derive(Clone)]
pub struct Built<'a> {
    /// What the interpreter reads.
    pub tables: &'a Backtracker<'a>,
    /// Its code, or why it has none.
    pub code: Result<Rc<Code>, Declined>,
}

impl<'a, 'g> Design<'a, 'g> {
    /// Works out the facts of `graph`.
    pub fn new(analysis: &'g Analysis<'a, 'g>, graph: &'g Graph) -> Self {
        let Analysis { alphabet, starts_at_start, .. } = analysis;
        let mut ahead = Ahead::new(graph, alphabet);
        let facts = Facts::new(graph, &mut ahead, alphabet, *starts_at_start);
        Self { analysis, graph, ahead, facts }
    }

    /// How it and a DFA would fare.
    pub fn estimate(&mut self) -> Estimate {
        Estimate::new(self.analysis, self.graph, &self.facts, &mut self.ahead)
    }

    /// Writes its tables, and its code if it `wants_code`. `look_arounds` has the code of each look-around that has any.
    pub fn build(
        &mut self,
        look_arounds: &[Option<Rc<Code>>],
        wants_code: Result<(), Declined>,
    ) -> Result<Built<'a>, Declined> {
        let (analysis, graph, facts, ahead) =
            (self.analysis, self.graph, &self.facts, &mut self.ahead);
        let Analysis { arena, alphabet, text, starts_at_start, .. } = analysis;
        let (mut tables, roots) =
            encode::encode(arena, graph, facts, ahead, alphabet, text).ok_or(TOO_LARGE)?;
        if analysis.permit(Technique::FullBudget).is_err() {
            tables = arena.alloc(Backtracker { steps_per_byte: Some(1), ..*tables });
        }
        let source = code::Source {
            graph,
            facts,
            ahead,
            alphabet,
            text,
            anchored: *starts_at_start,
            cells: tables.cells,
            roots: &roots,
            has_least_code: analysis.permit(Technique::WholeCode).is_err(),
            look_arounds,
        };
        let permitted =
            analysis.permit(Technique::Code).and(analysis.permit(Technique::BacktrackerCode));
        let code = permitted
            .and(wants_code)
            .and_then(|()| code::code(source).map(Rc::new).map_err(Declined));
        Ok(Built { tables, code })
    }
}
