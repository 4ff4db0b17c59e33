//! The shared kernels that look for an offset by sets of bytes.

use fastrand::Rng;
use posix_regex_aot_runtime::format::action::UNSET;
use posix_regex_aot_runtime::simd::run_on_all;
use posix_regex_aot_runtime::simd::seek::{Last, Next, NextBytes, Skip};

use crate::guarded::{Guarded, LENGTHS};
use crate::{members, set_of};

/// Members of `set`, with a few bytes of `others` among them.
fn mostly(rng: &mut Rng, set: &[u8], others: &[u8], length: usize) -> Vec<u8> {
    (0..length)
        .map(|_| {
            if rng.u8(..40) == 0 {
                others[rng.usize(..others.len())]
            } else {
                set[rng.usize(..set.len())]
            }
        })
        .collect()
}

#[test]
fn a_skip_stops_at_the_first_byte_outside_its_set() {
    let (mut rng, mut page) = (Rng::with_seed(8), Guarded::new());
    for length in LENGTHS {
        // A set that holds zero shows whether padding passes for text.
        let set = [members(&mut rng, 90), vec![0; length % 2]].concat();
        let others = members(&mut rng, 9);
        let (bytes, table) =
            (mostly(&mut rng, &set, &others, length), set_of(|byte| set.contains(&byte)));
        page.at_both_ends(&bytes, |haystack| {
            for at in 0..=length {
                let expected = (at..length).find(|&at| !set.contains(&bytes[at])).unwrap_or(length);
                run_on_all(Skip(&table), haystack, at, |name, found| {
                    assert_eq!(found, expected, "{name}: from {at} of {haystack:?}");
                });
            }
        });
    }
}

#[test]
fn next_bytes_are_found_forwards_and_backwards() {
    let (mut rng, mut page, mut found_some) = (Rng::with_seed(9), Guarded::new(), 0);
    for length in LENGTHS {
        let (set, distance) = (members(&mut rng, 30), rng.usize(1..6));
        let (first, second) = ([set[0], set[1], 0], [&set[..12], &[0; 1][..length % 2]].concat());
        let others = members(&mut rng, 3);
        let bytes = mostly(&mut rng, &set, &others, length);
        let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
        let passes = |at: usize| first.contains(&byte(at)) && second.contains(&byte(at + distance));
        let sets = [set_of(|byte| first.contains(&byte)), set_of(|byte| second.contains(&byte))];
        let next_bytes = NextBytes { sets: sets.as_flattened().try_into().unwrap(), distance };
        let (table, bound) = (set_of(|byte| set.contains(&byte)), rng.usize(..=length));
        page.at_both_ends(&bytes, |haystack| {
            for at in 0..=length {
                assert_eq!(next_bytes.passes(haystack, at), passes(at));
                let last = bound.max(at);
                let next =
                    (at..last).find(|&at| passes(at) || !set.contains(&bytes[at])).unwrap_or(last);
                run_on_all(&Next { next_bytes, set: &table, last }, haystack, at, |name, found| {
                    assert_eq!(found, next, "{name}: from {at} to {last} of {haystack:?}");
                });
                let before = (bound / 2..at + 1).rfind(|&at| passes(at)).unwrap_or(UNSET);
                found_some += usize::from(before != UNSET);
                run_on_all(
                    &Last { next_bytes, first: bound / 2 },
                    haystack,
                    at + 1,
                    |name, found| {
                        assert_eq!(found, before, "{name}: back from {at} of {haystack:?}");
                    },
                );
            }
        });
    }
    assert!(found_some > 5_000, "{found_some}");
}
