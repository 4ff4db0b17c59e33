//! Classifies blocks of bytes, for patterns that are a run of one class, such as `\b\w{3,}\b`.
//! The search loop reads starts and ends off the bit masks.

use crate::format::alphabet::{Alphabet, Encoding};
use crate::format::{bit, utf8};
use crate::simd::utf8::{CONTINUATIONS, is_well_formed};
use crate::simd::{ByteSet, Kernel, Simd, below, block_of, dispatch};

/// The class, and what makes a run of it a match.
#[derive(Clone, Copy, Debug)]
pub struct Runs<'a> {
    /// The bytes that are members, and the lead bytes all of whose characters are.
    pub members: &'a ByteSet,
    /// Present if the class has non-ASCII characters.
    pub multi_byte: Option<MultiByteRuns<'a>>,
    /// The fewest characters in a match; at least 1.
    pub min: usize,
    /// The most, or `usize::MAX`.
    pub max: usize,
    /// What must lie on either side.
    pub sides: Sides,
}

/// See [`Runs::multi_byte`].
#[derive(Clone, Copy, Debug)]
pub struct MultiByteRuns<'a> {
    /// The lead bytes of which only some characters are members. Those are decoded.
    pub mixed: &'a ByteSet,
    /// A bit for each symbol of the class.
    pub symbols: &'a [u8],
}

/// See [`Runs::sides`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sides {
    /// Anything. A long run is cut into several matches.
    Free,
    /// No member: the match is a whole run. Members are the only symbols of their kinds, which
    /// have a bit each here.
    Outside(u64),
    /// One of the first kinds before it, and one of the second after. No member has one of those.
    Kinds(u64, u64),
}

/// A classified block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Block {
    /// The bytes of members.
    pub members: u64,
    /// The bytes that do not start a character.
    pub continuations: u64,
}

/// Classifies the block at an offset.
#[derive(Clone, Copy, Debug)]
pub struct Classify<'a>(pub &'a Runs<'a>, pub &'a Alphabet<'a>);

impl Classify<'_> {
    #[inline(never)]
    pub(crate) fn block(self, haystack: &[u8], at: usize) -> Block {
        dispatch(self, haystack, at)
    }

    /// The same for a block that is not all UTF-8.
    #[cold]
    #[inline(never)]
    fn one_by_one(self, haystack: &[u8], at: usize) -> Block {
        let Classify(Runs { multi_byte: Some(multi_byte), .. }, alphabet) = self else {
            return Block::default();
        };
        let (mut block, mut start) = (Block::default(), utf8::unit_around(haystack, at).0);
        while start < haystack.len().min(at + u64::BITS as usize) {
            let (symbol, width) = alphabet.read(haystack, start);
            let from = |offset: usize| !below(offset.saturating_sub(at));
            if bit(multi_byte.symbols, symbol) {
                block.members |= from(start) & !from(start + width);
            }
            block.continuations |= from(start + 1) & !from(start + width);
            start += width;
        }
        block
    }
}

impl Kernel for Classify<'_> {
    type Output = Block;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Block {
        let Classify(runs, alphabet) = self;
        let rest = haystack.get(at..).unwrap_or_default();
        let mut members = block_of(simd, runs.members, rest);
        let Some(multi_byte) = &runs.multi_byte else { return Block { members, continuations: 0 } };
        let (mut mixed, continuations) =
            (block_of(simd, multi_byte.mixed, rest), block_of(simd, CONTINUATIONS, rest));
        if alphabet.encoding == Encoding::LossyUtf8 && !is_well_formed(simd, haystack, at) {
            return self.one_by_one(haystack, at);
        }
        let is_member = |at| u64::from(bit(multi_byte.symbols, alphabet.read(haystack, at).0));
        while mixed != 0 {
            members |= is_member(at + mixed.trailing_zeros() as usize) << mixed.trailing_zeros();
            mixed &= mixed - 1;
        }
        // Continuation bytes belong where their lead byte does. Adding a bit at the first of them
        // carries through the rest, and so flips them all.
        let mut after_members = members << 1;
        if continuations & 1 != 0 {
            let mut lead = at;
            while lead > 0 && haystack.get(lead).is_some_and(|&byte| utf8::is_continuation(byte)) {
                lead -= 1;
            }
            after_members |= is_member(lead);
        }
        members |= continuations & !continuations.wrapping_add(after_members & continuations);
        Block { members, continuations }
    }
}
