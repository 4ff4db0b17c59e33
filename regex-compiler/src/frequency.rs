//! A guess at how common each byte is in the haystack.

use crate::alphabet::{Alphabet, utf8_bytes};
use crate::byte_set::ByteSet;

/// Parts in ten thousand of `a` to `z`, in a blend of prose, logs and source code.
const LETTERS: [u16; 26] = [
    540, 100, 190, 270, 820, 150, 140, 350, 470, 15, 65, 290, 180, 460, 540, 140, 8, 400, 430, 610,
    220, 70, 140, 18, 150, 8,
];

/// The share of the haystack that each byte is taken to have.
#[derive(Clone, Debug)]
pub struct Frequencies {
    shares: [f64; 256],
    /// The haystack is taken to be made of words.
    pub has_words: bool,
}

fn usual_share(byte: u8) -> f64 {
    let letter = |first: u8| f64::from(LETTERS[usize::from(byte - first)]);
    let parts = match byte {
        b'a'..=b'z' => letter(b'a'),
        b'A'..=b'Z' => 8.0 + letter(b'A') / 25.0,
        b' ' => 1400.0,
        b'\n' | b'.' | b',' | b'0' | b'1' => 150.0,
        b'2'..=b'9' => 60.0,
        b'"' | b'\'' | b'-' | b'/' | b':' | b'_' | b'\r' => 50.0,
        b'(' | b')' | b'=' | b';' | b'\t' | b'?' | 0 => 25.0,
        b'!'..=b'~' => 8.0,
        _ => 1.0,
    };
    parts / 10_000.0
}

impl Frequencies {
    /// The guess for a pattern. A pattern tells something of its haystack: one written in another
    /// script, or in the letters of DNA, is likely to search text of the same.
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut shares: [f64; 256] = std::array::from_fn(|byte| usual_share(byte as u8));
        let small = alphabet.classes.iter().filter(|info| {
            info.class.ranges().iter().map(|(first, last)| last - first + 1).sum::<u32>() <= 100
        });
        let (mut named, mut leads) = (ByteSet::EMPTY, ByteSet::EMPTY);
        for info in small {
            named = named | alphabet.narrow_bytes(&info.symbols);
            // The least member is the common one: folding adds rare characters above it.
            if info.widths.0 > 1 {
                leads.insert(utf8_bytes(info.class.ranges()[0].0)[0]);
            }
        }
        let bases: ByteSet = b"acgtuACGTU".iter().copied().collect();
        let is_dna = named.len() >= 3 && (named & !bases).is_empty() && leads.is_empty();
        if is_dna {
            named
                .bytes()
                .for_each(|byte| shares[usize::from(byte)] = 1.0 / named.len().max(4) as f64);
        }
        if !leads.is_empty() {
            // In alphabets with case, 0x90 to 0xAF mostly end capitals.
            (0x80..0xc0).for_each(|byte| {
                shares[byte] = if (0x90..0xb0).contains(&byte) { 0.002 } else { 0.012 }
            });
            for lead in leads.bytes() {
                shares[usize::from(lead)] = 0.25;
                shares[usize::from(lead ^ 1)] = 0.25;
            }
        }
        Self { shares, has_words: !is_dna }
    }

    /// The share of the bytes of `set`.
    pub fn of(&self, set: ByteSet) -> f64 {
        let mut sum = 0.0;
        for (half, mut bits) in set.0.into_iter().enumerate() {
            while bits != 0 {
                sum += self.shares[half << 7 | bits.trailing_zeros() as usize];
                bits &= bits - 1;
            }
        }
        sum.min(1.0)
    }

    /// The chance of a byte of `set`, near other bytes that were found. Bytes of a pattern tend
    /// to come together in text, so for a small set this is up to twice the share.
    pub fn nearby(&self, set: ByteSet) -> f64 {
        let share = self.of(set);
        if self.has_words { share * (2.0 - 2.0 * share).max(1.0) } else { share }
    }
}
