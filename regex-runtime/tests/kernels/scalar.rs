//! The filters that use no vectors.

use fastrand::Rng;
use posix_regex_aot_runtime::filter::Filter;
use posix_regex_aot_runtime::filter::bndm::Bndm;
use posix_regex_aot_runtime::filter::grams::{Grams, entries};

use crate::guarded::{Guarded, LENGTHS};
use crate::probes::agrees;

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
        let (gram, stride) = (rng.usize(2..=8), 1 + length % 8);
        let mask = u64::MAX >> (64 - 8 * gram);
        let literals = [(); 3].map(|()| text(&mut rng, b"abcdefgh", gram + stride - 1));
        let (mut table, mut bytes) = ([0; 256], text(&mut rng, b"abcdefgh", length));
        for (literal, place) in literals.iter().zip([0, rng.usize(..=length), length]) {
            for distance in 0..stride {
                for entry in entries(word(&literal[distance..]) & mask, 256) {
                    table[entry] |= 1 << (stride - 1 - distance);
                }
            }
            if let Some(last) = length.checked_sub(literal.len()) {
                bytes[place.min(last)..][..literal.len()].copy_from_slice(literal);
            }
        }
        let listed = |at: usize, distance: usize| {
            let gram = word(bytes.get(at + distance..).unwrap_or_default()) & mask;
            entries(gram, 256).iter().all(|&entry| table[entry] >> (stride - 1 - distance) & 1 != 0)
        };
        let must: Vec<_> =
            (0..length).map(|at| literals.iter().any(|one| bytes[at..].starts_with(one))).collect();
        let grams = Grams { mask, stride, table: &table };
        for from in 0..=length {
            // Each offset is judged by the next sample, and samples are counted from `from`.
            let may: Vec<_> = (0..length)
                .map(|at| at >= from && listed(at, stride - 1 - (at - from) % stride))
                .collect();
            page.at_both_ends(&bytes, |haystack| {
                let hits = grams.scan(haystack, from);
                assert!(
                    agrees(hits, Filter::Grams(&grams).coverage(), from, &must, &may),
                    "{hits:?} for {literals:?} from {from} of {haystack:?}"
                );
            });
        }
    }
}

/// Whether some path through the automaton reads `window` from a first position.
fn is_prefix(bndm: &Bndm<'_>, masks: &[u64; 256], window: &[u8]) -> bool {
    let end = window.iter().try_fold(bndm.first, |next, &byte| {
        let live = next & masks[usize::from(byte)];
        let jumps = bndm.rules.iter().filter(|rule| rule.0 & live != 0);
        (live != 0).then(|| jumps.fold((live & bndm.shifts) << 1, |next, rule| next | rule.1))
    });
    end.is_some()
}

#[test]
fn bndm_finds_the_first_window_that_is_a_prefix() {
    let (mut rng, mut page) = (Rng::with_seed(8), Guarded::new());
    let mut hits_seen = 0;
    for length in LENGTHS {
        let mut masks = [0; 256];
        (0..64).for_each(|position| masks[usize::from(rng.u8(b'a'..=b'c'))] |= 1 << position);
        let rules = [(); 3].map(|()| (1 << rng.u8(..64), 1 << rng.u8(..64)));
        let bndm = Bndm {
            window: rng.usize(1..7),
            masks: &masks.map(u64::to_le_bytes).concat(),
            first: 1 | 1 << rng.u8(..64),
            shifts: (rng.u64(..) | rng.u64(..) | rng.u64(..)) >> 1,
            rules: &rules,
        };
        let bytes = text(&mut rng, b"abc", length);
        let passes: Vec<_> =
            bytes.windows(bndm.window).map(|window| is_prefix(&bndm, &masks, window)).collect();
        hits_seen += usize::from(passes.contains(&true));
        page.at_both_ends(&bytes, |haystack| {
            for at in 0..=length {
                let hits = bndm.scan(haystack, at);
                assert!(
                    agrees(hits, 1, at, &passes, &passes),
                    "{hits:?} from {at} of {haystack:?}"
                );
            }
        });
    }
    assert!(hits_seen > 80, "{hits_seen}");
}
