//! Checks assertions.

use std::collections::BTreeMap;

use super::{AT, Lowering, goto_if, set};
use crate::backend::statement::{Byte, Statement, Test, Value};
use crate::descent::check::Check;
use crate::descent::graph::NodeId;
use crate::guard::{Guard, Guards, Kinds};

impl Lowering<'_, '_> {
    /// Fails node `id` unless `guard` holds.
    pub(super) fn look(&mut self, id: NodeId, guard: Guard, out: &mut Vec<Statement>) {
        let alphabet = self.source.alphabet;
        let holds = match Check::of(guard, alphabet) {
            Check::Start => Test::Equal(AT, Value::Number(0)),
            Check::End => Test::Equal(AT, Value::Length),
            Check::Plain(bits) => Test::Holds(bits),
            Check::Context => is_in_context(&alphabet.guards, guard),
            Check::Ask(question, expected) => {
                self.ask(question as usize, out);
                if expected { Test::Answer } else { !Test::Answer }
            }
        };
        out.push(goto_if(!holds, self.failure(id)));
    }

    fn ask(&mut self, question: usize, out: &mut Vec<Statement>) {
        if let Some(code) = &self.source.questions[question] {
            self.code.questions.insert(question, code.clone());
        }
        out.push(Statement::Ask(question));
        if self.source.alphabet.questions[question].reads_far && !self.source.anchored {
            let furthest = self.only("furthest");
            let is_further = Test::Less(Value::Of(furthest), Value::AnswerStop);
            out.push(Statement::If(is_further, vec![set(furthest, Value::AnswerStop)]));
        }
    }
}

/// Tests for the contexts of `guard`. Most look only one way.
fn is_in_context(guards: &Guards, guard: Guard) -> Test {
    let mut behind_by_ahead = BTreeMap::<Kinds, Kinds>::new();
    for behind in 0..guards.kinds as u8 {
        *behind_by_ahead.entry(guards.ahead(guard, behind)).or_default() |= 1 << behind;
    }
    behind_by_ahead.remove(&0);
    let both = |(kinds_ahead, kinds_behind)| {
        let sides = [(false, kinds_behind), (true, kinds_ahead)].into_iter();
        let telling = sides.filter(|&(_, kinds)| kinds != guards.every_kind);
        Test::All(telling.map(|(ahead, kinds)| Test::Beside { ahead, kinds }).collect())
    };
    let always = Test::Within(Byte::Peek(0), 0, 0xff);
    match guard {
        Guard::ALWAYS => always,
        Guard::NEVER => !always,
        _ => Test::Any(behind_by_ahead.into_iter().map(both).collect()),
    }
}
