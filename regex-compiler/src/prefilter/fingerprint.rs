//! Chooses the columns of a prefilter, and the cheapest way to probe them.

use bumpalo::Bump;
use regex_runtime::prefilter::Prefilter;
use regex_runtime::prefilter::fingerprint::{Column, Fingerprint, MOST_COLUMNS, Shape};

use super::Estimate;
use crate::alphabet::frequency::Frequencies;
use crate::literal::sequences::Sequences;
use crate::thresholds::tuning::fingerprint::{DOUBT, LOOP_COST, WINDOW};
use crate::thresholds::tuning::prefilter::CANDIDATE_COST;
use crate::util::byte_set::ByteSet;
use crate::util::sort;

const BUCKETS: usize = 8;
/// Every sixteenth byte.
const LOW_NIBBLE_ZERO: u128 = 0x0001_0001_0001_0001_0001_0001_0001_0001;

/// A kind of probe.
struct Test {
    shape: fn(usize) -> Shape,
    /// The numbers of probes that have a kernel.
    counts: &'static [usize],
    cost: f64,
}

/// In the order of [`RatedColumn::chances`].
const TESTS: [Test; 3] = [
    Test { shape: Shape::Equal, counts: &[1, 2, 3], cost: 0.006 },
    Test { shape: Shape::Low, counts: &[2, 3, 4, 6], cost: 0.007 },
    Test { shape: Shape::Nibbles, counts: &[1, 2, 3], cost: 0.013 },
];
const EQUAL: usize = 0;
const LOW: usize = 1;
/// The test by which a probe is moved.
const NIBBLES: usize = 2;

/// Shares the sequences among the buckets, so that those with a common prefix stay together.
/// Gives the bytes of each bucket at each distance.
fn buckets(sequences: &Sequences, window: usize) -> Vec<Vec<ByteSet>> {
    let all = &sequences.all;
    let common =
        |index: usize| all[index - 1].iter().zip(&all[index]).take_while(|(a, b)| a == b).count();
    let mut cuts: Vec<(usize, usize)> =
        (1..all.len()).map(|index| (common(index), index)).collect();
    sort::ascending(&mut cuts);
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

/// A column that the prefilter may have.
struct RatedColumn {
    column: Column,
    /// For each test, the chance that a byte passes it for each bucket.
    chances: [[f64; BUCKETS]; 3],
}

impl RatedColumn {
    fn new(buckets: &[Vec<ByteSet>], distance: usize, text: &Frequencies) -> Self {
        let (mut column, mut chances) = ([0; 35], [[0.0; BUCKETS]; 3]);
        let (mut all_lows, mut all_highs) = (0, 0);
        for (bucket, sets) in buckets.iter().enumerate() {
            let (lows, highs) = nibbles(sets[distance]);
            for_each_bit(lows, |low| column[3 + low] |= 1 << bucket);
            for_each_bit(highs, |high| column[19 + high] |= 1 << bucket);
            chances[LOW][bucket] = text.of(product(lows, u16::MAX));
            chances[NIBBLES][bucket] = text.of(product(lows, highs));
            (all_lows, all_highs) = (all_lows | lows, all_highs | highs);
        }
        let ([low_ignored, low], [high_ignored, high]) = (alike(all_lows), alike(all_highs));
        column[..3].copy_from_slice(&[
            distance as u8,
            high_ignored << 4 | low_ignored,
            high << 4 | low,
        ]);
        // A compare tells no buckets apart, so one stands for all.
        chances[EQUAL][0] =
            text.of(product(equal_to(low_ignored, low), equal_to(high_ignored, high)));
        Self { column, chances }
    }
}

fn for_each_bit(mut bits: u16, mut visit: impl FnMut(usize)) {
    while bits != 0 {
        visit(bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

/// A bit for each low nibble among the members of `set`, and one for each high nibble.
fn nibbles(set: ByteSet) -> (u16, u16) {
    let (mut lows, mut highs) = (0, 0);
    for (half, mut bits) in set.0.into_iter().enumerate() {
        while bits != 0 {
            let row = bits.trailing_zeros() / 16;
            (lows, highs) =
                (lows | (bits >> (16 * row)) as u16, highs | 1 << (8 * half as u32 + row));
            bits &= !(0xffff << (16 * row));
        }
    }
    (lows, highs)
}

/// The bytes that have one of `lows` and one of `highs`.
fn product(lows: u16, highs: u16) -> ByteSet {
    if highs == u16::MAX {
        return ByteSet([LOW_NIBBLE_ZERO * u128::from(lows); 2]);
    }
    let mut set = ByteSet::EMPTY;
    for_each_bit(highs, |high| set.0[high / 8] |= u128::from(lows) << (high % 8 * 16));
    set
}

/// The bits in which `nibbles` differ, and any of them with those bits set.
fn alike(nibbles: u16) -> [u8; 2] {
    let (mut any, mut all) = (0, 0xf);
    for_each_bit(nibbles, |nibble| (any, all) = (any | nibble as u8, all & nibble as u8));
    [any & !all, any]
}

/// The nibbles that equal `wanted` once the `ignored` bits are set.
fn equal_to(ignored: u8, wanted: u8) -> u16 {
    let mut nibbles = 1 << (wanted & !ignored);
    for_each_bit(ignored.into(), |bit| nibbles |= nibbles << (1 << bit));
    nibbles
}

/// Columns that have been chosen, and the chance that an offset passes them for each bucket.
struct Choice {
    columns: Vec<usize>,
    /// A bit for each.
    chosen: u64,
    survival: [f64; BUCKETS],
}

impl Choice {
    fn rate(&self) -> f64 {
        self.survival.iter().sum()
    }

    /// How much likelier the column at `index` is to pass than its chances say, where the chosen ones
    /// have. Near bytes are likely to be in one word, as `t` and `h` are.
    fn kinship(&self, index: usize) -> f64 {
        1.0 + 1.5
            / (self.chosen >> index)
                .trailing_zeros()
                .min((self.chosen << (63 - index)).leading_zeros())
                .max(1) as f64
    }

    fn add(&mut self, index: usize, chances: &[f64; BUCKETS]) {
        let kinship = self.kinship(index);
        (0..BUCKETS)
            .for_each(|bucket| self.survival[bucket] *= (chances[bucket] * kinship).min(1.0));
        self.columns.push(index);
        self.chosen |= 1 << index;
    }

    /// The column that `test` gains most from, if any is left, and the rate with it, kinship aside.
    fn best(&self, rated: &[RatedColumn], test: usize, buckets: usize) -> Option<(usize, f64)> {
        let (mut best, mut least) = (None, f64::MAX);
        for (index, one) in rated.iter().enumerate() {
            let (mut rate, mut bucket) = (0.0, 0);
            while bucket < buckets {
                rate += self.survival[bucket] * one.chances[test][bucket];
                bucket += 1;
            }
            let rank = rate * self.kinship(index);
            if self.chosen >> index & 1 == 0 && rank < least {
                (best, least) = (Some((index, rate)), rank);
            }
        }
        best
    }
}

const NO_CHOICE: Choice = Choice { columns: Vec::new(), chosen: 0, survival: [1.0; BUCKETS] };

/// The prefilter for `sequences`.
pub fn design<'a>(
    arena: &'a Bump,
    sequences: &Sequences,
    text: &Frequencies,
) -> Option<Estimate<'a>> {
    let window = sequences.length.min(WINDOW);
    let buckets = (window > 0).then(|| buckets(sequences, window))?;
    let rated: Vec<_> =
        (0..window).map(|distance| RatedColumn::new(&buckets, distance, text)).collect();
    let mut best: Option<(f64, f64, Shape, Vec<usize>)> = None;
    for (number, test) in TESTS.iter().enumerate() {
        // With one bucket, a low nibble tells less than a compare, and costs more.
        if buckets.len() == 1 && number == LOW {
            continue;
        }
        let mut choice = NO_CHOICE;
        for &count in test.counts {
            let scan_cost = LOOP_COST + count as f64 * test.cost;
            if best.as_ref().is_some_and(|best| best.0 <= scan_cost) {
                break;
            }
            while choice.columns.len() < count
                && let Some((index, _)) = choice.best(&rated, number, buckets.len())
            {
                choice.add(index, &rated[index].chances[number]);
            }
            let cost = scan_cost + choice.rate().min(1.0) * DOUBT * CANDIDATE_COST;
            if best.as_ref().is_none_or(|best| cost < best.0) {
                // With too few columns, the last is probed again.
                let mut columns = choice.columns.clone();
                columns.resize(count, *choice.columns.last()?);
                best = Some((cost, scan_cost, (test.shape)(count), columns));
            }
        }
    }
    let (cost, scan_cost, shape, mut columns) = best?;
    let candidate_rate = (cost - scan_cost) / (DOUBT * CANDIDATE_COST);
    let probed: Vec<_> = columns.iter().map(|&index| rated[index].column[0]).collect();

    // Spare columns, for probes to move to.
    let mut all = NO_CHOICE;
    for &index in &columns {
        if !all.columns.contains(&index) {
            all.add(index, &rated[index].chances[NIBBLES]);
        }
    }
    // Kinship ranks them, but even a neighbour is worth having if it can rule much out.
    while columns.len() < MOST_COLUMNS
        && let Some((index, rate)) = all.best(&rated, NIBBLES, buckets.len())
        && rate <= 0.8 * all.rate()
    {
        all.add(index, &rated[index].chances[NIBBLES]);
        columns.push(index);
    }
    let columns: Vec<Column> = columns.iter().map(|&index| rated[index].column).collect();
    let reach = columns.iter().map(|column| usize::from(column[0])).max()?;
    let description = format!(
        "vector probes at distances {probed:?}, of {} columns of {} sequence(s)",
        columns.len(),
        sequences.all.len()
    );
    let fingerprint = Fingerprint { columns: arena.alloc_slice_copy(&columns), shape, reach };
    Some(Estimate {
        prefilter: Prefilter::Fingerprint(arena.alloc(fingerprint)),
        scan_cost,
        candidate_rate,
        description,
    })
}
