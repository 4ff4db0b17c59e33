//! Accepts, where the first match that is found may not be the longest.
//!
//! The choices that are left are then tried too, with the groups frozen. If one leads further, the code
//! tells the runtime, which runs it again for the groups. In that *second pass* the slot of the end is
//! set from the start, and no other end is accepted.

use regex_runtime::format::slot;

use super::{AT, BACK, EXHAUSTED, Lowering, NO_CHOICE, goto_if, set};
use crate::backtrack::graph::ACCEPT;
use crate::code::statement::{Statement, Test, Value, Variable};

const END: Variable = Variable::Slot(slot::END);

// The values of the local `found`, which starts at 0.
const FIRST: Value = Value::Number(1);
const LONGER: Value = Value::Number(2);

impl Lowering<'_, '_> {
    pub(super) fn seeks_longest(&self) -> bool {
        !self.source.graph.first_wins && self.source.facts.of[ACCEPT].follows_choice
    }

    pub(super) fn accept(&mut self) -> Vec<Statement> {
        let take = vec![set(END, AT), Statement::Matched];
        if !self.seeks_longest() {
            return [take, self.stop()].concat();
        }
        let (found, top) = (self.only("found"), self.only("top"));
        let (is_set, is_at_end) =
            (!Test::Equal(Value::Of(END), Value::Unset), Test::Equal(AT, Value::Length));
        let longer = vec![set(END, AT), set(found, LONGER), goto_if(is_at_end.clone(), EXHAUSTED)];
        let later =
            vec![Statement::If(Test::Less(Value::Of(END), AT), longer), Statement::Goto(BACK)];
        let is_known = vec![
            Statement::If(!Test::Less(Value::Of(found), FIRST), later),
            goto_if(!Test::Equal(Value::Of(END), AT), BACK),
            Statement::Matched,
        ];
        let is_last =
            vec![Test::Earliest, Test::Equal(Value::Of(top), Value::Number(NO_CHOICE)), is_at_end];
        [
            vec![Statement::If(is_set, [is_known, self.stop()].concat())],
            take,
            vec![Statement::If(Test::Any(is_last), self.stop())],
            vec![set(found, FIRST), Statement::Freeze, Statement::Goto(BACK)],
        ]
        .concat()
    }

    /// What the code does before it ends with no choice left.
    pub(super) fn ask_for_second_pass(&mut self) -> Vec<Statement> {
        if !self.seeks_longest() {
            return Vec::new();
        }
        self.code.has_second_pass = true;
        let is_longer = Test::Equal(Value::Of(self.only("found")), LONGER);
        vec![Statement::If(is_longer, self.end_with(Statement::StopLonger))]
    }
}
