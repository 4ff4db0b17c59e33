//! Builds the graph of a tree, from its end to its start.

mod repeat;

use super::graph::{ACCEPT, FAIL, Fragment, Graph, Node, NodeId, Part, Step};
use super::order::{all_symbols, first_symbols, is_ordered};
use super::sets::{SetId, Sets};
use super::words::{self, Speller};
use crate::alphabet::{Alphabet, ClassId};
use crate::hir;
use crate::options::Policy;
use crate::thresholds::tuning::backtrack::{LEAST_WORDS, MOST_COPIES, MOST_NODES, MOST_WAYS};
use crate::util::budget::{Budget, OverBudget};
use crate::util::byte_set::ByteSet;
use crate::util::sorted::SortedMap;

/// The graph of the pattern at `root`, which records its groups if it `keeps_groups`. Fails if
/// unrolling its counted groups would make it too large.
pub fn build(
    root: &hir::Node,
    alphabet: &Alphabet,
    policy: Policy,
    keeps_groups: bool,
) -> Result<Graph, OverBudget> {
    let ends = [Step::Accept, Step::Fork(Vec::new())].map(|step| Node { step, next: FAIL });
    let graph = Graph {
        nodes: ends.into(),
        entry: ACCEPT,
        sets: Sets::new(alphabet),
        tries: Vec::new(),
        parts: Vec::new(),
        fragments: Vec::new(),
        first_wins: policy == Policy::Greedy || is_ordered(root, alphabet),
    };
    let mut size = 0;
    root.walk(&mut |_| size += 1);
    let mut builder = Builder {
        graph,
        alphabet,
        policy,
        keeps_groups,
        occurrences: hir::groups::occurrences(root),
        budget: Budget((MOST_COPIES + 2 * size).min(MOST_NODES)),
    };
    builder.graph.entry = builder.node(root, Place::default(), ACCEPT)?;
    Ok(builder.graph)
}

/// What surrounds a node.
#[derive(Clone, Copy, Default)]
struct Place {
    /// A match need not pass through it.
    optional: bool,
    /// A match may pass through it more than once.
    repeated: bool,
    /// It is in a loop that is going to be unfolded.
    unfolded: bool,
}

struct Builder<'a> {
    graph: Graph,
    alphabet: &'a Alphabet,
    policy: Policy,
    keeps_groups: bool,
    /// How often each group stands in the pattern.
    occurrences: SortedMap<u32, usize>,
    budget: Budget,
}

impl Builder<'_> {
    fn add(&mut self, step: Step, next: NodeId) -> Result<NodeId, OverBudget> {
        self.budget.spend(1)?;
        self.graph.nodes.push(Node { step, next });
        Ok(self.graph.nodes.len() - 1)
    }

    fn has_groups(&self, node: &hir::Node) -> bool {
        self.keeps_groups && node.properties().has_groups
    }

    /// Whether POSIX's rules for groups apply inside `node`. Elsewhere, only what matches counts.
    fn has_posix_groups(&self, node: &hir::Node) -> bool {
        self.policy == Policy::Posix && self.has_groups(node)
    }

    /// `node` without any groups around it that are not recorded.
    fn bare<'n>(&self, node: &'n hir::Node) -> &'n hir::Node {
        match node {
            hir::Node::Group(_, body) if !self.keeps_groups => self.bare(body),
            _ => node,
        }
    }

    /// The set of `node`, if all it does is read one character.
    fn set_of(&mut self, node: &hir::Node) -> Option<SetId> {
        match self.bare(node) {
            hir::Node::Class(class) => Some(self.graph.sets.of_class(self.alphabet, class)),
            hir::Node::Alternate(branches) => {
                let sets: Option<Vec<_>> =
                    branches.iter().map(|branch| self.set_of(branch)).collect();
                Some(self.graph.sets.union(&sets?))
            }
            _ => None,
        }
    }

    /// Adds `node`, to be followed by `next`, and gives its first node.
    fn node(&mut self, node: &hir::Node, place: Place, next: NodeId) -> Result<NodeId, OverBudget> {
        let first = self.graph.nodes.len();
        let entry = self.steps(node, place, next)?;
        let (nodes, is_leaf) = (first..self.graph.nodes.len(), node.children().is_empty());
        // Unfolding leads ways in and out through copies.
        if !is_leaf && !place.unfolded && nodes.contains(&entry) {
            self.graph.fragments.push(Fragment { nodes, entry, next });
        }
        Ok(entry)
    }

    fn steps(
        &mut self,
        node: &hir::Node,
        place: Place,
        next: NodeId,
    ) -> Result<NodeId, OverBudget> {
        match node {
            hir::Node::Empty => Ok(next),
            hir::Node::Look(look) => self.add(Step::Look(self.alphabet.guard(look)), next),
            hir::Node::Class(class) => {
                let set = self.graph.sets.of_class(self.alphabet, class);
                self.add(Step::Read(set), next)
            }
            hir::Node::Group(group, body) => {
                self.group(*group, place, next, |this, next| this.node(body, place, next))
            }
            hir::Node::Concat(parts) => self.concat(parts, place, next),
            hir::Node::Alternate(branches) => {
                let branches: Vec<_> = branches.iter().collect();
                let ways = self.branches(&branches, place, next)?;
                self.fork(ways)
            }
            hir::Node::Repeat(repeat) => self.repeat(repeat, place, next),
        }
    }

    fn group(
        &mut self,
        group: u32,
        place: Place,
        next: NodeId,
        body: impl FnOnce(&mut Self, NodeId) -> Result<NodeId, OverBudget>,
    ) -> Result<NodeId, OverBudget> {
        if !self.keeps_groups {
            return body(self, next);
        }
        // A group is unset if its end is. So a start that is left over matters only where the group
        // may have been set before.
        let again = place.repeated || self.occurrences.get(&group).is_some_and(|&count| count > 1);
        let slot = 2 * group as usize;
        let close =
            self.add(Step::Save { slot: slot + 1, undone: place.optional || again }, next)?;
        let body = body(self, close)?;
        self.add(Step::Save { slot, undone: again }, body)
    }

    /// The end of the whole is settled from outside. So a part's ends need an order only if the rest
    /// can follow more than one of them, and if some group depends on which.
    fn concat(
        &mut self,
        parts: &[hir::Node],
        place: Place,
        mut next: NodeId,
    ) -> Result<NodeId, OverBudget> {
        let has_rules = self.policy == Policy::Posix && self.keeps_groups;
        // Of the rest: whether its length varies, and what it can start with.
        let (mut groups_depend, mut varies, mut follow) = (false, false, ByteSet::EMPTY);
        for part in parts.iter().rev() {
            groups_depend = groups_depend || self.has_posix_groups(part);
            let needs_order = groups_depend
                && varies
                && !is_ordered(part, self.alphabet)
                && !(all_symbols(part, self.alphabet) & follow).is_empty();
            next = if needs_order {
                self.longest(part, place, next)?
            } else {
                self.node(part, place, next)?
            };
            if has_rules {
                let lengths = part.characters();
                varies |= lengths.fixed().is_none();
                follow = first_symbols(part, self.alphabet)
                    | if lengths.min == 0 { follow } else { ByteSet::EMPTY };
            }
        }
        Ok(next)
    }

    /// Adds `node` so that its ends are tried longest first.
    fn longest(
        &mut self,
        node: &hir::Node,
        place: Place,
        next: NodeId,
    ) -> Result<NodeId, OverBudget> {
        if let hir::Node::Group(group, body) = node {
            return self.group(*group, place, next, |this, next| this.longest(body, place, next));
        }
        let (part, body) = self.part(node, place, next)?;
        self.add(Step::Enter { part, nonempty: false }, body)
    }

    /// Adds `node` as a part, and gives the part's number and first node.
    fn part(
        &mut self,
        node: &hir::Node,
        place: Place,
        next: NodeId,
    ) -> Result<(usize, NodeId), OverBudget> {
        let part = self.graph.parts.len();
        let exit = self.add(Step::Exit(part), next)?;
        self.graph.parts.push(Part {
            nodes: exit..exit,
            has_groups: self.has_groups(node),
            ends_loop: false,
        });
        let body = self.node(node, place, exit)?;
        self.graph.parts[part].nodes.end = self.graph.nodes.len();
        Ok((part, body))
    }

    fn fork(&mut self, ways: Vec<NodeId>) -> Result<NodeId, OverBudget> {
        match ways[..] {
            [only] => Ok(only),
            _ if ways.len() > MOST_WAYS => Err(OverBudget),
            _ => self.add(Step::Fork(ways), FAIL),
        }
    }

    /// The ways through `branches`. Neighbours share one if they are words, or single characters.
    fn branches(
        &mut self,
        branches: &[&hir::Node],
        place: Place,
        next: NodeId,
    ) -> Result<Vec<NodeId>, OverBudget> {
        let mut words = Vec::new();
        if branches.len() >= LEAST_WORDS {
            let mut speller = Speller::new(self.alphabet, self.keeps_groups);
            words = branches.iter().map(|branch| speller.spell(branch)).collect();
        }
        let (mut ways, mut index) = (Vec::new(), 0);
        while index < branches.len() {
            let sets: Vec<_> =
                branches[index..].iter().map_while(|branch| self.set_of(branch)).collect();
            let word_count = words.iter().skip(index).take_while(|word| word.is_some()).count();
            let (way, taken) = if word_count >= LEAST_WORDS.max(sets.len() + 1) {
                let words = words[index..index + word_count].iter_mut().flat_map(Option::take);
                (self.words(words.collect(), next)?, word_count)
            } else if !sets.is_empty() {
                let set = self.graph.sets.union(&sets);
                (self.add(Step::Read(set), next)?, sets.len())
            } else {
                (self.node(branches[index], Place { optional: true, ..place }, next)?, 1)
            };
            ways.push(way);
            index += taken;
        }
        Ok(ways)
    }

    fn words(&mut self, words: Vec<Vec<ClassId>>, next: NodeId) -> Result<NodeId, OverBudget> {
        let trie = words::trie(words, self.policy);
        let (sets, alphabet) = (&mut self.graph.sets, self.alphabet);
        let firsts: Vec<_> = trie[0]
            .edges
            .iter()
            .map(|edge| sets.of_class(alphabet, &alphabet.class(edge.0).class))
            .collect();
        let step = Step::Words(self.graph.tries.len(), sets.union(&firsts));
        self.graph.tries.push(trie);
        self.add(step, next)
    }
}
