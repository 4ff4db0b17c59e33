//! A reversed DFA, for a pattern that is anchored at the end.

use regex_runtime::driver::program::Strategy;

use crate::options::Technique;
use crate::pat::Pat;
use crate::plan::dfas::{Dfas, Need};
use crate::plan::reasons::{Offer, require};
use crate::plan::subject::Subject;

pub const NAME: &str = "backwards";

pub fn offer<'a>(subject: &Subject<'a, '_>, dfas: &mut Dfas, pat: &Pat) -> Offer<Strategy<'a>> {
    require(pat.ends_anchored(), "a match can end before the haystack does")?;
    subject.permit(Technique::Shortcut)?;
    let reversed = dfas.reversed(subject, Need::Central)?;
    let description = format!("{NAME}, since every match ends at the end of the haystack");
    Ok((Strategy::AtEnd(reversed), description))
}
