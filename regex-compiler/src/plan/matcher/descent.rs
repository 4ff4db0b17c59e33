//! Descent, and when it beats a DFA.

use std::rc::Rc;

use regex_runtime::engine::descent::Descent;

use crate::backend;
use crate::backend::descent::Source;
use crate::backend::statement::Code;
use crate::descent;
use crate::descent::ahead::Ahead;
use crate::descent::facts::{Ends, Facts};
use crate::descent::graph::{Graph, Run, Step};
use crate::encode;
use crate::options::Technique;
use crate::pat::Report;
use crate::plan::filters::Filters;
use crate::plan::reasons::{Declined, Offer, require};
use crate::plan::subject::Subject;

pub const NAME: &str = "by descent";

/// A descent that is built, and what the planner needs to know of it.
#[derive(Clone)]
pub struct Draft<'a> {
    pub tables: &'a Descent<'a>,
    /// Its code, or why it has none.
    pub code: Result<Rc<Code>, Declined>,
    /// It has choices to come back to.
    pub goes_back: bool,
    /// How many runs try several ends of many.
    searching_runs: usize,
    /// The most ends that one of those with a bound has.
    widest_count: u32,
    /// How many characters it reads, with counts unrolled.
    positions: usize,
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
    let mut tables =
        encode::descent::encode(subject.arena, &graph, &facts, &mut ahead, alphabet, &subject.text)
            .ok_or(LARGE)?;
    if subject.permit(Technique::Patience).is_err() {
        tables = subject.arena.alloc(Descent { patience: 1, ..*tables });
    }
    let (text, anchored) = (&subject.text, subject.starts_at_start);
    let source =
        Source { graph: &graph, facts: &facts, ahead: &mut ahead, alphabet, text, anchored };
    let code = subject
        .permit(Technique::Code)
        .and_then(|()| backend::descent::code(source).map_err(Declined));
    Ok(describe(tables, code.map(Rc::new), &graph, &facts))
}

fn describe<'a>(
    tables: &'a Descent<'a>,
    code: Result<Rc<Code>, Declined>,
    graph: &Graph,
    facts: &Facts,
) -> Draft<'a> {
    let mut draft =
        Draft { tables, code, goes_back: false, searching_runs: 0, widest_count: 0, positions: 0 };
    for &id in &facts.order {
        draft.goes_back |= facts.of[id].chooses;
        match graph.nodes[id].step {
            Step::Read(_) => draft.positions += 1,
            Step::Words(trie, _) => draft.positions += graph.tries[trie].len(),
            Step::Run(Run { min, max, .. }) => {
                draft.positions += max.unwrap_or(min.max(1)) as usize;
                if facts.of[id].ends == Ends::All && max.is_none_or(|max| max - min > 3) {
                    draft.searching_runs += 1;
                    draft.widest_count = draft.widest_count.max(max.map_or(0, |max| max - min));
                }
            }
            _ => {}
        }
    }
    draft
}

impl<'a> Draft<'a> {
    /// Itself, if it is likely to beat a DFA or a DFA is likely to blow up.
    pub fn offer_first(self, subject: &Subject<'_, '_>, filters: &Filters<'_, '_>) -> Offer<Self> {
        if let Ok(forced) = std::env::var("FORCE") {
            require(forced == "descent", "forced")?;
            return Ok(self.offer("forced"));
        }
        let why = match subject.permit(Technique::Dfa) {
            Err(Declined(why)) => why,
            _ if self.widest_count > 16 => {
                "a DFA would need states for each count of a repeat that overlaps what follows"
            }
            _ if self.searching_runs > 1 => {
                "a DFA would need states for each pair of repeats that overlap what follows"
            }
            _ if self.positions > 300 => "a DFA would be large",
            _ if filters.least_chance() < 1e-7
                && self.positions > 40
                && !subject.starts_at_start =>
            {
                "attempts are rare"
            }
            _ => return Err(Declined("a DFA is likely to be small, and quicker")),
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
