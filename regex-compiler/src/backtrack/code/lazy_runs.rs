//! Reads a repeated class that prefers fewer characters, and takes more.

use super::reads::Elements;
use super::runs::Reading;
use super::{AT, Lowering, goto_if, set};
use crate::backtrack::graph::{NodeId, Run};
use crate::code::statement::{NextBytes, Statement, Test, Value, Variable};
use crate::thresholds::tuning::backtrack_code::RARE;
use crate::util::byte_set::ByteSet;

impl Lowering<'_, '_> {
    /// Has a lazy run take the multi-byte character at `at`, and goes on to the block `seek`. If the run
    /// has a bound, `last` holds its greatest end, were all further characters one byte.
    fn take_multi_byte(
        &mut self,
        id: NodeId,
        run: Run,
        next_bytes: NextBytes,
        last: Option<Variable>,
        seek: usize,
    ) -> Vec<Statement> {
        let (members, failure) = (self.source.graph.sets.get(run.set), self.failure(id));
        let (class, decoded) = (self.classes(&[members]), self.only("decoded"));
        let mut statements = vec![
            set(decoded, Value::ReadClasses(class, 1)),
            goto_if(Test::Equal(Value::Of(decoded), Value::Unset), failure),
        ];
        if let Some(last) = last {
            statements.push(goto_if(!Test::Less(AT, Value::Of(last)), failure));
            statements.push(set(last, Value::Widened(last, decoded)));
        }
        statements.push(set(Variable::At, Value::Of(decoded)));
        if last.is_none() && self.source.alphabet.has_all_valid(&members.symbols) {
            statements.extend(self.charge_decoding(id));
            let bytes = self.code.set(members.single_byte | ByteSet::HIGH);
            statements.push(set(Variable::At, Value::NextValid(next_bytes, bytes)));
        }
        statements.push(Statement::Goto(seek));
        statements
    }

    pub(super) fn lazy_run(&mut self, id: NodeId, run: Run) -> Vec<Statement> {
        let (Reading { bytes, is_at_lead }, failure) = (self.reading(run), self.failure(id));
        let (mut statements, (next_bytes, first), seek) =
            (Vec::new(), self.next_bytes_after(id), self.new_block());
        let last = run.max.map(|_| self.of_choice("last", id));
        let take_multi_byte = is_at_lead
            .map(|test| Statement::If(test, self.take_multi_byte(id, run, next_bytes, last, seek)));
        match run.min {
            0 => {}
            1 if take_multi_byte.is_none() => {
                statements.push(goto_if(!self.conditions.next_is(&mut self.code, bytes), failure));
                statements.push(Statement::Advance(Value::Number(1)));
            }
            min => {
                let mut elements = Elements::default();
                elements.push_single_byte(self.source.graph.sets.get(run.set), min);
                self.read(&elements, failure, Vec::new(), &mut statements);
            }
        }
        if let Some((last, max)) = last.zip(run.max) {
            statements.push(set(last, Value::Moved(Variable::At, (max - run.min) as isize)));
        }
        let memo = self.memo(id, run);
        if let Some([first, past]) = memo {
            let is_tried = vec![Test::Less(AT, Value::Of(past)), !Test::Less(AT, Value::Of(first))];
            statements.extend([
                goto_if(Test::All(is_tried), failure),
                set(first, AT),
                set(past, Value::Number(0)),
            ]);
        }
        statements.push(Statement::Goto(seek));

        let end = self.of_choice("end", id);
        let mut back = vec![set(Variable::At, Value::Of(end))];
        back.extend(take_multi_byte.clone());
        back.extend([Statement::Advance(Value::Number(1)), Statement::Goto(seek)]);
        let mut open = [self.open(id, self.first_choice(id), back), vec![set(end, AT)]].concat();
        if let Some(last) = last {
            open = vec![Statement::If(Test::Less(AT, Value::Of(last)), open)];
        }
        let mut none: Vec<_> = take_multi_byte
            .into_iter()
            .chain(memo.map(|[_, past]| set(past, Value::Moved(Variable::At, 1))))
            .chain([Statement::Goto(failure)])
            .collect();
        // A call pays only where the next-byte check's second byte saves many stops.
        let (text, next) = (self.source.text, self.source.graph.nodes[id].next);
        let second = text.of(self.source.ahead.bytes(next, next_bytes.distance));
        let stays_inline = text.of(first) * (1.0 - second) < RARE;
        let look = match stays_inline
            .then(|| self.conditions.accel(&mut self.code, bytes & !first))
            .flatten()
        {
            Some(accel) => {
                let mut on = self.if_next(bytes, vec![Statement::Goto(seek)]);
                if let Some(last) = last {
                    on = vec![Statement::If(Test::Less(AT, Value::Of(last)), on)];
                }
                none.splice(0..0, on);
                Value::Skip(accel, last)
            }
            None => Value::Next(next_bytes, self.code.set(bytes), last),
        };
        let found = [
            set(Variable::At, look),
            Statement::If(!Test::Passes(next_bytes), none),
            Statement::If(
                self.conditions
                    .next_is(&mut self.code, bytes | self.source.graph.sets.get(run.set).leads),
                open,
            ),
        ];
        self.blocks[seek] =
            [found.into(), self.go(id, self.source.graph.nodes[id].next, false)].concat();
        statements
    }
}
