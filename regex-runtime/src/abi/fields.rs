//! Reads the groups that `Regex::fields` gives.

use crate::api::captures::Captures;
use crate::api::pattern::Pattern;

/// The field of a group that takes part in every match.
#[inline(always)]
pub fn required_field<'h, P: Pattern>(captures: &Captures<'h, P>, group: usize) -> &'h P::Haystack {
    captures.text(group)
}

/// The field of a group that a match can leave out.
#[inline(always)]
pub fn optional_field<'h, P: Pattern>(
    captures: &Captures<'h, P>,
    group: usize,
) -> Option<&'h P::Haystack> {
    captures.get(group).map(|found| found.text())
}
