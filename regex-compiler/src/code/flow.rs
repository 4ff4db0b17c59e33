//! Nests a graph of blocks in Rust's labelled blocks and loops, which stand in for `goto`.
//!
//! The strongly connected parts of a region are laid out in topological order, so a forward jump
//! is a `break`. A part with a cycle is a loop: jumps to its header are `continue`, and without
//! them the rest is a region again. A loop with several entries starts by testing where to go.

/// A block or a loop.
#[derive(Debug)]
pub enum Item {
    Block(usize),
    /// The first item of the region is its header.
    Loop(Region),
}

/// Items in an order in which all jumps go forwards, or to the header.
#[derive(Debug)]
pub struct Region {
    /// Each with the blocks in it.
    pub items: Vec<(Item, Vec<usize>)>,
    /// The blocks at which control can come in.
    pub entries: Vec<usize>,
}

impl Region {
    /// The region of a whole graph, given the successors of each block.
    pub fn new(successors: &[Vec<usize>], entries: Vec<usize>) -> Self {
        Self::of(successors, &(0..successors.len()).collect::<Vec<_>>(), entries, None)
    }

    fn of(
        successors: &[Vec<usize>],
        blocks: &[usize],
        entries: Vec<usize>,
        header: Option<usize>,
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
                entries.contains(block) || backward[*block].iter().any(|from| !part.contains(from))
            };
            let item = match part[..] {
                [] => continue,
                [only] if !forward[only].contains(&only) => Item::Block(only),
                _ => {
                    let entries: Vec<usize> = part.iter().copied().filter(is_entry).collect();
                    let header = entries.iter().copied().max_by_key(|&entry| backward[entry].len());
                    Item::Loop(Self::of(successors, &part, entries, header))
                }
            };
            items.push((item, part));
        }
        Self { items, entries }
    }

    /// The blocks for which a jump must say where it goes.
    pub fn dispatched(&self, blocks: &mut Vec<usize>) {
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

fn visit(edges: &[Vec<usize>], block: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[block], true) {
        edges[block].iter().for_each(|&next| visit(edges, next, seen, finished));
        finished.push(block);
    }
}
