//! Rewrites the copy of a block so that each byte tells its column, and the lanes need decode nothing.
//!
//! The transitions on continuation bytes change nothing. A lead byte that does not tell its character's
//! symbol is replaced with a *code*: a byte that stands for that symbol, and that is otherwise not left
//! in the text.

use super::Transducer;
use super::offsets::{self, Mask, Offsets, WORD};
use crate::format::alphabet::{Alphabet, Encoding};
use crate::format::trie::{Key, Trie};
use crate::format::{read, utf8};
use crate::simd::utf8::{CONTINUATIONS, LEADS, is_well_formed};
use crate::simd::{Kernel, Simd, block_of, contains};

/// The code of a byte that is not UTF-8.
pub const INVALID_CODE: u8 = 0xff;

/// Rewrites the first `length` bytes of `text`, which are those at an offset and end with a whole
/// character. Gives the number of continuation bytes.
pub(super) struct Rewrite<'c> {
    pub transducer: &'c Transducer<'c>,
    pub alphabet: &'c Alphabet<'c>,
    pub text: &'c mut [u8],
    pub length: usize,
    pub scratch: &'c mut Offsets,
}

impl Kernel for Rewrite<'_> {
    const FOR_SSSE3: bool = false;
    type Output = usize;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], start: usize) -> usize {
        let Self { transducer, alphabet, text, length, scratch } = self;
        // The lead bytes to replace, of characters of two bytes and of three.
        let (mut two, mut three, mut continuations) = (Mask::default(), Mask::default(), 0);
        let used = length.div_ceil(WORD).min(two.len());
        for (index, word) in text.as_chunks_mut::<WORD>().0.iter_mut().enumerate().take(used) {
            if offsets::has_any(simd, word, 0x80) == 0 {
                continue;
            }
            let (at, leads) = (start + index * WORD, block_of(simd, transducer.decoded, word));
            continuations += block_of(simd, CONTINUATIONS, word).count_ones() as usize;
            if leads & block_of(simd, LEADS[2], word) != 0
                || (alphabet.encoding == Encoding::LossyUtf8 && !is_well_formed(simd, haystack, at))
            {
                one_by_one(transducer, haystack, at, word);
            } else {
                three[index] = leads & block_of(simd, LEADS[1], word);
                two[index] = leads ^ three[index];
            }
        }
        let Trie { top, middle, leaves } = transducer.codes;
        let (Some(top), Some(first)) = (top.first_chunk::<32>(), middle.first_chunk::<64>()) else {
            return 0;
        };
        let leaves = leaves.bytes.as_chunks::<64>().0;
        let code = |leaf: usize, low: u8| Some(leaves.get(leaf)?[usize::from(low & 0x3f)]);
        replace(&two, scratch, text, |[lead, low]| {
            code(read::<2>(first, (lead & 0x1f).into()), low)
        });
        replace(&three, scratch, text, |[lead, second, low]| {
            let block = read::<2>(top, (lead & 0xf).into());
            code(read::<2>(middle, block << 6 | usize::from(second & 0x3f)), low)
        });
        continuations
    }
}

/// Replaces each byte of `text` that has a bit in `leads` with the `code` of its character.
#[inline(always)]
fn replace<const WIDTH: usize>(
    leads: &Mask,
    scratch: &mut Offsets,
    text: &mut [u8],
    code: impl Fn([u8; WIDTH]) -> Option<u8>,
) -> Option<()> {
    let count = offsets::list_sparse(leads, scratch);
    for at in scratch.iter().take(count).map(|&at| usize::from(at)) {
        let bytes = text.get_mut(at..at + WIDTH)?;
        bytes[0] = code(core::array::from_fn(|index| bytes[index]))?;
    }
    Some(())
}

/// Rewrites the `word` at `at`, whatever its bytes are.
#[cold]
#[inline(never)]
fn one_by_one(transducer: &Transducer<'_>, haystack: &[u8], at: usize, word: &mut [u8]) {
    let mut start = Encoding::LossyUtf8.round_up(haystack, at);
    while let Some(byte) = word.get_mut(start - at) {
        let (unit, width) =
            if byte.is_ascii() { (0, 1) } else { utf8::decode(haystack, start, *byte) };
        if unit == utf8::INVALID {
            *byte = INVALID_CODE;
        } else if contains(transducer.decoded, *byte) {
            *byte = transducer.codes.get(Key::of(unit), false) as u8;
        }
        start += width;
    }
}
