//! Designs filters, and estimates what each would cost.
//!
//! Costs are nanoseconds for each byte of haystack, on a processor with AVX2 or better. They only rank the
//! candidates: a filter that fires more often than estimated is switched off at run time.

pub mod around;
pub mod factors;
mod grams;
pub mod pairs;
mod probes;
mod row;
pub mod sequences;

use bumpalo::Bump;
use regex_runtime::filter::Filter;

use self::sequences::Sequences;
use crate::frequency::Frequencies;

/// What it costs to leave a filter and try an offset in vain.
pub const HIT_COST: f64 = 14.0;

/// A filter, with what is expected of it.
#[derive(Clone, Debug)]
pub struct Estimate<'a> {
    /// The filter.
    pub filter: Filter<'a>,
    /// What scanning costs.
    pub scan_cost: f64,
    /// The share of offsets that pass.
    pub hit_rate: f64,
    /// What it is, in a few words.
    pub description: String,
}

impl Estimate<'_> {
    /// The whole cost, if each hit costs `hit_cost`.
    pub fn cost(&self, hit_cost: f64) -> f64 {
        self.scan_cost + self.hit_rate * hit_cost
    }
}

/// The cheapest filter that passes every offset where one of `sequences` starts.
pub fn best<'a>(
    arena: &'a Bump,
    sequences: &Sequences,
    text: &Frequencies,
) -> Option<Estimate<'a>> {
    let cheaper =
        |a: &Estimate<'_>, b: &Estimate<'_>| a.cost(HIT_COST).total_cmp(&b.cost(HIT_COST));
    let vector = [probes::design(arena, sequences, text), row::design(arena, sequences, text)];
    let vector = vector.into_iter().flatten().min_by(cheaper);
    let to_beat = vector.as_ref().map_or(f64::MAX, |estimate| estimate.cost(HIT_COST));
    grams::design(arena, sequences, text, to_beat).or(vector)
}
