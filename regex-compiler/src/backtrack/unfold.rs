//! Removes the cycles that read nothing, which a loop has if its body can be empty.
//!
//! Under `policy = greedy`, a path ends where it comes to a step twice at one offset. So after each
//! step that reads, the steps that do not are copied out as a tree, without the paths that would.

use std::ops::Range;

use super::graph::{FAIL, Graph, Node, NodeId, Step};
use crate::util::budget::{Budget, OverBudget};
use crate::util::sorted::SortedMap;

/// Unfolds the loop whose nodes are `inside`, and gives the node that stands for its `entry`. No run
/// in it may be empty.
pub fn unfold(
    graph: &mut Graph,
    inside: Range<NodeId>,
    entry: NodeId,
    budget: &mut Budget,
) -> Result<NodeId, OverBudget> {
    let mut unfolder = Unfolder { graph, inside: inside.clone(), path: Vec::new(), budget };
    let mut copies = SortedMap::new();
    for id in inside {
        if unfolder.graph.first_set(id).is_some() {
            let next = unfolder.graph.nodes[id].next;
            let copy = copies.get(&next).map_or_else(|| unfolder.copy(next), |&copy| Ok(copy))?;
            copies.insert(next, copy);
            unfolder.graph.nodes[id].next = copy;
        }
    }
    unfolder.copy(entry)
}

struct Unfolder<'a> {
    graph: &'a mut Graph,
    inside: Range<NodeId>,
    /// The steps taken since the last that read.
    path: Vec<NodeId>,
    budget: &'a mut Budget,
}

impl Unfolder<'_> {
    fn copy(&mut self, id: NodeId) -> Result<NodeId, OverBudget> {
        if !self.inside.contains(&id) || self.graph.first_set(id).is_some() {
            return Ok(id);
        } else if self.path.contains(&id) {
            return Ok(FAIL);
        }
        self.budget.spend(1)?;
        self.path.push(id);
        let mut ways = Vec::new();
        for way in self.graph.successors(id).to_vec() {
            let copy = self.copy(way)?;
            if copy != FAIL && !ways.contains(&copy) {
                ways.push(copy);
            }
        }
        self.path.pop();
        let node = match (&self.graph.nodes[id].step, &ways[..]) {
            (_, []) => return Ok(FAIL),
            (Step::Fork(_), &[only]) => return Ok(only),
            (Step::Fork(_), _) => Node { step: Step::Fork(ways), next: FAIL },
            (step, &[next, ..]) => Node { step: step.clone(), next },
        };
        self.graph.nodes.push(node);
        Ok(self.graph.nodes.len() - 1)
    }
}
