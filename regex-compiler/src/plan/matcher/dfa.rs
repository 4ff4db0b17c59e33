//! An anchored DFA, plain or tagged, in each of its three forms.

use regex_runtime::driver::program::Reports;
use regex_runtime::engine::dense::Dense;

use crate::backend::direct::{self, Style};
use crate::backend::statement::Code;
use crate::dfa::{Dfa, Mode};
use crate::encode::{self, packed::Placed};
use crate::options::Technique;
use crate::pat::Pat;
use crate::plan::dfas::{self, Dfas, Need};
use crate::plan::reasons::{Declined, Offer, require};
use crate::plan::subject::Subject;

pub fn offer(subject: &Subject<'_, '_>, dfas: &mut Dfas, pat: &Pat, need: Need) -> Offer<Dfa> {
    subject.permit(Technique::Dfa)?;
    // Its code does not tell how far a question has read, and asks before it has seen the next
    // character, which may be the fence. So it may ask an unbounded one only a bounded number of times.
    let questions = &subject.alphabet.questions;
    let reads_far = questions.iter().any(|question| question.reads_far);
    require(subject.starts_at_start || !reads_far, "a look-ahead has no bound")?;
    let dfa = dfas.determinize(subject, pat, Mode::Anchored, need)?;
    let repeats = reads_far && dfa.asks_in_loop(|question| questions[question as usize].reads_far);
    require(!repeats, "a look-ahead with no bound would be asked in a loop")?;
    let description = match (pat.report.reports(), dfa.states.len()) {
        (Reports::Span, states) => format!("a DFA of {states} states"),
        (_, states) => format!("a tagged DFA of {} registers and {states} states", dfa.registers),
    };
    Ok((dfa, description))
}

pub fn as_code(
    subject: &Subject<'_, '_>,
    dfa: &Dfa,
    reports: Reports,
    style: Style,
) -> Offer<Code> {
    subject.permit(Technique::Code)?;
    let mut code = direct::code(dfa, &subject.alphabet, reports, style).map_err(Declined)?;
    let own_code =
        |question: u32| Some((question as usize, subject.answers.code[question as usize].clone()?));
    code.questions = dfa.states.iter().filter_map(|state| own_code(state.asks?)).collect();
    Ok((code, "as direct code".to_owned()))
}

pub fn as_dense<'a>(subject: &Subject<'a, '_>, dfa: &Dfa) -> Offer<&'a Dense<'a>> {
    Ok((dfas::dense(subject, dfa)?, "as a dense table".to_owned()))
}

/// The form that never declines.
pub fn as_packed<'a>(subject: &Subject<'a, '_>, dfa: &Dfa) -> (Placed<'a>, String) {
    let (table, rows) = encode::packed::encode(subject.arena, dfa, &subject.alphabet);
    ((table, rows), format!("as {} packed bytes", table.bytes.len()))
}
