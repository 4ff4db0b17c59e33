//! How to get from a candidate on a required literal back over what comes before it.
//!
//! Each step goes back over the bytes of one part, for as long as it can. A text that is a prefix of
//! the parts may leave any of them out, so no start can lie further back than that.

use regex_runtime::search::program::{ReverseScan, StepBack};
use regex_runtime::tuning::MOST_STEPS_BACK;

use crate::analysis::Analysis;
use crate::hir::Node;
use crate::literal::encodings::Encodings;
use crate::literal::pairs;
use crate::literal::required::Split;
use crate::thresholds::tuning::reverse_scan::{FEW_STOPS, LONG, SHORT};
use crate::util::byte_set::ByteSet;

/// The bytes that some parts can hold, and how many.
#[derive(Clone, Copy)]
struct Stretch {
    bytes: ByteSet,
    most: usize,
}

impl Stretch {
    const EMPTY: Self = Self { bytes: ByteSet::EMPTY, most: 0 };

    fn then(self, next: Self) -> Self {
        Self { bytes: self.bytes | next.bytes, most: self.most.saturating_add(next.most) }
    }

    fn or(self, other: Self) -> Self {
        Self { bytes: self.bytes | other.bytes, most: self.most.max(other.most) }
    }
}

/// The reverse scan from a required literal with these `splits`.
pub fn plan<'a>(
    analysis: &Analysis<'a, '_>,
    encodings: &Encodings,
    splits: &[Split<'_>],
) -> ReverseScan<'a> {
    let alphabet = &analysis.alphabet;
    let of_part = |part: &&Node| Stretch {
        bytes: encodings.bytes_of(part, alphabet),
        most: alphabet.lengths(part).max.unwrap_or(usize::MAX),
    };
    let mut stretches: Vec<Stretch> = Vec::new();
    if let [only] = splits {
        for stretch in only.before.iter().rev().map(of_part).filter(|stretch| stretch.most > 0) {
            let is_full = stretches.len() == MOST_STEPS_BACK;
            match stretches.last_mut() {
                Some(last)
                    if is_full
                        || last.bytes == stretch.bytes
                        || (stretch.most <= SHORT && last.most <= LONG) =>
                {
                    *last = last.then(stretch)
                }
                _ => stretches.push(stretch),
            }
        }
    } else {
        let of_cut = |split: &Split<'_>| {
            split.before.iter().map(of_part).fold(Stretch::EMPTY, Stretch::then)
        };
        stretches.push(splits.iter().map(of_cut).fold(Stretch::EMPTY, Stretch::or));
    }
    let steps = analysis.arena.alloc_slice_fill_iter(stretches.into_iter().map(
        |Stretch { bytes, most }| {
            let is_blind = bytes == ByteSet::ALL
                || (most != usize::MAX && analysis.text.of(!bytes & !ByteSet::HIGH) < FEW_STOPS);
            StepBack {
                bytes: (!is_blind).then(|| &*analysis.arena.alloc(bytes.to_runtime())),
                most,
            }
        },
    ));
    let least =
        |split: &Split<'_>| split.before.iter().map(|part| alphabet.lengths(part).min).sum();
    let least = splits.iter().map(least).min().unwrap_or(0);
    // Where there is only one start to try, that is as quick as a test of the pairs.
    let is_worth_pairs = analysis.options.is_forced()
        || steps.iter().fold(0, |most: usize, step| most.saturating_add(step.most)) > least;
    let ways = splits.iter().map(|split| &split.before[..]);
    let pairs = is_worth_pairs.then(|| pairs::table(ways, alphabet, encodings)).flatten();
    ReverseScan::Steps(least, steps, analysis.arena.alloc_slice_copy(&pairs.unwrap_or_default()))
}
