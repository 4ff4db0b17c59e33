//! BPThompson (Navarro and Raffinot, 5.4.1): a shift for the letters, and tables for `ε`.

use super::thompson::Thompson;

/// The most words in a set of states.
const MAX_WORDS: usize = 64;

/// A search over bit masks of states, with the table `E_d` split to fit in the cache.
pub struct BpThompson {
    /// Words in a mask. A power of two, so that a few copies of the loop cover all sizes.
    words: usize,
    final_state: usize,
    /// `B`: for each byte, the mask of the states that it enters.
    entered: Vec<u64>,
    pieces: Vec<Piece>,
}

/// `E_d` for a run of states within one word.
struct Piece {
    word: usize,
    shift: usize,
    mask: usize,
    /// For each subset of the run, its closure together with the initial state's.
    closures: Vec<u64>,
}

impl BpThompson {
    /// `BuildEps`, with tables of at most `2^table_bits` masks. Returns `None` if `nfa` has more
    /// than 4,096 states.
    ///
    /// # Panics
    /// If `table_bits` is not in `1..=20`.
    pub fn new(nfa: &Thompson, table_bits: usize) -> Option<Self> {
        assert!((1..=20).contains(&table_bits), "a table takes 1 to 20 bits");
        let count = nfa.state_count();
        let words = Some(count.div_ceil(64).next_power_of_two()).filter(|&n| n <= MAX_WORDS)?;
        let entered = (0..=255).flat_map(|byte| mask(nfa.entered_by(byte), words)).collect();
        let mut pieces = Vec::new();
        for word in 0..count.div_ceil(64) {
            let used = (count - 64 * word).min(64);
            let width = used.div_ceil(used.div_ceil(table_bits));
            for shift in (0..used).step_by(width) {
                let mut closures = mask(nfa.closure(0), words);
                for bit in shift..used.min(shift + width) {
                    let added = mask(nfa.closure(64 * word + bit), words);
                    for index in 0..closures.len() {
                        closures.push(closures[index] | added[index % words]);
                    }
                }
                pieces.push(Piece { word, shift, mask: closures.len() / words - 1, closures });
            }
        }
        Some(Self { words, final_state: count - 1, entered, pieces })
    }

    /// Reports each offset at which some match ends, in ascending order.
    pub fn search(&self, text: &[u8], mut report: impl FnMut(usize)) {
        if self.search_as_printed(text, &mut report) {
            report(text.len());
        }
    }

    /// Figure 5.16, which tests for a match before each byte and so misses one that ends the text.
    /// Returns whether there is such a match.
    pub fn search_as_printed(&self, text: &[u8], report: impl FnMut(usize)) -> bool {
        match self.words {
            1 => self.run::<1>(text, report),
            2 => self.run::<2>(text, report),
            4 => self.run::<4>(text, report),
            8 => self.run::<8>(text, report),
            16 => self.run::<16>(text, report),
            32 => self.run::<32>(text, report),
            _ => self.run::<MAX_WORDS>(text, report),
        }
    }

    fn run<const WORDS: usize>(&self, text: &[u8], mut report: impl FnMut(usize)) -> bool {
        let (word, bit) = (self.final_state / 64 % WORDS, 1 << (self.final_state % 64));
        let entered = &self.entered.as_chunks::<WORDS>().0[..256];
        let mut active = self.close([0; WORDS]);
        for (at, &byte) in text.iter().enumerate() {
            if active[word] & bit != 0 {
                report(at);
            }
            let entered = &entered[usize::from(byte)];
            active = self.close(std::array::from_fn(|index| {
                let carry = if index == 0 { 0 } else { active[index - 1] >> 63 };
                (active[index] << 1 | carry) & entered[index]
            }));
        }
        active[word] & bit != 0
    }

    /// `E_d[states]`
    #[inline(always)]
    fn close<const WORDS: usize>(&self, states: [u64; WORDS]) -> [u64; WORDS] {
        self.pieces.iter().fold([0; WORDS], |closed, piece| {
            let subset = (states[piece.word % WORDS] >> piece.shift) as usize & piece.mask;
            let closure = &piece.closures.as_chunks::<WORDS>().0[subset];
            std::array::from_fn(|index| closed[index] | closure[index])
        })
    }
}

fn mask(states: impl IntoIterator<Item = usize>, words: usize) -> Vec<u64> {
    let mut mask = vec![0; words];
    states.into_iter().for_each(|state| mask[state / 64] |= 1 << (state % 64));
    mask
}
