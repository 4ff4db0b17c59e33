//! Lays tries out in one double array, which the runtime's `engine::backtrack::words` describes.

use regex_runtime::engine::backtrack::words::Cell;

use crate::alphabet::Alphabet;
use crate::backtrack::words::Trie;
use crate::thresholds::tuning::backtrack::MOST_MISFITS;

/// The array so far.
#[derive(Default)]
pub struct Cells {
    cells: Vec<Cell>,
    /// Whether each number is the base of a node. Base 0 is that of all nodes with no edge.
    is_base: Vec<bool>,
    /// No cell before this is free, or worth trying to fill.
    first_free: usize,
}

impl Cells {
    /// Adds `trie`, and gives the base of its root.
    pub fn add(&mut self, trie: &Trie, alphabet: &Alphabet) -> u32 {
        // Children come after their parents, so each finds theirs laid out.
        let mut bases = vec![0; trie.len()];
        for (node, prefix) in trie.iter().enumerate().rev() {
            let mut row = Vec::new();
            for &(class, child) in &prefix.edges {
                let rank = u16::try_from(trie[child].rank).expect("words are short");
                for &symbol in &alphabet.class(class).symbols {
                    let label = u16::try_from(symbol + 1).expect("symbols are few");
                    row.push((symbol as usize, Cell { base: bases[child], label, rank }));
                }
            }
            bases[node] = self.place(&row) as u32;
        }
        bases[0]
    }

    fn is_free(&self, index: usize) -> bool {
        index >= self.cells.len() || self.cells[index].label == 0
    }

    /// Finds a base for the cells of one node, each given with its symbol, and puts them there.
    fn place(&mut self, row: &[(usize, Cell)]) -> usize {
        let Some(least) = row.iter().map(|cell| cell.0).min() else { return 0 };
        let start = self.first_free.saturating_sub(least).max(1);
        let mut base = start;
        while self.is_base.get(base) == Some(&true)
            || !row.iter().all(|cell| self.is_free(base + cell.0))
        {
            base += 1;
        }
        if base - start > MOST_MISFITS {
            self.first_free += (base - start - MOST_MISFITS) / row.len();
        }
        self.is_base.resize(self.is_base.len().max(base + 1), false);
        self.is_base[base] = true;
        for &(symbol, cell) in row {
            self.cells.resize(self.cells.len().max(base + symbol + 1), Cell::default());
            self.cells[base + symbol] = cell;
        }
        while !self.is_free(self.first_free) {
            self.first_free += 1;
        }
        base
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(8 * self.cells.len());
        self.cells.iter().for_each(|cell| bytes.extend_from_slice(&cell.bytes()));
        bytes
    }
}
