//! Reads the matches of a block off the entries of its transitions.

use super::offsets::{self, Mask, Offsets, WORD, has_any};
use super::{MOST_THREADS, entry, label};
use crate::simd::{Kernel, Simd};
use crate::tuning::LONG_BLOCK;

/// The matches of a block, by offsets within it.
#[derive(Clone, Debug)]
pub struct Matches {
    starts: Offsets,
    ends: Offsets,
    /// The label at each offset.
    labels: [u8; LONG_BLOCK],
}

impl Matches {
    /// Room for them.
    pub const EMPTY: Self =
        Self { starts: [0; LONG_BLOCK + 8], ends: [0; LONG_BLOCK + 8], labels: [0; LONG_BLOCK] };

    /// The start and end of one. Unless the pattern `is_nullable`, it is known not to be empty.
    #[inline(always)]
    pub fn span(&self, index: usize, is_nullable: bool) -> (usize, usize) {
        let [start, end] = [&self.starts, &self.ends].map(|list| list[index % LONG_BLOCK].into());
        (
            start,
            if is_nullable && self.labels[end % LONG_BLOCK] == label::EMPTY { start } else { end },
        )
    }

    /// The number of the variant of the one that has this `end`.
    #[inline(always)]
    pub fn variant(&self, end: usize) -> usize {
        usize::from(self.labels[end % LONG_BLOCK]).wrapping_sub(label::MATCH.into())
    }

    /// Memory that is free until the matches are collected.
    pub(super) fn scratch(&mut self) -> &mut Offsets {
        &mut self.starts
    }
}

/// What came of a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Found {
    /// How many matches it has.
    pub count: usize,
    /// The transducer gave up or met a gap, so the next match is for an ordinary search.
    pub gave_up: bool,
    /// The bytes that were read again, since a lane had started from a wrong guess.
    pub mended: usize,
    /// Its continuation bytes, unless no character is ever decoded.
    pub continuations: usize,
}

/// Fills `matches` from the first `length` of `entries`.
pub(super) struct Collect<'c> {
    pub entries: &'c [u32],
    /// A byte for each entry.
    pub scratch: &'c mut [u8],
    pub length: usize,
    pub stops_at_gap: bool,
    pub matches: &'c mut Matches,
}

impl Kernel for Collect<'_> {
    const FOR_SSSE3: bool = false;
    type Output = Found;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, _: &[u8], _: usize) -> Found {
        let Self { entries, scratch, length, stops_at_gap, matches } = self;
        let (mut boundaries, mut ends, mut gaps, mut events) =
            <(Mask, Mask, Mask, Mask)>::default();
        let used = length.div_ceil(WORD).min(boundaries.len());
        for ((&entry, flags), label) in entries.iter().zip(&mut *scratch).zip(&mut matches.labels) {
            (*flags, *label) = ((entry >> entry::SURVIVORS) as u8, (entry >> entry::LABEL) as u8);
        }
        let words = scratch.as_chunks().0.iter().zip(matches.labels.as_chunks().0);
        for (index, (flags, labels)) in words.enumerate().take(used) {
            let with = |flag: u32| has_any(simd, flags, (flag >> entry::SURVIVORS) as u8);
            boundaries[index] = with(entry::BOUNDARY);
            events[index] = with(entry::WALKS_BACK | entry::GIVES_UP);
            ends[index] = has_any(simd, labels, !label::SKIPPED);
            gaps[index] = !has_any(simd, labels, u8::MAX);
        }

        let (mut end, count) = (length, offsets::list_sparse(&events, &mut matches.starts));
        for at in matches.starts.iter().take(count).map(|&at| usize::from(at)) {
            match entries.get(..=at) {
                Some(walked @ [.., last]) if last & entry::GIVES_UP == 0 && at < length => {
                    walk_back(walked, &mut boundaries);
                }
                _ => {
                    end = end.min(at);
                    break;
                }
            }
        }

        // The block's own start ends nothing.
        boundaries[0] &= !1;
        let is_gap = |index: usize| gaps[index] & boundaries[index];
        if stops_at_gap && let Some(index) = (0..used).find(|&index| is_gap(index) != 0) {
            end = end.min(index * WORD + is_gap(index).trailing_zeros() as usize);
        }
        if let Some((cut, later)) =
            boundaries.get_mut(end / WORD..).and_then(<[u64]>::split_first_mut)
        {
            *cut &= simd.below(end % WORD);
            later.fill(0);
        }
        let mut others = 0;
        for (ends, boundaries) in ends.iter_mut().zip(boundaries) {
            others |= boundaries & !*ends;
            *ends &= boundaries;
        }
        let count = offsets::list(&ends[..used], &mut matches.ends).min(LONG_BLOCK);
        if others == 0 {
            matches.starts[0] = 0;
            matches.starts[1..=count].copy_from_slice(&matches.ends[..count]);
        } else {
            boundaries[0] |= 1;
            keep_starts(&mut boundaries[..used], &ends[..used]);
            offsets::list(&boundaries[..used], &mut matches.starts);
        }
        Found { count, gave_up: end < length, ..Found::default() }
    }
}

/// Keeps of `boundaries` only the last before each of `ends`. With the bits in reverse, adding a bit
/// just after an end carries up to that boundary.
#[inline(always)]
fn keep_starts(boundaries: &mut [u64], ends: &[u64]) {
    let mut carry = 0;
    for (word, ends) in boundaries.iter_mut().zip(ends).rev() {
        let (boundaries, ends) = (word.reverse_bits(), ends.reverse_bits());
        let (sum, overflows) = (!boundaries).overflowing_add(ends << 1 | carry);
        (*word, carry) = ((sum & boundaries).reverse_bits(), u64::from(overflows) | ends >> 63);
    }
}

/// In [`BACKLINKS`], that the offset is a boundary.
const IS_BOUNDARY: u8 = 4;

/// By the survivors and winner of an entry, and by the winner after it: the winner before it.
static BACKLINKS: [[u8; MOST_THREADS + 1]; 32] = {
    let (mut links, mut fields) = ([[0; MOST_THREADS + 1]; 32], 0);
    while fields < 32 {
        // Where every thread goes on, none can start, and so there is no boundary.
        let is_full = fields & 7 == 7;
        links[fields] =
            [(fields >> 3) as u8 | if is_full { 0 } else { IS_BOUNDARY }; MOST_THREADS + 1];
        let (mut before, mut after) = (0, 0);
        while before < MOST_THREADS {
            if fields >> before & 1 != 0 {
                links[fields][after] = before as u8;
                after += 1;
            }
            before += 1;
        }
        fields += 1;
    }
    links
};

/// Follows the first thread after `entries` backwards, for as long as it was not the first, and marks the
/// boundaries on its way.
///
/// A later walk passes an offset only with a later winner, so each is passed at most [`MOST_THREADS`]
/// times.
#[inline(always)]
fn walk_back(entries: &[u32], boundaries: &mut Mask) {
    let mut winner = 0;
    for (at, &entry) in entries.iter().enumerate().rev() {
        let link = BACKLINKS[(entry >> entry::SURVIVORS) as usize % 32][usize::from(winner % 4)];
        if link == winner {
            continue;
        }
        boundaries[at / WORD % boundaries.len()] |= u64::from(link / IS_BOUNDARY) << (at % WORD);
        winner = link % IS_BOUNDARY;
        if winner == 0 || (entry & entry::BOUNDARY != 0 && at + 1 < entries.len()) {
            break;
        }
    }
}
