//! `explain`: the planner's choices, and what they cost.

use regex_compiler::list::{self, Rule};
use regex_compiler::pipeline::{self, Expansion, Role, SetError, Variant};
use regex_compiler::plan::memory::StackBytes;
use regex_compiler::util::error::{Error, printable};

use crate::arguments::{Pattern, Source};
use crate::failure::Failure;

pub fn pattern(pattern: &Pattern) -> Result<String, Error> {
    let Expansion { rust, groups, reasons, table_bytes, stack_bytes, .. } =
        pipeline::pattern(&pattern.text, &pattern.options)?;
    let mut lines = reasons;
    for (number, group) in (1..).zip(groups) {
        let name = group.name.map_or(String::new(), |name| format!(" ({name})"));
        let part = if group.optional { "a match can leave it out" } else { "in every match" };
        lines.push(format!("group {number}{name}: {part}"));
    }
    Ok(with_costs(lines, table_bytes, stack_bytes, &rust))
}

pub fn list(source: Source) -> Result<String, Failure> {
    let (options, patterns) = source.read_lines()?;
    list::check(patterns.len(), &options)?;
    let rule =
        |(_, one): &(_, Pattern)| Rule { pattern: one.text.clone(), options: options.clone() };
    let rules: Vec<_> = patterns.iter().map(rule).collect();
    let list::Expansion { rust, summary, reasons, table_bytes, stack_bytes } = list::expand(&rules)
        .map_err(|refusals| {
            let by_line = refusals.into_iter().map(|(rule, error)| (patterns[rule].0, error));
            Failure::RefusedLines(by_line.collect())
        })?;
    let rule = |(number, ((_, one), reason)): (usize, (&(_, Pattern), String))| {
        format!("rule {number}: {}\n    {reason}", printable(&one.text))
    };
    let lines = patterns.iter().zip(reasons).enumerate().map(rule).chain([summary]);
    Ok(with_costs(lines.collect(), table_bytes, stack_bytes, &rust))
}

pub fn set(source: Source) -> Result<String, Failure> {
    let (options, patterns) = source.read_lines()?;
    let variant = |(_, Pattern { text, options }): &(_, Pattern)| Variant {
        role: Role::Plain,
        name: text.clone(),
        pattern: text.clone(),
        options: options.clone(),
    };
    let variants: Vec<_> = patterns.iter().map(variant).collect();
    let (Expansion { rust, mut reasons, table_bytes, stack_bytes, .. }, _) = pipeline::set(
        &variants, &options,
    )
    .map_err(|SetError { variant, error }| match variant {
        Some(index) => Failure::RefusedLines(vec![(patterns[index].0, error)]),
        None => Failure::Refused(error),
    })?;
    let count = variants.len();
    reasons.insert(
        0,
        format!(
            "{count} variants: one automaton runs them all, so one prefilter or none serves them all"
        ),
    );
    Ok(with_costs(reasons, table_bytes, stack_bytes, &rust))
}

fn with_costs(mut lines: Vec<String>, table_bytes: usize, stack: StackBytes, rust: &str) -> String {
    let StackBytes { on_32_bits, on_64_bits } = stack;
    lines.extend([
        format!("tables: {table_bytes} bytes"),
        format!("stack: {on_32_bits} bytes on a 32-bit target, {on_64_bits} on a 64-bit one"),
        format!("generated Rust: {} bytes", rust.len()),
    ]);
    lines.join("\n") + "\n"
}
