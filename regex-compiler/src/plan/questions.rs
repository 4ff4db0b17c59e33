//! Builds what answers each of a pattern's questions.

use std::rc::Rc;

use regex_runtime::driver::program::Reports;
use regex_runtime::engine::nfa::guards::REMEMBERED;
use regex_runtime::engine::question::{self as runtime, Body, Questions};

use super::dfas::{self, Dfas, Need};
use super::memory::QuestionStack;
use super::reasons::{ASKS, Declined, Reasons, require};
use super::subject::Subject;
use crate::alphabet::Question;
use crate::backend::direct::{self, Style};
use crate::backend::statement::{Byte, Code, Statement, Test, Value, Variable};
use crate::budget::Budget;
use crate::dfa::Mode;
use crate::error::Error;
use crate::limits;
use crate::options::{Encoding, Policy, Technique};
use crate::pat::{Pat, Report};
use crate::tree::Node;

/// What answers the questions of one pattern.
#[derive(Default)]
pub struct Answers<'a> {
    /// The tables, if there are any questions.
    pub tables: Option<&'a Questions<'a>>,
    /// For each question, the code that other code runs in place of its table, if it has any.
    pub code: Vec<Option<Rc<Code>>>,
    pub stack: QuestionStack,
}

pub fn plan<'a>(subject: &Subject<'a, '_>, reasons: &mut Reasons) -> Result<Answers<'a>, Error> {
    let (mut dfas, mut edges) = (Dfas::default(), Budget(limits::EDGES));
    let (mut all, mut code, mut stack) = (Vec::new(), Vec::new(), QuestionStack::default());
    for (number, question) in subject.alphabet.questions.iter().enumerate() {
        // Only whether the body matches counts, and that is the same under both policies.
        let report = if question.behind { Report::Start } else { Report::Span };
        let pat = Pat::new(&question.body, &subject.alphabet, Policy::Posix, report)?;
        edges.spend(pat.edges.len()).map_err(|_| too_many_edges())?;
        let (body, description, own_code) = match by_dfa(subject, &mut dfas, question, &pat) {
            Ok((body, own_code)) => (body, "a DFA".to_owned(), own_code),
            Err(Declined(why)) => {
                let description = format!("all paths through {} states, since {why}", pat.states());
                stack.set_words = stack.set_words.max(2 * runtime::set_words(pat.states()));
                (Body::Paths(subject.nfa(&pat)?, question.behind), description, None)
            }
        };
        stack.depth = stack
            .depth
            .max(1 + if pat.asks(&subject.alphabet) { nesting(&question.body) } else { 0 });
        let side = if question.behind { "behind" } else { "ahead" };
        reasons.say(&format!("look-{side} {}", number + 1), description);
        all.push(counted(runtime::Question::new(body, question.reads_far)));
        code.push(own_code.map(Rc::new));
    }
    // A question that is not remembered is asked for each edge, and that multiplies at each level.
    if all.len() > REMEMBERED && stack.depth > 2 {
        return Err(Error::new(
            format!(
                "look-arounds nest {} deep, and the limit is 2 in a pattern with more than {REMEMBERED} different ones",
                stack.depth
            ),
            "nest less, or join neighbours, as in `(?!ab|cd)` for `(?!ab)(?!cd)`",
        ));
    }
    let (all, alphabet) = (&*subject.arena.alloc_slice_copy(&all), subject.symbols);
    let tables = (!all.is_empty()).then(|| &*subject.arena.alloc(Questions { all, alphabet }));
    Ok(Answers { tables, code, stack })
}

/// How deeply look-arounds nest in `node`.
fn nesting(node: &Node) -> usize {
    let mut deepest = 0;
    node.for_each_around(&mut |around| deepest = deepest.max(1 + nesting(&around.body)));
    deepest
}

/// The DFA of `pat`, the automaton of the body of `question`; and code too, where that can be had.
fn by_dfa<'a>(
    subject: &Subject<'a, '_>,
    dfas: &mut Dfas,
    question: &Question,
    pat: &Pat,
) -> Result<(Body<'a>, Option<Code>), Declined> {
    subject.permit(Technique::BodyDfa)?;
    require(!pat.asks(&subject.alphabet), ASKS)?;
    let (alphabet, has_code) = (&subject.alphabet, subject.permit(Technique::Code).is_ok());
    let as_code = |dfa: &_| direct::code(dfa, alphabet, Reports::Span, Style::Fast).ok();
    if !question.behind {
        let dfa = dfas.determinize(subject, pat, Mode::Anchored, Need::Marginal)?;
        return Ok((
            Body::Forward(dfas::dense(subject, &dfa)?),
            has_code.then(|| as_code(&dfa)).flatten(),
        ));
    }
    let reversed = dfas.determinize(subject, pat, Mode::Backward, Need::Marginal)?;
    // Code reads forwards. So it serves where it is known how far back the body starts.
    let lengths = alphabet.lengths(&question.body);
    let code = lengths.max.filter(|&max| has_code && max == lengths.min).and_then(|length| {
        let pat = Pat::new(&question.body, alphabet, Policy::Posix, Report::Span).ok()?;
        let dfa = dfas.determinize(subject, &pat, Mode::Anchored, Need::Marginal).ok()?;
        let mut code = as_code(&dfa)?;
        code.statements.splice(..0, step_back(length, alphabet.encoding));
        Some(code)
    });
    Ok((Body::Backward(dfas::dense(subject, &reversed)?), code))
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
fn counted(question: runtime::Question<'_>) -> runtime::Question<'_> {
    question
}

/// `question`, adding what it reads to [`BYTES_READ`].
#[cfg(feature = "testing")]
fn counted(question: runtime::Question<'_>) -> runtime::Question<'_> {
    let read: runtime::Read = |questions, body, haystack, at| {
        let answer = (runtime::Question::new(body, false).read)(questions, body, haystack, at);
        BYTES_READ.set(BYTES_READ.get() + 1 + answer.stop.abs_diff(at));
        answer
    };
    runtime::Question { read, ..question }
}

#[cfg(feature = "testing")]
thread_local! {
    /// What questions have read on this thread, for tests that count steps.
    pub static BYTES_READ: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}
