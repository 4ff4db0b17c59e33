//! A backtracker before it is encoded: steps, each with the one that follows.

use std::ops::Range;

use super::sets::{SetId, Sets};
use super::words::Trie;
use crate::alphabet::guard::Guard;

/// The index of a node.
pub type NodeId = usize;
/// The node that accepts.
pub const ACCEPT: NodeId = 0;
/// The node that fails.
pub const FAIL: NodeId = 1;

/// A repeated set.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// What is repeated.
    pub set: SetId,
    /// The least count.
    pub min: u32,
    /// The greatest, if there is a bound.
    pub max: Option<u32>,
    /// It prefers fewer.
    pub lazy: bool,
}

/// What a node does.
#[derive(Clone, Debug)]
pub enum Step {
    /// Ends a match.
    Accept,
    /// Reads one character.
    Read(SetId),
    /// Reads some.
    Run(Run),
    /// Reads a word of one of [`Graph::tries`], which starts with a character of the set.
    Words(usize, SetId),
    /// Passes where the guard holds.
    Look(Guard),
    /// Writes the offset to a slot.
    Save {
        /// The slot.
        slot: usize,
        /// Going back must restore the slot, since the match that is found may not write it again.
        undone: bool,
    },
    /// Unsets these groups, until the search goes back.
    Unset(Range<u32>),
    /// Tries each of these nodes in turn, and has no `next`. With none, it fails.
    Fork(Vec<NodeId>),
    /// Begins one of [`Graph::parts`].
    Enter {
        /// Which one.
        part: usize,
        /// It may not be empty.
        nonempty: bool,
    },
    /// Ends one.
    Exit(usize),
}

/// A step and what follows it.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it does.
    pub step: Step,
    /// What follows.
    pub next: NodeId,
}

/// A part of the pattern whose ends must be put in order at run time, longest first.
#[derive(Clone, Debug)]
pub struct Part {
    /// Its nodes. The first is its exit.
    pub nodes: Range<NodeId>,
    /// It holds groups.
    pub has_groups: bool,
    /// Some way into it forbids an empty match, which alone ends a loop around it.
    pub ends_loop: bool,
}

/// The nodes of a subexpression. Every way in leads to its entry, and every way out to `next`.
#[derive(Clone, Debug)]
pub struct Fragment {
    /// Its nodes.
    pub nodes: Range<NodeId>,
    /// The first to run.
    pub entry: NodeId,
    /// What follows it.
    pub next: NodeId,
}

/// The graph. No cycle in it can be passed without reading.
#[derive(Clone, Debug)]
pub struct Graph {
    /// Some may be out of reach.
    pub nodes: Vec<Node>,
    /// The first node.
    pub entry: NodeId,
    /// What the nodes read.
    pub sets: Sets,
    /// Its lists of words.
    pub tries: Vec<Trie>,
    /// See [`Part`].
    pub parts: Vec<Part>,
    /// Its subexpressions but the leaves, each after those inside it.
    pub fragments: Vec<Fragment>,
    /// Of all matches at one start, the first that is found is the one to report.
    pub first_wins: bool,
}

impl Graph {
    /// The nodes that can come right after `id`.
    pub fn successors(&self, id: NodeId) -> &[NodeId] {
        match &self.nodes[id] {
            Node { step: Step::Accept, .. } => &[],
            Node { step: Step::Fork(ways), .. } => ways,
            Node { next, .. } => std::slice::from_ref(next),
        }
    }

    /// Whether node `id` can be reached from itself.
    pub fn is_in_loop(&self, id: NodeId) -> bool {
        let (mut is_reached, mut open) = (vec![false; self.nodes.len()], vec![id]);
        while let Some(from) = open.pop() {
            let successors = self.successors(from).iter();
            open.extend(successors.filter(|&&to| !std::mem::replace(&mut is_reached[to], true)));
        }
        is_reached[id]
    }

    /// The first node from `id` on that is no save, and the slots of the saves before it. A save that
    /// must be undone is not passed, and nor is a third.
    pub fn past_saves(&self, mut id: NodeId) -> (NodeId, [Option<usize>; 2]) {
        let mut slots = [None; 2];
        for passed in &mut slots {
            if let Node { step: Step::Save { slot, undone: false }, next } = self.nodes[id] {
                (*passed, id) = (Some(slot), next);
            }
        }
        (id, slots)
    }

    /// The set of the first character that node `id` reads, if it reads any.
    pub fn first_set(&self, id: NodeId) -> Option<SetId> {
        match self.nodes[id].step {
            Step::Read(set) | Step::Run(Run { set, .. }) | Step::Words(_, set) => Some(set),
            _ => None,
        }
    }
}
