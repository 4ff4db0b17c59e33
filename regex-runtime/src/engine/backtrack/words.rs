//! A list of words, as a trie in a *double array*: one look-up a character, however many words.
//!
//! Each node has a number of its own, its *base*. Its edge for a symbol is the cell at the base plus
//! the symbol, if that cell has the symbol's label. The nodes' cells lie among each other.

use crate::format::alphabet::Alphabet;

/// An edge of the trie.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    /// The base of the node that it leads to.
    pub base: u32,
    /// One more than its symbol. An empty cell has 0.
    pub label: u16,
    /// 0 if no word ends here. Of words that begin with each other, a lower rank is tried first.
    pub rank: u16,
}

impl Cell {
    /// The cell as it is stored.
    pub fn bytes(self) -> [u8; 8] {
        (u64::from(self.base) | u64::from(self.label) << 32 | u64::from(self.rank) << 48)
            .to_le_bytes()
    }

    #[inline(always)]
    fn read(bytes: [u8; 8]) -> Self {
        let bits = u64::from_le_bytes(bytes);
        Self { base: bits as u32, label: (bits >> 32) as u16, rank: (bits >> 48) as u16 }
    }
}

/// What [`walk`] finds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Walk {
    /// The end of the best word.
    pub end: usize,
    /// Its rank.
    pub rank: usize,
    /// How many words fit.
    pub fitting: usize,
    /// Where reading stopped.
    pub stop: usize,
}

/// Looks at `at` for the words whose rank is above `tried`.
#[inline(never)]
pub fn walk(
    cells: &[u8],
    root: u32,
    tried: usize,
    alphabet: &Alphabet<'_>,
    haystack: &[u8],
    at: usize,
) -> Walk {
    let (cells, mut best) =
        (cells.as_chunks().0, Walk { end: at, rank: usize::MAX, fitting: 0, stop: at });
    let mut base = root as usize;
    loop {
        let (symbol, width) = alphabet.read(haystack, best.stop);
        let cell = cells.get(base + symbol).map_or(Cell::default(), |&bytes| Cell::read(bytes));
        if usize::from(cell.label) != symbol + 1 {
            return best;
        }
        (base, best.stop) = (cell.base as usize, best.stop + width);
        let rank = usize::from(cell.rank);
        let is_better = (rank > tried) & (rank < best.rank);
        best.fitting += usize::from(rank > tried);
        best.end = core::hint::select_unpredictable(is_better, best.stop, best.end);
        best.rank = core::hint::select_unpredictable(is_better, rank, best.rank);
    }
}
