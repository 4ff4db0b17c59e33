//! The bit-parallel automaton.

use regex_runtime::engine::bit_parallel::{Bits, MOST_KINDS};

use crate::options::Policy;
use crate::pat::{Pat, Report};
use crate::plan::analysis::Analysis;
use crate::plan::reasons::{Declined, HAS_LOOK_AROUND, Offer, require};

pub const NAME: &str = "bit-parallel Glushkov";

/// As a matcher, which finds the longest match and no more.
pub fn offer<'a>(analysis: &Analysis<'a, '_>, pat: &Pat) -> Offer<&'a Bits<'a>> {
    require(pat.report == Report::Span, "it finds only spans")?;
    require(analysis.options.policy == Policy::Posix, "it finds only the longest match")?;
    tables(analysis, pat)
}

/// For any use.
pub fn tables<'a>(analysis: &Analysis<'a, '_>, pat: &Pat) -> Offer<&'a Bits<'a>> {
    let alphabet = &analysis.alphabet;
    require(!pat.has_look_around(alphabet), HAS_LOOK_AROUND)?;
    require(alphabet.guards.kinds <= MOST_KINDS, "look-around tells many classes apart")?;
    let bits = crate::pat::bit_parallel::encode(analysis.arena, pat, alphabet);
    let bits = bits.ok_or(Declined("its tables would be large or slow"))?;
    Ok((bits, format!("{NAME} on {} positions", pat.positions.len())))
}
