//! Encodes an alphabet by how it differs from the runtime's table of categories.

use std::sync::OnceLock;

use bumpalo::Bump;
use regex_runtime::format::Ints;
use regex_runtime::format::alphabet::Shared;
use regex_runtime::format::categories::{CATEGORIES, COUNT};
use regex_runtime::format::trie::Trie;

use super::trie;
use crate::alphabet::{Alphabet, Symbol};
use crate::thresholds::tuning::alphabet::{MANY_INTERVALS, SHARING_GAIN};
use crate::util::sorted::SortedMap;

/// The first character of each interval of one category, and that category.
fn intervals() -> &'static [(u32, usize)] {
    static INTERVALS: OnceLock<Vec<(u32, usize)>> = OnceLock::new();
    INTERVALS.get_or_init(|| {
        let pages = Ints { bytes: CATEGORIES.top, width: 2 };
        let blocks = Ints { bytes: CATEGORIES.middle, width: 2 };
        let leaves: Vec<_> = CATEGORIES.leaves.bytes.chunks(64).collect();
        // The leaf that was read last, if it held one category. Most repeat it.
        let (mut all, mut last, mut even) = (Vec::new(), usize::MAX, usize::MAX);
        for block in 0x80 / 64..0x11_0000 / 64 {
            let leaf = blocks.get(pages.get(block / 64) * 64 + block % 64);
            if leaf == even {
                continue;
            }
            even = leaf;
            for (low, &category) in leaves[leaf].iter().enumerate() {
                if std::mem::replace(&mut last, category.into()) != last {
                    all.push(((64 * block + low) as u32, last));
                    even = if low == 0 { even } else { usize::MAX };
                }
            }
        }
        all
    })
}

/// The multi-byte characters, cut wherever their category or their symbol changes: the first
/// character of each piece, and those two.
fn pieces(alphabet: &Alphabet) -> Vec<(u32, usize, Symbol)> {
    let (ours, shared, mut pieces) = (&alphabet.intervals[..], intervals(), Vec::new());
    let (mut own, mut other, mut first) = (ours.partition_point(|one| one.0 <= 0x80) - 1, 0, 0x80);
    while first != u32::MAX {
        pieces.push((first, shared[other].1, ours[own].1));
        let own_end = if own + 1 < ours.len() { ours[own + 1].0 } else { u32::MAX };
        let other_end = if other + 1 < shared.len() { shared[other + 1].0 } else { u32::MAX };
        first = if own_end < other_end { own_end } else { other_end };
        (own, other) = (own + (own_end == first) as usize, other + (other_end == first) as usize);
    }
    pieces
}

/// The multi-byte symbols of `alphabet` by way of the categories, if that makes its own table small.
pub(super) fn share<'a>(arena: &'a Bump, alphabet: &Alphabet) -> Option<Shared<'a>> {
    if alphabet.intervals.len() < MANY_INTERVALS {
        return None;
    }
    let (pieces, mut counts) = (pieces(alphabet), [const { SortedMap::new() }; COUNT]);
    for &(_, category, symbol) in &pieces {
        *counts[category].get_or_insert_with(symbol, || 0) += 1;
    }
    let usual =
        counts.map(|counts| counts.into_iter().max_by_key(|one| one.1).map_or(0, |one| one.0));
    let mut exceptions = vec![(0, 0)];
    for &(first, category, symbol) in &pieces {
        assert!(symbol != 0, "no multi-byte character has the symbol that stands for no exception");
        let own = if symbol == usual[category] { 0 } else { symbol };
        if exceptions[exceptions.len() - 1].1 != own {
            exceptions.push((first, own));
        }
    }
    let exceptions = match exceptions.len() {
        1 => Trie::EMPTY,
        count if count * SHARING_GAIN <= alphabet.intervals.len() => {
            trie::encode(arena, &exceptions)
        }
        _ => return None,
    };
    Some(Shared { categories: CATEGORIES, usual: usual.map(|symbol| symbol as usize), exceptions })
}
