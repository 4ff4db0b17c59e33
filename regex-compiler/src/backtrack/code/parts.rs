//! The parts whose ends must be tried longest first.
//!
//! Mostly there is just one way through such a part, and the code only checks that, by counting the
//! choices that are open. Otherwise its ends are *enumerated*: each way is followed to its end, and the
//! anchored search goes on from the greatest, after a second pass to that end if the part has groups.
//! To try a shorter end after that is left to the interpreter. So is a loop's body.

use super::{AT, BACK, GIVE_UP, LOST, Lowering, goto_if, set};
use crate::backtrack::graph::{NodeId, Step};
use crate::code::statement::{Statement, Test, Value, Variable};

const ZERO: Value = Value::Number(0);

fn is_zero(variable: Variable) -> Test {
    Test::Equal(Value::Of(variable), ZERO)
}

impl Lowering<'_, '_> {
    /// The node that enters `part`, if its ends are enumerated.
    fn enumerating_entry(&self, part: usize) -> Option<NodeId> {
        let graph = self.source.graph;
        let enters = |id: &&NodeId| matches!(graph.nodes[**id].step, Step::Enter { part: same, .. } if same == part);
        let mut entries = self.source.facts.order.iter().filter(enters);
        entries.next().copied().filter(|_| !graph.parts[part].ends_loop && entries.next().is_none())
    }

    /// Counts a choice of node `id` that opens or closes, if the node is in a part.
    pub(super) fn count_choice(&mut self, id: NodeId, by: isize) -> Option<Statement> {
        let is_inside = self.source.graph.parts.iter().any(|part| part.nodes.contains(&id));
        let open = is_inside.then(|| self.only("open"))?;
        Some(set(open, Value::Moved(open, by)))
    }

    /// Notes that the part which `enter` enters has ends that are not going to be tried.
    fn lose_ends(&mut self, enter: NodeId) -> Vec<Statement> {
        [set(self.only("top"), Value::Number(LOST))]
            .into_iter()
            .chain(self.count_choice(enter, 1))
            .collect()
    }

    pub(super) fn enter(&mut self, id: NodeId, part: usize, nonempty: bool) -> Vec<Statement> {
        let (graph, body) = (self.source.graph, self.source.graph.nodes[id].next);
        let open = Value::Of(self.only("open"));
        let mut statements = vec![set(self.local("open_before", part), open)];
        if self.enumerating_entry(part).is_none() {
            if graph.parts[part].ends_loop {
                statements.push(set(
                    self.local("least_end", part),
                    Value::Moved(Variable::At, nonempty.into()),
                ));
            }
            return [statements, self.go(id, body, false)].concat();
        }
        // `past` is one more than the greatest end so far, or 0.
        let (past, others) = (self.local("past", part), self.local("other_ends", part));
        let has_groups = graph.parts[part].has_groups;
        let mut enumerated = vec![goto_if(is_zero(past), self.failure(id))];
        if has_groups {
            let (from, wanted) = (self.of_choice("from", id), self.local("wanted", part));
            statements.extend([set(from, AT), set(wanted, ZERO)]);
            enumerated.extend([set(wanted, Value::Of(past)), set(Variable::At, Value::Of(from))]);
            enumerated.append(&mut self.go(id, body, true));
        } else {
            let exit = graph.parts[part].nodes.start;
            enumerated.push(Statement::If(!is_zero(others), self.lose_ends(id)));
            enumerated.push(set(Variable::At, Value::Moved(past, -1)));
            enumerated.append(&mut self.go(exit, graph.nodes[exit].next, true));
        }
        statements.extend([set(past, ZERO), set(others, ZERO)]);
        [
            statements,
            self.open(id, self.first_choice(id), enumerated),
            self.go(id, body, has_groups),
        ]
        .concat()
    }

    pub(super) fn exit(&mut self, id: NodeId, part: usize) -> Vec<Statement> {
        let (graph, is_longest) = (self.source.graph, Test::Equal(AT, Value::Length));
        let is_alone =
            Test::Equal(Value::Of(self.only("open")), Value::Of(self.local("open_before", part)));
        let Some(enter) = self.enumerating_entry(part) else {
            let mut statements = Vec::new();
            if graph.parts[part].ends_loop {
                statements
                    .push(goto_if(Test::Less(AT, Value::Of(self.local("least_end", part))), BACK));
            }
            statements
                .push(goto_if(Test::All(vec![Test::WantsGroups, !is_alone, !is_longest]), GIVE_UP));
            return [statements, self.go(id, graph.nodes[id].next, false)].concat();
        };
        let (past, others) = (self.local("past", part), self.local("other_ends", part));
        let (onward, past_here) =
            (self.go(id, graph.nodes[id].next, true), Value::Moved(Variable::At, 1));
        let mut statements = Vec::new();
        if graph.parts[part].has_groups {
            let wanted = self.local("wanted", part);
            let has_more = Test::Any(vec![!is_zero(others), !is_alone.clone()]);
            let second_pass = vec![
                goto_if(!Test::Equal(Value::Of(wanted), past_here.clone()), BACK),
                Statement::If(has_more, self.lose_ends(enter)),
            ];
            statements
                .push(Statement::If(!is_zero(wanted), [second_pass, onward.clone()].concat()));
        }
        let is_last_choice =
            Test::Equal(Value::Of(self.only("top")), Value::Number(self.first_choice(enter)));
        let first_end = vec![
            Statement::If(is_last_choice, vec![self.close(enter)]),
            Statement::If(Test::Any(vec![!Test::WantsGroups, is_alone, is_longest]), onward),
            set(past, past_here.clone()),
        ];
        statements.extend([
            Statement::If(is_zero(past), first_end),
            Statement::If(
                !Test::Equal(Value::Of(past), past_here.clone()),
                vec![set(others, Value::Number(1))],
            ),
            Statement::If(
                Test::Less(Value::Of(past), past_here.clone()),
                vec![set(past, past_here)],
            ),
            Statement::Goto(BACK),
        ]);
        statements
    }
}
