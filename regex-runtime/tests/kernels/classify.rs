//! The kernel that turns a block of bytes into a mask of a class's members.

use fastrand::Rng;
use posix_regex_aot_runtime::engine::runs::{Block, Classify, MultiByteRuns, Runs, Sides};
use posix_regex_aot_runtime::format::alphabet::{Alphabet, Encoding, MultiByte};
use posix_regex_aot_runtime::simd::{ByteSet, run_on_all};

use crate::guarded::{Guarded, LENGTHS};
use crate::set_of;

/// Symbol 1 is U+0080 to U+00DF and all from U+3A9E on; symbol 0 is the rest.
const ALPHABET: Alphabet<'_> = Alphabet {
    encoding: Encoding::Str,
    bytes: &[0; 256],
    multi_byte: MultiByte::Intervals(&[0x60, 1, 255, 223, 0, 255, 223, 0, 0, 1]),
    invalid: 0,
    end: 2,
    kinds: &[],
};

fn check(page: &mut Guarded, runs: &Runs<'_>, bytes: &[u8], members: &[bool]) {
    let continuations: Vec<_> =
        bytes.iter().map(|byte| runs.multi_byte.is_some() && (0x80..0xc0).contains(byte)).collect();
    let mask =
        |flags: &[bool]| flags.iter().take(64).rfold(0, |mask, &on| mask << 1 | u64::from(on));
    page.at_both_ends(bytes, |haystack| {
        for at in 0..=haystack.len() {
            let expected =
                Block { members: mask(&members[at..]), continuations: mask(&continuations[at..]) };
            run_on_all(Classify(runs, &ALPHABET), haystack, at, |name, block| {
                assert_eq!(block, expected, "{name}: {runs:?} at {at} of {haystack:?}");
            });
        }
    });
}

fn runs<'a>(members: &'a ByteSet, multi_byte: Option<MultiByteRuns<'a>>) -> Runs<'a> {
    Runs { members, multi_byte, min: 1, max: usize::MAX, sides: Sides::Free }
}

#[test]
fn bytes_are_classified() {
    let (mut rng, mut page) = (Rng::with_seed(5), Guarded::new());
    for length in LENGTHS {
        // A class that holds zero shows whether padding leaks into the mask.
        let member = if rng.bool() { 0 } else { rng.u8(..) };
        let set = [crate::members(&mut rng, 60), vec![member]].concat();
        let bytes: Vec<u8> =
            (0..length).map(|_| if rng.bool() { member } else { rng.u8(..) }).collect();
        let members: Vec<_> = bytes.iter().map(|byte| set.contains(byte)).collect();
        check(&mut page, &runs(&set_of(|byte| set.contains(&byte)), None), &bytes, &members);
    }
}

#[test]
fn every_byte_of_a_member_character_is_marked() {
    let (mut rng, mut page) = (Rng::with_seed(6), Guarded::new());
    // The bytes 0x60 to 0x6f and the leads 0xe4 and 0xf0 are members; 0xc3 has to be decoded.
    let (whole, mixed) =
        (set_of(|byte| matches!(byte, 0x60..0x70 | 0xe4 | 0xf0)), set_of(|byte| byte == 0xc3));
    let runs = runs(&whole, Some(MultiByteRuns { mixed: &mixed, symbols: &[0b10] }));
    let (inside, outside) = (['a', 'Ä', '中', '😀'], [' ', 'é', 'я', '€']);
    for length in LENGTHS {
        let (mut text, mut members) = (String::new(), Vec::new());
        while text.len() < length {
            let member = rng.bool();
            let next = if member { inside } else { outside }[rng.usize(..4)];
            if text.len() + next.len_utf8() <= length {
                text.push(next);
                members.resize(text.len(), member);
            }
        }
        check(&mut page, &runs, text.as_bytes(), &members);
    }
}
