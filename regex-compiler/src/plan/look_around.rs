//! Builds what evaluates each of a pattern's look-arounds.

use std::rc::Rc;

use regex_runtime::engine::look_around::checkpoints::{self, Checkpointed};
use regex_runtime::engine::look_around::{self as runtime, Body};
use regex_runtime::engine::nfa::guards::REMEMBERED;
use regex_runtime::search::program::Reports;

use super::dfas::{self, Dfas, Need};
use super::memory::LookAroundStack;
use crate::alphabet::LookAround;
use crate::analysis::Analysis;
use crate::code::statement::{Byte, Code, Statement, Test, Value, Variable};
use crate::dfa::Mode;
use crate::dfa::direct::{self, Style};
use crate::hir::Node;
use crate::options::{Encoding, Policy, Technique};
use crate::pat::{Pat, Report};
use crate::thresholds::limits;
use crate::thresholds::tuning::choice::FEW_NESTED_READS;
use crate::util::budget::Budget;
use crate::util::error::Error;
use crate::util::reasons::{Declined, HAS_LOOK_AROUND, Reasons, require};

/// What evaluates the look-arounds of one pattern.
pub struct LookArounds<'a> {
    /// The tables, if there are any look-arounds.
    pub tables: Option<&'a runtime::LookArounds<'a>>,
    /// For each look-around, the code that other code runs in place of its table, if it has any.
    pub code: Vec<Option<Rc<Code>>>,
    pub stack: LookAroundStack,
}

pub fn build<'a>(
    analysis: &Analysis<'a, '_>,
    reasons: &mut Reasons,
) -> Result<LookArounds<'a>, Error> {
    let (mut dfas, mut edges) = (Dfas::default(), Budget(limits::EDGES));
    let (mut all, mut code, mut stack) = (Vec::new(), Vec::new(), LookAroundStack::default());
    let (remembers, mut checkpoint_words) = (nests_widely(analysis), 0);
    for (number, look_around) in analysis.alphabet.look_arounds.iter().enumerate() {
        // Only whether the body matches counts, and that is the same under both policies.
        let report = if look_around.behind { Report::Start } else { Report::Span };
        let pat = Pat::new(&look_around.body, &analysis.alphabet, Policy::Posix, report)?;
        edges.spend(pat.edges.len()).map_err(|_| too_many_edges())?;
        let (mut body, mut description, own_code) =
            match by_dfa(analysis, &mut dfas, look_around, &pat) {
                Ok((body, own_code)) => (body, "a DFA".to_owned(), own_code),
                Err(Declined(why)) => {
                    let description =
                        format!("all paths through {} states, since {why}", pat.states());
                    stack.set_words = stack.set_words.max(2 * runtime::set_words(pat.states()));
                    (Body::Paths(analysis.nfa(&pat)?, look_around.behind), description, None)
                }
            };
        if look_around.is_undelimited {
            let (nfa, dfa) = match body {
                Body::Paths(nfa, _) => (nfa, None),
                Body::Forward(dfa) | Body::Backward(dfa) => (analysis.nfa(&pat)?, Some(dfa)),
                Body::Checkpointed(body) => (body.nfa, body.dfa),
            };
            let (backward, first_word) = (look_around.behind, checkpoint_words);
            body = Body::Checkpointed(analysis.arena.alloc(Checkpointed {
                nfa,
                backward,
                dfa,
                first_word,
            }));
            checkpoint_words += checkpoints::table_words(nfa.states);
            // With no checkpoints, the reader calls another that has sets of its own.
            stack.set_words = stack.set_words.max(4 * runtime::set_words(nfa.states));
            stack.has_checkpoints = true;
            description += ", and on hostile text checkpoints";
        }
        stack.depth = stack.depth.max(
            1 + if pat.has_look_around(&analysis.alphabet) {
                nesting(&look_around.body)
            } else {
                0
            },
        );
        let side = if look_around.behind { "behind" } else { "ahead" };
        reasons.say(&format!("look-{side} {}", number + 1), description);
        all.push(counted(runtime::LookAround::new(
            body,
            look_around.reads_far || (remembers && !look_around.behind),
        )));
        code.push(own_code.map(Rc::new));
    }
    // A look-around that is not remembered is evaluated for each edge, and that multiplies at each
    // level.
    if all.len() > REMEMBERED && stack.depth > 2 {
        return Err(Error::new(
            format!(
                "look-arounds nest {} deep, and the limit is 2 in a pattern with more than {REMEMBERED} different ones",
                stack.depth
            ),
            "nest less, or join neighbours, as in `(?!ab|cd)` for `(?!ab)(?!cd)`",
        ));
    }
    let (all, alphabet) = (&*analysis.arena.alloc_slice_copy(&all), analysis.symbols);
    let tables = (!all.is_empty()).then(|| {
        &*analysis.arena.alloc(runtime::LookArounds { all, remembers, checkpoint_words, alphabet })
    });
    Ok(LookArounds { tables, code, stack: LookAroundStack { remembers, ..stack } })
}

/// Whether the answers of nested look-arounds are worth remembering.
fn nests_widely(analysis: &Analysis<'_, '_>) -> bool {
    let (most, mut is_wide) =
        (if analysis.options.is_forced() { 0 } else { FEW_NESTED_READS }, false);
    if !analysis.alphabet.look_arounds.is_empty() && analysis.permit(Technique::Answers).is_ok() {
        analysis.root.for_each_around(&mut |around| is_wide |= around.multiplies_past(most));
    }
    is_wide
}

/// How deeply look-arounds nest in `node`.
fn nesting(node: &Node) -> usize {
    let mut deepest = 0;
    node.for_each_around(&mut |around| deepest = deepest.max(1 + nesting(&around.body)));
    deepest
}

/// The DFA of `pat`, the automaton of the body of `look_around`; and code too, where that can be had.
fn by_dfa<'a>(
    analysis: &Analysis<'a, '_>,
    dfas: &mut Dfas,
    look_around: &LookAround,
    pat: &Pat,
) -> Result<(Body<'a>, Option<Code>), Declined> {
    analysis.permit(Technique::BodyDfa)?;
    require(!pat.has_look_around(&analysis.alphabet), HAS_LOOK_AROUND)?;
    let (alphabet, has_code) = (&analysis.alphabet, analysis.permit(Technique::Code).is_ok());
    let as_code = |dfa: &_| direct::code(dfa, alphabet, Reports::Span, Style::Fast).ok();
    if !look_around.behind {
        let dfa = dfas.determinize(analysis, pat, Mode::Anchored, Need::Central)?;
        return Ok((
            Body::Forward(dfas::dense(analysis, &dfa)?),
            has_code.then(|| as_code(&dfa)).flatten(),
        ));
    }
    let reversed = dfas.determinize(analysis, pat, Mode::Backward, Need::Central)?;
    // Code reads forwards. So it serves where it is known how far back the body starts.
    let length = alphabet.lengths(&look_around.body).fixed();
    let code = length.filter(|_| has_code).and_then(|length| {
        let pat = Pat::new(&look_around.body, alphabet, Policy::Posix, Report::Span).ok()?;
        let dfa = dfas.determinize(analysis, &pat, Mode::Anchored, Need::Central).ok()?;
        let mut code = as_code(&dfa)?;
        code.statements.splice(..0, step_back(length, alphabet.encoding));
        Some(code)
    });
    Ok((Body::Backward(dfas::dense(analysis, &reversed)?), code))
}

/// Goes back `length` bytes, or stops if that leads to no character.
fn step_back(length: usize, encoding: Encoding) -> Vec<Statement> {
    let stop_if = |test| Statement::If(test, vec![Statement::Stop]);
    let mut statements = vec![
        stop_if(Test::Less(Value::Of(Variable::At), Value::Number(length))),
        Statement::Set(Variable::At, Value::Moved(Variable::At, -(length as isize))),
    ];
    if encoding != Encoding::Bytes && length > 0 {
        statements.push(stop_if(Test::Within(Byte::Peek(0), 0x80, 0xbf)));
    }
    statements
}

fn too_many_edges() -> Error {
    Error::new(
        format!(
            "the bodies of the look-arounds need more than the limit of {} transitions",
            limits::EDGES
        ),
        "lower the counts of repeats in them, or split the pattern",
    )
}

#[cfg(not(feature = "testing"))]
fn counted(look_around: runtime::LookAround<'_>) -> runtime::LookAround<'_> {
    look_around
}

/// `look_around`, adding what it reads to [`BYTES_READ`].
#[cfg(feature = "testing")]
fn counted(look_around: runtime::LookAround<'_>) -> runtime::LookAround<'_> {
    let read: runtime::Read = |look_arounds, answers, body, haystack, at| {
        let result =
            (runtime::LookAround::new(body, false).read)(look_arounds, answers, body, haystack, at);
        BYTES_READ.set(BYTES_READ.get() + 1 + result.stop.abs_diff(at));
        result
    };
    runtime::LookAround { read, ..look_around }
}

#[cfg(feature = "testing")]
thread_local! {
    /// What look-arounds have read on this thread, for tests that count steps.
    pub static BYTES_READ: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}
