//! Says when each rule of a list is run.

use regex_runtime::prefilter::multi_literal::{EDGE, SHORTEST};
use regex_runtime::search::program::{Matcher, Strategy};

use super::List;
use crate::literal::condition::{Clause, Condition};
use crate::options::{Engine, Options};
use crate::plan::Plan;

/// How many literals of a clause are shown.
const SHOWN: usize = 4;

/// A folded text, as it most likely was.
fn literal(text: &[u8]) -> String {
    let (start, text) = text.strip_prefix(&[EDGE]).map_or(("", text), |rest| ("^", rest));
    let (end, text) = text.strip_suffix(&[EDGE]).map_or(("", text), |rest| ("$", rest));
    let unfolded = |&byte: &u8| if byte == 0x7f { b'_' } else { byte };
    let text: Vec<u8> = text.iter().map(unfolded).collect();
    format!("{start}\"{}\"{end}", text.escape_ascii())
}

fn clause(texts: &Clause) -> String {
    let mut shown: Vec<_> = texts.iter().take(SHOWN).map(|text| literal(text)).collect();
    shown.extend((texts.len() > SHOWN).then(|| format!("{} more", texts.len() - SHOWN)));
    match &shown[..] {
        [] => "what no text has".to_owned(),
        [only] => only.clone(),
        _ => format!("({})", shown.join(" or ")),
    }
}

/// When a rule with this `plan` and `condition` is run.
pub fn rule(plan: &Plan<'_>, condition: &Condition, options: &Options) -> String {
    let parts = &plan.spans.parts;
    let when = match parts.strategy {
        _ if !condition.clauses.is_empty() => {
            format!(
                "filtered by {}",
                condition.clauses.iter().map(clause).collect::<Vec<_>>().join(" and ")
            )
        }
        _ if options.engine == Engine::Pat => {
            return "runs on every input, since it has `engine = pat`".to_owned();
        }
        _ if !options.prefilter => {
            "runs on every input, since it has `prefilter = false`".to_owned()
        }
        Strategy::AtStart => {
            format!(
                "runs on every input whose first bytes suit it, since it needs no literal of {SHORTEST} bytes"
            )
        }
        _ => format!("runs on every input, since it needs no literal of {SHORTEST} bytes"),
    };
    match parts.matcher {
        Matcher::Backtracker(_) => when,
        _ => when + "; it is too large for the backtracker, so the position automaton matches it",
    }
}

/// A line on the whole `list`.
pub fn list(list: &List<'_>) -> String {
    let (rules, multi_literal) = (list.rules.len(), list.multi_literal);
    let always: usize = multi_literal.always.iter().map(|bits| bits.count_ones() as usize).sum();
    format!(
        "{rules} rules: {} filtered by {} literals, and {always} not",
        rules - always,
        multi_literal.literals()
    )
}
