//! The hash prefilter.

use fastrand::Rng;
use posix_regex_aot_runtime::prefilter::Prefilter;
use posix_regex_aot_runtime::prefilter::qgrams::{QGrams, entries};

use crate::fingerprint::agrees;
use crate::guarded::{Guarded, LENGTHS};

fn text(rng: &mut Rng, letters: &[u8], length: usize) -> Vec<u8> {
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// The little-endian value of the first eight bytes, with zeros past the end.
fn word(bytes: &[u8]) -> u64 {
    bytes.iter().take(8).rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

#[test]
fn grams_pass_every_literal_and_only_what_the_table_lists() {
    let (mut rng, mut page) = (Rng::with_seed(7), Guarded::new());
    for length in LENGTHS {
        let (gram, spacing) = (rng.usize(2..=8), 1 + length % 8);
        let mask = u64::MAX >> (64 - 8 * gram);
        let literals = [(); 3].map(|()| text(&mut rng, b"abcdefgh", gram + spacing - 1));
        let (mut table, mut bytes) = ([0; 256], text(&mut rng, b"abcdefgh", length));
        for (literal, place) in literals.iter().zip([0, rng.usize(..=length), length]) {
            for distance in 0..spacing {
                for entry in entries(word(&literal[distance..]) & mask, 256) {
                    table[entry] |= 1 << (spacing - 1 - distance);
                }
            }
            if let Some(last) = length.checked_sub(literal.len()) {
                bytes[place.min(last)..][..literal.len()].copy_from_slice(literal);
            }
        }
        let listed = |at: usize, distance: usize| {
            let gram = word(bytes.get(at + distance..).unwrap_or_default()) & mask;
            entries(gram, 256)
                .iter()
                .all(|&entry| table[entry] >> (spacing - 1 - distance) & 1 != 0)
        };
        let must: Vec<_> =
            (0..length).map(|at| literals.iter().any(|one| bytes[at..].starts_with(one))).collect();
        let grams = QGrams { mask, spacing, table: &table };
        for from in 0..=length {
            // Each offset is judged by the next sample, and samples are counted from `from`.
            let may: Vec<_> = (0..length)
                .map(|at| at >= from && listed(at, spacing - 1 - (at - from) % spacing))
                .collect();
            page.at_both_ends(&bytes, |haystack| {
                let candidates = grams.scan(haystack, from);
                assert!(
                    agrees(candidates, Prefilter::QGrams(&grams).coverage(), from, &must, &may),
                    "{candidates:?} for {literals:?} from {from} of {haystack:?}"
                );
            });
        }
    }
}
