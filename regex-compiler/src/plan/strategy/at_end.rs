//! A reversed DFA, for a pattern that is anchored at the end.

use regex_runtime::search::program::Strategy;

use crate::options::Technique;
use crate::plan::analysis::Analysis;
use crate::plan::dfas::{Dfas, Need};
use crate::plan::reasons::{Offer, require};

pub const NAME: &str = "backwards";

/// So many starts are as quickly tried forwards.
const FEW_STARTS: usize = 64;

pub fn offer<'a>(analysis: &Analysis<'a, '_>, dfas: &mut Dfas) -> Offer<Strategy<'a>> {
    require(analysis.ends_at_end, "a match can end before the haystack does")?;
    require(!analysis.starts_at_start, "there is only one start to try")?;
    require(
        analysis.lengths.max.is_none_or(|max| max > FEW_STARTS),
        "the bounds on its length leave few starts",
    )?;
    analysis.permit(Technique::Shortcut)?;
    let reversed = dfas.reversed(analysis, Need::Central)?;
    let description = format!("{NAME}, since every match ends at the end of the haystack");
    Ok((Strategy::AtEnd(reversed), description))
}
