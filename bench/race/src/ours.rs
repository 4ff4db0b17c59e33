//! `posix-regex-aot`. There is a function for each model, so a pattern builds only the one it uses.

use posix_regex_aot::{Captures, Pattern, Regex};

use crate::{Digest, Input};

#[inline(always)]
fn offsets<P: Pattern>(groups: Captures<'_, P>) -> usize {
    crate::offsets(groups.len(), |index| groups.get(index).map(|span| (span.start(), span.end())))
}

/// The groups of each line.
pub fn line_captures<P: Pattern, H: AsRef<P::Haystack> + ?Sized>(
    regex: Regex<P>,
    input: &Input<'_, H>,
) -> Digest {
    input.lines.iter().filter_map(|&line| regex.captures(line.as_ref()).map(offsets)).collect()
}

/// The groups of every match of each line.
pub fn line_all_captures<P: Pattern, H: AsRef<P::Haystack> + ?Sized>(
    regex: Regex<P>,
    input: &Input<'_, H>,
) -> Digest {
    input.lines.iter().flat_map(|&line| regex.captures_iter(line.as_ref())).map(offsets).collect()
}

/// Whether each line matches.
pub fn line_match<P: Pattern, H: AsRef<P::Haystack> + ?Sized>(
    regex: Regex<P>,
    input: &Input<'_, H>,
) -> Digest {
    input.lines.iter().filter(|&&line| regex.is_match(line.as_ref())).map(|_| 0).collect()
}

/// The span of every match.
pub fn find<P: Pattern, H: AsRef<P::Haystack> + ?Sized>(
    regex: Regex<P>,
    input: &Input<'_, H>,
) -> Digest {
    regex.find_iter(input.text.as_ref()).map(|span| span.start() + span.end()).collect()
}

/// The groups of every match.
pub fn captures<P: Pattern, H: AsRef<P::Haystack> + ?Sized>(
    regex: Regex<P>,
    input: &Input<'_, H>,
) -> Digest {
    regex.captures_iter(input.text.as_ref()).map(offsets).collect()
}
