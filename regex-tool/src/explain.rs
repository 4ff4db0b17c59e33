//! `explain`: the planner's choices, and what they cost.

use regex_compiler::emit::{self, Expansion};
use regex_compiler::error::Error;

use crate::arguments::Pattern;

pub fn explain(pattern: &Pattern) -> Result<String, Error> {
    let Expansion { code, groups, reasons, table_bytes, stack_bytes: [narrow, wide] } =
        emit::pattern(&pattern.text, &pattern.options)?;
    let mut lines = reasons;
    for (number, group) in (1..).zip(groups) {
        let name = group.name.map_or(String::new(), |name| format!(" ({name})"));
        let part = if group.optional { "a match can leave it out" } else { "in every match" };
        lines.push(format!("group {number}{name}: {part}"));
    }
    lines.push(format!("tables: {table_bytes} bytes"));
    lines.push(format!("stack: {narrow} bytes on a 32-bit target, {wide} on a 64-bit one"));
    lines.push(format!("generated Rust: {} bytes", code.len()));
    Ok(lines.join("\n") + "\n")
}
