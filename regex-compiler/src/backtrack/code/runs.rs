//! Reads a repeated class, and backtracks.

use regex_runtime::format::slot;

use super::{AT, Lowering, goto_if, set};
use crate::backtrack::facts::Ends;
use crate::backtrack::graph::{NodeId, Run};
use crate::backtrack::sets::Set;
use crate::code::conditions::Conditions;
use crate::code::statement::{Byte, NextBytes, Statement, Test, Value, Variable};
use crate::options::Encoding;
use crate::thresholds::tuning::backtrack::FEW_ENDS;
use crate::thresholds::tuning::backtrack_code::{BACKTRACKS_IN_DECODING, FEW_BYTES};
use crate::util::byte_set::ByteSet;

/// The bytes that an endless run of `set` passes by inlined compares, if it is single-byte.
pub fn inlined_accel(set: &Set) -> Option<ByteSet> {
    (set.single_byte.len() > FEW_BYTES && set.single_byte.len() < 120).then_some(set.single_byte)
}

/// How a run is read.
pub(super) struct Reading {
    /// The bytes that it passes.
    pub bytes: ByteSet,
    /// Tests whether the next byte may start a member that is not passed, if there are any.
    pub is_at_lead: Option<Test>,
}

impl Lowering<'_, '_> {
    pub(super) fn reading(&self, run: Run) -> Reading {
        let set = self.source.graph.sets.get(run.set);
        // Where nothing is counted, multi-byte characters can be passed byte by byte.
        if run.max.is_none()
            && run.min <= 1
            && !set.leads.is_empty()
            && self.source.alphabet.has_all_multi_byte(&set.symbols)
        {
            return Reading { bytes: set.single_byte | ByteSet::HIGH, is_at_lead: None };
        }
        let is_at_lead = set.leads.first().map(|first| Test::Within(Byte::Peek(0), first, 0xff));
        Reading { bytes: set.single_byte, is_at_lead }
    }

    /// Reads the rest of the run of node `id`, which has come to a multi-byte character. It began at
    /// `least` less its least count, and a run that is counted is read again from there.
    fn decode_run(&mut self, id: NodeId, run: Run, least: Option<Variable>) -> Vec<Statement> {
        let members = self.source.graph.sets.get(run.set);
        if run.max.is_none() && run.min <= 1 && self.source.alphabet.has_all_valid(&members.symbols)
        {
            return vec![Conditions::skip_valid(&mut self.code, members.single_byte)];
        }
        let class = self.classes(&[members]);
        let rest = set(Variable::At, Value::SkipClass(class, run.max.map(|max| max - run.min)));
        let Some(least) = least.filter(|_| run.max.is_some() || run.min > 1) else {
            return vec![rest];
        };
        let (decoded, mut statements) = (self.only("decoded"), Vec::new());
        statements.push(set(Variable::At, Value::Moved(least, -(run.min as isize))));
        if run.min > 0 {
            statements.extend([
                set(decoded, Value::ReadClasses(class, run.min)),
                Statement::If(
                    Test::Equal(Value::Of(decoded), Value::Unset),
                    // The search loop charges for what has been read.
                    vec![
                        set(Variable::At, Value::SkipClass(class, Some(run.min))),
                        Statement::Goto(self.failure(id)),
                    ],
                ),
                set(Variable::At, Value::Of(decoded)),
                set(least, AT),
            ]);
        }
        statements.extend((run.max != Some(run.min)).then_some(rest));
        statements
    }

    /// Counts decoding at node `id` as some backtracks, if it can be done again and again.
    pub(super) fn charge_decoding(&mut self, id: NodeId) -> Option<Statement> {
        let (graph, facts) = (self.source.graph, self.source.facts);
        let is_charged = facts.of[id].follows_choice && !(facts.has_loop && graph.is_in_loop(id));
        let returns = is_charged.then(|| self.only("returns"))?;
        Some(set(returns, Value::Moved(returns, BACKTRACKS_IN_DECODING)))
    }

    /// `if the next byte is one of bytes { at += 1; then }`
    pub(super) fn if_next(&mut self, bytes: ByteSet, then: Vec<Statement>) -> Vec<Statement> {
        let body = [vec![Statement::Advance(Value::Number(1))], then].concat();
        vec![Statement::If(self.conditions.next_is(&mut self.code, bytes), body)]
    }

    /// Reads all that the run of node `id` can have. If it chooses, `least` is set to its least end.
    pub(super) fn whole_run(&mut self, id: NodeId, mut run: Run, out: &mut Vec<Statement>) {
        let fact = self.source.facts.of[id];
        if fact.ends == Ends::Shortest {
            run.max = Some(run.min);
        }
        let Reading { bytes, is_at_lead } = self.reading(run);
        let least = if fact.chooses {
            Some(self.of_choice("least", id))
        } else {
            (run.min > 0 || (run.max.is_some() && is_at_lead.is_some())).then(|| self.only("least"))
        };
        out.extend(least.map(|least| set(least, Value::Moved(Variable::At, run.min as isize))));
        if fact.is_sure && run.min == 0 && run.max.is_none() {
            let end = set(Variable::Slot(slot::END), AT);
            out.push(Statement::If(Test::Earliest, vec![end, Statement::Matched, Statement::Stop]));
        }
        out.append(&mut match run.max {
            Some(max @ ..=FEW_ENDS) => {
                (0..max).fold(Vec::new(), |then, _| self.if_next(bytes, then))
            }
            Some(max) => self.bounded_skip(bytes, max),
            None if bytes.len() <= FEW_BYTES => {
                let rest = vec![set(Variable::At, Value::SkipSet(self.code.set(bytes)))];
                let second =
                    vec![Statement::If(self.conditions.next_is(&mut self.code, bytes), rest)];
                self.if_next(bytes, second)
            }
            None => self.conditions.skip(&mut self.code, bytes),
        });
        if let Some(test) = is_at_lead {
            let charge = Vec::from_iter(self.charge_decoding(id));
            out.push(Statement::If(test, [charge, self.decode_run(id, run, least)].concat()));
        }
        if let Some(least) = least.filter(|_| run.min > 0) {
            out.push(goto_if(Test::Less(AT, Value::Of(least)), self.failure(id)));
        }
    }

    fn bounded_skip(&mut self, bytes: ByteSet, most: u32) -> Vec<Statement> {
        let limit = self.only("limit");
        let skip = match self.conditions.accel(&mut self.code, bytes) {
            Some(accel) => Value::Skip(accel, Some(limit)),
            // A next-byte check that passes nothing leaves only the set to stop at.
            None => Value::Next(
                self.code.next_bytes([ByteSet::EMPTY; 2], 0),
                self.code.set(bytes),
                Some(limit),
            ),
        };
        vec![set(limit, Value::Moved(Variable::At, most as isize)), set(Variable::At, skip)]
    }

    /// The next-byte check for what follows node `id`, and its first set. It passes no offset inside
    /// a character.
    pub(super) fn next_bytes_after(&mut self, id: NodeId) -> (NextBytes, ByteSet) {
        let (next, ahead) = (self.source.graph.nodes[id].next, &mut *self.source.ahead);
        let distance = ahead.telling_distance(next, &[], self.source.text);
        let inside = if self.source.alphabet.encoding == Encoding::Str {
            ByteSet::range(0x80, 0xbf)
        } else {
            ByteSet::EMPTY
        };
        let first = ahead.bytes(next, 0) & !inside;
        (self.code.next_bytes([first, ahead.bytes(next, distance)], distance), first)
    }

    /// A run that tries several ends, and what follows it.
    pub(super) fn choosing_run(&mut self, id: NodeId, run: Run) -> Vec<Statement> {
        if run.lazy { self.lazy_run(id, run) } else { self.greedy_run(id, run) }
    }

    fn greedy_run(&mut self, id: NodeId, run: Run) -> Vec<Statement> {
        let (least, end, chosen) =
            (self.of_choice("least", id), self.of_choice("end", id), self.new_block());
        let mut statements = Vec::new();
        self.whole_run(id, run, &mut statements);
        // All that the run has read is valid, so a continuation byte there lies inside a character.
        let is_inside =
            self.reading(run).is_at_lead.map(|_| Test::Within(Byte::Peek(0), 0x80, 0xbf));
        let back = if run.max.is_some_and(|max| max - run.min <= FEW_ENDS) {
            statements.push(Statement::Goto(chosen));
            let one_back = |from| set(Variable::At, Value::Moved(from, -1));
            let to_start =
                is_inside.map(|test| Statement::While(test, vec![one_back(Variable::At)]));
            [one_back(end)].into_iter().chain(to_start).chain([Statement::Goto(chosen)]).collect()
        } else {
            let ((next_bytes, first), seek) = (self.next_bytes_after(id), self.new_block());
            statements.extend(self.note_reach());
            statements.append(&mut self.skip_tried_ends(id, run, seek));
            // Past the end of the haystack lies a zero.
            if run.max.is_some()
                || !(first & (!self.reading(run).bytes | ByteSet::range(0, 0))).is_empty()
            {
                statements.push(goto_if(Test::Passes(next_bytes), chosen));
            }
            statements.push(Statement::Goto(seek));
            let none = vec![set(Variable::At, Value::Of(least)), Statement::Goto(self.failure(id))];
            self.blocks[seek] = vec![
                set(Variable::At, Value::Last(next_bytes, least)),
                Statement::If(Test::Equal(AT, Value::Unset), none),
            ];
            let may_stop_inside = !(first & ByteSet::range(0x80, 0xbf)).is_empty();
            let again = is_inside.filter(|_| may_stop_inside).map(|test| goto_if(test, seek));
            self.blocks[seek].extend(again.into_iter().chain([Statement::Goto(chosen)]));
            vec![set(Variable::At, Value::Of(end)), Statement::Goto(seek)]
        };
        let open = [self.open(id, self.first_choice(id), back), vec![set(end, AT)]].concat();
        let onward = self.go(id, self.source.graph.nodes[id].next, false);
        self.blocks[chosen] =
            [vec![Statement::If(Test::Less(Value::Of(least), AT), open)], onward].concat();
        statements
    }

    /// The locals for the first end that the run of node `id` has tried, and for one past the last, if it
    /// is endless, may be entered again, and has failed at all those ends by then.
    pub(super) fn memo(&mut self, id: NodeId, run: Run) -> Option<[Variable; 2]> {
        let (graph, facts) = (self.source.graph, self.source.facts);
        let is_reentered = run.max.is_none() && facts.of[id].follows_choice && !self.is_in_part(id);
        (is_reentered && !(facts.has_loop && graph.is_in_loop(id)))
            .then(|| ["tried_from", "tried_to"].map(|name| self.local(name, id)))
    }

    /// Where a greedy run is entered again and reaches the same end, goes on with the ends that it
    /// has not tried. That keeps `.*a.*b` from trying each `b` for each `a`.
    fn skip_tried_ends(&mut self, id: NodeId, run: Run, seek: usize) -> Vec<Statement> {
        let Some([first, past]) = self.memo(id, run) else { return Vec::new() };
        let least = self.of_choice("least", id);
        let again = vec![
            goto_if(!Test::Less(Value::Of(least), Value::Of(first)), self.failure(id)),
            set(Variable::At, Value::Of(first)),
            set(first, Value::Of(least)),
            Statement::Goto(seek),
        ];
        let past_here = Value::Moved(Variable::At, 1);
        vec![
            Statement::If(Test::Equal(Value::Of(past), past_here.clone()), again),
            set(first, Value::Of(least)),
            set(past, past_here),
        ]
    }
}
