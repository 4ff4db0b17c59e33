//! Turns blocks into statements. Registers become locals, and every block ends in a jump.

use regex_runtime::driver::program::Reports;
use regex_runtime::format::slot;

use super::Style;
use super::blocks::{Block, Exit, Graph, Link, Wide};
use crate::backend::conditions::{Conditions, is_brief, shared_stays};
use crate::backend::flow::Region;
use crate::backend::statement::{Byte, Code, Statement, Test, Value, Variable};
use crate::byte_set::ByteSet;
use crate::ops::{Op, Source};

/// With more arms than this, one jump through a table beats a row of tests.
const MOST_TESTS: usize = 4;
/// The share of the haystack that makes an arm common.
const COMMON: f64 = 0.12;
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
    let stay = |block: usize| match graph.blocks[block.checked_sub(FIRST_BLOCK)?] {
        Block::Branch { stay, wide: Wide::AsBytes, .. } => Some(stay),
        _ => None,
    };
    shared_stays(
        region.outside_loops().filter_map(stay).filter(|_| graph.style == Style::Fast).collect(),
    )
}

impl Lowering<'_> {
    fn start(&self) -> Vec<Statement> {
        let mut arms: Vec<_> =
            self.graph.starts.iter().map(|start| self.exit(start, None)).collect();
        let at_edge = arms.remove(0);
        if arms.iter().all(|arm| *arm == at_edge) {
            at_edge
        } else if self.graph.starts_by_edge {
            let is_edge = Test::Equal(Value::Of(Variable::At), Value::Number(0));
            [vec![Statement::If(is_edge, at_edge)], arms.remove(0)].concat()
        } else {
            let arms = (1..).map(|kind| vec![kind]).zip(arms).collect();
            vec![Statement::Match(Value::KindBefore, arms, at_edge)]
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
            Block::Chain(links, exit) => self.chain(code, links, exit),
            Block::Ask(question, [no, yes]) => {
                let on_yes = Statement::If(Test::Answer, self.exit(yes, None));
                [vec![Statement::Ask(*question), on_yes], self.exit(no, None)].concat()
            }
            Block::Branch { stay, arms, wide, end } => {
                let mut statements = self.skip(code, *stay, wide);
                statements.append(&mut self.branch(code, *stay, arms, wide, end));
                statements
            }
        }
    }

    fn chain(&mut self, code: &mut Code, links: &[Link], exit: &Exit) -> Vec<Statement> {
        let mut statements = vec![Statement::ReadBytes(links.len(), vec![Statement::Stop])];
        let sets: Vec<_> = links.iter().map(|link| link.bytes).collect();
        for test in self.conditions.chain(code, &sets) {
            statements.push(Statement::If(!test, vec![Statement::Stop]));
        }
        for (ahead, link) in links.iter().enumerate() {
            self.ops(&link.ops, ahead, &mut statements);
        }
        statements.append(&mut self.exit(exit, Some(Value::Number(links.len()))));
        statements
    }

    /// Moves `at` to the byte that a branch decides on.
    fn skip(&mut self, code: &mut Code, stay: ByteSet, wide: &Wide) -> Vec<Statement> {
        if stay.is_empty() {
            return Vec::new();
        }
        let mut statements = self.conditions.skip(code, stay);
        // No vector is loaded in vain for each character of text that is not ASCII, nor for the
        // many tokens that end here.
        if !matches!(wide, Wide::AsBytes) || (self.graph.style == Style::Lexer && is_brief(stay)) {
            statements.insert(0, Statement::Advance(Value::Number(1)));
            statements = vec![Statement::If(self.conditions.next_is(code, stay), statements)];
        }
        statements
    }

    fn branch(
        &mut self,
        code: &mut Code,
        stay: ByteSet,
        arms: &[(ByteSet, Exit)],
        wide: &Wide,
        end: &Exit,
    ) -> Vec<Statement> {
        let mut left = !stay;
        if matches!(wide, Wide::AsBytes)
            && (left.is_empty() || matches!(arms, [(bytes, exit)] if *bytes == left && exit == end))
        {
            return self.exit(end, None);
        }
        let mut statements = vec![Statement::ReadByte(self.exit(end, None))];
        if let Some(wide) = self.wide(wide) {
            statements.push(Statement::If(Test::Within(Byte::Read, 0x80, 0xff), wide));
            left = left & !ByteSet::HIGH;
        }
        let mut arms: Vec<(ByteSet, Vec<Statement>)> = arms
            .iter()
            .map(|(bytes, exit)| (*bytes, self.exit(exit, Some(Value::Number(1)))))
            .collect();
        let dead = arms.iter().fold(left, |left, arm| left & !arm.0);
        if !dead.is_empty() || arms.is_empty() {
            arms.push((dead, vec![Statement::Stop]));
        }
        // The arm with the most bytes needs no test.
        arms.sort_by_key(|arm| arm.0.len());
        let (_, mut otherwise) = arms.pop().expect("there is an arm");
        let mut tabled = Vec::new();
        if arms.len() > MOST_TESTS && self.graph.style != Style::Small {
            // A test is settled sooner than a jump through a table, so the commonest arms keep one.
            tabled = arms.extract_if(.., |arm| self.graph.text.of(arm.0) < COMMON).collect();
        }
        for (bytes, exit) in arms {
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

    fn wide(&self, wide: &Wide) -> Option<Vec<Statement>> {
        match wide {
            Wide::AsBytes => None,
            Wide::Uniform(exit) => Some(self.exit(exit, Some(Value::CharacterWidth))),
            Wide::Decoded(arms) => {
                let arm = |(symbols, exit): &(Vec<u32>, Exit)| {
                    let symbols = symbols.iter().map(|&symbol| symbol as usize).collect();
                    (symbols, self.exit(exit, Some(Value::DecodedWidth)))
                };
                let arms = arms.iter().map(arm).collect();
                Some(vec![
                    Statement::Decode,
                    Statement::Match(Value::Symbol, arms, vec![Statement::Stop]),
                ])
            }
        }
    }
}
