//! Builds the PAT under the POSIX rules.
//!
//! The first pass unrolls repeats and finds, for each part, how it can begin and how it can be
//! empty. The second hands each part the edges that follow it. A repeat is one node, with its
//! iterations as children. A group has no height of its own, as it spans just what its child does.

mod variants;

use std::rc::Rc;

use regex_runtime::format::slot;

use super::draft::{Draft, Edges};
use super::{Edge, PositionId, Report, VariantDfas};
use crate::alphabet::ClassId;
use crate::alphabet::guard::{Guard, Guards};
use crate::hir::{Node, Repeat};
use crate::pat::ops::{Ops, Source};
use crate::util::budget::OverBudget;

/// Accepting goes lower than any other edge, but not as low as the height between anchored searches.
pub const ACCEPT: u32 = 1;
/// The height of the whole match.
pub const ROOT: u32 = 2;
/// Above every height: between edges to one target, of which only one can be taken.
const NO_FORK: u32 = 0xffff;
/// Visiting this many nodes costs about as much as an edge.
const NODES_PER_EDGE: usize = 16;
/// Each optional group around a look-around can double the ways for a row of parts to be empty.
const MOST_WAYS: usize = 1_024;

/// The best ways for a part to be empty. Their guards do not overlap.
type Ways = Vec<(Guard, Ops)>;

const FREELY: (Guard, Ops) = (Guard::ALWAYS, Ops::NONE);

struct Part {
    first: Edges,
    empty: Ways,
    shape: Shape,
}

enum Shape {
    Nothing,
    Position(PositionId),
    /// A part, and what leaving it does.
    Closed(Box<Part>, Ops),
    Choice(Vec<Part>),
    /// The states of a greedy variant's DFA.
    Dfa(Vec<variants::State>),
    /// A concatenation or a repeat. The first `needed` parts must match and may be empty; the rest
    /// may be left out and must not be empty. With `loops`, the last repeats.
    Sequence {
        parts: Vec<Part>,
        needed: usize,
        loops: bool,
        height: u32,
    },
}

struct Builder<'d, 'a> {
    draft: &'d mut Draft<'a>,
    guards: &'a Guards,
    /// For the list being built, where each target has an edge. 0 is accepting.
    covered: Vec<Guard>,
    list: Vec<Edge>,
    /// The lowest fork since the last edge that was kept.
    fork: u32,
}

/// Fills in the edges of every position, and gives those of the start.
pub fn build(
    draft: &mut Draft<'_>,
    root: &Node,
    variant_dfas: &VariantDfas,
) -> Result<Edges, OverBudget> {
    let start =
        if draft.report == Report::Start { Ops::NONE } else { draft.mark(slot::START as u32) };
    let guards = &draft.alphabet.guards;
    let mut builder =
        Builder { draft, guards, covered: vec![Guard::NEVER], list: Vec::new(), fork: NO_FORK };
    let root = match root {
        Node::Alternate(variants) if builder.draft.report == Report::Variant => {
            builder.variants(variants, variant_dfas)?
        }
        _ => builder.part(root, ROOT)?,
    };
    let root = builder.enclose(root, start, Ops::NONE)?;
    let accept =
        Edge { target: None, guard: Guard::ALWAYS, ops: Ops::NONE, lowest: ACCEPT, fork: 0 };
    let accept = Rc::new(vec![accept]);
    let edges = builder.before(&root, &root.empty, &accept, ROOT)?;
    builder.link(root, &accept)?;
    Ok(edges)
}

impl Builder<'_, '_> {
    /// Appends `edges`, each after each of `ways`. They part from the list so far at `fork`.
    /// Keeps one edge for each target and context: the first is the best (Proposition 1).
    fn append(
        &mut self,
        ways: &[(Guard, Ops)],
        edges: &[Edge],
        fork: u32,
        lowest: Option<u32>,
    ) -> Result<(), OverBudget> {
        self.draft.budget.spend(ways.len() * edges.len())?;
        let mut fork = Some(fork);
        for edge in edges {
            self.fork = self.fork.min(fork.take().unwrap_or(edge.fork));
            for &(guard, ops) in ways {
                let guard = self.guards.and(guard, edge.guard);
                let guard = self.guards.claim(guard, &mut self.covered[slot_of(edge)]);
                if guard.0 != Guard::NEVER.0 {
                    let ops = self.draft.then(ops, edge.ops)?;
                    let lowest = lowest.unwrap_or(edge.lowest);
                    // Edges that go equally low may go on to open the same nodes, and part higher up.
                    let fork = match self.list.last() {
                        None => 0,
                        Some(last) if last.lowest == lowest => self.fork,
                        Some(_) => self.fork.min(lowest),
                    };
                    self.list.push(Edge { target: edge.target, guard, ops, lowest, fork });
                    self.fork = NO_FORK;
                }
            }
        }
        Ok(())
    }

    fn position(&mut self, class: ClassId) -> PositionId {
        self.covered.push(Guard::NEVER);
        self.draft.position_of(class)
    }

    fn finish(&mut self) -> Edges {
        for edge in &self.list {
            self.covered[slot_of(edge)] = Guard::NEVER;
        }
        Rc::new(std::mem::take(&mut self.list))
    }

    /// The edges just before `part`, inside a node of `height`: into it, or else by one of `ways`
    /// past it to `after`.
    fn before(
        &mut self,
        part: &Part,
        ways: &[(Guard, Ops)],
        after: &[Edge],
        height: u32,
    ) -> Result<Edges, OverBudget> {
        self.append(&[FREELY], &part.first, height, Some(height))?;
        if !ways.is_empty() {
            self.append(ways, after, height, None)?;
        }
        Ok(self.finish())
    }

    /// Each of `first` and then each of `second`.
    fn both(
        &mut self,
        first: &[(Guard, Ops)],
        second: &[(Guard, Ops)],
    ) -> Result<Ways, OverBudget> {
        let mut ways = Vec::new();
        for &(guard, ops) in first {
            for &(next_guard, next_ops) in second {
                let guard = self.guards.and(guard, next_guard);
                if guard != Guard::NEVER {
                    ways.push((guard, self.draft.then(ops, next_ops)?));
                }
            }
            if ways.len() > MOST_WAYS {
                return Err(OverBudget);
            }
        }
        Ok(ways)
    }

    /// The height of a node inside one of `height`. Spans need no precedence, so one height does.
    fn inner(&self, height: u32) -> u32 {
        if matches!(self.draft.report, Report::Span | Report::Start) { height } else { height + 1 }
    }

    fn part(&mut self, node: &Node, outer: u32) -> Result<Part, OverBudget> {
        let height = self.inner(outer);
        let reversed = self.draft.report == Report::Start;
        let nothing = |guard| Part {
            first: Edges::default(),
            empty: vec![(guard, Ops::NONE)],
            shape: Shape::Nothing,
        };
        match node {
            Node::Empty => Ok(nothing(Guard::ALWAYS)),
            Node::Look(look) => {
                let guard = self.draft.alphabet.guard(look);
                Ok(nothing(if reversed { self.guards.reversed(guard) } else { guard }))
            }
            Node::Class(class) => {
                let position = self.position(self.draft.alphabet.id(class));
                Ok(Part {
                    first: Rc::new(vec![into(position, Guard::ALWAYS)]),
                    empty: Vec::new(),
                    shape: Shape::Position(position),
                })
            }
            Node::Group(group, body) => {
                let body = self.part(body, outer)?;
                let Some((open, close)) = self.draft.parentheses(*group) else { return Ok(body) };
                self.enclose(body, open, close)
            }
            Node::Concat(nodes) => {
                let mut parts = Vec::with_capacity(nodes.len());
                for index in 0..nodes.len() {
                    let index = if reversed { nodes.len() - 1 - index } else { index };
                    parts.push(self.part(&nodes[index], height)?);
                }
                self.sequence(parts, nodes.len(), false, height)
            }
            Node::Alternate(nodes) => {
                let branches =
                    nodes.iter().map(|node| self.part(node, height)).collect::<Result<_, _>>()?;
                self.choice(branches, height)
            }
            Node::Repeat(repeat) if repeat.max == Some(0) => Ok(nothing(Guard::ALWAYS)),
            Node::Repeat(repeat) => self.repeat(repeat, height),
        }
    }

    fn enclose(&mut self, mut part: Part, open: Ops, close: Ops) -> Result<Part, OverBudget> {
        let opening = [(Guard::ALWAYS, open)];
        let first = if open == Ops::NONE {
            part.first.clone()
        } else {
            self.append(&opening, &part.first, 0, None)?;
            self.finish()
        };
        let empty = self.both(&opening, &std::mem::take(&mut part.empty))?;
        let empty = self.both(&empty, &[(Guard::ALWAYS, close)])?;
        Ok(Part { first, empty, shape: Shape::Closed(Box::new(part), close) })
    }

    fn choice(&mut self, branches: Vec<Part>, height: u32) -> Result<Part, OverBudget> {
        for branch in &branches {
            self.append(&[FREELY], &branch.first, height, None)?;
        }
        let empty = first_of(self.guards, branches.iter().flat_map(|branch| &branch.empty));
        Ok(Part { first: self.finish(), empty, shape: Shape::Choice(branches) })
    }

    fn repeat(&mut self, repeat: &Repeat, height: u32) -> Result<Part, OverBudget> {
        // Entering an iteration unsets the groups inside it.
        let mut unset = Vec::new();
        if matches!(self.draft.report, Report::Groups(_)) && repeat.max != Some(1) {
            let mut nodes = 0;
            repeat.body.walk(&mut |node| {
                nodes += 1;
                if let Node::Group(group, _) = node {
                    unset.extend([(2 * group, Source::Unset), (2 * group + 1, Source::Unset)]);
                }
            });
            self.draft.budget.spend(nodes / NODES_PER_EDGE)?;
        }
        let unset = self.draft.ops.intern(&unset);
        let mut parts = Vec::new();
        for _ in 0..repeat.max.unwrap_or(repeat.min.max(1)) {
            self.draft.budget.spend(1)?;
            let part = self.part(&repeat.body, height)?;
            parts.push(if unset == Ops::NONE {
                part
            } else {
                self.enclose(part, unset, Ops::NONE)?
            });
        }
        // With nothing needed and an empty span, the body matches once if it can.
        let optional = (repeat.min == 0)
            .then(|| first_of(self.guards, parts[0].empty.iter().chain([&FREELY])));
        let mut part = self.sequence(parts, repeat.min as usize, repeat.max.is_none(), height)?;
        part.empty = optional.unwrap_or(part.empty);
        Ok(part)
    }

    fn sequence(
        &mut self,
        parts: Vec<Part>,
        needed: usize,
        loops: bool,
        height: u32,
    ) -> Result<Part, OverBudget> {
        let mut empty = vec![FREELY];
        for (index, part) in parts.iter().enumerate() {
            self.append(&empty, &part.first, height, None)?;
            if index == needed {
                break;
            }
            empty = self.both(&empty, &part.empty)?;
            if empty.is_empty() {
                break;
            }
        }
        Ok(Part {
            first: self.finish(),
            empty,
            shape: Shape::Sequence { parts, needed, loops, height },
        })
    }

    /// Gives each position of `part` its edges, where `after` are those just after the part.
    fn link(&mut self, part: Part, after: &Edges) -> Result<(), OverBudget> {
        match part.shape {
            Shape::Nothing => {}
            Shape::Position(position) => self.draft.follow[position.0 as usize] = after.clone(),
            Shape::Closed(inner, Ops::NONE) => self.link(*inner, after)?,
            Shape::Closed(inner, close) => {
                self.append(&[(Guard::ALWAYS, close)], after, 0, None)?;
                let after = self.finish();
                self.link(*inner, &after)?;
            }
            Shape::Dfa(states) => self.link_variant_dfa(states, after)?,
            Shape::Choice(branches) => {
                for branch in branches {
                    self.link(branch, after)?;
                }
            }
            Shape::Sequence { mut parts, needed, loops, height } => {
                let mut rest = match parts.last() {
                    Some(last) if loops => self.before(last, &[FREELY], after, height)?,
                    _ => after.clone(),
                };
                while let Some(part) = parts.pop() {
                    let earlier = match parts.len() {
                        0 => rest.clone(),
                        index if index < needed => {
                            self.before(&part, &part.empty, &rest, height)?
                        }
                        _ => self.before(&part, &[FREELY], after, height)?,
                    };
                    self.link(part, &rest)?;
                    rest = earlier;
                }
            }
        }
        Ok(())
    }
}

/// An edge that has yet to be given its heights.
fn into(position: PositionId, guard: Guard) -> Edge {
    Edge { target: Some(position), guard, ops: Ops::NONE, lowest: u32::MAX, fork: 0 }
}

fn slot_of(edge: &Edge) -> usize {
    match edge.target {
        Some(position) => position.0 as usize + 1,
        None => 0,
    }
}

/// In each context, the first of `ways` that holds there.
fn first_of<'w>(guards: &Guards, ways: impl Iterator<Item = &'w (Guard, Ops)>) -> Ways {
    let (mut covered, mut best) = (Guard::NEVER, Ways::new());
    for &(guard, ops) in ways {
        let guard = guards.claim(guard, &mut covered);
        match best.iter_mut().find(|way| way.1 == ops) {
            Some(way) => way.0 = guards.or(way.0, guard),
            None if guard != Guard::NEVER => best.push((guard, ops)),
            None => {}
        }
    }
    best
}
