//! Writes a list as the items of a module. It has one type, and nothing but constants for each rule.

use regex_runtime::search::compiled::Facts;

use super::{Expansion, List, Refusals, Rule, describe};
use crate::emit::data::{Emit, Items};
use crate::emit::source;
use crate::plan::memory::{Buffers, StackBytes};
use crate::thresholds::limits;
use crate::util::error::Error;

/// Words of stack for the multi-literal prefilter's frames and window, and for the groups that
/// `first` gives.
const FRAME_WORDS: usize = 200;

fn summary(description: &str, table_bytes: usize, facts: Facts) -> String {
    format!(
        "Summary {{ description: {description:?}, table_bytes: {table_bytes}, stack_bytes: STACK, facts: {facts:?} }}"
    )
}

/// Refuses a list if it needs more than `limit` of `what`. The error is at the rule that needs most,
/// by the `shares` of each. `option` sets the limit.
fn check(need: usize, limit: usize, what: &str, option: &str, shares: &[usize]) -> Refusals {
    let largest = shares.iter().enumerate().rev().max_by_key(|&(_, share)| share);
    let Some((index, _)) = largest.filter(|_| need > limit) else { return Vec::new() };
    let problem = format!("the list needs {need} bytes of {what}, and the limit is {limit}");
    let remedy = format!("raise `{option}`, or simplify rule {index}, which needs the most");
    vec![(index, Error::new(problem, remedy))]
}

/// The expansion of `list`, which was planned from `rules`, unless it passes a limit.
pub fn module(list: &List<'_>, rules: &[Rule]) -> Result<Expansion, Refusals> {
    let (mut items, mut most, mut names) = (Items::default(), Buffers::default(), String::new());
    let (mut tables, mut stacks) = (Vec::new(), Vec::new());
    let multi_literal = (&list.multi_literal).emit(&mut items);
    for (index, (planned, rule)) in list.rules.iter().zip(rules).enumerate() {
        let (parts, before) = (planned.plan.spans.parts, items.table_bytes);
        let buffers = Buffers::of_search(&parts, &parts);
        stacks.push(buffers.bytes_of_rules(8) + planned.plan.look_arounds.bytes(8));
        most = most.or(buffers);
        items.define_cache(&planned.plan);
        let parts = items.in_place(|items| parts.emit(items));
        let table_bytes = items.table_bytes - before;
        tables.push(table_bytes);
        let (source, summary) = (
            source(&rule.pattern, &rule.options),
            summary(&planned.reason, table_bytes, planned.facts),
        );
        // rustc's work on one item grows faster than its length, so each rule is an item.
        items.text += &format!(
            "const RULE_{index}: Table<Text> = rule::<Generated, Text>({source:?}, &{:?}, {summary}, const {{ &{parts} }});\n",
            planned.names
        );
        names += &format!("RULE_{index}, ");
    }
    let marks = list.multi_literal.words();
    let with = |word: usize| {
        let look_arounds =
            list.rules.iter().map(|rule| rule.plan.look_arounds.bytes(word)).max().unwrap_or(0);
        most.bytes_of_rules(word) + look_arounds + FRAME_WORDS * word + marks * size_of::<u64>()
    };
    let StackBytes { on_32_bits, on_64_bits } =
        StackBytes { on_32_bits: with(4), on_64_bits: with(8) };
    let (Items { text: mut rust, table_bytes, .. }, description) = (items, describe::list(list));
    let (size_limit, stack_limit) = rules
        .first()
        .map_or((None, None), |rule| (rule.options.size_limit, rule.options.stack_limit));
    let stack_limit = stack_limit.unwrap_or(limits::STACK_BYTES);
    let mut refusals = check(
        table_bytes,
        size_limit.unwrap_or(limits::LIST_TABLE_BYTES),
        "tables",
        "size_limit",
        &tables,
    );
    refusals.extend(check(on_32_bits, stack_limit, "stack", "stack_limit", &stacks));
    if !refusals.is_empty() {
        return Err(refusals);
    }
    // The macro cannot know the target.
    for (_, error) in check(on_64_bits, stack_limit, "stack", "stack_limit", &stacks) {
        let error = error.to_string();
        rust += &format!("#[cfg(target_pointer_width = \"64\")] compile_error!({error:?});\n");
    }
    let Buffers { slots, threads, states, offsets, memos, has_bodies, .. } = most;
    rust += &format!(
        "#[derive(Clone, Copy)] pub struct Generated;
impl RuleMemory for Generated {{
type Slots = [usize; {slots}]; type Threads = [Thread; {threads}]; type States = [u32; {states}];
type Offsets = [usize; {offsets}]; type Memos = [Memo; {memos}]; type Marks = [u64; {marks}];
const LOOK_AROUND_GROUPS: bool = {has_bodies};
}}
const STACK: usize = if OFFSET_BYTES > 4 {{ {on_64_bits} }} else {{ {on_32_bits} }};
static RULES: [Table<Text>; {}] = [{names}];
pub static LIST: List<Text> = List::new::<Generated>(&RULES, {multi_literal}, {});\n",
        list.rules.len(),
        summary(&description, table_bytes, Facts::default())
    );
    let reasons = list.rules.iter().map(|rule| rule.reason.clone()).collect();
    Ok(Expansion {
        rust,
        summary: description,
        reasons,
        table_bytes,
        stack_bytes: StackBytes { on_32_bits, on_64_bits },
    })
}
