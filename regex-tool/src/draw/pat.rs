//! Draws the position automaton.

use regex_compiler::alphabet::Alphabet;
use regex_compiler::pat::Pat;

use super::graph::{Graph, Label};
use super::operations::Registers;
use super::{classes, guards};

pub fn draw(pat: &Pat, alphabet: &Alphabet, registers: Registers<'_>) -> String {
    let names: Vec<_> =
        alphabet.classes.iter().map(|class| classes::name(alphabet, &class.symbols)).collect();
    let mut graph = Graph::new();
    graph.start(0, "");
    for state in 0..pat.states() as u32 {
        let edges = pat.edges_of(state);
        for (rank, edge) in (1..).zip(edges) {
            let target = pat.target(edge);
            let class = target.map_or("", |target| &names[target.class.0 as usize]);
            let ranked = pat.ordered && edges.len() > 1;
            let reads = if ranked { format!("#{rank} {class}") } else { class.to_owned() };
            let label = Label {
                reads: reads.trim_end(),
                condition: &guards::name(edge.guard, alphabet),
                operations: &registers.assignments(pat.ops.get(edge.ops)),
            };
            graph.edge(state, target.map(|target| target.state), &label);
        }
    }
    graph.finish()
}
