//! The kernels that validate UTF-8, against the standard library.

use fastrand::Rng;
use posix_regex_aot_runtime::engine::runs::{Block, Classify, MultiByteRuns, Runs, Sides};
use posix_regex_aot_runtime::format::alphabet::{Alphabet, Encoding, MultiByte};
use posix_regex_aot_runtime::simd::run_on_all;
use posix_regex_aot_runtime::simd::seek::NextBytes;
use posix_regex_aot_runtime::simd::utf8::ValidUpTo;

use crate::guarded::Guarded;
use crate::set_of;

const VALID: [&str; 10] =
    ["a", " ", "\u{80}", "я", "\u{800}", "語", "\u{d7ff}", "😀", "\u{40000}", "\u{10ffff}"];
/// Stray, cut short, too long, a surrogate, and past the last code point.
const INVALID: [&[u8]; 11] = [
    b"\x80",
    b"\xd1",
    b"\xe8\xaa",
    b"\xf1\x80\x80",
    b"\xc1\xbf",
    b"\xe0\x9f\xbf",
    b"\xf0\x8f\xbf\xbf",
    b"\xed\xa0\x80",
    b"\xf4\x90\x80\x80",
    b"\xf5\x80\x80\x80",
    b"\xff",
];

/// Text with a few faults, and for each byte whether it is valid and whether it is inside a character.
fn text(rng: &mut Rng) -> (Vec<u8>, Vec<(bool, bool)>) {
    let mut bytes = Vec::new();
    for _ in 0..rng.usize(..200) {
        let is_fault = rng.u8(..100) == 0;
        bytes.extend(if is_fault {
            INVALID[rng.usize(..11)]
        } else {
            VALID[rng.usize(..10)].as_bytes()
        });
    }
    let mut flags = Vec::new();
    for chunk in bytes.utf8_chunks() {
        flags
            .extend((0..chunk.valid().len()).map(|at| (true, !chunk.valid().is_char_boundary(at))));
        flags.extend(chunk.invalid().iter().map(|_| (false, false)));
    }
    (bytes, flags)
}

#[test]
fn valid_text_is_passed_up_to_the_first_fault() {
    let (mut rng, mut page) = (Rng::with_seed(7), Guarded::new());
    for _ in 0..300 {
        let (bytes, flags) = text(&mut rng);
        page.at_both_ends(&bytes, |haystack| {
            for at in (0..bytes.len()).filter(|&at| !flags[at].1) {
                let stop = |end| {
                    let stops = |&at: &usize| !flags[at].0 || (at >= end && !flags[at].1);
                    (at..bytes.len()).find(stops).unwrap_or(bytes.len())
                };
                let end = at + at * 37 % (bytes.len() + 1 - at);
                run_on_all(ValidUpTo(end), haystack, at, |name, found| {
                    assert_eq!(found, stop(end), "{name}: {at} to {end} of {haystack:x?}");
                });
                let nothing = NextBytes { sets: &[0; 64], distance: 0 };
                assert_eq!(nothing.next_valid(&[0xff; 32], haystack, at), stop(bytes.len()));
            }
        });
    }
}

#[test]
fn no_invalid_byte_is_part_of_a_run() {
    let alphabet = Alphabet {
        encoding: Encoding::LossyUtf8,
        bytes: &[1; 256],
        multi_byte: MultiByte::Uniform(1),
        invalid: 0,
        end: 2,
        kinds: &[],
    };
    let (members, mixed) = (set_of(|byte| matches!(byte, ..0x80 | 0xc2..=0xf4)), [0; 32]);
    let multi_byte = Some(MultiByteRuns { mixed: &mixed, symbols: &[0b10] });
    let runs = Runs { members: &members, multi_byte, min: 1, max: usize::MAX, sides: Sides::Free };
    let (mut rng, mut page) = (Rng::with_seed(8), Guarded::new());
    for _ in 0..100 {
        let (bytes, flags) = text(&mut rng);
        page.at_both_ends(&bytes, |haystack| {
            for at in 0..=bytes.len() {
                let mask = |flag: fn(&(bool, bool)) -> bool| {
                    flags[at..].iter().take(64).rfold(0, |mask, on| mask << 1 | u64::from(flag(on)))
                };
                let expected = Block { members: mask(|on| on.0), continuations: mask(|on| on.1) };
                run_on_all(Classify(&runs, &alphabet), haystack, at, |name, block| {
                    assert_eq!(block, expected, "{name}: at {at} of {haystack:x?}");
                });
            }
        });
    }
}
