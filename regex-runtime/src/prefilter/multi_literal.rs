//! Finds the literals of all the rules of a list in one pass, and so the rules that may match.
//!
//! A rule's *condition* is a few *clauses*. A clause is a set of literals, one of which is in every
//! haystack that the rule matches. Finding a literal marks the rules whose first clause has it, and
//! only for those are the other clauses looked at.
//!
//! The text is *folded*: bit 5 of each byte is set, so case does not matter. That leaves zero free to
//! stand before and after the haystack, so `^ab` and `ab$` are literals like any other.

use crate::format::Ints;
use crate::simd::inline::ahead;
use crate::simd::{BASELINE, Simd};

/// The fewest bytes in a literal.
pub const SHORTEST: usize = 3;
/// The most.
pub const LONGEST: usize = 16;
/// What stands for either end of the haystack.
pub const EDGE: u8 = 0;

/// A literal: its folded bytes, padded with zeros; its length; and the offset of its *key*, the bytes
/// by which it is filed. Those are four, or the three that it has, and are sought at every offset.
/// An *edge key* is longer, lies next to an edge, and is sought only there.
pub type Entry = [u8; LONGEST + 2];

/// Offsets that are tested together.
const BLOCK: usize = 64;
/// Those, with room for a literal on either side.
type Window = [u8; BLOCK + 2 * LONGEST];

/// From `LONGEST - n` on, the mask of a literal of `n` bytes.
static KEPT: [u8; 2 * LONGEST] =
    *[[0xff; LONGEST], [0; LONGEST]].as_flattened().first_chunk().unwrap();

/// The tables. A literal is known by its index in `entries`. One more number stands for the two
/// multi-byte characters that fold to ASCII letters, which would otherwise multiply the literals of
/// most rules.
#[derive(Clone, Copy, Debug)]
pub struct MultiLiteral<'a> {
    /// By the [`hash`] of a key's first three bytes, the bits that no [`sign`] of a fourth has. All are
    /// clear for a key of three bytes. The length is a power of two.
    pub masks: &'a [u8],
    /// The last index of `masks`. Apart from the length, it lets the optimiser drop a check for each
    /// byte.
    pub last_mask: usize,
    /// The length of the edge keys at the start, or zero if there are none.
    pub start_key: usize,
    /// That of those at the end.
    pub end_key: usize,
    /// Some clause has the number for multi-byte characters.
    pub heeds_multi_byte_letters: bool,
    /// The last of a power of two of buckets.
    pub last_bucket: usize,
    /// By the hash of a key, its bucket's first entry. Each bucket ends where the next begins.
    pub first_entry: Ints<'a>,
    /// See [`Entry`].
    pub entries: &'a [u8],
    /// By literal, where its rules begin in `rules`.
    pub first_rule: Ints<'a>,
    /// The rules whose first clause has that literal.
    pub rules: Ints<'a>,
    /// By rule, where its other clauses begin in `clauses`.
    pub first_clause: Ints<'a>,
    /// Twice the number of each literal, plus one for the last of a clause.
    pub clauses: Ints<'a>,
    /// The rules that have no condition: a bit for each rule, in whole words.
    pub always: &'a [u8],
}

/// A byte as literals have it.
#[inline(always)]
pub fn fold(byte: u8) -> u8 {
    byte | 0x20
}

/// The place of `key`, in little-endian form, where `last` is the last of a power of two of places.
#[inline(always)]
pub fn hash(key: u32, last: usize) -> usize {
    (key.wrapping_mul(0x9e37_79b1) >> 15) as usize & last
}

/// What stands for the edge key that is the first `length` of `bytes`.
#[inline(always)]
pub fn edge_key(bytes: &[u8], length: usize) -> u32 {
    let key = prefix(bytes, 0, length);
    ((key as u64 ^ ((key >> 64) as u64).rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32)
        as u32
}

/// The first `length` of the [`LONGEST`] bytes at `at`.
#[inline(always)]
fn prefix(bytes: &[u8], at: usize, length: usize) -> u128 {
    let read =
        |bytes: &[u8], at: usize| ahead(bytes, at).map_or(0, |&all| u128::from_le_bytes(all));
    read(bytes, at) & read(&KEPT, LONGEST.wrapping_sub(length))
}

/// The low four bits of `byte`, and their complement. No sign has all the bits of another.
#[inline(always)]
pub fn sign(byte: u8) -> u8 {
    (byte & 0x0f) | !byte << 4
}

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

/// Gives `window` the folded text around the block at `base`. Offsets count the edge before the
/// haystack.
#[inline(always)]
fn fill(window: &mut Window, haystack: &[u8], base: usize) {
    let from = base.saturating_sub(LONGEST + 1);
    if let Some(bytes) = ahead::<{ size_of::<Window>() }>(haystack, from).filter(|_| base > 0) {
        window.iter_mut().zip(bytes).for_each(|(to, &byte)| *to = fold(byte));
        return;
    }
    window.fill(EDGE);
    let to = window.get_mut(LONGEST + 1 - (base - from)..).unwrap_or_default();
    let bytes = haystack.get(from..).unwrap_or_default();
    let length = to.len().min(bytes.len());
    let (to, bytes) = (&mut to[..length], &bytes[..length]);
    if !fold_pieces::<LONGEST>(to, bytes) && !fold_pieces::<8>(to, bytes) {
        to.iter_mut().zip(bytes).for_each(|(to, &byte)| *to = fold(byte));
    }
}

#[inline(always)]
fn key_at(window: &Window, lane: usize) -> u32 {
    ahead(window, LONGEST + lane % BLOCK).map_or(0, |&bytes| u32::from_le_bytes(bytes))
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
    literals: &'a mut [u64],
}

impl MultiLiteral<'_> {
    /// How many literals there are.
    pub fn literals(&self) -> usize {
        self.entries.len() / size_of::<Entry>()
    }

    /// How many words a pass needs.
    pub fn words(&self) -> usize {
        self.always.len() / 8 + (self.literals() + 1).div_ceil(64)
    }

    /// Passes over `haystack`, with so many `words`, all zero.
    #[inline(never)]
    pub fn scan<'a>(&'a self, haystack: &[u8], words: &'a mut [u64]) -> CandidateRules<'a> {
        let always = self.always.as_chunks().0;
        let (rules, literals) = words.split_at_mut_checked(always.len()).unwrap_or_default();
        rules.iter_mut().zip(always).for_each(|(word, &bytes)| *word = u64::from_le_bytes(bytes));
        let mut candidates = CandidateRules { multi_literal: self, rules, literals };
        let mut window = [EDGE; size_of::<Window>()];
        let last = haystack.len().saturating_sub(1) / BLOCK * BLOCK;
        // With only edge keys, no block between the first and the last matters.
        let step = if self.masks.is_empty() { last.max(BLOCK) } else { BLOCK };
        let mut base = 0;
        while base < haystack.len() {
            fill(&mut window, haystack, base);
            if base == 0 {
                candidates.look_at_edge(&window, LONGEST + 1, self.start_key);
            }
            candidates.look_everywhere(&window, haystack.len() - base);
            if base == last {
                let at = (LONGEST + 1 + haystack.len() - base).wrapping_sub(self.end_key);
                candidates.look_at_edge(&window, at, self.end_key);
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
#[inline(never)]
fn candidates(multi_literal: &MultiLiteral<'_>, window: &Window, count: usize) -> u64 {
    let (last, simd) = (multi_literal.last_mask, BASELINE);
    let Some(masks) = multi_literal.masks.get(..=last) else { return 0 };
    let mut lacking = [0xff; BLOCK];
    for (eighth, eight) in
        lacking.as_chunks_mut::<8>().0.iter_mut().enumerate().take(count.div_ceil(8))
    {
        for (lane, lacking) in eight.iter_mut().enumerate() {
            let place = hash(key_at(window, 8 * eighth + lane) & 0xff_ffff, last);
            *lacking = masks.get(place).copied().unwrap_or(0);
        }
    }
    let (fourths, mut candidates) = (&window[LONGEST + SHORTEST..], 0);
    lacking.iter_mut().zip(fourths).for_each(|(lacking, &byte)| *lacking &= sign(byte));
    for lane in (0..BLOCK).step_by(lanes_of(simd)) {
        candidates |= simd.zero_bits(simd.load(&lacking[lane..])) << lane;
    }
    candidates
}

fn lanes_of<S: Simd>(_: S) -> usize {
    S::LANES
}

impl CandidateRules<'_> {
    /// Notes the literals whose key lies at one of the first `count` offsets of the block.
    #[inline(always)]
    fn look_everywhere(&mut self, window: &Window, count: usize) {
        let MultiLiteral { masks, last_mask, .. } = *self.multi_literal;
        let mut candidates =
            if masks.is_empty() { 0 } else { candidates(self.multi_literal, window, count) };
        while candidates != 0 {
            let lane = candidates.trailing_zeros() as usize;
            let (key, short) = (key_at(window, lane), key_at(window, lane) & 0xff_ffff);
            self.look_up(key, window, LONGEST + lane);
            if masks.get(hash(short, last_mask)) == Some(&0) {
                self.look_up(short, window, LONGEST + lane);
            }
            candidates &= candidates - 1;
        }
    }

    /// Notes those whose edge key, of `length` bytes, lies at `at`.
    #[inline(always)]
    fn look_at_edge(&mut self, window: &Window, at: usize, length: usize) {
        if length > 0 {
            self.look_up(edge_key(window.get(at..).unwrap_or_default(), length), window, at);
        }
    }

    /// Notes each literal of the bucket of `key` that is in `window`, with its key at `at`.
    #[inline(always)]
    fn look_up(&mut self, key: u32, window: &Window, at: usize) {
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
