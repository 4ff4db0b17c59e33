//! The parts whose ends must be tried longest first.
//!
//! Mostly there is just one way through such a part, and the code only checks that: it counts the
//! choices that are open. A part with no groups, which is not a loop's body, is also *surveyed* where
//! it has several: each way is followed to its end, and the attempt goes on from the greatest.

use super::{AT, BACK, LEAVE, LOST, Lowering, goto_if, set};
use crate::backend::statement::{Statement, Test, Value, Variable};
use crate::descent::graph::{NodeId, Step};

impl Lowering<'_, '_> {
    /// The node that enters `part`, if the part is surveyed.
    fn surveyor(&self, part: usize) -> Option<NodeId> {
        let graph = self.source.graph;
        let enters = |id: &&NodeId| matches!(graph.nodes[**id].step, Step::Enter { part: same, .. } if same == part);
        let mut entries = self.source.facts.order.iter().filter(enters);
        let is_plain = !graph.parts[part].has_groups && !graph.parts[part].ends_loop;
        entries.next().copied().filter(|_| is_plain && entries.next().is_none())
    }

    /// Counts a choice of node `id` that opens or closes, if some part around it needs the count.
    pub(super) fn count_choice(&mut self, id: NodeId, by: isize) -> Option<Statement> {
        let parts = &self.source.graph.parts;
        let is_counted = (0..parts.len())
            .any(|part| parts[part].nodes.contains(&id) && self.surveyor(part).is_none());
        let open = is_counted.then(|| self.only("open"))?;
        Some(set(open, Value::Moved(open, by)))
    }

    pub(super) fn enter(
        &mut self,
        id: NodeId,
        part: usize,
        nonempty: bool,
        out: &mut Vec<Statement>,
    ) {
        let graph = self.source.graph;
        if self.surveyor(part).is_none() {
            let open = Value::Of(self.only("open"));
            out.push(set(self.local("open_before", part), open));
            if graph.parts[part].ends_loop {
                out.push(set(
                    self.local("least_end", part),
                    Value::Moved(Variable::At, nonempty.into()),
                ));
            }
            return;
        }
        // `past` is one more than the greatest end so far, or 0.
        let (past, others) = (self.local("past", part), self.local("other_ends", part));
        let mut lose = vec![set(self.only("top"), Value::Number(LOST))];
        lose.extend(self.count_choice(id, 1));
        let exit = graph.parts[part].nodes.start;
        let mut surveyed = vec![
            goto_if(Test::Equal(Value::Of(past), Value::Number(0)), self.failure(id)),
            Statement::If(!Test::Equal(Value::Of(others), Value::Number(0)), lose),
            set(Variable::At, Value::Moved(past, -1)),
        ];
        surveyed.append(&mut self.go(exit, graph.nodes[exit].next, true));
        out.extend([past, others].map(|local| set(local, Value::Number(0))));
        out.append(&mut self.open(id, self.first_choice(id), surveyed));
    }

    pub(super) fn exit(&mut self, id: NodeId, part: usize) -> Vec<Statement> {
        let (graph, is_longest) = (self.source.graph, Test::Equal(AT, Value::Length));
        let Some(enter) = self.surveyor(part) else {
            let mut statements = Vec::new();
            if graph.parts[part].ends_loop {
                statements
                    .push(goto_if(Test::Less(AT, Value::Of(self.local("least_end", part))), BACK));
            }
            let is_alone = Test::Equal(
                Value::Of(self.only("open")),
                Value::Of(self.local("open_before", part)),
            );
            statements
                .push(goto_if(Test::All(vec![Test::WantsGroups, !is_alone, !is_longest]), LEAVE));
            return [statements, self.go(id, graph.nodes[id].next, false)].concat();
        };
        let (past, others) = (self.local("past", part), self.local("other_ends", part));
        let onward = self.go(id, graph.nodes[id].next, true);
        let is_alone =
            Test::Equal(Value::Of(self.only("top")), Value::Number(self.first_choice(enter)));
        let past_here = Value::Moved(Variable::At, 1);
        let first = vec![
            Statement::If(is_alone, [vec![self.close(enter)], onward.clone()].concat()),
            Statement::If(is_longest, onward),
            set(past, past_here.clone()),
        ];
        vec![
            Statement::If(Test::Equal(Value::Of(past), Value::Number(0)), first),
            Statement::If(
                !Test::Equal(Value::Of(past), past_here.clone()),
                vec![set(others, Value::Number(1))],
            ),
            Statement::If(
                Test::Less(Value::Of(past), past_here.clone()),
                vec![set(past, past_here)],
            ),
            Statement::Goto(BACK),
        ]
    }
}
