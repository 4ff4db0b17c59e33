//! Builds the PAT under `policy = greedy`.
//!
//! The edges of a position are what a depth-first walk of a Thompson graph reaches, visiting no
//! node twice in one context. The graph has the shape that the `regex` crate gives it, since the
//! shape decides which empty iterations are taken. Every height is zero: the order is all.

use std::rc::Rc;

use regex_runtime::format::slot;

use super::draft::{Draft, Edges};
use super::{Edge, PositionId};
use crate::alphabet::guard::Guard;
use crate::hir::{Node, Repeat};
use crate::pat::ops::Ops;
use crate::util::budget::OverBudget;

enum Step {
    Accept,
    Read(PositionId),
    /// Ways on, best first.
    Split(Vec<usize>),
    Pass(Guard, Ops, usize),
}

struct Graph<'d, 'a> {
    draft: &'d mut Draft<'a>,
    steps: Vec<Step>,
    /// The step after each position.
    after: Vec<usize>,
}

/// Fills in the edges of every position, and gives those of the start.
pub fn build(draft: &mut Draft<'_>, root: &Node) -> Result<Edges, OverBudget> {
    let start = draft.mark(slot::START as u32);
    let mut graph = Graph { draft, steps: vec![Step::Accept], after: Vec::new() };
    let entry = graph.node(root, 0)?;
    let entry = graph.add(Step::Pass(Guard::ALWAYS, start, entry));

    // The graph was built from right to left.
    graph.draft.classes.reverse();
    graph.after.reverse();
    let mut visited = vec![Guard::NEVER; graph.steps.len()];
    let mut known: Vec<Option<Edges>> = vec![None; graph.steps.len()];
    for position in 0..graph.after.len() {
        let step = graph.after[position];
        let edges = match &known[step] {
            Some(edges) => edges.clone(),
            None => graph.edges(step, &mut visited)?,
        };
        known[step] = Some(edges.clone());
        graph.draft.follow[position] = edges;
    }
    graph.edges(entry, &mut visited)
}

impl Graph<'_, '_> {
    fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Adds `node`, to be followed by `next`, and gives its first step.
    fn node(&mut self, node: &Node, next: usize) -> Result<usize, OverBudget> {
        Ok(match node {
            Node::Empty => next,
            Node::Look(look) => {
                self.add(Step::Pass(self.draft.alphabet.guard(look), Ops::NONE, next))
            }
            Node::Class(class) => {
                let position = self.draft.position(class);
                self.after.push(next);
                self.add(Step::Read(position))
            }
            Node::Group(group, body) => {
                let Some((open, close)) = self.draft.parentheses(*group) else {
                    return self.node(body, next);
                };
                let close = self.add(Step::Pass(Guard::ALWAYS, close, next));
                let body = self.node(body, close)?;
                self.add(Step::Pass(Guard::ALWAYS, open, body))
            }
            Node::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.node(part, next))?
            }
            Node::Alternate(branches) => {
                let entries = branches.iter().rev().map(|branch| self.node(branch, next));
                let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
                entries.reverse();
                self.add(Step::Split(entries))
            }
            Node::Repeat(repeat) => self.repeat(repeat, next)?,
        })
    }

    fn repeat(&mut self, repeat: &Repeat, next: usize) -> Result<usize, OverBudget> {
        let &Repeat { ref body, lazy, mut min, max } = repeat;
        self.draft.budget.spend(max.unwrap_or(min.max(1)) as usize)?;
        let split = |again| Step::Split(if lazy { vec![next, again] } else { vec![again, next] });
        let mut entry = next;
        if let Some(max) = max {
            for _ in min..max {
                let again = self.node(body, entry)?;
                entry = self.add(split(again));
            }
        } else {
            let turn = self.add(Step::Accept);
            let again = self.node(body, turn)?;
            self.steps[turn] = split(again);
            entry = match min {
                0 if body.characters().min > 0 => turn,
                0 => self.add(split(again)),
                _ => again,
            };
            min = min.saturating_sub(1);
        }
        (0..min).try_fold(entry, |next, _| self.node(body, next))
    }

    fn edges(&mut self, from: usize, visited: &mut [Guard]) -> Result<Edges, OverBudget> {
        let (mut edges, mut touched) = (Vec::new(), Vec::new());
        let guards = &self.draft.alphabet.guards;
        let mut stack = vec![(from, Guard::ALWAYS, Ops::NONE)];
        while let Some((step, guard, ops)) = stack.pop() {
            let guard = guards.claim(guard, &mut visited[step]);
            if guard == Guard::NEVER {
                continue;
            }
            self.draft.budget.spend(1)?;
            touched.push(step);
            let edge = |target| Edge { target, guard, ops, lowest: 0, fork: 0 };
            match &self.steps[step] {
                Step::Accept => edges.push(edge(None)),
                Step::Read(position) => {
                    edges.push(edge(Some(PositionId(self.after.len() as u32 - 1 - position.0))));
                }
                Step::Split(ways) => stack.extend(ways.iter().rev().map(|&way| (way, guard, ops))),
                Step::Pass(holds, more, next) => {
                    stack.push((*next, guards.and(guard, *holds), self.draft.then(ops, *more)?));
                }
            }
        }
        touched.into_iter().for_each(|step| visited[step] = Guard::NEVER);
        Ok(Rc::new(edges))
    }
}
