//! Descent, and when it beats a DFA.

use std::rc::Rc;

use regex_runtime::engine::descent::Descent;

use crate::backend;
use crate::backend::descent::Source;
use crate::backend::statement::Code;
use crate::descent;
use crate::descent::ahead::Ahead;
use crate::descent::facts::Facts;
use crate::encode;
use crate::options::Technique;
use crate::pat::Report;
use crate::plan::filters::Filters;
use crate::plan::outlook::Outlook;
use crate::plan::reasons::{Declined, Offer, require};
use crate::plan::subject::Subject;

pub const NAME: &str = "by descent";

/// A descent that is built, and what the planner needs to know of it.
#[derive(Clone)]
pub struct Draft<'a> {
    pub tables: &'a Descent<'a>,
    /// Its code, or why it has none.
    pub code: Result<Rc<Code>, Declined>,
    pub outlook: Outlook,
}

/// The descent that finds what `report` asks for.
pub fn draft<'a>(subject: &Subject<'a, '_>, report: Report) -> Result<Draft<'a>, Declined> {
    const LARGE: Declined = Declined("unrolling its counted groups would make it too large");
    subject.permit(Technique::Descent)?;
    require(report != Report::Variant, "it does not tell the variants of a set apart")?;
    let (alphabet, policy) = (&subject.alphabet, subject.options.policy);
    let graph = descent::build(subject.root, alphabet, policy, report != Report::Span)
        .map_err(|_| LARGE)?;
    let mut ahead = Ahead::new(&graph, alphabet);
    let facts = Facts::new(&graph, &mut ahead, alphabet, policy, subject.starts_at_start);
    let (mut tables, roots) =
        encode::descent::encode(subject.arena, &graph, &facts, &mut ahead, alphabet, &subject.text)
            .ok_or(LARGE)?;
    if subject.permit(Technique::Patience).is_err() {
        tables = subject.arena.alloc(Descent { patience: 1, ..*tables });
    }
    let (text, anchored) = (&subject.text, subject.starts_at_start);
    let (graph, facts, cells, roots) = (&graph, &facts, tables.cells, &roots[..]);
    let questions = &subject.answers.code[..];
    let has_small_gaps = subject.permit(Technique::WholeCode).is_err();
    let source = Source {
        graph,
        facts,
        ahead: &mut ahead,
        alphabet,
        text,
        anchored,
        cells,
        roots,
        has_small_gaps,
        questions,
    };
    let code = subject
        .permit(Technique::Code)
        .and_then(|()| backend::descent::code(source).map_err(Declined));
    Ok(Draft {
        tables,
        code: code.map(Rc::new),
        outlook: Outlook::new(subject, graph, facts, &mut ahead),
    })
}

impl Draft<'_> {
    /// Itself, if it is likely to beat a DFA or a DFA is likely to blow up.
    pub fn offer_first(
        self,
        subject: &Subject<'_, '_>,
        filters: &mut Filters<'_, '_>,
    ) -> Offer<Self> {
        let why = match subject.permit(Technique::Dfa) {
            Err(Declined(why)) => why,
            Ok(()) => {
                self.outlook.verdict(subject, filters, self.code.is_ok()).map_err(Declined)?
            }
        };
        Ok(self.offer(why))
    }

    /// Itself, for the reason `why`.
    pub fn offer(self, why: &str) -> (Self, String) {
        let description =
            format!("{NAME}, in {} records, since {why}", self.tables.records.len() / 32);
        (self, description)
    }
}
