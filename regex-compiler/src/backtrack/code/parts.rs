//! The parts whose ends must be tried longest first.
//!
//! Mostly there is just one way through such a part, and the code only checks that, by counting the
//! choices that are open. Otherwise its ends are *enumerated*: each way is followed to its end, and the
//! anchored search goes on from the greatest, after a second pass to that end if the part has groups.
//! Should the rest fail, they are enumerated again for the next below. The body of a loop that can be
//! empty is not enumerated: the code gives up if it has more than one way.

use super::{AT, BACK, GIVE_UP, Lowering, goto_if, set};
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

    pub(super) fn is_in_part(&self, id: NodeId) -> bool {
        self.source.graph.parts.iter().any(|part| part.nodes.contains(&id))
    }

    /// Counts a choice of node `id` that opens or closes, if the node is in a part.
    pub(super) fn count_choice(&mut self, id: NodeId, by: isize) -> Option<Statement> {
        let open = self.is_in_part(id).then(|| self.only("open"))?;
        Some(set(open, Value::Moved(open, by)))
    }

    /// The locals of `part`. Each but the last is one more than an end, or else 0: the greatest so far,
    /// that from which the search has gone on, and one that has failed. The last tells if there are others.
    fn ends(&mut self, part: usize) -> [Variable; 4] {
        ["past", "chosen", "failed", "other_ends"].map(|name| self.local(name, part))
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
        let (ends @ [past, chosen, failed, others], from) =
            (self.ends(part), self.of_choice("from", id));
        let (reopen, rewind) = (
            set(self.only("top"), Value::Number(self.first_choice(id))),
            set(Variable::At, Value::Of(from)),
        );
        let mut again = vec![set(failed, Value::Of(chosen)), reopen.clone(), rewind.clone()];
        again.extend([past, chosen, others].map(|local| set(local, ZERO)));
        again.extend(self.count_choice(id, -1));
        again.append(&mut self.go(id, body, true));
        let mut back = vec![
            Statement::If(!is_zero(chosen), again),
            goto_if(is_zero(past), self.failure(id)),
            set(chosen, Value::Of(past)),
            Statement::If(
                !is_zero(others),
                [reopen].into_iter().chain(self.count_choice(id, 1)).collect(),
            ),
        ];
        back.append(&mut if graph.parts[part].has_groups {
            [vec![rewind], self.go(id, body, true)].concat()
        } else {
            let (exit, take) =
                (graph.parts[part].nodes.start, set(Variable::At, Value::Moved(past, -1)));
            [vec![take], self.go(exit, graph.nodes[exit].next, true)].concat()
        });
        statements.push(set(from, AT));
        statements.extend(ends.map(|local| set(local, ZERO)));
        [statements, self.open(id, self.first_choice(id), back), self.go(id, body, true)].concat()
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
        let [past, chosen, failed, others] = self.ends(part);
        let (onward, past_here) =
            (self.go(id, graph.nodes[id].next, true), Value::Moved(Variable::At, 1));
        let mut statements = Vec::new();
        if graph.parts[part].has_groups {
            let is_other = !Test::Equal(Value::Of(chosen), past_here.clone());
            let second_pass = [vec![goto_if(is_other, BACK)], onward.clone()].concat();
            statements.push(Statement::If(!is_zero(chosen), second_pass));
        }
        let has_failed = vec![!is_zero(failed), !Test::Less(past_here.clone(), Value::Of(failed))];
        statements.push(goto_if(Test::All(has_failed), BACK));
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
