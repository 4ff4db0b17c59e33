//! Draws a plain or tagged DFA.

use std::collections::BTreeMap;

use regex_compiler::alphabet::{Alphabet, Symbol};
use regex_compiler::dfa::{Dfa, State, StateId};
use regex_compiler::pat::ops::Ops;

use super::graph::{Graph, Label};
use super::operations::Registers;
use super::{classes, guards};

pub fn draw(dfa: &Dfa, alphabet: &Alphabet, registers: Registers<'_>) -> String {
    let mut graph = Graph::new();
    draw_starts(&mut graph, dfa, alphabet);
    for (from, state) in dfa.states.iter().enumerate() {
        if let Some(look_around) = state.look_around {
            for &(result, step) in &state.steps {
                let condition = &guards::result(look_around, result == 1, alphabet);
                graph.edge(
                    from,
                    step.next.map(|next| next.0),
                    &Label { condition, ..Label::default() },
                );
            }
            continue;
        }
        for ((next, ops), symbols) in edges(state) {
            let class = classes::name(alphabet, &symbols);
            let operations = &registers.assignments(dfa.ops.get(ops));
            let label = match next {
                Some(_) => Label { reads: &class, condition: "", operations },
                None if symbols.len() == alphabet.count() => {
                    Label { operations, ..Label::default() }
                }
                None => Label { reads: "", condition: &format!("before {class}"), operations },
            };
            graph.edge(from, next.map(|next| next.0), &label);
        }
    }
    graph.finish()
}

fn draw_starts(graph: &mut Graph, dfa: &Dfa, alphabet: &Alphabet) {
    let kinds = guards::kinds(alphabet);
    let mut starts = BTreeMap::<StateId, Vec<u8>>::new();
    for &kind in &kinds {
        if let Some(state) = dfa.starts[usize::from(kind)] {
            starts.entry(state).or_default().push(kind);
        }
    }
    for (state, behind) in starts {
        let condition = format!("after {}", guards::kind_names(&behind, "start", alphabet));
        graph.start(state.0, if behind == kinds { "" } else { &condition });
    }
}

/// The symbols of each distinct edge. A step that accepts and also goes on is two edges.
fn edges(state: &State) -> BTreeMap<(Option<StateId>, Ops), Vec<Symbol>> {
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for &(symbol, step) in &state.steps {
        let accept = step.accept.map(|ops| (None, ops));
        let onward = step.next.map(|next| (Some(next), step.moves));
        for edge in accept.into_iter().chain(onward) {
            edges.entry(edge).or_default().push(symbol);
        }
    }
    edges
}
