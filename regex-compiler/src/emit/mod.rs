//! Writes a plan as the items of a module that imports the runtime's `abi::*`.

pub mod constant;
mod costs;
pub mod data;
pub mod literal;
pub mod program;
mod statements;
mod stream;

use regex_runtime::search::compiled::Facts;

pub use self::costs::{Costs, check_stack};
use self::data::{Emit, Items};
use crate::options::Options;
use crate::plan::Plan;
use crate::plan::memory::StackBytes;
use crate::util::error::Error;

/// The items of a plan, and what they add up to.
pub struct Written {
    pub rust: String,
    pub costs: Costs,
}

/// Writes `plan`, unless it passes a limit on size or stack.
pub fn module(
    plan: &Plan<'_>,
    source: &str,
    names: &[Option<String>],
    facts: Facts,
    options: &Options,
) -> Result<Written, Error> {
    let stack_checks = check_stack(plan, options)?;
    let mut items = Items::default();
    let searches = program::searches(plan, options, &mut items);
    if let Some(nfa) = plan.history {
        let nfa = (&nfa).emit(&mut items);
        items.text += &format!(
            "impl Historic for Generated {{
const HISTORY: &'static Nfa<'static> = {nfa};
}}\n"
        );
    }

    let costs = match plan.stream {
        Some(streams) => stream::write(plan, streams, options, &mut items)?,
        None => Costs::without_scanner(plan, items.table_bytes, options)?,
    };
    let (mut rust, description) = (items.text, plan.reasons.join("\n"));
    let Costs { table_bytes, stack_bytes: StackBytes { on_32_bits, on_64_bits }, .. } = costs;
    rust += &format!(
        "impl Compiled for Generated {{
{searches}
const SOURCE: &'static str = {source:?};
const NAMES: &'static [Option<&'static str>] = &{names:?};
const SUMMARY: Summary = Summary {{
description: {description:?}, table_bytes: {table_bytes}, facts: {facts:?},
stack_bytes: if OFFSET_BYTES > 4 {{ {on_64_bits} }} else {{ {on_32_bits} }},
}};
}}\n{stack_checks}"
    );
    Ok(Written { rust, costs })
}

/// The pattern as `as_str` gives it. A byte that is not ASCII becomes an escape.
pub fn source(text: &str, options: &Options) -> String {
    let escape = |c: char| {
        if options.byte_pattern && !c.is_ascii() {
            format!("\\x{:02x}", u32::from(c))
        } else {
            c.to_string()
        }
    };
    if text.is_ascii() { text.to_owned() } else { text.chars().map(escape).collect() }
}
