//! The vector prefilters.

use fastrand::Rng;
use posix_regex_aot_runtime::prefilter::class_run::ClassRun;
use posix_regex_aot_runtime::prefilter::fingerprint::{
    Column, Fingerprint, Probing, Shape, Tuning,
};
use posix_regex_aot_runtime::prefilter::{Candidates, Prefilter};
use posix_regex_aot_runtime::simd::{restrict, run_on_all};

use crate::guarded::{Guarded, LENGTHS};
use crate::{members, set_of};

const SHAPES: [Shape; 10] = {
    use Shape::{Equal, Low, Nibbles};
    [
        Equal(1),
        Equal(2),
        Equal(3),
        Low(2),
        Low(3),
        Low(4),
        Low(6),
        Nibbles(1),
        Nibbles(2),
        Nibbles(3),
    ]
};

/// The buckets that `byte` keeps, from the description of each shape.
fn buckets(shape: Shape, column: &Column, byte: u8) -> u8 {
    let (low, high) = (column[3 + usize::from(byte % 16)], column[19 + usize::from(byte / 16)]);
    match shape {
        Shape::Equal(_) => u8::from(byte | column[1] == column[2]),
        Shape::Low(_) => low,
        Shape::Nibbles(_) => low & high,
    }
}

/// A column that `byte` fits, in the last bucket. With `noise`, other bytes fit other buckets.
fn column(distance: u8, byte: u8, mut noise: impl FnMut() -> u8) -> Column {
    let mut column: Column = std::array::from_fn(|_| noise());
    let ignored = column[1] & 0x20;
    column[..3].copy_from_slice(&[distance, ignored, byte | ignored]);
    column[3 + usize::from(byte % 16)] |= 0x80;
    column[19 + usize::from(byte / 16)] |= 0x80;
    column
}

/// Whether `candidates`, sought from `at`, has every offset that `must` pass and only those that `may`.
pub fn agrees(
    candidates: Candidates,
    coverage: usize,
    at: usize,
    must: &[bool],
    may: &[bool],
) -> bool {
    let candidate = |at: usize| {
        (candidates.base..candidates.base + 64).contains(&at)
            && candidates.bits >> (at - candidates.base) & 1 != 0
    };
    let end =
        if candidates.bits == 0 { must.len() } else { must.len().min(candidates.base + coverage) };
    candidates.base >= at
        && (at..end).all(|at| candidate(at) || !must[at])
        && (candidates.base..candidates.base + 64)
            .all(|at| !candidate(at) || may.get(at) == Some(&true))
}

#[test]
fn probes_pass_the_offsets_that_their_columns_do() {
    let (mut rng, mut page, mut candidates_seen) = (Rng::with_seed(4), Guarded::new(), 0);
    for (length, shape) in LENGTHS.chain(290..330).zip(SHAPES.into_iter().cycle()) {
        // A column that zero fits shows whether padding passes for text.
        let byte = if rng.u8(..4) == 0 { 0 } else { rng.u8(..) };
        let columns: Vec<_> = (0..shape.probes())
            .map(|_| column(rng.u8(..20), byte, || rng.u8(..) & rng.u8(..) & rng.u8(..)))
            .collect();
        let reach = columns.iter().map(|column| usize::from(column[0])).max().unwrap();
        let fingerprint = Fingerprint { columns: &columns, shape, reach };
        let mut bytes = members(&mut rng, length);
        for start in [0, rng.usize(..=length), length.saturating_sub(reach + 1)] {
            let planted = if rng.bool() { reach + 1 } else { 0 };
            bytes.iter_mut().skip(start).take(planted).for_each(|slot| *slot = byte);
        }
        let keep = |at: usize, kept, column: &Column| {
            kept & buckets(shape, column, bytes[at + usize::from(column[0])])
        };
        let passes = |at: usize| {
            at + reach < length && columns.iter().fold(0xff, |kept, one| keep(at, kept, one)) != 0
        };
        let passing: Vec<_> = (0..length).map(passes).collect();
        candidates_seen += usize::from(passing.contains(&true));
        for lanes in [8, 16, 32, 64] {
            restrict(lanes);
            page.at_both_ends(&bytes, |haystack| {
                for at in (0..=length).step_by(1 + length / 60) {
                    for candidates in [
                        fingerprint.quick_reject(haystack, at),
                        Prefilter::Fingerprint(&fingerprint).scan(haystack, at, Probing::default()),
                    ] {
                        let candidates = Candidates {
                            base: if candidates.bits == 0 { at } else { candidates.base },
                            ..candidates
                        };
                        assert!(
                            agrees(candidates, 64, at, &passing, &passing),
                            "{lanes} lanes: {candidates:?} for {fingerprint:?} from {at} of {haystack:?}"
                        );
                    }
                }
            });
        }
    }
    assert!(candidates_seen > 120, "{candidates_seen}");
}

#[test]
fn a_probe_that_keeps_firing_in_vain_moves() {
    let columns = [(0, b'a'), (1, b'b'), (2, b'a'), (3, b'c')]
        .map(|(distance, byte)| column(distance, byte, || 0));
    let (fingerprint, haystack) = (
        Fingerprint { columns: &columns, shape: Shape::Equal(2), reach: 3 },
        "ab".repeat(5_000) + "abac",
    );
    let (mut tuning, mut at, mut misses) = (Tuning::default(), 0, 0);
    while let Some(candidate) = Prefilter::Fingerprint(&fingerprint)
        .scan(haystack.as_bytes(), at, tuning.probing(at))
        .first()
        .filter(|&candidate| candidate != 10_000)
    {
        fingerprint.note_miss(&mut tuning, haystack.as_bytes(), candidate);
        (at, misses) = (candidate + 1, misses + 1);
    }
    assert!(misses < 30, "{misses}");
    assert_eq!(
        Prefilter::Fingerprint(&fingerprint)
            .scan(haystack.as_bytes(), at, tuning.probing(at))
            .first(),
        Some(10_000)
    );
}

#[test]
fn all_columns_are_tested_where_no_move_helps() {
    let columns: Vec<_> = (0..8).map(|at| column(at, b"abbabaab"[usize::from(at)], || 0)).collect();
    let fingerprint = Fingerprint { columns: &columns, shape: Shape::Equal(2), reach: 7 };
    let mut rng = Rng::with_seed(7);
    let haystack: Vec<u8> = (0..70_000).map(|_| rng.u8(b'a'..=b'b')).collect();
    let is_match = |at: &usize| haystack[*at..].starts_with(b"abbabaab");
    for lanes in [8, 16, 32, 64] {
        restrict(lanes);
        let (mut tuning, mut at, mut found, mut spells) = (Tuning::default(), 0, Vec::new(), 0);
        while let Some(candidate) =
            Prefilter::Fingerprint(&fingerprint).scan(&haystack, at, tuning.probing(at)).first()
        {
            if is_match(&candidate) {
                found.push(candidate);
            } else {
                fingerprint.note_miss(&mut tuning, &haystack, candidate);
            }
            at = candidate + 1;
            spells += usize::from(tuning.probing(at) != tuning.probing(at + 60_000));
        }
        assert_eq!(
            found,
            (0..haystack.len()).filter(is_match).collect::<Vec<_>>(),
            "{lanes} lanes"
        );
        assert!(spells > 0, "{lanes} lanes");
    }
}

#[test]
fn a_row_passes_where_all_its_bytes_are_members() {
    let (mut rng, mut page) = (Rng::with_seed(10), Guarded::new());
    for length in LENGTHS {
        let (set, count) = ([members(&mut rng, 20), vec![0]].concat(), 1 + length % 32);
        let bytes: Vec<u8> = (0..length)
            .map(|_| if rng.usize(..count + 3) == 0 { rng.u8(..) } else { set[rng.usize(..21)] })
            .collect();
        let passes = |at: usize| {
            bytes.get(at..at + count).is_some_and(|row| row.iter().all(|byte| set.contains(byte)))
        };
        let (passing, table) =
            ((0..length).map(passes).collect::<Vec<_>>(), set_of(|byte| set.contains(&byte)));
        let row = ClassRun { set: &table, length: count };
        page.at_both_ends(&bytes, |haystack| {
            for at in 0..=length {
                run_on_all(&row, haystack, at, |name, candidates| {
                    assert!(
                        agrees(
                            candidates,
                            Prefilter::ClassRun(&row).coverage(),
                            at,
                            &passing,
                            &passing
                        ),
                        "{name}: {candidates:?} from {at} of {haystack:?}"
                    );
                });
            }
        });
    }
}
