//! `explain`: the planner's choices, and what they cost.

use regex_compiler::error::Error;
use regex_compiler::pipeline::{self, Expansion};
use regex_compiler::plan::memory::StackBytes;

use crate::arguments::Pattern;

pub fn explain(pattern: &Pattern) -> Result<String, Error> {
    let Expansion { rust, groups, reasons, table_bytes, stack_bytes } =
        pipeline::pattern(&pattern.text, &pattern.options)?;
    let mut lines = reasons;
    for (number, group) in (1..).zip(groups) {
        let name = group.name.map_or(String::new(), |name| format!(" ({name})"));
        let part = if group.optional { "a match can leave it out" } else { "in every match" };
        lines.push(format!("group {number}{name}: {part}"));
    }
    lines.push(format!("tables: {table_bytes} bytes"));
    let StackBytes { on_32_bits, on_64_bits } = stack_bytes;
    lines.push(format!(
        "stack: {on_32_bits} bytes on a 32-bit target, {on_64_bits} on a 64-bit one"
    ));
    lines.push(format!("generated Rust: {} bytes", rust.len()));
    Ok(lines.join("\n") + "\n")
}
