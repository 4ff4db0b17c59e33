//! Encodes a map from characters to numbers.

use bumpalo::Bump;
use regex_runtime::format::trie::Trie;

use crate::alphabet::Symbol;
use crate::util::intern::Interner;
use crate::util::tables::{fixed, ints};

/// Reads the intervals in order of code point.
struct Cursor<'s>(&'s [(u32, Symbol)]);

impl Cursor<'_> {
    /// The symbol of `first`, and whether the `length` code points from there all have it.
    fn at(&mut self, first: u32, length: u32) -> (Symbol, bool) {
        while self.0.len() > 1 && self.0[1].0 <= first {
            self.0 = &self.0[1..];
        }
        (self.0[0].1, self.0.len() == 1 || self.0[1].0 >= first + length)
    }
}

/// The trie of `intervals`: the first character of each, and its number.
pub fn encode<'a>(arena: &'a Bump, intervals: &[(u32, Symbol)]) -> Trie<'a> {
    let mut cursor = Cursor(intervals);
    let (mut top, mut middles, mut leaves) = (Vec::new(), Interner::default(), Interner::default());
    // Most blocks hold one symbol, and repeat the block before.
    let (mut last_leaf, mut last_middle) = (None, None);
    for page in (0..0x11_0000).step_by(1 << 12) {
        let whole = cursor.at(page, 1 << 12);
        if let Some((_, middle)) = last_middle.filter(|&(same, _)| whole.1 && same == whole) {
            top.push(middle);
            continue;
        }
        let middle: [u32; 64] = std::array::from_fn(|index| {
            let block = page + 64 * index as u32;
            let whole = cursor.at(block, 64);
            let leaf = match last_leaf {
                Some((same, leaf)) if whole.1 && same == whole => leaf,
                _ => leaves.intern(&std::array::from_fn::<_, 64, _>(|low| {
                    cursor.at(block + low as u32, 1).0
                })),
            };
            last_leaf = Some((whole, leaf));
            leaf
        });
        let middle = middles.intern(&middle);
        last_middle = Some((whole, middle));
        top.push(middle);
    }
    assert!(top[0] == 0, "characters of two bytes skip the top level");
    Trie {
        top: fixed(arena, &top, 2),
        middle: fixed(arena, middles.words(), 2),
        leaves: ints(arena, leaves.words()),
    }
}
