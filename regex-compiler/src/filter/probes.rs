//! Chooses vector probes: greedily, for as long as another saves more than it costs.

use bumpalo::Bump;
use regex_runtime::filter::Filter;
use regex_runtime::filter::probes::{MOST_PROBES, MOST_REACH, Probes, Test};

use super::sequences::Sequences;
use super::{Estimate, HIT_COST};
use crate::byte_set::ByteSet;
use crate::frequency::Frequencies;

const BUCKETS: usize = 8;
/// The cost of the loop around the probes.
const LOOP_COST: f64 = 0.015;
/// Distances at which probes are considered.
const WINDOW: usize = 20;
const _: () = assert!(WINDOW <= MOST_REACH);
/// Every sixteenth byte.
const LOW_NIBBLE_ZERO: u128 = 0x0001_0001_0001_0001_0001_0001_0001_0001;

fn cost(test: &Test) -> f64 {
    match test {
        Test::Equal(0, _) => 0.005,
        Test::Equal(..) | Test::AsciiLow(_) => 0.007,
        Test::Range(..) | Test::Low(_) => 0.009,
        Test::High(_) => 0.012,
        Test::Set(..) => 0.028,
    }
}

/// The low nibbles of the members whose high nibble is `high`.
fn row(set: ByteSet, high: usize) -> u16 {
    (set.0[high / 8] >> (high % 8 * 16)) as u16
}

/// The cheapest test that passes exactly `set`, if there is one.
pub fn exact_test(set: ByteSet) -> Option<Test> {
    let (Some(first), Some(last)) = (set.first(), set.last()) else {
        return Some(Test::Equal(1, 0));
    };
    if set.len() <= 2 && (first ^ last).count_ones() <= 1 {
        return Some(Test::Equal(first ^ last, last));
    }
    if set == ByteSet::range(first, last) {
        return Some(Test::Range(first, last));
    }
    // Each distinct row of the 16 by 16 table takes one bit.
    let (mut rows, mut lows, mut highs) = (Vec::new(), [0u8; 16], [0u8; 16]);
    for (high, bits) in highs.iter_mut().enumerate().filter(|&(high, _)| row(set, high) != 0) {
        let row = row(set, high);
        let index = rows.iter().position(|&known| known == row).unwrap_or(rows.len());
        if index == rows.len() {
            rows.push(row);
        }
        *bits = 1u8.checked_shl(index as u32)?;
        (0..16).filter(|low| row >> low & 1 != 0).for_each(|low| lows[low] |= *bits);
    }
    Some(Test::Set(lows, highs))
}

/// Shares the sequences among the buckets, so that those with a common prefix stay together.
/// Gives the bytes of each bucket at each distance.
fn buckets(sequences: &Sequences, window: usize) -> Vec<Vec<ByteSet>> {
    let all = &sequences.all;
    let common =
        |index: usize| all[index - 1].iter().zip(&all[index]).take_while(|(a, b)| a == b).count();
    let mut cuts: Vec<(usize, usize)> =
        (1..all.len()).map(|index| (common(index), index)).collect();
    cuts.sort_unstable();
    let unrelated = cuts.iter().take_while(|cut| cut.0 == 0).count();
    let mut cuts: Vec<usize> = if unrelated < BUCKETS {
        cuts.iter().take(BUCKETS - 1).map(|cut| cut.1).collect()
    } else {
        (1..BUCKETS).map(|bucket| cuts[bucket * (unrelated + 1) / BUCKETS - 1].1).collect()
    };
    cuts.extend([0, all.len()]);
    cuts.sort_unstable();
    let union = |members: &[Vec<ByteSet>], at: usize| {
        members.iter().fold(ByteSet::EMPTY, |all, one| all | one[at])
    };
    cuts.windows(2)
        .map(|cut| (0..window).map(|at| union(&all[cut[0]..cut[1]], at)).collect())
        .collect()
}

struct Candidate {
    distance: usize,
    test: Test,
    /// The bytes that pass, for each bucket.
    passes: Vec<ByteSet>,
    /// For each bucket, the chance of passing this and the probes already at its distance.
    chances: Vec<f64>,
}

fn candidates(buckets: &[Vec<ByteSet>], distance: usize) -> Vec<(Test, Vec<ByteSet>)> {
    let sets: Vec<ByteSet> = buckets.iter().map(|bucket| bucket[distance]).collect();
    let union = sets.iter().fold(ByteSet::EMPTY, |all, &set| all | set);
    let (mut lows, mut highs) = ([0u8; 16], [0u8; 16]);
    let (mut by_low, mut by_high) = (Vec::new(), Vec::new());
    for (bucket, &set) in sets.iter().enumerate() {
        let (mut low_bits, mut passing) = (0, ByteSet::EMPTY);
        for (high, entry) in highs.iter_mut().enumerate().filter(|&(high, _)| row(set, high) != 0) {
            low_bits |= row(set, high);
            *entry |= 1 << bucket;
            passing.0[high / 8] |= 0xffff << (high % 8 * 16);
        }
        (0..16).filter(|low| low_bits >> low & 1 != 0).for_each(|low| lows[low] |= 1 << bucket);
        by_low.push(ByteSet([LOW_NIBBLE_ZERO * u128::from(low_bits); 2]));
        by_high.push(passing);
    }
    let mut tests: Vec<_> =
        exact_test(union).map(|test| (test, vec![union; sets.len()])).into_iter().collect();
    if sets.len() > 1 || !matches!(tests.first(), Some((Test::Equal(..) | Test::Range(..), _))) {
        let ascii = (union & ByteSet::HIGH).is_empty();
        tests.push((if ascii { Test::AsciiLow(lows) } else { Test::Low(lows) }, by_low));
        tests.push((Test::High(highs), by_high));
    }
    tests
}

/// Probes at the distances that tell most.
pub fn at_distances<'a>(
    arena: &'a Bump,
    sequences: &Sequences,
    text: &Frequencies,
) -> Option<Estimate<'a>> {
    let window = sequences.length.min(WINDOW);
    let buckets = buckets(sequences, window);
    let mut unused = Vec::new();
    for distance in 0..window {
        for (test, passes) in candidates(&buckets, distance) {
            let chances = passes.iter().map(|&set| text.nearby(set)).collect();
            unused.push(Candidate { distance, test, passes, chances });
        }
    }
    // For each bucket, the chance of passing every probe, and those at each distance.
    let mut survival = vec![1.0; buckets.len()];
    let mut chances = vec![vec![1.0; buckets.len()]; window];
    let (mut tests, mut scan_cost, mut hit_rate) = (Vec::new(), LOOP_COST, buckets.len() as f64);
    while tests.len() < MOST_PROBES {
        let rate = |candidate: &Candidate| -> f64 {
            let before = &chances[candidate.distance];
            (0..survival.len())
                .map(|bucket| survival[bucket] * candidate.chances[bucket] / before[bucket])
                .sum()
        };
        // The best probe cuts the rate by the greatest factor for its cost.
        let merit =
            |candidate: &Candidate| (hit_rate / rate(candidate) - 1.0) / cost(&candidate.test);
        let merits = unused.iter().map(merit).enumerate().filter(|&(index, _)| {
            (hit_rate - rate(&unused[index])) * HIT_COST > cost(&unused[index].test)
        });
        let Some((best, _)) = merits.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        hit_rate = rate(&unused[best]);
        let best = unused.remove(best);
        for (bucket, survival) in survival.iter_mut().enumerate() {
            *survival *= best.chances[bucket] / chances[best.distance][bucket];
        }
        for other in unused.iter_mut().filter(|other| other.distance == best.distance) {
            other
                .passes
                .iter_mut()
                .zip(&best.passes)
                .for_each(|(set, &narrower)| *set = *set & narrower);
            other.chances = other.passes.iter().map(|&set| text.nearby(set)).collect();
        }
        chances[best.distance] = best.chances;
        scan_cost += cost(&best.test);
        tests.push((best.distance, best.test));
    }
    tests.sort_by_key(|test| test.0);
    let reach = tests.last()?.0;
    let bucketed = tests
        .iter()
        .any(|(_, test)| matches!(test, Test::Low(_) | Test::AsciiLow(_) | Test::High(_)));
    assert!(tests.len() <= MOST_PROBES && reach <= MOST_REACH, "the kernel runs every probe");
    let distances: Vec<_> = tests.iter().map(|test| test.0).collect();
    let probes =
        arena.alloc(Probes { tests: arena.alloc_slice_copy(&tests), reach, run: 1, bucketed });
    let description =
        format!("vector probes at distances {distances:?} of {} sequence(s)", sequences.all.len());
    Some(Estimate {
        filter: Filter::Probes(probes),
        scan_cost,
        hit_rate: hit_rate.min(1.0),
        description,
    })
}

/// One probe, which must pass at every distance.
pub fn in_a_row<'a>(
    arena: &'a Bump,
    sequences: &Sequences,
    text: &Frequencies,
) -> Option<Estimate<'a>> {
    /// Few words are longer than this, and each further letter makes one rarer by `WORD_DECAY`.
    const USUAL_WORD: usize = 5;
    const WORD_DECAY: f64 = 0.65;
    let run = sequences.length.min(24);
    if run < 4 {
        return None;
    }
    let union = (0..run).fold(ByteSet::EMPTY, |all, distance| all | sequences.column(distance));
    let test = exact_test(union)?;
    let (share, is_word) = (text.of(union), text.has_words && !union.contains(b' '));
    let step = |length| {
        if is_word && length >= USUAL_WORD {
            text.nearby(union).min(WORD_DECAY)
        } else {
            share.max(0.5)
        }
    };
    let hit_rate = (1..run).map(step).product::<f64>() * share;
    let scan_cost = (2.0 * LOOP_COST + cost(&test)) * 64.0 / (65 - run) as f64;
    let probes =
        arena.alloc(Probes { tests: arena.alloc([(0, test)]), reach: 0, run, bucketed: false });
    let description = format!("a vector probe for {run} bytes of one class in a row");
    Some(Estimate { filter: Filter::Probes(probes), scan_cost, hit_rate, description })
}
