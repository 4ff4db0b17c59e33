//! Writes the blocks as Rust.
//!
//! The code reads `haystack` from `at`, keeps registers in locals and writes `slots`. Every block
//! ends in a jump, and `break 'done` ends the run.

use super::Style;
use super::blocks::{Block, Exit, Graph, Wide};
use super::conditions::Conditions;
use super::flow::{Item, Region};
use super::leap::Leap;
use crate::byte_set::ByteSet;
use crate::ops::{Op, Source};

/// With more arms than this, one jump through a table beats a row of tests.
const MOST_TESTS: usize = 4;
/// So many self-loops on one set pay for a window.
const LEAST_SHARERS: usize = 3;
/// The share of the haystack that makes an arm common.
const COMMON: f64 = 0.12;

struct Writer<'a> {
    graph: &'a Graph,
    slots: usize,
    table: &'a mut dyn FnMut(&[u8]) -> String,
    conditions: Conditions,
    /// The statement that reaches each block from the code being written.
    jumps: Vec<String>,
    dispatched: Vec<usize>,
    labels: usize,
}

pub fn write(graph: &Graph, slots: usize, table: &mut dyn FnMut(&[u8]) -> String) -> String {
    let targets = |exits: Vec<&Exit>| {
        let mut blocks: Vec<usize> = exits.into_iter().filter_map(|exit| exit.next).collect();
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    };
    let successors: Vec<_> = graph.blocks.iter().map(|block| targets(block.exits())).collect();
    let region = Region::new(&successors, targets(graph.starts.iter().collect()));
    let jumps = vec!["break 'start;".to_owned(); graph.blocks.len()];
    let conditions = Conditions::new(graph.style);
    let mut writer =
        Writer { graph, slots, table, conditions, jumps, dispatched: Vec::new(), labels: 0 };
    region.dispatched(&mut writer.dispatched);
    shared_loops(graph, &region).into_iter().for_each(|stay| writer.conditions.share(stay));
    let start = writer.start();
    let body = writer.region(&region, None);

    let mut code = "let mut matched = false;\n".to_owned();
    for (index, bytes) in writer.conditions.tables().enumerate() {
        code += &format!("let t{index} = {};\n", (writer.table)(&bytes));
    }
    for register in slots..graph.registers {
        code += &format!("let mut r{register} = 0usize;\n");
    }
    for window in 0..writer.conditions.window_count() {
        code += &format!("let mut w{window} = Window::default();\n");
    }
    if !writer.dispatched.is_empty() {
        code += "let mut go = 0usize;\n";
    }
    let start =
        if graph.blocks.is_empty() { String::new() } else { format!("'start: {{ {start} }}\n") };
    code + &format!("'done: {{\n{start}{body}}}\nOutcome {{ matched, stop: at }}\n")
}

/// Whether a self-loop on `stay` is likely to be short.
fn is_narrow(stay: ByteSet) -> bool {
    (1..128).contains(&stay.len())
}

/// The sets of the short self-loops that come again and again, as the fields of a record do.
fn shared_loops(graph: &Graph, region: &Region) -> Vec<ByteSet> {
    let stay = |(item, _): &(Item, _)| match item {
        Item::Block(block) => match graph.blocks[*block] {
            Block::Branch { stay, wide: Wide::AsBytes, .. } if is_narrow(stay) => Some(stay),
            _ => None,
        },
        Item::Loop(_) => None,
    };
    let mut stays: Vec<ByteSet> = region.items.iter().filter_map(stay).collect();
    stays.sort_unstable();
    let repeated = stays.chunk_by(PartialEq::eq).filter(|same| same.len() >= LEAST_SHARERS);
    repeated.map(|same| same[0]).filter(|_| graph.style == Style::Fast).collect()
}

impl Writer<'_> {
    fn start(&self) -> String {
        let arms: Vec<String> =
            self.graph.starts.iter().map(|start| self.exit(start, "0")).collect();
        if arms.iter().all(|arm| *arm == arms[0]) {
            arms[0].clone()
        } else if self.graph.starts_by_edge {
            format!("if at == 0 {{ {} }} else {{ {} }}", arms[0], arms[1])
        } else {
            let others = (1..arms.len())
                .map(|kind| format!("{kind} => {{ {} }} ", arms[kind]))
                .collect::<String>();
            format!("match ALPHABET.kind_before(haystack, at) {{ {others}_ => {{ {} }} }}", arms[0])
        }
    }

    /// `again` is the label of the loop whose body this is.
    fn region(&mut self, region: &Region, again: Option<usize>) -> String {
        let first_label = self.labels;
        self.labels += region.items.len();
        let mut code = String::new();
        for (index, (_, blocks)) in region.items.iter().enumerate().rev() {
            let jump = match again {
                Some(label) if index == 0 => format!("continue 'l{label};"),
                _ => format!("break 'b{};", first_label + index),
            };
            blocks.iter().for_each(|&block| self.jumps[block].clone_from(&jump));
            if index > 0 {
                code += &format!("'b{}: {{ ", first_label + index);
            }
        }
        for entry in region.entries.iter().filter(|entry| !region.items[0].1.contains(entry)) {
            code += &format!("if go == {entry} {{ {} }}\n", self.jumps[*entry]);
        }
        for (index, (item, _)) in region.items.iter().enumerate() {
            if index > 0 {
                code += "}\n";
            }
            code += &match item {
                Item::Block(block) => self.block(&self.graph.blocks[*block]),
                Item::Loop(body) => {
                    let label = first_label + index;
                    format!("'l{label}: loop {{\n{}}}\n", self.region(body, Some(label)))
                }
            };
        }
        code
    }

    fn register(&self, register: u32) -> String {
        if (register as usize) < self.slots {
            format!("slots[{register}]")
        } else {
            format!("r{register}")
        }
    }

    /// Operations at `ahead` bytes past `at`.
    fn ops(&self, ops: &[Op], ahead: u32) -> String {
        let op = |&(destination, source): &Op| {
            let value = match source {
                Source::Back(distance) if distance == ahead => "at".to_owned(),
                Source::Back(distance) if distance < ahead => format!("at + {}", ahead - distance),
                Source::Back(distance) => format!("at - {}", distance - ahead),
                Source::Register(register) => self.register(register),
                Source::Unset => "UNSET".to_owned(),
                Source::Variant(number) => number.to_string(),
            };
            format!("{} = {value}; ", self.register(destination))
        };
        ops.iter().map(op).collect()
    }

    fn exit(&self, exit: &Exit, width: &str) -> String {
        let mut code = String::new();
        if let Some(ops) = &exit.accept {
            code += &format!("{}slots[1] = at; matched = true; ", self.ops(ops, 0));
        }
        let Some(next) = exit.next else { return code + "break 'done;" };
        if exit.certain && self.slots == 2 {
            code += "if EARLIEST { matched = true; break 'done; } ";
        }
        code += &self.ops(&exit.moves, 0);
        if width != "0" {
            code += &format!("at += {width}; ");
        }
        if self.dispatched.contains(&next) {
            code += &format!("go = {next}; ");
        }
        code + &self.jumps[next]
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Chain(links, exit) => self.chain(links, exit),
            Block::Branch { leap, stay, arms, wide, end } => {
                let leap = leap.map_or(String::new(), |Leap { doubtful, distance, confirms }| {
                    let sets = [!*stay & !doubtful, doubtful, confirms]
                        .map(|set| format!("&{:?}", set.ranges()));
                    format!("at = leap(haystack, at, [{}], {distance});\n", sets.join(", "))
                });
                leap + &self.branch(*stay, arms, wide, end)
            }
        }
    }

    fn chain(&mut self, links: &[(ByteSet, Vec<Op>)], exit: &Exit) -> String {
        let length = links.len();
        let mut code =
            format!("let Some(bytes) = ahead::<{length}>(haystack, at) else {{ break 'done; }};\n");
        for test in self.conditions.chain(&links.iter().map(|link| link.0).collect::<Vec<_>>()) {
            code += &format!("if !({test}) {{ break 'done; }}\n");
        }
        code.extend((0..).zip(links).map(|(ahead, (_, ops))| self.ops(ops, ahead)));
        code + &self.exit(exit, &length.to_string()) + "\n"
    }

    fn branch(
        &mut self,
        stay: ByteSet,
        arms: &[(ByteSet, Exit)],
        wide: &Wide,
        end: &Exit,
    ) -> String {
        let mut code = String::new();
        if !stay.is_empty() {
            code = self.conditions.skip(stay) + "\n";
            // No vector is loaded in vain for each character of text that is not ASCII, nor for
            // the many tokens that end here.
            if !matches!(wide, Wide::AsBytes)
                || (self.graph.style == Style::Lexer && is_narrow(stay))
            {
                let test = self.conditions.test("haystack[at]", stay, !stay);
                code = format!("if at < haystack.len() && {test} {{ at += 1; {code} }}\n");
            }
        }
        let mut left = !stay;
        if matches!(wide, Wide::AsBytes)
            && (left.is_empty() || matches!(arms, [(bytes, exit)] if *bytes == left && exit == end))
        {
            return code + &self.exit(end, "0") + "\n";
        }
        code +=
            &format!("let Some(&byte) = haystack.get(at) else {{ {} }};\n", self.exit(end, "0"));
        if let Some(wide) = self.wide(wide) {
            code += &format!("if byte >= 128 {{ {wide} }}\n");
            left = left & !ByteSet::HIGH;
        }
        let mut arms: Vec<(ByteSet, String)> =
            arms.iter().map(|(bytes, exit)| (*bytes, self.exit(exit, "1"))).collect();
        let dead = arms.iter().fold(left, |left, arm| left & !arm.0);
        if !dead.is_empty() || arms.is_empty() {
            arms.push((dead, "break 'done;".to_owned()));
        }
        // The arm with the most bytes needs no test.
        arms.sort_by_key(|arm| arm.0.len());
        let (_, otherwise) = arms.pop().expect("there is an arm");
        if arms.len() > MOST_TESTS && self.graph.style != Style::Small {
            // A test is settled sooner than a jump through a table, so the commonest arms get one.
            let is_common = |arm: &mut (ByteSet, String)| self.graph.text.of(arm.0) >= COMMON;
            for (bytes, exit) in arms.extract_if(.., is_common).collect::<Vec<_>>() {
                left = left & !bytes;
                code += &format!("if {} {{ {exit} }}\n", self.conditions.test("byte", bytes, left));
            }
            let (mut table, mut cases) = ([0; 256], String::new());
            for (number, (bytes, exit)) in (1..=255).zip(&arms) {
                bytes.bytes().for_each(|byte| table[usize::from(byte)] = number);
                cases += &format!("{number} => {{ {exit} }}\n");
            }
            return code
                + &format!(
                    "match ({})[byte as usize] {{\n{cases}_ => {{ {otherwise} }}\n}}\n",
                    (self.table)(&table)
                );
        }
        for (bytes, exit) in arms {
            left = left & !bytes;
            code += &format!("if {} {{ {exit} }}\n", self.conditions.test("byte", bytes, left));
        }
        code + &otherwise + "\n"
    }

    fn wide(&self, wide: &Wide) -> Option<String> {
        match wide {
            Wide::AsBytes => None,
            Wide::Uniform(exit) => Some(self.exit(exit, "utf8_width(byte)")),
            Wide::Decoded(arms) => {
                let arm = |(symbols, exit): &(Vec<u32>, Exit)| {
                    let symbols: Vec<_> = symbols.iter().map(u32::to_string).collect();
                    format!("{} => {{ {} }} ", symbols.join(" | "), self.exit(exit, "width"))
                };
                let arms: String = arms.iter().map(arm).collect();
                let read = "let (symbol, width) = ALPHABET.read_wide(haystack, at, byte);";
                Some(format!("{read} match symbol {{ {arms}_ => break 'done, }}"))
            }
        }
    }
}
