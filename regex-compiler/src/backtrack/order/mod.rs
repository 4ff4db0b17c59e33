//! Tells whether a part of a pattern is *ordered*: trying its choices as Perl does meets its ends
//! longest first, as POSIX wants. Such a part costs POSIX nothing. Any other has its ends enumerated.

mod by_shape;
mod by_subsets;

pub use self::by_shape::{all_symbols, first_symbols, is_ordered};
use self::by_subsets::Prover;
use super::graph::{ACCEPT, Graph, NodeId, Step};
use crate::alphabet::Alphabet;

/// Takes the parts that prove to be ordered out of `graph`, and notes if the whole does.
pub fn simplify(graph: &mut Graph, alphabet: &Alphabet) {
    if graph.first_wins && graph.parts.is_empty() {
        return;
    }
    let Some(mut prover) = Prover::new(graph, alphabet) else { return };
    let mut is_kept = vec![true; graph.parts.len()];
    // A part comes before those inside it.
    for (number, part) in graph.parts.iter().enumerate().rev() {
        let enters = |id: &NodeId| matches!(graph.nodes[*id].step, Step::Enter { part, .. } if part == number);
        let Some(enter) = (part.nodes.end..graph.nodes.len()).find(enters) else { continue };
        let holds_kept = (number + 1..is_kept.len())
            .any(|inner| is_kept[inner] && part.nodes.contains(&graph.parts[inner].nodes.start));
        is_kept[number] = part.ends_loop || !prover.is_ordered(enter, part.nodes.start, holds_kept);
    }
    let first_wins =
        graph.first_wins || prover.is_ordered(graph.entry, ACCEPT, is_kept.contains(&true));
    graph.first_wins = first_wins;
    retain_parts(graph, &is_kept);
}

/// Leads every way past the nodes that enter and exit a part, unless that `is_kept`.
fn retain_parts(graph: &mut Graph, is_kept: &[bool]) {
    let past = |mut id: NodeId| {
        while let Step::Enter { part, .. } | Step::Exit(part) = graph.nodes[id].step
            && !is_kept[part]
        {
            id = graph.nodes[id].next;
        }
        id
    };
    let targets: Vec<_> = (0..graph.nodes.len()).map(past).collect();
    let numbers: Vec<_> = (is_kept.iter())
        .scan(0, |kept, &is_kept| Some(std::mem::replace(kept, *kept + usize::from(is_kept))))
        .collect();
    graph.entry = targets[graph.entry];
    for fragment in &mut graph.fragments {
        (fragment.entry, fragment.next) = (targets[fragment.entry], targets[fragment.next]);
    }
    for node in &mut graph.nodes {
        node.next = targets[node.next];
        match &mut node.step {
            Step::Fork(ways) => ways.iter_mut().for_each(|way| *way = targets[*way]),
            Step::Enter { part, .. } | Step::Exit(part) if is_kept[*part] => *part = numbers[*part],
            Step::Enter { .. } | Step::Exit(_) => node.step = Step::Fork(Vec::new()),
            _ => {}
        }
    }
    let mut is_kept = is_kept.iter();
    graph.parts.retain(|_| is_kept.next() == Some(&true));
}
