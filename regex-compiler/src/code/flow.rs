//! Nests a graph of blocks in Rust's labelled blocks and loops, which stand in for `goto`.
//!
//! The strongly connected parts of a region are laid out in topological order, so a forward jump
//! is a `break`. A part with a cycle is a loop: jumps to its header are `continue`, and without
//! them the rest is a region again. A loop with several entries starts by testing where to go.

use super::statement::{Code, Statement, Test, Value, Variable};

/// A block or a loop.
#[derive(Debug)]
enum Item {
    Block(usize),
    /// The first item of the region is its header.
    Loop(Region),
}

/// Items in an order in which all jumps go forwards, or to the header.
#[derive(Debug)]
pub struct Region {
    /// Each with the blocks in it.
    items: Vec<(Item, Vec<usize>)>,
    /// The blocks at which control can come in.
    entries: Vec<usize>,
}

impl Region {
    /// The region of a whole graph, given the successors of each block. It starts at block 0, to
    /// which nothing jumps, and leaves out the blocks that are not reached. A `hub` is a block that
    /// most cycles pass, and so heads its loop.
    pub fn new(successors: &[Vec<usize>], hub: Option<usize>) -> Self {
        let mut reached = Vec::new();
        visit(successors, 0, &mut vec![false; successors.len()], &mut reached);
        reached.sort_unstable();
        Self::of(successors, &reached, vec![0], None, hub)
    }

    fn of(
        successors: &[Vec<usize>],
        blocks: &[usize],
        entries: Vec<usize>,
        header: Option<usize>,
        hub: Option<usize>,
    ) -> Self {
        let mut inside = vec![false; successors.len()];
        blocks.iter().for_each(|&block| inside[block] = Some(block) != header);
        let (mut forward, mut backward) =
            (vec![Vec::new(); inside.len()], vec![Vec::new(); inside.len()]);
        for &from in blocks {
            for &to in successors[from].iter().filter(|&&to| inside[to]) {
                forward[from].push(to);
                backward[to].push(from);
            }
        }
        // Kosaraju's algorithm gives the parts in topological order.
        let (mut seen, mut finished) = (vec![false; inside.len()], Vec::new());
        blocks.iter().for_each(|&block| visit(&forward, block, &mut seen, &mut finished));
        seen.fill(false);
        let mut items = Vec::new();
        for &block in finished.iter().rev() {
            let mut part = Vec::new();
            visit(&backward, block, &mut seen, &mut part);
            part.sort_unstable();
            let is_entry = |block: &usize| {
                entries.contains(block)
                    || hub == Some(*block)
                    || backward[*block].iter().any(|from| part.binary_search(from).is_err())
            };
            let item = match part[..] {
                [] => continue,
                [only] if !forward[only].contains(&only) => Item::Block(only),
                _ => {
                    let entries: Vec<usize> = part.iter().copied().filter(is_entry).collect();
                    let header = entries
                        .iter()
                        .copied()
                        .max_by_key(|&entry| (hub == Some(entry), backward[entry].len()));
                    Item::Loop(Self::of(successors, &part, entries, header, hub))
                }
            };
            items.push((item, part));
        }
        Self { items, entries }
    }

    /// The blocks that lie in no loop.
    pub fn outside_loops(&self) -> impl Iterator<Item = usize> {
        self.items.iter().filter_map(|(item, _)| match item {
            Item::Block(block) => Some(*block),
            Item::Loop(_) => None,
        })
    }

    /// Sets the statements of `code`. `block` gives those of each block, which end in a jump, and
    /// is called in the order in which the blocks are laid out.
    pub fn nest(&self, code: &mut Code, block: &mut dyn FnMut(&mut Code, usize) -> Vec<Statement>) {
        let count = self.items.iter().flat_map(|item| &item.1).max().map_or(0, |last| last + 1);
        let mut dispatched = Vec::new();
        self.dispatched(&mut dispatched);
        let go = (!dispatched.is_empty()).then(|| code.local("go"));
        let jumps = vec![Statement::Stop; count];
        let mut nester = Nester { code, block, jumps, dispatched, go, labels: 0 };
        nester.code.statements = nester.region(self, None);
    }

    /// The blocks for which a jump must say where it goes.
    fn dispatched(&self, blocks: &mut Vec<usize>) {
        if self.entries.len() > 1 {
            blocks.extend(&self.entries);
        }
        for (item, _) in &self.items {
            if let Item::Loop(region) = item {
                region.dispatched(blocks);
            }
        }
    }
}

struct Nester<'a> {
    code: &'a mut Code,
    block: &'a mut dyn FnMut(&mut Code, usize) -> Vec<Statement>,
    /// The statement that reaches each block from the code being nested.
    jumps: Vec<Statement>,
    dispatched: Vec<usize>,
    /// Holds the block that a jump into a loop with several entries is bound for.
    go: Option<Variable>,
    labels: usize,
}

impl Nester<'_> {
    /// `again` is the label of the loop whose body this is.
    fn region(&mut self, region: &Region, again: Option<usize>) -> Vec<Statement> {
        // Each item has a label for the block that ends just before it, and one for its loop.
        let first_label = self.labels;
        self.labels += 2 * region.items.len();
        for (index, (_, blocks)) in region.items.iter().enumerate() {
            let jump = match again {
                Some(label) if index == 0 => Statement::Continue(label),
                _ => Statement::Break(first_label + 2 * index),
            };
            blocks.iter().for_each(|&block| self.jumps[block] = jump.clone());
        }
        let mut statements = Vec::new();
        for &entry in region.entries.iter().filter(|entry| !region.items[0].1.contains(entry)) {
            let go = self.go.expect("a region with several entries is dispatched");
            let bound_here = Test::Equal(Value::Of(go), Value::Number(entry));
            statements.push(Statement::If(bound_here, vec![self.jumps[entry].clone()]));
        }
        for (index, (item, _)) in region.items.iter().enumerate() {
            let label = first_label + 2 * index;
            if index > 0 {
                statements = vec![Statement::Labelled(label, statements)];
            }
            match item {
                Item::Block(block) => {
                    let mut own = (self.block)(self.code, *block);
                    self.resolve(&mut own);
                    statements.append(&mut own);
                }
                Item::Loop(body) => {
                    statements.push(Statement::Loop(label + 1, self.region(body, Some(label + 1))));
                }
            }
        }
        statements
    }

    /// Replaces each `Goto`, which is always the last of its list.
    fn resolve(&self, statements: &mut Vec<Statement>) {
        for statement in statements.iter_mut() {
            statement.for_each_body(|body| self.resolve(body));
        }
        if let Some(&Statement::Goto(block)) = statements.last() {
            statements.pop();
            if let Some(go) = self.go.filter(|_| self.dispatched.contains(&block)) {
                statements.push(Statement::Set(go, Value::Number(block)));
            }
            statements.push(self.jumps[block].clone());
        }
    }
}

fn visit(edges: &[Vec<usize>], block: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[block], true) {
        edges[block].iter().for_each(|&next| visit(edges, next, seen, finished));
        finished.push(block);
    }
}
