//! One attempt, for a pattern that is anchored at the start.

use regex_runtime::driver::program::Strategy;
use regex_runtime::filter::probes::Probes;

use crate::error::Error;
use crate::plan::filters::{Candidate, Filters};
use crate::plan::reasons::{Offer, Reasons, require};
use crate::plan::subject::Subject;

pub const NAME: &str = "one attempt";

pub fn offer<'a>(subject: &Subject<'_, '_>) -> Offer<Strategy<'a>> {
    require(subject.starts_at_start, "a match can start after offset 0")?;
    Ok((Strategy::AtStart, format!("{NAME}, since every match starts at offset 0")))
}

/// Probes for a rare factor, for a pattern whose start is so common that its attempt would have to
/// look for the factor itself, as that of `^.*a.*b|^.*c.*d` would.
pub fn glance<'a>(
    reasons: &mut Reasons,
    filters: &mut Filters<'a, '_>,
) -> Result<Option<&'a Probes<'a>>, Error> {
    const COMMON_START: f64 = 0.3;
    const RARE_FACTOR: f64 = 1e-3;
    if filters.chance_of_start() < COMMON_START || filters.least_chance() > RARE_FACTOR {
        return Ok(None);
    }
    Ok(filters.choose(reasons, |one| one.glance().is_some())?.and_then(Candidate::glance))
}
