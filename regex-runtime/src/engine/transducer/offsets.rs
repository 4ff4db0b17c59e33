//! Bit masks over a block, and lists of their offsets.

use crate::simd::Simd;
use crate::tuning::LONG_BLOCK;

/// The bytes that a word of a mask stands for.
pub(super) const WORD: usize = u64::BITS as usize;

/// A bit for each offset of a block.
pub(super) type Mask = [u64; LONG_BLOCK / WORD];

/// Offsets within a block, and room to write eight at a time.
pub(super) type Offsets = [u16; LONG_BLOCK + 8];

/// Where at most so many words have bits, a branch on each bit costs less than listing all words.
const FEW_WORDS: u32 = 4;

/// A bit for each of `bytes` that has any of these `bits`.
#[inline(always)]
pub(super) fn has_any<S: Simd>(simd: S, bytes: &[u8; WORD], bits: u8) -> u64 {
    let (mut mask, mut lane) = (0, 0);
    while lane < WORD {
        mask |= simd.nonzero_bits(simd.and(simd.load(&bytes[lane..]), simd.splat(bits))) << lane;
        lane += S::LANES;
    }
    mask
}

/// The offsets of the bits of each byte.
static OF_BYTE: [[u16; 8]; 256] = {
    let (mut table, mut byte) = ([[0; 8]; 256], 0);
    while byte < 256 {
        let (mut bits, mut count) = (byte, 0);
        while bits != 0 {
            table[byte][count] = bits.trailing_zeros() as u16;
            (bits, count) = (bits & (bits - 1), count + 1);
        }
        byte += 1;
    }
    table
};

/// Lists the bits of `words` with no branch on them, and gives their number.
#[inline(always)]
pub(super) fn list(words: &[u64], offsets: &mut Offsets) -> usize {
    let (mut count, mut base) = (0, [0u16; 8]);
    for word in words {
        let Some(room) =
            offsets.get_mut(count..).and_then(<[u16]>::first_chunk_mut::<{ WORD + 8 }>)
        else {
            break;
        };
        let mut own = 0;
        for byte in word.to_le_bytes() {
            let bits = &OF_BYTE[usize::from(byte)];
            let sums: [u16; 8] = core::array::from_fn(|lane| bits[lane] + base[lane]);
            room[own..own + 8].copy_from_slice(&sums);
            (own, base) = (own + byte.count_ones() as usize, base.map(|base| base + 8));
        }
        count += own;
    }
    count
}

/// The same for a mask that is likely to have very few bits, or else many.
#[inline(always)]
pub(super) fn list_sparse(mask: &Mask, offsets: &mut Offsets) -> usize {
    let mut words = (0..mask.len()).fold(0u32, |words, at| words | u32::from(mask[at] != 0) << at);
    if words.count_ones() > FEW_WORDS {
        return list(mask, offsets);
    }
    let mut count = 0;
    while let Some(&(mut bits)) = mask.get(words.trailing_zeros() as usize) {
        while bits != 0 {
            offsets[count % LONG_BLOCK] =
                (words.trailing_zeros() * u64::BITS + bits.trailing_zeros()) as u16;
            (count, bits) = (count + 1, bits & (bits - 1));
        }
        words &= words - 1;
    }
    count
}
