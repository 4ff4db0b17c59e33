//! The kernels that generated code inlines.

use fastrand::Rng;
use posix_regex_aot_runtime::simd::inline::{Accel, Sequence, Window, sequence};
use posix_regex_aot_runtime::simd::run_on_all;

use crate::guarded::{Guarded, LENGTHS};

fn range(rng: &mut Rng) -> (u8, u8) {
    let low = rng.u8(..);
    (low, if rng.bool() { low } else { rng.u8(low..) })
}

/// A byte at an end of `range`, or just outside it.
fn near(rng: &mut Rng, (low, high): (u8, u8)) -> u8 {
    [low.wrapping_sub(1), low, high, high.wrapping_add(1)][rng.usize(..4)]
}

#[test]
fn an_accelerated_loop_stops_at_the_first_byte_sought() {
    let (mut rng, mut page) = (Rng::with_seed(1), Guarded::new());
    for (length, inside) in LENGTHS.flat_map(|length| [(length, false), (length, true)]) {
        let ranges: Vec<_> = (0..rng.usize(1..4)).map(|_| range(&mut rng)).collect();
        let sought =
            |byte: u8| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte)) == inside;
        let set = crate::set_of(|byte| !sought(byte));
        let others: Vec<u8> = (0..=255).filter(|&byte| !sought(byte)).collect();
        let mut bytes: Vec<u8> = (0..length).map(|_| *rng.choice(&others).unwrap_or(&0)).collect();
        for _ in 0..rng.usize(..5).min(length) {
            bytes[rng.usize(..length)] = near(&mut rng, ranges[0]);
        }
        page.at_both_ends(&bytes, |haystack| {
            for at in 0..=length {
                let expected = (at..length).find(|&at| sought(haystack[at])).unwrap_or(length);
                let accel = Accel { ranges: &ranges, inverted: inside, set: &set };
                assert_eq!(
                    accel.skip(haystack, at),
                    expected,
                    "{accel:?} from {at} of {haystack:?}"
                );
                assert_eq!(accel.skip_to(haystack, at, at + 21), expected.min(at + 21));
                for earlier in [0, at / 2, at.saturating_sub(63), at] {
                    let window = Window::new(accel, haystack, earlier);
                    assert_eq!(window.skip(accel, haystack, at), expected, "{window:?} at {at}");
                }
            }
        });
    }
}

type Layer = [[u8; 16]; 2];

/// Layers, and 16 bytes that pass them but for one lane, which may not.
fn sequence_case(rng: &mut Rng) -> (Vec<Layer>, [u8; 16]) {
    let ranges: Vec<[_; 16]> =
        (0..rng.usize(1..4)).map(|_| std::array::from_fn(|_| range(rng))).collect();
    let mut bytes = std::array::from_fn(|lane| {
        let (low, high) = ranges[rng.usize(..ranges.len())][lane];
        rng.u8(low..=high)
    });
    let lane = rng.usize(..16);
    bytes[lane] = near(rng, ranges[0][lane]);
    let layer = |lanes: &[(u8, u8); 16]| [lanes.map(|r| r.0), lanes.map(|r| r.1)];
    (ranges.iter().map(layer).collect(), bytes)
}

fn passes(layers: &[Layer], bytes: &[u8]) -> bool {
    let fits = |lane: usize, [least, greatest]: &Layer| {
        (least[lane]..=greatest[lane]).contains(&bytes[lane])
    };
    bytes.len() >= 16 && (0..16).all(|lane| layers.iter().any(|layer| fits(lane, layer)))
}

#[test]
fn sequence_checks_each_lane_against_its_class() {
    let (mut rng, mut page) = (Rng::with_seed(2), Guarded::new());
    let mut answers = [0; 2];
    for length in 0..=64 {
        for at in 0..=length {
            let (layers, lanes) = sequence_case(&mut rng);
            let mut bytes = vec![0; at];
            bytes.extend(lanes.iter().cycle().take(length - at));
            let expected = passes(&layers, &bytes[at..]);
            answers[usize::from(expected)] += usize::from(at + 16 <= length);
            page.at_both_ends(&bytes, |haystack| {
                run_on_all(Sequence(&layers), haystack, at, |name, found| {
                    assert_eq!(found, expected, "{name}: {layers:?} at {at} of {haystack:?}");
                });
            });
        }
    }
    assert!(answers.iter().all(|&count| count > 100), "{answers:?}");
}

#[test]
fn a_sequence_is_gathered_from_two_halves() {
    let (mut rng, mut page) = (Rng::with_seed(3), Guarded::new());
    for gap in (0..40).cycle().take(400) {
        let (layers, lanes) = sequence_case(&mut rng);
        let bytes = [&lanes[..8], &vec![0; gap], &lanes[8..]].concat();
        page.at_both_ends(&bytes, |haystack| {
            assert_eq!(sequence::<8>(haystack, [0, 8 + gap], &layers), passes(&layers, &lanes));
        });
    }
}
