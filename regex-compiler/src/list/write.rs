//! Writes a list as the items of a module. It has one type, and nothing but constants for each rule.

use super::{Expansion, List, Refusals, Rule, describe};
use crate::backend::rust::data::{Emit, Items};
use crate::emit::check_size;
use crate::pipeline::source;
use crate::plan::memory::{Buffers, StackBytes};

/// Words of stack for the sieve's frames and window, and for the groups that `first` gives.
const FRAME_WORDS: usize = 200;

fn summary(description: &str, table_bytes: usize, stack: &str) -> String {
    format!(
        "Summary {{ description: {description:?}, table_bytes: {table_bytes}, stack_bytes: {stack} }}"
    )
}

/// The expansion of `list`, which was planned from `rules`. Those that pass a limit join `refusals`.
pub fn module(list: &List<'_>, rules: &[Rule], refusals: &mut Refusals) -> Expansion {
    let (mut items, mut most, mut names) = (Items::default(), Buffers::default(), String::new());
    let sieve = (&list.sieve).emit(&mut items);
    for (index, (planned, rule)) in list.rules.iter().zip(rules).enumerate() {
        let (parts, before) = (planned.plan.spans.parts, items.table_bytes);
        most = most.or(Buffers::of_search(&parts, &parts));
        let parts = items.in_place(|items| parts.emit(items));
        let table_bytes = items.table_bytes - before;
        refusals.extend(check_size(table_bytes, &rule.options).err().map(|error| (index, error)));
        let (source, summary) =
            (source(&rule.pattern, &rule.options), summary(&planned.reason, table_bytes, "STACK"));
        // rustc's work on one item grows faster than its length, so each rule is an item.
        items.text += &format!(
            "const RULE_{index}: Table<Text> = rule::<Generated, Text>({source:?}, &{:?}, {summary}, const {{ &{parts} }});\n",
            planned.names
        );
        names += &format!("RULE_{index}, ");
    }
    let marks = list.sieve.words();
    let with =
        |word: usize| most.bytes_of_rules(word) + FRAME_WORDS * word + marks * size_of::<u64>();
    let StackBytes { on_32_bits, on_64_bits } =
        StackBytes { on_32_bits: with(4), on_64_bits: with(8) };
    let (Items { text: mut rust, table_bytes, .. }, description) = (items, describe::list(list));
    let Buffers { slots, threads, states, offsets, memos, .. } = most;
    rust += &format!(
        "#[derive(Clone, Copy)] pub struct Generated;
impl Room for Generated {{
type Slots = [usize; {slots}]; type Threads = [Thread; {threads}]; type States = [u32; {states}];
type Offsets = [usize; {offsets}]; type Memos = [Memo; {memos}]; type Marks = [u64; {marks}];
}}
const STACK: usize = if OFFSET_BYTES > 4 {{ {on_64_bits} }} else {{ {on_32_bits} }};
static RULES: [Table<Text>; {}] = [{names}];
pub static LIST: List<Text> = List::new::<Generated>(&RULES, {sieve}, {});\n",
        list.rules.len(),
        summary(&description, table_bytes, "STACK")
    );
    let reasons = list.rules.iter().map(|rule| rule.reason.clone()).collect();
    Expansion {
        rust,
        summary: description,
        reasons,
        table_bytes,
        stack_bytes: StackBytes { on_32_bits, on_64_bits },
    }
}
