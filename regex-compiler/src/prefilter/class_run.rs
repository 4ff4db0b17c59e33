//! Builds the prefilter for many bytes of one set in a row.

use bumpalo::Bump;
use regex_runtime::prefilter::Prefilter;
use regex_runtime::prefilter::class_run::ClassRun;

use super::Estimate;
use crate::alphabet::frequency::Frequencies;
use crate::literal::sequences::Sequences;
use crate::thresholds::tuning::class_run::{
    ALPHABET, BLOCK_COST, LEAST_BYTES, LONGEST, LONGEST_WORD, MOST_LETTERS, TOKEN_DECAY,
    USUAL_WORD, WORD_DECAY,
};
use crate::util::byte_set::ByteSet;

/// A row as long as the sequences, or else the set of their first bytes alone.
pub fn design<'a>(
    arena: &'a Bump,
    sequences: &Sequences,
    text: &Frequencies,
) -> Option<Estimate<'a>> {
    let length = match sequences.length {
        0 => return None,
        1..4 => 1,
        length => length.min(LONGEST),
    };
    let union = (0..length).fold(ByteSet::EMPTY, |all, distance| all | sequences.column(distance));
    if length > 1 && union.len() < LEAST_BYTES {
        return None;
    }
    let (share, is_word) = (text.of(union), !union.contains(b' '));
    // Rows with most of an alphabet are words, whose haystack has spaces whatever the pattern suggests.
    let share = if is_word && union.len() >= ALPHABET { share.min(MOST_LETTERS) } else { share };
    let step = |length| {
        if is_word && length >= LONGEST_WORD {
            TOKEN_DECAY
        } else if is_word && length >= USUAL_WORD {
            text.nearby(union).min(WORD_DECAY)
        } else {
            share.max(0.5)
        }
    };
    Some(Estimate {
        prefilter: Prefilter::ClassRun(
            arena.alloc(ClassRun { set: arena.alloc(union.to_runtime()), length }),
        ),
        scan_cost: BLOCK_COST * 64.0 / (65 - length) as f64,
        candidate_rate: (1..length).map(step).product::<f64>() * share,
        description: format!("a vector test for {length} byte(s) of one class in a row"),
    })
}
