//! Turns blocks into statements. Registers become locals, and every block ends in a jump.

use regex_runtime::format::slot;
use regex_runtime::search::program::Reports;

use super::Style;
use super::blocks::{Block, Element, Exit, Graph, MultiByte};
use crate::code::conditions::{Conditions, is_brief, shared_accels};
use crate::code::flow::Region;
use crate::code::statement::{Byte, Code, Statement, Test, Value, Variable};
use crate::pat::ops::{Op, Source};
use crate::thresholds::tuning::direct::{COMMON, MOST_TESTS};
use crate::util::byte_set::ByteSet;
use crate::util::sort;

/// What `flow` calls the graph's first block. Its own first is the choice among the starts.
const FIRST_BLOCK: usize = 1;

struct Lowering<'a> {
    graph: &'a Graph,
    reports: Reports,
    conditions: Conditions,
    registers: Vec<Variable>,
}

pub fn lower(graph: &Graph, reports: Reports) -> Code {
    let targets = |exits: Vec<&Exit>| {
        let mut blocks: Vec<usize> =
            exits.into_iter().filter_map(|exit| Some(FIRST_BLOCK + exit.next?)).collect();
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    };
    let exits =
        [graph.starts.iter().collect()].into_iter().chain(graph.blocks.iter().map(Block::exits));
    let region = Region::new(&exits.map(targets).collect::<Vec<_>>(), None);

    let shared = shared_loops(graph, &region);
    let mut code = Code { windows: shared.len(), ..Code::default() };
    let register = |register| match register < reports.slots() {
        true => Variable::Slot(register),
        false => code.local(format!("register{register}")),
    };
    let registers = (0..graph.registers).map(register).collect();
    let conditions = Conditions::new(graph.style == Style::Small, &shared);
    let mut lowering = Lowering { graph, reports, conditions, registers };
    region.nest(&mut code, &mut |code, block| match block.checked_sub(FIRST_BLOCK) {
        None => lowering.start(),
        Some(block) => lowering.block(code, &graph.blocks[block]),
    });
    code
}

/// The sets of the short self-loops that come again and again, as the fields of a record do.
fn shared_loops(graph: &Graph, region: &Region) -> Vec<ByteSet> {
    let accel = |block: usize| match graph.blocks[block.checked_sub(FIRST_BLOCK)?] {
        Block::Branch { accel, multi_byte: MultiByte::AsBytes, .. } => Some(accel),
        _ => None,
    };
    shared_accels(
        region.outside_loops().filter_map(accel).filter(|_| graph.style == Style::Fast).collect(),
    )
}

impl Lowering<'_> {
    fn start(&self) -> Vec<Statement> {
        let mut transitions: Vec<_> =
            self.graph.starts.iter().map(|start| self.exit(start, None)).collect();
        let at_edge = transitions.remove(0);
        if transitions.iter().all(|transition| *transition == at_edge) {
            at_edge
        } else if self.graph.starts_by_edge {
            let is_edge = Test::Equal(Value::Of(Variable::At), Value::Number(0));
            [vec![Statement::If(is_edge, at_edge)], transitions.remove(0)].concat()
        } else {
            let transitions = (1..).map(|kind| vec![kind]).zip(transitions).collect();
            vec![Statement::Match(Value::KindBefore, transitions, at_edge)]
        }
    }

    /// Appends operations that see the offset `ahead` bytes past `at`.
    fn ops(&self, ops: &[Op], ahead: usize, statements: &mut Vec<Statement>) {
        for &(destination, source) in ops {
            let value = match source {
                Source::Back(back) => Value::Moved(Variable::At, ahead as isize - back as isize),
                Source::Register(register) => Value::Of(self.registers[register as usize]),
                Source::Unset => Value::Unset,
                Source::Variant(number) => Value::Number(number as usize),
            };
            statements.push(Statement::Set(self.registers[destination as usize], value));
        }
    }

    /// Takes `exit`, and if it leads on, passes `width` bytes.
    fn exit(&self, exit: &Exit, width: Option<Value>) -> Vec<Statement> {
        let mut statements = Vec::new();
        if let Some(ops) = &exit.accept {
            self.ops(ops, 0, &mut statements);
            statements.push(Statement::Set(Variable::Slot(slot::END), Value::Of(Variable::At)));
            statements.push(Statement::Matched);
        }
        let Some(next) = exit.next else {
            statements.push(Statement::Stop);
            return statements;
        };
        if exit.certain && self.reports == Reports::Span {
            statements
                .push(Statement::If(Test::Earliest, vec![Statement::Matched, Statement::Stop]));
        }
        self.ops(&exit.moves, 0, &mut statements);
        statements.extend(width.map(Statement::Advance));
        statements.push(Statement::Goto(FIRST_BLOCK + next));
        statements
    }

    fn block(&mut self, code: &mut Code, block: &Block) -> Vec<Statement> {
        match block {
            Block::Sequence(elements, exit) => self.sequence(code, elements, exit),
            Block::LookAround(look_around, [no, yes]) => {
                let on_yes = Statement::If(Test::BodyMatched, self.exit(yes, None));
                [vec![Statement::LookAround(*look_around), on_yes], self.exit(no, None)].concat()
            }
            Block::Branch { accel, transitions, multi_byte, end } => {
                let mut statements = self.skip(code, *accel, multi_byte);
                statements.append(&mut self.branch(code, *accel, transitions, multi_byte, end));
                statements
            }
        }
    }

    fn sequence(&mut self, code: &mut Code, elements: &[Element], exit: &Exit) -> Vec<Statement> {
        let mut statements = vec![Statement::ReadBytes(elements.len(), vec![Statement::Stop])];
        let sets: Vec<_> = elements.iter().map(|element| element.bytes).collect();
        for test in self.conditions.sequence(code, &sets) {
            statements.push(Statement::If(!test, vec![Statement::Stop]));
        }
        for (ahead, element) in elements.iter().enumerate() {
            self.ops(&element.ops, ahead, &mut statements);
        }
        statements.append(&mut self.exit(exit, Some(Value::Number(elements.len()))));
        statements
    }

    /// Moves `at` to the byte that a branch decides on.
    fn skip(&mut self, code: &mut Code, accel: ByteSet, multi_byte: &MultiByte) -> Vec<Statement> {
        if accel.is_empty() {
            return Vec::new();
        }
        let mut statements = self.conditions.skip(code, accel);
        if matches!(multi_byte, MultiByte::Skipped(_)) {
            let is_at_lead = Test::Within(Byte::Peek(0), 0x80, 0xff);
            statements.push(Statement::If(is_at_lead, vec![Conditions::skip_valid(code, accel)]));
            return statements;
        }
        // No vector is loaded in vain for each character of text that is not ASCII, nor for the
        // many tokens that end here.
        if !matches!(multi_byte, MultiByte::AsBytes)
            || (self.graph.style == Style::Lexer && is_brief(accel))
        {
            statements.insert(0, Statement::Advance(Value::Number(1)));
            statements = vec![Statement::If(self.conditions.next_is(code, accel), statements)];
        }
        statements
    }

    fn branch(
        &mut self,
        code: &mut Code,
        accel: ByteSet,
        transitions: &[(ByteSet, Exit)],
        multi_byte: &MultiByte,
        end: &Exit,
    ) -> Vec<Statement> {
        let mut left = !accel;
        if matches!(multi_byte, MultiByte::AsBytes)
            && (left.is_empty()
                || matches!(transitions, [(bytes, exit)] if *bytes == left && exit == end))
        {
            return self.exit(end, None);
        }
        let mut statements = vec![Statement::ReadByte(self.exit(end, None))];
        if let Some(multi_byte) = self.multi_byte(multi_byte) {
            statements.push(Statement::If(Test::Within(Byte::Read, 0x80, 0xff), multi_byte));
            left = left & !ByteSet::HIGH;
        }
        let mut transitions: Vec<(ByteSet, Vec<Statement>)> = transitions
            .iter()
            .map(|(bytes, exit)| (*bytes, self.exit(exit, Some(Value::Number(1)))))
            .collect();
        let dead = transitions.iter().fold(left, |left, transition| left & !transition.0);
        if !dead.is_empty() || transitions.is_empty() {
            transitions.push((dead, vec![Statement::Stop]));
        }
        // The transition with the most bytes needs no test.
        sort::by_key(&mut transitions, |transition| transition.0.len());
        let (_, mut otherwise) = transitions.pop().expect("there is a transition");
        let mut tabled = Vec::new();
        if transitions.len() > MOST_TESTS && self.graph.style != Style::Small {
            // A test is settled sooner than a jump through a table, so the commonest transitions keep
            // one.
            tabled = transitions
                .extract_if(.., |transition| self.graph.text.of(transition.0) < COMMON)
                .collect();
        }
        for (bytes, exit) in transitions {
            left = left & !bytes;
            statements
                .push(Statement::If(self.conditions.test(code, Byte::Read, bytes, left), exit));
        }
        if tabled.is_empty() {
            statements.append(&mut otherwise);
            return statements;
        }
        let (mut table, mut cases) = ([0; 256], Vec::new());
        for (number, (bytes, exit)) in (1..=255).zip(tabled) {
            bytes.bytes().for_each(|byte| table[usize::from(byte)] = number);
            cases.push((vec![usize::from(number)], exit));
        }
        code.tables.push(table.to_vec());
        statements.push(Statement::Match(
            Value::Entry(code.tables.len() - 1, Byte::Read),
            cases,
            otherwise,
        ));
        statements
    }

    fn multi_byte(&self, multi_byte: &MultiByte) -> Option<Vec<Statement>> {
        match multi_byte {
            MultiByte::AsBytes => None,
            MultiByte::Uniform(exit) => Some(self.exit(exit, Some(Value::CharacterWidth))),
            MultiByte::Skipped(invalid) => Some(self.exit(invalid, Some(Value::Number(1)))),
            MultiByte::Decoded(transitions) => {
                let transition = |(symbols, exit): &(Vec<u32>, Exit)| {
                    let symbols = symbols.iter().map(|&symbol| symbol as usize).collect();
                    (symbols, self.exit(exit, Some(Value::DecodedWidth)))
                };
                let transitions = transitions.iter().map(transition).collect();
                Some(vec![
                    Statement::Decode,
                    Statement::Match(Value::Symbol, transitions, vec![Statement::Stop]),
                ])
            }
        }
    }
}
