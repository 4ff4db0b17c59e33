//! Builds repeats. A repeated set is one run; any other body is copied for each count.

use super::{Builder, Place};
use crate::alphabet::guard::Guard;
use crate::backtrack::graph::{FAIL, NodeId, Run, Step};
use crate::backtrack::order::{first_symbols, is_ordered};
use crate::backtrack::sets::SetId;
use crate::backtrack::unfold::unfold;
use crate::hir::groups;
use crate::hir::{Look, Node, Repeat};
use crate::options::Policy;
use crate::thresholds::tuning::backtrack::MOST_PEELED_NODES;
use crate::util::budget::OverBudget;
use crate::util::byte_set::ByteSet;

fn is_nullable(node: &Node) -> bool {
    node.characters().min == 0
}

impl Builder<'_> {
    pub(super) fn repeat(
        &mut self,
        repeat: &Repeat,
        place: Place,
        next: NodeId,
    ) -> Result<NodeId, OverBudget> {
        if repeat.max == Some(0) {
            return Ok(next);
        }
        // In a loop that is unfolded, the place of a lazy run's own fork decides the order.
        if let Some(run) =
            self.run_of(repeat).filter(|run| !(run.lazy && place.unfolded && run.max.is_none()))
        {
            return self.run(run, place, next);
        }
        self.budget.spend(repeat.max.unwrap_or(repeat.min) as usize)?;
        let inside = Place {
            optional: place.optional || repeat.min == 0,
            repeated: place.repeated || repeat.max != Some(1),
            ..place
        };
        if self.has_posix_groups(&repeat.body) {
            self.posix_repeat(repeat, inside, next)
        } else {
            self.plain_repeat(repeat, inside, next)
        }
    }

    /// `repeat` as a run, if its body is a set or, as in `(?:a+)*`, an endless run of one.
    fn run_of(&mut self, repeat: &Repeat) -> Option<Run> {
        let &Repeat { ref body, min, max, lazy } = repeat;
        match self.bare(body) {
            Node::Repeat(inner) if !lazy && max != Some(0) => match self.run_of(inner)? {
                run @ Run { min: 0 | 1, max: None, lazy: false, .. } => {
                    Some(Run { min: run.min * min, ..run })
                }
                _ => None,
            },
            _ => Some(Run { set: self.set_of(body)?, min, max, lazy }),
        }
    }

    fn run(&mut self, run: Run, place: Place, next: NodeId) -> Result<NodeId, OverBudget> {
        match run {
            Run { max: Some(0), .. } => Ok(next),
            Run { min: 0, .. } if place.unfolded => {
                let some = self.add(Step::Run(Run { min: 1, ..run }), next)?;
                self.fork(if run.lazy { vec![next, some] } else { vec![some, next] })
            }
            // A lazy run is read bit by bit, and only its first character is counted as it is.
            Run { min: min @ 2.., max, lazy: true, .. } if max != Some(min) => {
                let rest = self.add(
                    Step::Run(Run { min: 1, max: max.map(|max| max - min + 1), ..run }),
                    next,
                )?;
                self.add(Step::Run(Run { min: min - 1, max: Some(min - 1), ..run }), rest)
            }
            _ => self.add(Step::Run(run), next),
        }
    }

    /// A repeat in the shape that the `regex` crate gives it, which decides what empty iterations do.
    fn plain_repeat(
        &mut self,
        repeat: &Repeat,
        place: Place,
        next: NodeId,
    ) -> Result<NodeId, OverBudget> {
        let &Repeat { ref body, min, max, lazy } = repeat;
        let or_leave = |again| if lazy { vec![next, again] } else { vec![again, next] };
        let (mut entry, mut copies) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let again = self.node(body, place, entry)?;
                entry = self.fork(or_leave(again))?;
            }
        } else if let Some((run, others)) = self.leading_run(repeat, place) {
            // `(?:a|xy)*` is `a*(?:xya*)*`.
            let turn = self.add(Step::Fork(Vec::new()), FAIL)?;
            entry = self.run(Run { min: 0, max: None, ..run }, place, turn)?;
            let ways = self.branches(&others, place, entry)?;
            self.graph.nodes[turn].step = Step::Fork([&ways[..], &[next]].concat());
            // In `(?:a*|xy)*`, Perl leaves after an empty first iteration before it tries `xy`.
            if run.min == 0 && self.policy == Policy::Greedy {
                let some = self.run(Run { min: 1, ..run }, place, turn)?;
                entry = self.fork([&[some, next], &ways[..]].concat())?;
            }
            copies = if run.min == 0 { min.saturating_sub(1) } else { min };
        } else if let Some((guard, [doubtful, safe])) = self.tempered(repeat) {
            // `(?:(?!xy).)*` is `[^x]*(?:(?!xy)x[^x]*)*`.
            let turn = self.add(Step::Fork(Vec::new()), FAIL)?;
            entry = self.run(Run { set: safe, min: 0, max: None, lazy }, place, turn)?;
            let read = self.add(Step::Read(doubtful), entry)?;
            self.graph.nodes[turn].step = Step::Fork(or_leave(self.add(Step::Look(guard), read)?));
        } else {
            let (turn, nullable) = (self.add(Step::Fork(Vec::new()), FAIL)?, is_nullable(body));
            let again =
                self.node(body, Place { unfolded: place.unfolded || nullable, ..place }, turn)?;
            self.graph.nodes[turn].step = Step::Fork(or_leave(again));
            (entry, copies) = match min {
                _ if self.is_entered_at_fork(repeat, turn, next) => (turn, min),
                0 => (self.fork(or_leave(again))?, 0),
                _ => (again, min - 1),
            };
            if nullable && !place.unfolded {
                let inside = turn..self.graph.nodes.len();
                entry = unfold(&mut self.graph, inside, entry, &mut self.budget)?;
            }
        }
        (0..copies).try_fold(entry, |next, _| self.node(body, place, next))
    }

    /// Whether to enter the loop of `repeat`, whose nodes are the last, at its fork `turn`.
    ///
    /// Code forgets the open choices each time it comes back to a loop's entry. If that is the fork,
    /// it can still leave for `next` after an iteration has failed, as `(?:\w+\.)+\w+` must on every
    /// match. With a minimum, that costs one more copy of the body.
    fn is_entered_at_fork(&self, repeat: &Repeat, turn: NodeId, next: NodeId) -> bool {
        let is_worth_a_copy = || {
            !repeat.lazy
                && self.graph.nodes.len() - turn <= MOST_PEELED_NODES
                && self.may_start_with(next, first_symbols(&repeat.body, self.alphabet))
        };
        !is_nullable(&repeat.body) && (repeat.min == 0 || is_worth_a_copy())
    }

    /// Whether one of the first few ways from node `id` starts by reading one of `symbols`.
    fn may_start_with(&self, id: NodeId, symbols: ByteSet) -> bool {
        let (graph, mut open) = (&self.graph, vec![id]);
        for _ in 0..MOST_PEELED_NODES {
            let Some(id) = open.pop() else { break };
            let set = graph.first_set(id).map(|set| graph.sets.get(set).sketch);
            if set.is_some_and(|set| !(set & symbols).is_empty()) {
                return true;
            } else if set.is_none() || matches!(graph.nodes[id].step, Step::Run(Run { min: 0, .. }))
            {
                open.extend(graph.successors(id));
            }
        }
        false
    }

    /// If each iteration of `repeat` is a negative look-ahead and then one character: the guard of the
    /// former, the characters that its body can start with, and the others.
    fn tempered(&mut self, repeat: &Repeat) -> Option<(Guard, [SetId; 2])> {
        let Node::Concat(parts) = self.bare(&repeat.body) else { return None };
        let [Node::Look(look @ Look::Around(around)), character] = &parts[..] else { return None };
        if repeat.lazy || around.behind || !around.negated || is_nullable(&around.body) {
            return None;
        }
        let (set, first) =
            (self.set_of(character)?, first_symbols(&around.trimmed_body(), self.alphabet));
        let halves =
            [first, !first].map(|sketch| self.graph.sets.within(self.alphabet, set, sketch));
        Some((self.alphabet.guard(look), halves))
    }

    /// A branch of an endless repeat that is a set or an endless run, and may be tried first; and
    /// the other branches, none of which can be empty.
    fn leading_run<'n>(
        &mut self,
        repeat: &'n Repeat,
        place: Place,
    ) -> Option<(Run, Vec<&'n Node>)> {
        let Node::Alternate(branches) = self.bare(&repeat.body) else { return None };
        let (index, run) = branches.iter().enumerate().find_map(|(index, branch)| {
            let run = match self.bare(branch) {
                Node::Repeat(inner) => self
                    .run_of(inner)
                    .filter(|run| run.min <= 1 && run.max.is_none() && !run.lazy)?,
                _ => Run { set: self.set_of(branch)?, min: 1, max: Some(1), lazy: false },
            };
            Some((index, run))
        })?;
        let sketch = self.graph.sets.get(run.set).sketch;
        let is_apart = |earlier: &Node| (first_symbols(earlier, self.alphabet) & sketch).is_empty();
        let others: Vec<_> = branches[..index].iter().chain(&branches[index + 1..]).collect();
        let fits = !repeat.lazy
            && (run.min == 1 || (index == 0 && !place.unfolded))
            && branches[..index].iter().all(is_apart)
            && !others.iter().any(|other| is_nullable(other));
        fits.then_some((run, others))
    }

    /// A repeat with groups in it. Each iteration is as long as it can be, and unsets the groups of
    /// the one before. None may be empty but those within the minimum, or else the first.
    fn posix_repeat(
        &mut self,
        repeat: &Repeat,
        place: Place,
        next: NodeId,
    ) -> Result<NodeId, OverBudget> {
        let &Repeat { ref body, min, max, .. } = repeat;
        let (nullable, unsets) =
            (is_nullable(body), groups::optional_within(body).filter(|_| max != Some(1)));
        let is_unordered = max != Some(1) && !is_ordered(body, self.alphabet);
        // Adds a copy of the body, and gives its ways in: for a leading iteration, and a later one.
        let copy = |this: &mut Self, next: NodeId, may_be_later: bool| {
            let nonempty = nullable && may_be_later;
            let (part, body) = if is_unordered || nonempty {
                this.part(body, place, next).map(|(part, body)| (Some(part), body))?
            } else {
                (None, this.node(body, place, next)?)
            };
            let mut way_in = |nonempty: bool| {
                let mut entry = body;
                if let Some(part) = part {
                    this.graph.parts[part].ends_loop |= nonempty;
                    entry = this.add(Step::Enter { part, nonempty }, entry)?;
                }
                unsets.clone().map_or(Ok(entry), |groups| this.add(Step::Unset(groups), entry))
            };
            let leading = way_in(false)?;
            Ok([leading, if nonempty { way_in(true)? } else { leading }])
        };
        let (mut entry, mut copies) = (next, min);
        if let Some(max) = max {
            for done in (min..max).rev() {
                let [leading, later] = copy(self, entry, done > 0)?;
                entry = self.fork(vec![if done > 0 { later } else { leading }, next])?;
            }
        } else {
            let turn = self.add(Step::Fork(Vec::new()), FAIL)?;
            let [leading, later] = copy(self, turn, true)?;
            self.graph.nodes[turn].step = Step::Fork(vec![later, next]);
            (entry, copies) = match min {
                _ if self.is_entered_at_fork(repeat, turn, next) => (turn, min),
                0 => (self.fork(vec![leading, next])?, 0),
                _ => (leading, min - 1),
            };
        }
        (0..copies).try_fold(entry, |next, _| Ok(copy(self, next, false)?[0]))
    }
}
