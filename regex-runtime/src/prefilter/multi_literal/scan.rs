//! The pass over a haystack. Each offset goes through three filters: the masks, which vectors test; a Bloom
//! filter; and a comparison with the literals of its bucket.

use core::array::from_fn;
use core::hint::black_box;

use super::{
    EDGE, Entry, HEADS, LONGEST, MultiLiteral, SHORTEST, edge_key, fold, hash, hash_of_head,
    hash_of_three, prefix, sign,
};
use crate::simd::inline::ahead;
use crate::simd::{BASELINE, Simd};

/// Offsets that are tested together.
const BLOCK: usize = 64;
/// Those, with room for a literal on either side.
type Window = [u8; BLOCK + 2 * LONGEST];
/// Offsets that are folded together. Most lines have fewer.
const STRETCH: usize = 3 * BLOCK;
/// Those, with the same room.
type Folded = [u8; STRETCH + 2 * LONGEST];

/// All ones in every other lane.
const EVEN_LANES: [u8; 16] = (u128::MAX / 0x101).to_le_bytes();

/// Folds `from` into `to`, which is as long, in pieces of `N` bytes that may overlap. False if it is
/// shorter than one. Short pieces are only for a text of under [`LONGEST`] bytes, so two are enough.
#[inline(always)]
fn fold_pieces<const N: usize>(to: &mut [u8], from: &[u8]) -> bool {
    let (Some(end), Some(&last)) = (to.last_chunk_mut::<N>(), from.last_chunk::<N>()) else {
        return false;
    };
    *end = last.map(fold);
    let pieces = to.as_chunks_mut::<N>().0.iter_mut().zip(from.as_chunks::<N>().0);
    pieces
        .take(if N < LONGEST { 1 } else { usize::MAX })
        .for_each(|(to, from)| *to = from.map(fold));
    true
}

/// Gives `folded` the text around the stretch at `base`. Offsets count the edge before the haystack. For
/// the first stretch, it must be all edges.
#[inline(always)]
fn fill(folded: &mut Folded, haystack: &[u8], base: usize) {
    let from = base.saturating_sub(LONGEST + 1);
    let to = folded.get_mut(LONGEST + 1 - (base - from)..).unwrap_or_default();
    let bytes = haystack.get(from..).unwrap_or_default();
    let (to, rest) = to.split_at_mut(to.len().min(bytes.len()));
    let bytes = &bytes[..to.len()];
    if !fold_pieces::<LONGEST>(to, bytes) && !fold_pieces::<8>(to, bytes) {
        to.iter_mut().zip(bytes).for_each(|(to, &byte)| *to = fold(byte));
    }
    if base > 0 {
        rest.fill(EDGE);
    }
}

/// The bytes from the first of `lanes` on.
#[inline(always)]
fn head_at(window: &Window, lanes: u64) -> u64 {
    ahead(window, LONGEST + lanes.trailing_zeros() as usize % BLOCK)
        .map_or(0, |&bytes| u64::from_le_bytes(bytes))
}

/// Whether `haystack` may hold `ſ` or the Kelvin sign.
fn has_multi_byte_letter(haystack: &[u8]) -> bool {
    let pairs = haystack.iter().zip(haystack.get(1..).unwrap_or_default());
    let is_either = |a: u8, b: u8| (a == 0xc5) & (b == 0xbf) | (a == 0x84) & (b == 0xaa);
    !haystack.is_ascii() && pairs.fold(false, |any, (&a, &b)| any | is_either(a, b))
}

fn is_marked(marks: &[u64], index: usize) -> bool {
    marks.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
}

fn mark(marks: &mut [u64], index: usize) {
    if let Some(word) = marks.get_mut(index / 64) {
        *word |= 1 << (index % 64);
    }
}

/// What a pass has found: a bit for each rule whose first clause holds, and one for each literal.
#[derive(Debug)]
pub struct CandidateRules<'a> {
    multi_literal: &'a MultiLiteral<'a>,
    rules: &'a mut [u64],
    /// No earlier rule has its bit.
    least: usize,
    literals: &'a mut [u64],
}

impl MultiLiteral<'_> {
    /// How many literals there are.
    pub fn literals(&self) -> usize {
        self.entries.len() / size_of::<Entry>()
    }

    /// How many words a pass needs.
    pub fn words(&self) -> usize {
        self.rule_words + (self.literals() + 1).div_ceil(64)
    }

    /// Passes over `haystack`, with so many `words`, all zero.
    #[inline(never)]
    pub fn scan<'a>(&'a self, haystack: &[u8], words: &'a mut [u64]) -> CandidateRules<'a> {
        let always = self.always.as_chunks().0;
        let (rules, literals) = words.split_at_mut_checked(self.rule_words).unwrap_or_default();
        rules.iter_mut().zip(always).for_each(|(word, &bytes)| *word = u64::from_le_bytes(bytes));
        let least = if always.is_empty() { usize::MAX } else { 0 };
        let mut candidates = CandidateRules { multi_literal: self, rules, least, literals };
        let mut folded = [EDGE; size_of::<Folded>()];
        let last = haystack.len().saturating_sub(1) / STRETCH * STRETCH;
        // With only edge keys, no stretch between the first and the last matters.
        let step = if self.masks.is_empty() { last.max(STRETCH) } else { STRETCH };
        let mut base = 0;
        while base < haystack.len() {
            fill(&mut folded, haystack, base);
            if base == 0 {
                candidates.look_at_edge(&folded, LONGEST + 1, self.start_key);
            }
            let (count, mut first) = (STRETCH.min(haystack.len() - base), 0);
            while let Some(window) = ahead(&folded, first).filter(|_| first < count) {
                candidates.look_everywhere(window, count - first);
                first += BLOCK;
            }
            if base == last {
                let at = (LONGEST + 1 + count).wrapping_sub(self.end_key);
                candidates.look_at_edge(&folded, at, self.end_key);
            }
            base += step;
        }
        if self.heeds_multi_byte_letters && has_multi_byte_letter(haystack) {
            candidates.note(self.literals());
        }
        candidates
    }
}

/// A bit for each offset at which a key may lie, for at least the first `count`.
#[inline(always)]
fn candidates(multi_literal: &MultiLiteral<'_>, window: &Window, count: usize) -> u64 {
    const STEP: usize = 16;
    let (last, simd, mut candidates) = (multi_literal.last_mask, BASELINE, 0);
    let Some(masks) = multi_literal.masks.as_chunks::<2>().0.get(..=last) else { return 0 };
    let mut signs = [0; BLOCK + STEP];
    signs.iter_mut().zip(&window[LONGEST..]).for_each(|(to, &byte)| *to = sign(byte));
    // Otherwise the optimiser would piece the unaligned signs together from registers.
    let (signs, even) = (black_box(&signs), simd.load(&EVEN_LANES));
    for first in (0..count.min(BLOCK).div_ceil(STEP)).map(|step| STEP * step) {
        let lacking: [_; STEP / 2] = from_fn(|index| {
            let three = ahead(window, LONGEST + first + 2 * index + 1)
                .map_or(0, |&key| u32::from_le_bytes(key));
            masks.get(hash_of_three(three, last)).copied().unwrap_or_default()
        });
        for lane in (0..STEP).step_by(lanes_of(simd)) {
            let [before, after] =
                [0, SHORTEST].map(|distance| simd.load(&signs[first + lane + distance..]));
            let beside = simd.xor(after, simd.and(simd.xor(before, after), even));
            let both = simd.and(simd.load(&lacking.as_flattened()[lane..]), beside);
            candidates |= simd.zero_bits(both) << (first + lane);
        }
    }
    candidates
}

fn lanes_of<S: Simd>(_: S) -> usize {
    S::LANES
}

impl CandidateRules<'_> {
    /// Notes the literals whose key lies at one of the first `count` offsets of the block.
    #[inline(never)]
    fn look_everywhere(&mut self, window: &Window, count: usize) {
        let heads = self.multi_literal.heads.as_chunks().0;
        let Some(last) = heads.len().checked_sub(1) else { return };
        let mut candidates = candidates(self.multi_literal, window, count);
        // The Bloom filter takes no branch, and leaves few candidates for the look-ups, which take many.
        let (mut short, mut long) = (0u64, 0u64);
        while candidates != 0 {
            let (head, lane) =
                (head_at(window, candidates), candidates & candidates.wrapping_neg());
            let has = |length: usize| {
                let place = hash_of_head(head, HEADS[length]);
                u64::from_le_bytes(heads[(place / 64) & last]) >> (place % 64) & 1
            };
            (short, long) = (short | (has(0) * lane), long | ((has(1) | has(2)) * lane));
            candidates ^= lane;
        }
        while short | long != 0 {
            let (lanes, kept) =
                if short != 0 { (&mut short, 0xff_ffff) } else { (&mut long, u32::MAX) };
            let at = LONGEST + lanes.trailing_zeros() as usize;
            self.look_up(head_at(window, *lanes) as u32 & kept, window, at);
            *lanes &= *lanes - 1;
        }
    }

    /// Notes those whose edge key, of `length` bytes, lies at `at`.
    #[inline(always)]
    fn look_at_edge(&mut self, window: &Folded, at: usize, length: usize) {
        if length > 0 {
            self.look_up(edge_key(window.get(at..).unwrap_or_default(), length), window, at);
        }
    }

    /// Notes each literal of the bucket of `key` that is in `window`, with its key at `at`.
    #[inline(never)]
    fn look_up(&mut self, key: u32, window: &[u8], at: usize) {
        let MultiLiteral { first_entry, entries, last_bucket, .. } = self.multi_literal;
        let (entries, bucket) = (entries.as_chunks::<{ LONGEST + 2 }>().0, hash(key, *last_bucket));
        for literal in first_entry.get(bucket)..first_entry.get(bucket + 1) {
            let Some(&[text @ .., length, offset]) = entries.get(literal) else { return };
            if prefix(window, at.wrapping_sub(offset.into()), length.into())
                == u128::from_le_bytes(text)
            {
                self.note(literal);
            }
        }
    }

    fn note(&mut self, literal: usize) {
        if !is_marked(self.literals, literal) {
            mark(self.literals, literal);
            let MultiLiteral { first_rule, rules, .. } = self.multi_literal;
            for index in first_rule.get(literal)..first_rule.get(literal + 1) {
                mark(self.rules, rules.get(index));
                self.least = self.least.min(rules.get(index));
            }
        }
    }

    fn other_clauses_hold(&self, rule: usize) -> bool {
        let (MultiLiteral { first_clause, clauses, .. }, mut holds) = (self.multi_literal, false);
        (first_clause.get(rule)..first_clause.get(rule + 1)).all(|index| {
            let item = clauses.get(index);
            holds |= is_marked(self.literals, item / 2);
            item % 2 == 0 || core::mem::take(&mut holds)
        })
    }

    /// The first rule from `from` on whose condition holds.
    #[inline]
    pub fn next(&self, mut from: usize) -> Option<usize> {
        from = from.max(self.least);
        loop {
            let later = self.rules.get(from / 64)? >> (from % 64);
            if later == 0 {
                let words = self.rules.get(from / 64 + 1..)?;
                from = (from | 63) + 1 + 64 * words.iter().position(|&word| word != 0)?;
                continue;
            }
            from += later.trailing_zeros() as usize;
            if self.other_clauses_hold(from) {
                return Some(from);
            }
            from += 1;
        }
    }
}
