//! One attempt, for a pattern that is anchored at the start.

use regex_runtime::driver::program::Strategy;

use crate::plan::reasons::{Offer, require};
use crate::plan::subject::Subject;

pub const NAME: &str = "one attempt";

pub fn offer<'a>(subject: &Subject<'_, '_>) -> Offer<Strategy<'a>> {
    require(subject.starts_at_start, "a match can start after offset 0")?;
    Ok((Strategy::AtStart, format!("{NAME}, since every match starts at offset 0")))
}
