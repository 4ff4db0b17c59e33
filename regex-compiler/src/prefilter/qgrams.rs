//! Builds the hash prefilter for many literals.

use bumpalo::Bump;
use regex_runtime::prefilter::Prefilter;
use regex_runtime::prefilter::qgrams::{QGrams, entries};

use super::Estimate;
use crate::alphabet::frequency::Frequencies;
use crate::literal::sequences::Sequences;
use crate::thresholds::tuning::prefilter::CANDIDATE_COST;
use crate::thresholds::tuning::qgrams::{
    MOST_CHOICES, MOST_ENTRIES, MOST_GRAMS, ROOM, SAMPLE_COST,
};
use crate::util::byte_set::ByteSet;

/// The prefilter, if it would cost less than `to_beat`.
pub fn design<'a>(
    arena: &'a Bump,
    sequences: &Sequences,
    text: &Frequencies,
    to_beat: f64,
) -> Option<Estimate<'a>> {
    // A q-gram is listed once for each choice of bytes, so only the first few columns may have many.
    let solid = |sequence: &Vec<ByteSet>| {
        let mut choices = 1;
        let fits = |set: &&ByteSet| {
            choices *= if set.len() <= 2 { 1 } else { set.len() };
            choices <= MOST_CHOICES
        };
        sequence.iter().take_while(fits).count()
    };
    let length = if to_beat < SAMPLE_COST / 8.0 {
        0
    } else {
        sequences.all.iter().map(solid).min().unwrap_or(0)
    };
    if length < 3 || to_beat < SAMPLE_COST / (length - 2).min(8) as f64 {
        return None;
    }
    // A sample of the sequences tells how often a q-gram of each length is really there.
    let sample = || sequences.all.iter().step_by(sequences.all.len().div_ceil(64).max(1));
    let rate = |gram: usize| {
        let chance = |sequence: &Vec<ByteSet>| {
            sequence[..gram].iter().map(|&set| text.nearby(set)).product::<f64>()
        };
        sample().map(chance).sum::<f64>() * sequences.all.len() as f64
            / sample().count().max(1) as f64
    };
    let spacing = |gram: usize| (length + 1 - gram).min(8);
    let cost = |gram: usize| SAMPLE_COST / spacing(gram) as f64 + rate(gram) * CANDIDATE_COST;
    let gram = (3..=length.min(8)).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))?;
    if cost(gram) > to_beat {
        return None;
    }

    let folds = sample().any(|sequence| sequence.iter().any(|set| set.len() > 1));
    let kept = if folds { !0x20 } else { 0xff };
    let spacing = spacing(gram);
    let mut grams: Vec<(u64, usize)> = Vec::new();
    for sequence in &sequences.all {
        let bytes = |set: &ByteSet| {
            set.bytes().map(|byte| byte & kept).collect::<ByteSet>().bytes().collect()
        };
        let columns: Vec<Vec<u8>> = sequence[..gram + spacing - 1].iter().map(bytes).collect();
        for (distance, columns) in columns.windows(gram).enumerate() {
            let count =
                columns.iter().fold(1usize, |count, column| count.saturating_mul(column.len()));
            if count > MOST_GRAMS - grams.len() {
                return None;
            }
            for mut choice in 0..count {
                let mut value = 0;
                for column in columns.iter().rev() {
                    value = value << 8 | u64::from(column[choice % column.len()]);
                    choice /= column.len();
                }
                grams.push((value, distance));
            }
        }
    }
    let size = (ROOM * grams.len() / spacing).next_power_of_two().min(MOST_ENTRIES);
    let table = arena.alloc_slice_fill_copy(size, 0u8);
    for &(gram, distance) in &grams {
        entries(gram, size)
            .into_iter()
            .for_each(|entry| table[entry] |= 1 << (spacing - 1 - distance));
    }
    let load = (2.0 * grams.len() as f64 / (spacing * size) as f64).min(1.0);
    let mask = u64::from_le_bytes([kept; 8]) >> (64 - 8 * gram);
    assert!((1..=8).contains(&spacing), "an entry has a bit for each distance");
    let estimate = Estimate {
        prefilter: Prefilter::QGrams(arena.alloc(QGrams { mask, spacing, table })),
        scan_cost: SAMPLE_COST / spacing as f64,
        candidate_rate: (rate(gram) + load * load).min(1.0),
        description: format!(
            "a hash of {gram} bytes, every {spacing}, of {} sequences",
            sequences.all.len()
        ),
    };
    (estimate.cost(CANDIDATE_COST) < to_beat).then_some(estimate)
}
