//! Checks assertions.

use super::{AT, GIVE_UP, Lowering, goto_if, set};
use crate::alphabet::guard::{Guard, Guards, Kinds};
use crate::backtrack::check::Check;
use crate::backtrack::graph::NodeId;
use crate::code::statement::{Byte, Statement, Test, Value, Variable};
use crate::thresholds::tuning::backtrack_code::{MOST_LONG_LOOK_AROUNDS, SHORT_LOOK_AROUND};
use crate::util::sorted::SortedMap;

impl Lowering<'_, '_> {
    /// Fails node `id` unless `guard` holds.
    pub(super) fn look(&mut self, id: NodeId, guard: Guard, out: &mut Vec<Statement>) {
        let alphabet = self.source.alphabet;
        let holds = match Check::of(guard, alphabet) {
            Check::Start => Test::Equal(AT, Value::Number(0)),
            Check::End => Test::Equal(AT, Value::Length),
            Check::Plain(bits) => Test::Holds(bits),
            Check::Context => is_in_context(&alphabet.guards, guard),
            Check::LookAround(look_around, expected) => {
                self.evaluate(look_around as usize, out);
                if expected { Test::BodyMatched } else { !Test::BodyMatched }
            }
        };
        out.push(goto_if(!holds, self.failure(id)));
    }

    fn evaluate(&mut self, look_around: usize, out: &mut Vec<Statement>) {
        if let Some(code) = &self.source.look_arounds[look_around] {
            self.code.look_arounds.insert(look_around, code.clone());
        }
        out.push(Statement::LookAround(look_around));
        if self.source.alphabet.look_arounds[look_around].reads_far && !self.source.anchored {
            let furthest = self.only("furthest");
            let is_further = Test::Less(Value::Of(furthest), Value::BodyStop);
            out.push(Statement::If(is_further, vec![set(furthest, Value::BodyStop)]));
        }
        if self.source.alphabet.look_arounds[look_around].is_undelimited {
            let count = self.only("long_readings");
            let is_long =
                Test::Less(Value::Moved(Variable::At, SHORT_LOOK_AROUND as isize), Value::BodyStop);
            let is_too_many = Test::Less(Value::Number(MOST_LONG_LOOK_AROUNDS), Value::Of(count));
            let count_one = vec![set(count, Value::Moved(count, 1)), goto_if(is_too_many, GIVE_UP)];
            out.push(Statement::If(is_long, count_one));
        }
    }
}

/// Tests for the contexts of `guard`. Most look only one way.
fn is_in_context(guards: &Guards, guard: Guard) -> Test {
    let mut behind_by_ahead = SortedMap::<Kinds, Kinds>::new();
    for behind in 0..guards.kinds as u8 {
        *behind_by_ahead.get_or_default(guards.ahead(guard, behind)) |= 1 << behind;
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
