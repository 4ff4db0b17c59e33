//! Runs a list in process, through the type that users hold.

use bumpalo::Bump;
use regex_runtime::api::erased::rules::Rules;
use regex_runtime::api::haystack::Haystack;
use regex_runtime::api::list::{List, RegexList};
use regex_runtime::engine::backtrack::Memo;
use regex_runtime::engine::nfa::order::Thread;
use regex_runtime::format::categories::CATEGORIES;
use regex_runtime::search::compiled::{Facts, Summary};
use regex_runtime::search::rule::RuleMemory;
use regex_runtime::search::serialized::Serialized;

use crate::list::layout::{Layout, layout};
use crate::list::{self, Refusals, Rule};

#[derive(Clone, Copy)]
struct Heap;

impl RuleMemory for Heap {
    type Slots = Vec<usize>;
    type Threads = Vec<Thread>;
    type States = Vec<u32>;
    type Offsets = Vec<usize>;
    type Memos = Vec<Memo>;
    type Marks = Vec<u64>;
    const LOOK_AROUND_GROUPS: bool = true;
}

/// Compiles `rules`, which must search `H`. A list is made of statics, so its memory is never freed.
pub fn leaked_list<H: Haystack + ?Sized>(rules: &[Rule]) -> Result<RegexList<H>, Refusals> {
    let arena: &'static Bump = Box::leak(Box::default());
    let (planned, mut constants) = (list::plan(arena, rules)?, Vec::new());
    let Layout { index, text, names, serialized, .. } = layout(&planned, rules, &mut |rule| {
        constants.push(&*arena.alloc(rule.plan.spans.parts));
        0
    });
    let leaked = |name: &Option<String>| name.clone().map(|name| &*name.leak());
    let names = names.iter().map(|names| &*Vec::from_iter(names.iter().map(leaked)).leak());
    let rules: &Rules = arena.alloc(Rules {
        index: index.leak(),
        text: text.leak(),
        names: Vec::from_iter(names).leak(),
        constants: constants.leak(),
        serialized: Serialized {
            values: serialized.values.leak(),
            tables: serialized.tables.bytes.leak(),
            categories: serialized.has_categories.then_some(CATEGORIES),
        },
        stack_bytes: 0,
    });
    let tables =
        arena.alloc_slice_fill_with(rules.index.len(), |rule| rules.table::<Heap, H>(rule));
    let summary =
        Summary { description: "", table_bytes: 0, stack_bytes: 0, facts: Facts::default() };
    Ok(arena.alloc(List::new::<Heap>(tables, planned.multi_literal, summary)).handle())
}
