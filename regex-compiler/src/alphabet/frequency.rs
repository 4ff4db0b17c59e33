//! A guess at how common each byte is in the haystack.

use crate::alphabet::{Alphabet, ClassInfo, utf8_bytes};
use crate::thresholds::tuning::frequency::{CHANCE_USES, DOUBT, SAMPLE};
use crate::util::byte_set::ByteSet;

/// Parts in ten thousand of `a` to `z`, in a blend of prose, logs and source code.
const LETTERS: [u16; 26] = [
    540, 100, 190, 270, 820, 150, 140, 350, 470, 15, 65, 290, 180, 460, 540, 140, 8, 400, 430, 610,
    220, 70, 140, 18, 150, 8,
];

/// The share of the haystack that each byte is taken to have.
#[derive(Clone, Debug)]
pub struct Frequencies {
    /// For each byte, the sum of the shares of those below it.
    below: [f64; 257],
}

/// The share of `byte` in a haystack of which nothing is known.
pub fn usual_share(byte: u8) -> f64 {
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
    /// The guess for a pattern, which tells something of its haystack. One that is written in another
    /// script is likely to search that script. And what it repeats is likely to be common, as the `a`
    /// of `aaaaaab` is.
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut shares = [0.0; 256];
        (0..=255).for_each(|byte| shares[usize::from(byte)] = usual_share(byte));
        let is_small = |info: &&ClassInfo| match info.class.ranges() {
            ranges @ [_, ..] if ranges.len() <= 8 => {
                ranges.iter().map(|(first, last)| last - first + 1).sum::<u32>() <= 100
            }
            _ => false,
        };
        let small: Vec<_> = alphabet.classes.iter().filter(is_small).collect();
        let total = (DOUBT + small.iter().map(|info| info.uses).sum::<usize>()) as f64;
        let (mut leads, mut multi_byte, mut multi_byte_total) = (ByteSet::EMPTY, [0; 256], 0);
        for info in small {
            let bytes = alphabet.single_bytes(&info.symbols);
            let evidence =
                info.uses.saturating_sub(CHANCE_USES) as f64 / total / bytes.len() as f64;
            for byte in bytes.bytes().take(if info.uses > CHANCE_USES { 256 } else { 0 }) {
                shares[usize::from(byte)] = evidence.max(shares[usize::from(byte)]);
            }
            // The least member is the common one: folding adds rare characters above it.
            if info.widths.0 > 1 {
                let bytes = &utf8_bytes(info.class.ranges()[0].0)[..info.widths.0 as usize];
                leads.insert(bytes[0]);
                bytes.iter().for_each(|&byte| multi_byte[usize::from(byte)] += info.uses);
                multi_byte_total += info.uses * bytes.len();
            }
        }
        if multi_byte_total >= SAMPLE {
            // A lead byte settles where the next lies, so the two kinds each share out the whole.
            for kind in [0x80..0xc0, 0xc0..0x100] {
                let total = multi_byte[kind.clone()].iter().sum::<usize>() as f64;
                kind.for_each(|byte| shares[byte] += multi_byte[byte] as f64 / total);
            }
        } else if !leads.is_empty() {
            // In alphabets with case, 0x90 to 0xAF mostly end capitals.
            (0x80..0xc0).for_each(|byte| {
                shares[byte] = if (0x90..0xb0).contains(&byte) { 0.002 } else { 0.012 }
            });
            for lead in leads.bytes() {
                shares[usize::from(lead)] = 0.25;
                shares[usize::from(lead ^ 1)] = 0.25;
            }
        }
        let mut below = [0.0; 257];
        (0..256).for_each(|byte| below[byte + 1] = below[byte] + shares[byte]);
        Self { below }
    }

    /// The share of the bytes of `set`.
    pub fn of(&self, set: ByteSet) -> f64 {
        let (mut sum, mut half) = (0.0, 0);
        while half < 2 {
            let mut bits = set.0[half];
            while bits != 0 {
                // Adding the lowest bit clears the lowest range.
                let (first, rest) =
                    (bits.trailing_zeros(), bits.wrapping_add(bits & bits.wrapping_neg()));
                sum += self.below[128 * half + rest.trailing_zeros() as usize]
                    - self.below[128 * half + first as usize];
                bits &= rest;
            }
            half += 1;
        }
        if sum < 1.0 { sum } else { 1.0 }
    }

    /// The chance of a byte of `set`, near other bytes that were found. Bytes of a pattern tend
    /// to come together in text, so for a small set this is up to twice the share.
    pub fn nearby(&self, set: ByteSet) -> f64 {
        let share = self.of(set);
        if share < 0.5 { share * (2.0 - 2.0 * share) } else { share }
    }
}
