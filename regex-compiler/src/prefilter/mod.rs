//! Designs prefilters, and estimates what each would cost.
//!
//! Costs are nanoseconds for each byte of haystack, on a processor with AVX2 or better. They only
//! rank the candidates: a prefilter that fires more often than estimated is switched off at run time.

mod class_run;
pub mod design;
mod fingerprint;
pub mod multi_literal;
mod qgrams;
mod reverse_scan;

use bumpalo::Bump;
use regex_runtime::prefilter::Prefilter;

use crate::alphabet::frequency::Frequencies;
use crate::literal::sequences::Sequences;
use crate::thresholds::tuning::prefilter::CANDIDATE_COST;

/// A prefilter, with what is expected of it.
#[derive(Clone, Debug)]
pub struct Estimate<'a> {
    /// The prefilter.
    pub prefilter: Prefilter<'a>,
    /// What scanning costs.
    pub scan_cost: f64,
    /// The share of offsets that pass.
    pub candidate_rate: f64,
    /// What it is, in a few words.
    pub description: String,
}

impl Estimate<'_> {
    /// The whole cost, if each candidate costs `candidate_cost`.
    pub fn cost(&self, candidate_cost: f64) -> f64 {
        self.scan_cost + self.candidate_rate * candidate_cost
    }
}

/// The cheapest prefilter that passes every offset where one of `sequences` starts.
pub fn best<'a>(
    arena: &'a Bump,
    sequences: &Sequences,
    text: &Frequencies,
) -> Option<Estimate<'a>> {
    let cheaper = |a: &Estimate<'_>, b: &Estimate<'_>| {
        a.cost(CANDIDATE_COST).total_cmp(&b.cost(CANDIDATE_COST))
    };
    let vector =
        [fingerprint::design(arena, sequences, text), class_run::design(arena, sequences, text)];
    let vector = vector.into_iter().flatten().min_by(cheaper);
    let to_beat = vector.as_ref().map_or(f64::MAX, |estimate| estimate.cost(CANDIDATE_COST));
    qgrams::design(arena, sequences, text, to_beat).or(vector)
}
