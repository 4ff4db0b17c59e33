//! Backtracking, and when it beats a DFA.

use std::rc::Rc;

use regex_runtime::engine::backtrack::Backtracker;

use crate::backtrack;
use crate::backtrack::ahead::Ahead;
use crate::backtrack::code::Source;
use crate::backtrack::facts::Facts;
use crate::code::statement::Code;
use crate::options::Technique;
use crate::pat::Report;
use crate::plan::analysis::Analysis;
use crate::plan::outlook::Outlook;
use crate::plan::prefilters::Prefilters;
use crate::plan::reasons::{Declined, Offer, require};

pub const NAME: &str = "by descent";

/// A backtracker that is built, and what the planner needs to know of it.
#[derive(Clone)]
pub struct Draft<'a> {
    pub tables: &'a Backtracker<'a>,
    /// Its code, or why it has none.
    pub code: Result<Rc<Code>, Declined>,
    pub outlook: Outlook,
}

/// The backtracker that finds what `report` asks for.
pub fn draft<'a>(analysis: &Analysis<'a, '_>, report: Report) -> Result<Draft<'a>, Declined> {
    const LARGE: Declined = Declined("unrolling its counted groups would make it too large");
    analysis.permit(Technique::Backtracker)?;
    require(report != Report::Variant, "it does not tell the variants of a set apart")?;
    let (alphabet, policy) = (&analysis.alphabet, analysis.options.policy);
    let graph = backtrack::build(analysis.root, alphabet, policy, report != Report::Span)
        .map_err(|_| LARGE)?;
    let mut ahead = Ahead::new(&graph, alphabet);
    let facts = Facts::new(&graph, &mut ahead, alphabet, policy, analysis.starts_at_start);
    let (mut tables, roots) = crate::backtrack::encode::encode(
        analysis.arena,
        &graph,
        &facts,
        &mut ahead,
        alphabet,
        &analysis.text,
    )
    .ok_or(LARGE)?;
    if analysis.permit(Technique::Patience).is_err() {
        tables = analysis.arena.alloc(Backtracker { patience: 1, ..*tables });
    }
    let (text, anchored) = (&analysis.text, analysis.starts_at_start);
    let (graph, facts, cells, roots) = (&graph, &facts, tables.cells, &roots[..]);
    let look_arounds = &analysis.results.code[..];
    let has_least_code = analysis.permit(Technique::WholeCode).is_err();
    let source = Source {
        graph,
        facts,
        ahead: &mut ahead,
        alphabet,
        text,
        anchored,
        cells,
        roots,
        has_least_code,
        look_arounds,
    };
    let code = analysis
        .permit(Technique::Code)
        .and_then(|()| backtrack::code::code(source).map_err(Declined));
    Ok(Draft {
        tables,
        code: code.map(Rc::new),
        outlook: Outlook::new(analysis, graph, facts, &mut ahead),
    })
}

impl Draft<'_> {
    /// Itself, if it is likely to beat a DFA or a DFA is likely to blow up.
    pub fn offer_first(
        self,
        analysis: &Analysis<'_, '_>,
        prefilters: &mut Prefilters<'_, '_>,
    ) -> Offer<Self> {
        let why = match analysis.permit(Technique::Dfa) {
            Err(Declined(why)) => why,
            Ok(()) => {
                self.outlook.verdict(analysis, prefilters, self.code.is_ok()).map_err(Declined)?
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
