//! Runs a list in process, through the type that users hold.

use bumpalo::Bump;
use regex_runtime::api::haystack::Haystack;
use regex_runtime::api::list::{List, RegexList, rule};
use regex_runtime::engine::backtrack::Memo;
use regex_runtime::engine::nfa::order::Thread;
use regex_runtime::search::compiled::{Facts, Summary};
use regex_runtime::search::rule::RuleMemory;

use crate::list::{self, Planned, Refusals, Rule};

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
    let planned = list::plan(arena, rules)?;
    let text = |text: &str| &*arena.alloc_str(text);
    let summary = |about: &str, facts| Summary {
        description: text(about),
        table_bytes: 0,
        stack_bytes: 0,
        facts,
    };
    let table = |(Planned { plan, names, facts, reason }, written): (&Planned<'static>, &Rule)| {
        let names = arena.alloc_slice_fill_iter(names.iter().map(|name| name.as_deref().map(text)));
        let parts = arena.alloc(plan.spans.parts);
        rule::<Heap, H>(text(&written.pattern), names, summary(reason, *facts), parts)
    };
    let tables = arena.alloc_slice_fill_iter(planned.rules.iter().zip(rules).map(table));
    Ok(arena
        .alloc(List::new::<Heap>(tables, planned.multi_literal, summary("", Facts::default())))
        .handle())
}
