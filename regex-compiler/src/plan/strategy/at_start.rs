//! One attempt, for a pattern that is anchored at the start.

use regex_runtime::driver::program::Strategy;

use crate::pat::Pat;
use crate::plan::reasons::{Offer, require};

pub const NAME: &str = "one attempt";

pub fn offer<'a>(pat: &Pat) -> Offer<Strategy<'a>> {
    require(pat.starts_anchored(), "a match can start after offset 0")?;
    Ok((Strategy::AtStart, format!("{NAME}, since every match starts at offset 0")))
}
