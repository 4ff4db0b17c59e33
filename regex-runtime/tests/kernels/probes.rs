//! The vector filter.

use fastrand::Rng;
use posix_regex_aot_runtime::filter::probes::{MOST_PROBES, Probes, Test};
use posix_regex_aot_runtime::filter::{Filter, Hits};
use posix_regex_aot_runtime::simd::run_on_all;

use crate::guarded::{Guarded, LENGTHS};

/// The buckets that `byte` keeps, from the description of each test.
fn buckets(test: &Test, byte: u8) -> u8 {
    let (low, high) = (usize::from(byte % 16), usize::from(byte / 16));
    let all_if = |passes| if passes { 0xff } else { 0 };
    match *test {
        Test::Equal(ignored, wanted) => all_if(byte | ignored == wanted),
        Test::Range(first, last) => all_if((first..=last).contains(&byte)),
        Test::Set(lows, highs) => all_if(lows[low] & highs[high] != 0),
        Test::Low(lows) | Test::AsciiLow(lows) => lows[low],
        Test::High(highs) => highs[high],
    }
}

/// A test under which `byte` keeps the buckets in `kept`. The first three kinds keep all or none.
pub fn test_passing(rng: &mut Rng, kinds: usize, byte: u8, kept: u8) -> Test {
    let mut table = |nibble: u8| {
        let mut table: [u8; 16] = std::array::from_fn(|_| rng.u8(..) & rng.u8(..));
        table[usize::from(nibble)] |= kept;
        table
    };
    let (lows, highs) = (table(byte % 16), table(byte / 16));
    let ignored = if rng.bool() { 0x20 } else { 0 };
    match rng.usize(..kinds) {
        0 => Test::Equal(ignored, byte | ignored),
        1 => Test::Range(rng.u8(..=byte), rng.u8(byte..)),
        2 => Test::Set(lows, highs),
        3 => Test::Low(lows),
        4 => Test::AsciiLow(lows),
        _ => Test::High(highs),
    }
}

/// Whether each offset passes. A non-ASCII byte may fail `AsciiLow`, and does if `strict`.
fn passing(probes: &Probes<'_>, haystack: &[u8], strict: bool) -> Vec<bool> {
    let alone = |at: usize| {
        let keep = |kept, (distance, test): &(usize, Test)| match haystack[at + distance] {
            0x80.. if strict && matches!(test, Test::AsciiLow(_)) => 0,
            byte => kept & buckets(test, byte),
        };
        at + probes.reach < haystack.len() && probes.tests.iter().fold(0xff, keep) != 0
    };
    (0..haystack.len()).map(|at| (at..at + probes.run).all(alone)).collect()
}

/// Whether `hits`, sought from `at`, has every offset that `must` pass and only those that `may`.
pub fn agrees(hits: Hits, coverage: usize, at: usize, must: &[bool], may: &[bool]) -> bool {
    let hit = |at: usize| {
        (hits.base..hits.base + 64).contains(&at) && hits.bits >> (at - hits.base) & 1 != 0
    };
    let end = if hits.bits == 0 { must.len() } else { must.len().min(hits.base + coverage) };
    hits.base >= at
        && (at..end).all(|at| hit(at) || !must[at])
        && (hits.base..hits.base + 64).all(|at| !hit(at) || may.get(at) == Some(&true))
}

#[test]
fn probes_pass_the_offsets_that_their_tests_do() {
    let (mut rng, mut page) = (Rng::with_seed(4), Guarded::new());
    let mut hits_seen = 0;
    for (length, run) in LENGTHS.flat_map(|length| [(length, 1), (length, 2 + length % 31)]) {
        let (byte, kept, kinds) = (rng.u8(..), 1 << rng.u8(..8), if rng.bool() { 3 } else { 6 });
        let tests: Vec<_> = (0..rng.usize(1..=MOST_PROBES))
            .map(|_| (rng.usize(..20), test_passing(&mut rng, kinds, byte, kept)))
            .collect();
        let reach = tests.iter().map(|test| test.0).max().unwrap();
        let probes = Probes { tests: &tests, reach, run, bucketed: kinds > 3 };
        let mut bytes: Vec<u8> = (0..length).map(|_| rng.u8(..)).collect();
        for start in [0, rng.usize(..=length), length.saturating_sub(reach + run)] {
            let planted = if rng.bool() { reach + run } else { 0 };
            bytes.iter_mut().skip(start).take(planted).for_each(|slot| *slot = byte);
        }
        let [must, may] = [true, false].map(|strict| passing(&probes, &bytes, strict));
        hits_seen += usize::from(must.contains(&true));
        let coverage = Filter::Probes(&probes).coverage();
        page.at_both_ends(&bytes, |haystack| {
            for at in 0..=length {
                run_on_all(&probes, haystack, at, |name, hits| {
                    assert!(
                        agrees(hits, coverage, at, &must, &may),
                        "{name}: {hits:?} for {probes:?} from {at} of {haystack:?}"
                    );
                });
            }
        });
    }
    assert!(hits_seen > 150, "{hits_seen}");
}
