//! The work that the DFAs of one pattern share.

use regex_compiler::options::{Forced, Options};
use regex_compiler::pipeline;

/// The DFA for streams of this literal fits the whole budget, but not what the searches leave.
#[test]
fn streams_get_no_fresh_budget() {
    let digits: String = (1..=22_000u32).map(|number| number.to_string()).collect();
    let options = Options::parse("streaming, stack_limit = 100000000").unwrap();
    let options = Options { forced: Some(Forced::Table), ..options };
    let reasons = pipeline::pattern(&digits, &options).unwrap().reasons;
    assert!(reasons.iter().any(|reason| reason.starts_with("streams: Okui")), "{reasons:?}");
}
