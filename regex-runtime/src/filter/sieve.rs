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

/// The fewest bytes in a literal.
pub const SHORTEST: usize = 3;
/// The most.
pub const LONGEST: usize = 16;
/// What stands for either end of the haystack.
pub const EDGE: u8 = 0;

/// A literal: its folded bytes, padded with zeros; its length; and the offset of its *key*, the four
/// bytes by which it is filed, or the three that it has.
pub type Entry = [u8; LONGEST + 2];

/// Offsets that are tested together.
const BLOCK: usize = 64;
/// Those, with room for a literal on either side.
type Window = [u8; BLOCK + 2 * LONGEST];

/// The tables. A literal is known by its index in `entries`. One more number stands for the two wide
/// characters that fold to ASCII letters, which would otherwise multiply the literals of most rules.
#[derive(Clone, Copy, Debug)]
pub struct Sieve<'a> {
    /// By the [`hash`] of a key's first three bytes, a bit for the low three bits of its fourth. All are
    /// set for a key of three bytes. The length is a power of two.
    pub masks: &'a [u8],
    /// The number of buckets, a power of two.
    pub buckets: usize,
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

/// The place of `key`, in little-endian form, among a power of two of `places`.
#[inline(always)]
pub fn hash(key: u32, places: usize) -> usize {
    (key.wrapping_mul(0x9e37_79b1) >> 15) as usize & places.wrapping_sub(1)
}

/// The folded text around the block at `base`. Offsets count the edge before the haystack.
#[inline(always)]
fn window(haystack: &[u8], base: usize) -> Window {
    let (mut window, from) = ([EDGE; size_of::<Window>()], base.saturating_sub(LONGEST + 1));
    match ahead(haystack, from).filter(|_| base > 0) {
        Some(bytes) => {
            window = *bytes;
            window.iter_mut().for_each(|byte| *byte = fold(*byte));
        }
        None => {
            let to = window.get_mut(LONGEST + 1 - (base - from)..).unwrap_or_default();
            let bytes = haystack.get(from..).unwrap_or_default();
            to.iter_mut().zip(bytes).for_each(|(to, &byte)| *to = fold(byte));
        }
    }
    window
}

#[inline(always)]
fn key_at(window: &Window, lane: usize) -> u32 {
    ahead(window, LONGEST + lane % BLOCK).map_or(0, |&bytes| u32::from_le_bytes(bytes))
}

/// Whether `haystack` may hold `ſ` or the Kelvin sign.
fn has_wide_letter(haystack: &[u8]) -> bool {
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
pub struct Sifted<'a> {
    sieve: &'a Sieve<'a>,
    rules: &'a mut [u64],
    literals: &'a mut [u64],
}

impl Sieve<'_> {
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
    pub fn sift<'a>(&'a self, haystack: &[u8], words: &'a mut [u64]) -> Sifted<'a> {
        let always = self.always.as_chunks().0;
        let (rules, literals) = words.split_at_mut_checked(always.len()).unwrap_or_default();
        rules.iter_mut().zip(always).for_each(|(word, &bytes)| *word = u64::from_le_bytes(bytes));
        let mut sifted = Sifted { sieve: self, rules, literals };
        if self.masks.is_empty() {
            return sifted;
        }
        for base in (0..haystack.len()).step_by(BLOCK) {
            let window = window(haystack, base);
            let mut hits = self.hits(&window, (haystack.len() - base).min(BLOCK));
            while hits != 0 {
                let lane = hits.trailing_zeros() as usize;
                let (key, short) = (key_at(&window, lane), key_at(&window, lane) & 0xff_ffff);
                sifted.look_up(key, &window, lane);
                if self.masks.get(hash(short, self.masks.len())) == Some(&0xff) {
                    sifted.look_up(short, &window, lane);
                }
                hits &= hits - 1;
            }
        }
        if has_wide_letter(haystack) {
            sifted.note(self.literals());
        }
        sifted
    }

    /// A bit for each offset at which a key may lie, for at least the first `count`.
    #[inline(always)]
    fn hits(&self, window: &Window, count: usize) -> u64 {
        let mut hits = 0;
        for first in (0..count).step_by(8) {
            let mut eight = 0;
            for lane in 0..8 {
                let key = key_at(window, first % BLOCK / 8 * 8 + lane);
                let mask = self.masks.get(hash(key & 0xff_ffff, self.masks.len()));
                eight |= (u32::from(mask.copied().unwrap_or(0)) >> (key >> 24 & 7) & 1) << lane;
            }
            hits |= u64::from(eight) << (first % BLOCK);
        }
        hits
    }
}

impl Sifted<'_> {
    /// Notes each literal of the bucket of `key` whose key lies at `lane`.
    #[inline(always)]
    fn look_up(&mut self, key: u32, window: &Window, lane: usize) {
        let Sieve { first_entry, entries, buckets, .. } = self.sieve;
        let (entries, bucket) = (entries.as_chunks::<{ LONGEST + 2 }>().0, hash(key, *buckets));
        for literal in first_entry.get(bucket)..first_entry.get(bucket + 1) {
            let Some(&[text @ .., length, offset]) = entries.get(literal) else { return };
            let Some(&found) = ahead(window, (LONGEST + lane).wrapping_sub(offset.into())) else {
                return;
            };
            let differences = u128::from_le_bytes(found) ^ u128::from_le_bytes(text);
            if differences.trailing_zeros() >= 8 * u32::from(length) {
                self.note(literal);
            }
        }
    }

    fn note(&mut self, literal: usize) {
        if !is_marked(self.literals, literal) {
            mark(self.literals, literal);
            let Sieve { first_rule, rules, .. } = self.sieve;
            for index in first_rule.get(literal)..first_rule.get(literal + 1) {
                mark(self.rules, rules.get(index));
            }
        }
    }

    fn other_clauses_hold(&self, rule: usize) -> bool {
        let (Sieve { first_clause, clauses, .. }, mut holds) = (self.sieve, false);
        (first_clause.get(rule)..first_clause.get(rule + 1)).all(|index| {
            let item = clauses.get(index);
            holds |= is_marked(self.literals, item / 2);
            item % 2 == 0 || core::mem::take(&mut holds)
        })
    }

    /// The first rule from `from` on whose condition holds.
    pub fn next(&self, mut from: usize) -> Option<usize> {
        loop {
            let later = self.rules.get(from / 64)? >> (from % 64);
            if later == 0 {
                from = (from | 63) + 1;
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
