//! Writes a list as the items of a module. It has no type of its own, and at most a constant for each rule.

use regex_runtime::search::compiled::Facts;

use super::layout::{Layout, layout};
use super::{Expansion, List, Planned, Refusals, Rule, describe};
use crate::emit::data::{Emit, Items};
use crate::emit::literal;
use crate::emit::program::lengths;
use crate::plan::memory::{Buffers, StackBytes};
use crate::thresholds::limits;
use crate::util::error::Error;

/// Words of stack for the multi-literal prefilter's frames and window, and for the groups that
/// `first` gives.
const FRAME_WORDS: usize = 200;
/// More for the parts of a serialized rule, and the frames that read them.
const SERIALIZED_WORDS: usize = 400;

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
    let (mut items, mut most, mut stacks) = (Items::default(), Buffers::default(), Vec::new());
    for Planned { plan, .. } in &list.rules {
        let buffers = Buffers::of_search(&plan.spans.parts, &plan.spans.parts);
        stacks.push(buffers.bytes_of_rules(8) + plan.look_arounds.bytes(8));
        most = most.or(buffers);
    }
    let (multi_literal, mut constants) = ((&list.multi_literal).emit(&mut items), Vec::new());
    let shared_bytes = items.table_bytes;
    let layout = layout(list, rules, &mut |Planned { plan, .. }| {
        let (name, before) = (format!("RULE_{}", constants.len()), items.table_bytes);
        items.define_cache(plan);
        let parts = items.in_place(|items| plan.spans.parts.emit(items));
        // rustc's work on one item grows faster than its length, so each rule is an item.
        items.text += &format!("const {name}: &Parts<'static> = &{parts};\n");
        constants.push(name);
        items.table_bytes - before
    });
    let table_bytes = shared_bytes + layout.table_bytes.iter().sum::<usize>();
    let frames = FRAME_WORDS + if constants.len() < rules.len() { SERIALIZED_WORDS } else { 0 };
    let marks = list.multi_literal.words();
    let with = |word: usize| {
        let look_arounds =
            list.rules.iter().map(|rule| rule.plan.look_arounds.bytes(word)).max().unwrap_or(0);
        most.bytes_of_rules(word) + look_arounds + frames * word + marks * size_of::<u64>()
    };
    let StackBytes { on_32_bits, on_64_bits } =
        StackBytes { on_32_bits: with(4), on_64_bits: with(8) };
    let (mut rust, description) = (items.text, describe::list(list));
    let (size_limit, stack_limit) = rules
        .first()
        .map_or((None, None), |rule| (rule.options.size_limit, rule.options.stack_limit));
    let stack_limit = stack_limit.unwrap_or(limits::STACK_BYTES);
    let mut refusals = check(
        table_bytes,
        size_limit.unwrap_or(limits::LIST_TABLE_BYTES),
        "tables",
        "size_limit",
        &layout.table_bytes,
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
    write_rules(&layout, &constants, &mut rust);
    let (lengths, count) = (lengths(most, marks), list.rules.len());
    rust += &format!(
        "const STACK: usize = if OFFSET_BYTES > 4 {{ {on_64_bits} }} else {{ {on_32_bits} }};
static TABLES: [Table<Text>; {count}] = RULES.tables::<{lengths}, Text, {count}>();
pub static LIST: List<Text> = List::new::<{lengths}>(&TABLES, {multi_literal}, Summary {{
description: {description:?}, table_bytes: {table_bytes}, stack_bytes: STACK, facts: {:?},
}});\n",
        Facts::default()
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

/// Writes the static `RULES`, where the parts that are not serialized are called `constants`.
fn write_rules(layout: &Layout<'_>, constants: &[String], rust: &mut String) {
    let Layout { index, text, names, serialized, .. } = layout;
    let categories = if serialized.has_categories { "Some(CATEGORIES)" } else { "None" };
    let names: String = names.iter().map(|names| format!("&{names:?}, ")).collect();
    *rust += &format!(
        "static RULES: Rules = Rules {{
index: {}.as_chunks().0, text: {text:?}, names: &[{names}], constants: &[{}], stack_bytes: STACK,
serialized: Serialized {{ categories: {categories}, values: {}, tables: ",
        literal::table(index.as_flattened()),
        constants.join(", "),
        literal::table(&serialized.values),
    );
    // This one can have tens of megabytes, so it is not copied again.
    literal::push_table(&serialized.tables.bytes, rust);
    *rust += " },\n};\n";
}
