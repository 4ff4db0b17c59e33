//! The bit-parallel automaton.

use regex_runtime::engine::bits::{Bits, MOST_KINDS};

use crate::encode;
use crate::options::Policy;
use crate::pat::{Pat, Report};
use crate::plan::reasons::{ASKS, Declined, Offer, require};
use crate::plan::subject::Subject;

pub const NAME: &str = "bit-parallel Glushkov";

/// As a matcher, which finds the longest match and no more.
pub fn offer<'a>(subject: &Subject<'a, '_>, pat: &Pat) -> Offer<&'a Bits<'a>> {
    require(pat.report == Report::Span, "it finds only spans")?;
    require(subject.options.policy == Policy::Posix, "it finds only the longest match")?;
    tables(subject, pat)
}

/// For any use.
pub fn tables<'a>(subject: &Subject<'a, '_>, pat: &Pat) -> Offer<&'a Bits<'a>> {
    let alphabet = &subject.alphabet;
    require(!pat.asks(alphabet), ASKS)?;
    require(alphabet.guards.kinds <= MOST_KINDS, "look-around tells many classes apart")?;
    let bits = encode::bits::encode(subject.arena, pat, alphabet);
    let bits = bits.ok_or(Declined("its tables would be large or slow"))?;
    Ok((bits, format!("{NAME} on {} positions", pat.positions.len())))
}
