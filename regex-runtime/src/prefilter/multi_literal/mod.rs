//! Finds the literals of all the rules of a list in one pass, and so the rules that may match.
//!
//! A rule's *condition* is a few *clauses*. A clause is a set of literals, one of which is in every
//! haystack that the rule matches. Finding a literal marks the rules whose first clause has it, and
//! only for those are the other clauses looked at.
//!
//! The text is *folded*: bit 5 of each byte is set, so case does not matter. That leaves zero free to
//! stand before and after the haystack, so `^ab` and `ab$` are literals like any other.

mod scan;

pub use self::scan::CandidateRules;
use crate::format::Ints;
use crate::simd::inline::ahead;

/// The fewest bytes in a literal.
pub const SHORTEST: usize = 3;
/// The most.
pub const LONGEST: usize = 16;
/// The lengths that [`MultiLiteral::heads`] tells apart.
pub const HEADS: [usize; 3] = [SHORTEST, SHORTEST + 1, 6];
/// What stands for either end of the haystack.
pub const EDGE: u8 = 0;

/// A literal: its folded bytes, padded with zeros; its length; and the offset of its *key*, the bytes
/// by which it is filed. Those are four, or the three that it has, and are sought at every offset.
/// An *edge key* is longer, lies next to an edge, and is sought only there.
pub type Entry = [u8; LONGEST + 2];

/// From `LONGEST - n` on, the mask of a literal of `n` bytes.
static KEPT: [u8; 2 * LONGEST] =
    *[[0xff; LONGEST], [0; LONGEST]].as_flattened().first_chunk().unwrap();

/// The tables. A literal is known by its index in `entries`. One more number stands for the two
/// multi-byte characters that fold to ASCII letters, which would otherwise multiply the literals of
/// most rules.
#[derive(Clone, Copy, Debug)]
pub struct MultiLiteral<'a> {
    /// Two bytes for each [`hash_of_three`], which is taken at every other offset. The first is for the keys
    /// that end with those three bytes, and has the bits that no [`sign`] of the byte before has. The second
    /// is the same for the keys that start with them, and the byte after. Their number is a power of two.
    pub masks: &'a [u8],
    /// The last of those. Apart from the length, it lets the optimiser drop a check for each.
    pub last_mask: usize,
    /// A Bloom filter of the first bytes from each key on: a bit at the [`hash_of_head`] of as many of
    /// [`HEADS`] as its literal has. The length is a power of two.
    pub heads: &'a [u8],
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
    /// The words that hold a bit for each rule.
    pub rule_words: usize,
    /// The rules that have no condition, in such words. It is empty if there are none.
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

/// The most bits that [`hash_of_head`] tells apart.
pub const MOST_HEAD_BITS: usize = 1 << 18;

/// The hash of the first `length` bytes of `head`. No later byte reaches the bits of the product that it
/// takes, so one product serves for all lengths.
#[inline(always)]
pub fn hash_of_head(head: u64, length: usize) -> usize {
    (head.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (8 * length - MOST_HEAD_BITS.ilog2() as usize))
        as usize
}

/// The same as [`hash`], for the first three bytes of `key`.
#[inline(always)]
pub fn hash_of_three(key: u32, last: usize) -> usize {
    hash(key << 8, last)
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
