//! Encodes the map from characters to symbols.

use bumpalo::Bump;
use regex_runtime::format::alphabet::{self as runtime, Trie, Wide};

use super::{fixed, ints, varints};
use crate::alphabet::{Alphabet, Symbol};
use crate::intern::Interner;
use crate::options::Optimize;

/// The alphabet as the runtime reads it.
pub fn encode<'a>(
    arena: &'a Bump,
    alphabet: &Alphabet,
    optimize: Optimize,
) -> &'a runtime::Alphabet<'a> {
    assert!(alphabet.narrow.len() <= 256, "the symbol of a byte fits in a byte");
    let bytes = arena.alloc([0; 256]);
    for (symbol, members) in alphabet.narrow.iter().enumerate() {
        members.bytes().for_each(|byte| bytes[usize::from(byte)] = symbol as u8);
    }
    let wide = match optimize {
        _ if alphabet.wide.len() <= 1 => Wide::Uniform(alphabet.wide.start as usize),
        Optimize::Speed => Wide::Trie(trie(arena, &alphabet.intervals)),
        Optimize::Size => {
            Wide::Intervals(arena.alloc_slice_copy(&wide_intervals(alphabet, 0, false)))
        }
    };
    arena.alloc(runtime::Alphabet {
        encoding: alphabet.encoding,
        bytes,
        wide,
        invalid: alphabet.wide.end as usize,
        end: alphabet.end as usize,
        kinds: arena.alloc_slice_copy(&alphabet.kinds),
    })
}

/// The (length, symbol less `base`) intervals from U+0080, and past the last character if `invalid`.
pub(super) fn wide_intervals(alphabet: &Alphabet, base: Symbol, invalid: bool) -> Vec<u8> {
    let mut intervals: Vec<_> =
        alphabet.intervals.iter().copied().filter(|&(first, _)| first >= 0x80).collect();
    if invalid {
        intervals.push((regex_runtime::format::utf8::INVALID, alphabet.wide.end));
    }
    intervals.dedup_by_key(|interval| interval.1);
    varints(intervals.iter().enumerate().flat_map(|(index, &(first, symbol))| {
        [intervals.get(index + 1).map_or(0, |next| next.0 - first), symbol - base]
    }))
}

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

fn trie<'a>(arena: &'a Bump, intervals: &[(u32, Symbol)]) -> Trie<'a> {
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
