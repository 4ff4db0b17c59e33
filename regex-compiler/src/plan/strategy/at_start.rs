//! One anchored search, for a pattern that is anchored at the start.

use regex_runtime::prefilter::fingerprint::Fingerprint;
use regex_runtime::search::program::Strategy;

use crate::plan::analysis::Analysis;
use crate::plan::prefilters::{Design, Prefilters};
use crate::plan::reasons::{Offer, Reasons, require};
use crate::util::error::Error;

pub const NAME: &str = "one attempt";

pub fn offer<'a>(analysis: &Analysis<'_, '_>) -> Offer<Strategy<'a>> {
    require(analysis.starts_at_start, "a match can start after offset 0")?;
    Ok((Strategy::AtStart, format!("{NAME}, since every match starts at offset 0")))
}

/// Probes for a rare required literal, for a pattern whose start is so common that its anchored search would have to
/// look for the required literal itself, as that of `^.*a.*b|^.*c.*d` would.
pub fn quick_reject<'a>(
    reasons: &mut Reasons,
    prefilters: &mut Prefilters<'a, '_>,
) -> Result<Option<&'a Fingerprint<'a>>, Error> {
    const COMMON_START: f64 = 0.3;
    const RARE_FACTOR: f64 = 1e-3;
    if prefilters.chance_of_start() < COMMON_START || prefilters.least_chance() > RARE_FACTOR {
        return Ok(None);
    }
    Ok(prefilters
        .choose(reasons, |one| one.quick_reject().is_some())?
        .and_then(Design::quick_reject))
}
