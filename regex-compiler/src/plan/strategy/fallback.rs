//! The unanchored automaton that takes over from a scan whose anchored searches cost too much.

use regex_runtime::search::program::{Fallback, Matcher, Parts};

use crate::dfa::{Dfa, Mode};
use crate::pat::Pat;
use crate::plan::analysis::Analysis;
use crate::plan::dfas::{self, Dfas, Need};
use crate::plan::matcher::bits;
use crate::plan::reasons::{Offer, Reasons, require};
use crate::util::error::Error;

pub const TOPIC: &str = "fallback, if attempts cost too much";
/// Anchored searches that fail within this many characters cost no more than an unanchored DFA.
const TRIVIAL_FAILURE: usize = 2;
/// Anchored searches that fail within this many characters cost no more than simulating the automaton.
const SHORT_FAILURE: usize = 256;

/// Chooses the fallback, and notes in `parts` whether it can read far past a match. `anchored` is
/// the matcher's DFA, if it has one.
pub fn choose<'a>(
    analysis: &Analysis<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
    anchored: Option<&Dfa>,
    parts: &mut Parts<'a>,
) -> Result<Fallback<'a>, Error> {
    let failure = anchored.map_or(analysis.lengths.max, Dfa::longest_failed_search);
    let none = |reasons: &mut Reasons, most: usize| {
        reasons.say(TOPIC, format!("none, since an attempt fails within {most} characters"));
        Ok(Fallback::Never)
    };
    if let Some(most @ ..=TRIVIAL_FAILURE) = failure {
        return none(reasons, most);
    }
    let may_go_without = anchored.is_some() && !analysis.options.is_forced();
    let short = failure.filter(|&most| most <= SHORT_FAILURE && may_go_without);
    let need = if short.is_some() { Need::Marginal } else { Need::Central };
    let offer = dense(analysis, dfas, pat, anchored.is_some(), need);
    if let Some((fallback, reads_ahead)) = reasons.consider(TOPIC, "an unanchored DFA", offer) {
        parts.reads_ahead |= reads_ahead;
        return Ok(fallback);
    }
    if let Some(most) = short {
        return none(reasons, most);
    }
    dfas::may_do_without(analysis, "unanchored search")?;
    parts.reads_ahead = analysis.lengths.max.is_none();
    let offer = match parts.matcher {
        Matcher::Bits(bits) => Ok((bits, "the same automaton, unanchored".to_owned())),
        _ => bits::tables(analysis, pat),
    };
    Ok(reasons.consider(TOPIC, bits::NAME, offer).map(Fallback::Bits).unwrap_or_else(|| {
        reasons.say(TOPIC, "Okui and Suzuki's matcher");
        Fallback::Nfa
    }))
}

/// A DFA that finds the end and one that goes back to the start, and whether the first overruns.
fn dense<'a>(
    analysis: &Analysis<'a, '_>,
    dfas: &mut Dfas,
    pat: &Pat,
    has_anchored: bool,
    need: Need,
) -> Offer<(Fallback<'a>, bool)> {
    require(has_anchored, "there is not even an anchored one")?;
    let ends = dfas.build(analysis, pat, Mode::Ends, need)?;
    let fallback = Fallback::Dense(dfas::dense(analysis, &ends)?, dfas.reversed(analysis, need)?);
    Ok((
        (fallback, ends.reads_ahead()),
        format!("an unanchored DFA of {} states", ends.states.len()),
    ))
}
