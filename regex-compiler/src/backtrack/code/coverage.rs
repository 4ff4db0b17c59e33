//! Code for part of a backtracker, where code for all of it would be slow to build.
//!
//! An *interpreted part* is large, and a match can avoid it: the IPv6 branch of a pattern for any host.
//! The code only looks at the next few bytes there. It fails if they rule the part out, and otherwise
//! leaves the anchored search to the interpreter.

use super::{GIVE_UP, Lowering, goto_if};
use crate::backtrack::ahead::DISTANCES;
use crate::backtrack::graph::{ACCEPT, Graph, NodeId};
use crate::code::statement::{Statement, Test};
use crate::thresholds::tuning::backtrack_code::MOST_WAYS;
use crate::util::byte_set::ByteSet;

/// The nodes that have code.
pub struct Coverage {
    /// In the order of the facts. The first node of each interpreted part is among them.
    pub nodes: Vec<NodeId>,
    /// By node, whether an interpreted part starts there.
    pub is_interpreted: Vec<bool>,
}

impl Coverage {
    /// Every node of `order`.
    pub fn whole(graph: &Graph, order: &[NodeId]) -> Self {
        Self { nodes: order.to_vec(), is_interpreted: vec![false; graph.nodes.len()] }
    }

    /// All but the innermost parts that can be avoided and have at least `least` nodes, unless there
    /// are none or no match is left.
    pub fn partial(graph: &Graph, order: &[NodeId], least: usize) -> Option<Self> {
        let dominators = dominators(graph, order);
        let (mut is_needed, mut id) = (vec![false; graph.nodes.len()], ACCEPT);
        while !std::mem::replace(&mut is_needed[id], true) {
            id = dominators[id]?;
        }
        let (mut sizes, mut is_interpreted) =
            (vec![1; graph.nodes.len()], vec![false; graph.nodes.len()]);
        for &id in order[1..].iter().rev() {
            is_interpreted[id] = sizes[id] >= least && !is_needed[id];
            sizes[dominators[id]?] += if is_interpreted[id] { 1 } else { sizes[id] };
        }
        let (mut is_reached, mut nodes) = (vec![false; graph.nodes.len()], Vec::new());
        is_reached[graph.entry] = true;
        for &id in order {
            if is_reached[id] {
                nodes.push(id);
                graph
                    .successors(id)
                    .iter()
                    .for_each(|&next| is_reached[next] |= !is_interpreted[id]);
            }
        }
        (is_reached[ACCEPT] && nodes.len() < order.len()).then_some(Self { nodes, is_interpreted })
    }
}

/// For each node of `order`, the last other that every way to it passes. The entry has itself.
fn dominators(graph: &Graph, order: &[NodeId]) -> Vec<Option<NodeId>> {
    let (mut ranks, mut dominators) = (vec![0; graph.nodes.len()], vec![None; graph.nodes.len()]);
    order.iter().enumerate().for_each(|(rank, &id)| ranks[id] = rank);
    dominators[graph.entry] = Some(graph.entry);
    for &id in order {
        // An edge back to the head of a loop has passed that head before.
        for &next in graph.successors(id).iter().filter(|&&next| ranks[next] > ranks[id]) {
            let (mut a, mut b) = (id, dominators[next].unwrap_or(id));
            while a != b {
                let later = if ranks[a] > ranks[b] { &mut a } else { &mut b };
                *later = dominators[*later].unwrap_or(graph.entry);
            }
            dominators[next] = Some(a);
        }
    }
    dominators
}

impl Lowering<'_, '_> {
    /// The statements for the interpreted part that starts at node `id`.
    pub(super) fn interpreted_part(&mut self, id: NodeId) -> Vec<Statement> {
        let ahead = &mut *self.source.ahead;
        let mut firsts: Vec<_> = ahead.firsts(id).into_iter().map(|first| first.0).collect();
        if firsts.len() > MOST_WAYS {
            firsts = vec![id];
        }
        // For each way to start, the bytes at each distance. One that another covers is left out.
        let mut ways: Vec<[ByteSet; DISTANCES]> = Vec::new();
        let covers = |outer: &[ByteSet], inner: &[ByteSet]| {
            outer.iter().zip(inner).all(|(&a, &b)| a & b == b)
        };
        for first in firsts {
            let way = std::array::from_fn(|distance| ahead.bytes(first, distance));
            if !ways.iter().any(|known| covers(known, &way)) {
                ways.retain(|known| !covers(&way, known));
                ways.push(way);
            }
        }
        let fits = |way: &[ByteSet; DISTANCES]| {
            Test::All(
                (0..DISTANCES).map(|distance| self.byte_test(distance, way[distance])).collect(),
            )
        };
        let leave = ways.iter().map(fits).map(|fits| goto_if(fits, GIVE_UP));
        [leave.collect(), vec![Statement::Goto(self.failure(id))]].concat()
    }
}
