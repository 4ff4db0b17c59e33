//! Opens choices and comes back to them: for forks, and for slots that may have to be restored.

use super::{AT, BACK, LOST, Lowering, set};
use crate::backtrack::graph::{NodeId, Step};
use crate::code::statement::{Byte, Statement, Test, Value, Variable};
use crate::thresholds::tuning::backtrack_code::MOST_IN_REGISTERS;
use crate::util::byte_set::ByteSet;
use crate::util::sort;

impl Lowering<'_, '_> {
    /// The locals of every open choice are live at the block that goes back, which most blocks jump to.
    /// Where they are many, the optimiser would spend seconds on them, only to spill them.
    pub(super) fn keep_choices_in_memory(&mut self) {
        let numbered = self.locals.iter().filter_map(|&((_, number), variable)| match variable {
            Variable::Local(index) if number != usize::MAX => Some(index),
            _ => None,
        });
        let mut numbered: Vec<_> = numbered.collect();
        if numbered.len() > MOST_IN_REGISTERS {
            numbered.sort_unstable();
            self.code.in_memory = numbered;
        }
    }

    /// Numbers the choices in the order of their nodes. Those that are open then rise from the first
    /// to the last.
    pub(super) fn number_choices(&mut self) {
        let (graph, facts, mut number) = (self.source.graph, self.source.facts, LOST + 1);
        for &id in &facts.order {
            self.first_choices.push(number);
            number += match &graph.nodes[id].step {
                Step::Fork(ways) if facts.of[id].chooses => {
                    self.source.ahead.cases(ways).iter().map(|case| case.1.len()).sum()
                }
                Step::Save { undone: true, .. } | Step::Unset(_) => {
                    usize::from(facts.of[id].follows_choice)
                }
                _ => usize::from(facts.of[id].chooses),
            };
        }
        self.first_choices.push(number);
        self.find_depths();
    }

    /// Gives each node a depth that is above those of all choices that can be open when it is reached.
    fn find_depths(&mut self) {
        let (graph, order, mut deepest) = (self.source.graph, &self.source.facts.order, 0);
        let mut heads_loop = vec![false; order.len()];
        for (rank, &id) in order.iter().enumerate() {
            graph
                .successors(id)
                .iter()
                .for_each(|&next| heads_loop[self.ranks[next]] |= self.ranks[next] <= rank);
        }
        self.depths = vec![0; order.len()];
        for (rank, &id) in order.iter().enumerate() {
            // The way round a loop can come from any earlier choice.
            if heads_loop[rank] {
                self.depths[rank] = deepest;
            }
            let after = self.depths[rank]
                + usize::from(self.first_choices[rank + 1] > self.first_choices[rank]);
            deepest = deepest.max(after);
            for next in graph
                .successors(id)
                .iter()
                .map(|&next| self.ranks[next])
                .filter(|&next| next > rank)
            {
                self.depths[next] = self.depths[next].max(after);
            }
        }
    }

    /// The local called `name` of the choice of node `id`. Choices that cannot be open together share
    /// theirs, since the optimiser's work grows with the locals times the blocks.
    pub(super) fn of_choice(&mut self, name: &'static str, id: NodeId) -> Variable {
        self.local(name, self.depths[self.ranks[id]])
    }

    pub(super) fn first_choice(&self, id: NodeId) -> usize {
        self.first_choices[self.ranks[id]]
    }

    /// Where the way from `from` to `to` goes round a loop, gives up the choices that the iteration
    /// has left open. The next will write over their locals.
    pub(super) fn before_next_iteration(&mut self, from: NodeId, to: NodeId) -> Vec<Statement> {
        let (first, end) = (self.first_choice(to), self.first_choices[self.ranks[from] + 1]);
        if first >= end {
            return Vec::new();
        }
        let top = self.only("top");
        vec![Statement::If(
            !Test::Less(Value::Of(top), Value::Number(first)),
            vec![set(top, Value::Number(LOST))],
        )]
    }

    /// Whether a choice that is left open may cost more than a return to it.
    pub(super) fn is_careful(&self) -> bool {
        self.source.facts.has_loop
            || !self.source.graph.first_wins
            || !self.source.graph.parts.is_empty()
    }

    /// The statement that makes the choice before that of node `id` the last again.
    pub(super) fn close(&mut self, id: NodeId) -> Statement {
        let before = match self.source.facts.of[id].follows_choice {
            true => Value::Of(self.of_choice("before", id)),
            false => Value::Number(super::NO_CHOICE),
        };
        set(self.only("top"), before)
    }

    /// Statements that open the choice `number` of node `id`. Going back closes it, and runs `then`.
    pub(super) fn open(
        &mut self,
        id: NodeId,
        number: usize,
        then: Vec<Statement>,
    ) -> Vec<Statement> {
        let (top, mut statements) = (self.only("top"), Vec::new());
        if self.source.facts.of[id].follows_choice {
            statements.push(set(self.of_choice("before", id), Value::Of(top)));
        }
        statements.push(set(top, Value::Number(number)));
        let mut back = vec![self.close(id)];
        if matches!(
            self.source.graph.nodes[id].step,
            Step::Run(_) | Step::Fork(_) | Step::Words(..)
        ) {
            statements.extend(self.count_choice(id, 1));
            back.extend(self.count_choice(id, -1));
        }
        self.returns.push((vec![number], [back, then].concat()));
        statements
    }

    /// Writes `value` to `slots`, so that going back past node `id` restores them.
    pub(super) fn mark(
        &mut self,
        id: NodeId,
        slots: &[usize],
        value: Value,
        out: &mut Vec<Statement>,
    ) {
        let (graph, facts) = (self.source.graph, self.source.facts);
        let is_final = graph.parts.is_empty()
            && !self.seeks_longest()
            && self.source.ahead.is_sure(graph.nodes[id].next);
        if !is_final && !facts.of[id].follows_choice {
            self.left_over.extend(slots.iter().copied());
        } else if !is_final {
            let mut undo = Vec::new();
            for &slot in slots {
                let is_own = |&other: &NodeId| matches!(graph.nodes[other].step, Step::Save { slot: same, .. } if same == slot && other != id);
                let mut old = Value::Unset;
                if facts.has_loop || facts.order.iter().any(is_own) {
                    let local = if slots.len() == 1 {
                        self.of_choice("old", id)
                    } else {
                        self.local("unset", self.code.locals.len())
                    };
                    out.push(set(local, Value::Of(Variable::Slot(slot))));
                    old = Value::Of(local);
                }
                undo.push(set(Variable::Slot(slot), old));
            }
            undo.push(Statement::Goto(BACK));
            out.append(&mut self.open(id, self.first_choice(id), undo));
        }
        out.extend(slots.iter().map(|&slot| set(Variable::Slot(slot), value.clone())));
    }

    /// Tests whether the byte at `distance` is one of `bytes`.
    pub(super) fn byte_test(&mut self, distance: usize, bytes: ByteSet) -> Test {
        self.conditions.test(&mut self.code, Byte::Peek(distance), bytes, !bytes)
    }

    /// Tests whether the bytes at `distances` allow a match by one of `ways`, unless any do.
    fn may_match(&mut self, ways: &[NodeId], distances: &[usize]) -> Option<Test> {
        let mut tests = Vec::new();
        for &distance in distances {
            let bytes = self.source.ahead.of_any(ways, distance);
            tests.extend((bytes != ByteSet::ALL).then(|| self.byte_test(distance, bytes)));
        }
        (!tests.is_empty()).then_some(Test::All(tests))
    }

    pub(super) fn fork(&mut self, id: NodeId, ways: &[NodeId]) -> Vec<Statement> {
        let (mut cases, mut number) = (self.source.ahead.cases(ways), self.first_choice(id));
        if cases.len() == 1 {
            return self.in_turn(id, ways, &mut number, &|_| false, false);
        }
        // The largest case is the one that the table does not list.
        sort::by_key(&mut cases, |case| std::cmp::Reverse(case.0.len()));
        let is_shared = |way: NodeId| cases.iter().filter(|case| case.1.contains(&way)).count() > 1;
        let (mut table, mut arms) = (vec![0; 256], Vec::new());
        for (index, (bytes, ways)) in cases.iter().enumerate() {
            bytes.bytes().for_each(|byte| table[usize::from(byte)] = index as u8);
            arms.push((vec![index], self.in_turn(id, ways, &mut number, &is_shared, true)));
        }
        self.code.tables.push(table);
        let otherwise = arms.remove(0).1;
        vec![Statement::Match(
            Value::Entry(self.code.tables.len() - 1, Byte::Peek(0)),
            arms,
            otherwise,
        )]
    }

    /// Tries `ways` of the fork `id` in turn. Their choices get the numbers from `number` on. If the
    /// next byte `is_tested`, each way can start with it.
    fn in_turn(
        &mut self,
        id: NodeId,
        ways: &[NodeId],
        number: &mut usize,
        is_shared: &dyn Fn(NodeId) -> bool,
        is_tested: bool,
    ) -> Vec<Statement> {
        let [first, rest @ ..] = ways else { return vec![Statement::Goto(self.failure(id))] };
        let shared = is_shared(*first);
        if rest.is_empty() {
            return self.go(id, *first, shared);
        } else if let Some(distance) = self.source.ahead.decider(ways) {
            let bytes = self.source.ahead.bytes(*first, distance);
            let taken = Statement::If(self.byte_test(distance, bytes), self.go(id, *first, shared));
            return [vec![taken], self.in_turn(id, rest, number, is_shared, is_tested)].concat();
        }
        let distances = [0, self.source.ahead.telling_distance(*first, rest, self.source.text)];
        let distances = &distances[usize::from(is_tested)..];
        let (others, from) = (self.new_block(), self.of_choice("from", id));
        let mut taken = self.open(
            id,
            *number,
            vec![set(Variable::At, Value::Of(from)), Statement::Goto(others)],
        );
        *number += 1;
        taken.push(set(from, AT));
        if self.is_careful()
            && let Some(test) = self.may_match(rest, distances)
        {
            taken = vec![Statement::If(test, taken)];
        }
        taken.append(&mut self.go(id, *first, shared));
        self.blocks[others] = self.in_turn(id, rest, number, is_shared, is_tested);
        match self.may_match(&[*first], distances) {
            Some(test) => vec![Statement::If(test, taken), Statement::Goto(others)],
            None => taken,
        }
    }
}
