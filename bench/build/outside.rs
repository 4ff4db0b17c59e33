//! Workloads from a file, beside the built-in ones. `docs/benchmarks.md` gives the format.

use std::path::Path;

use serde_json::Value;

use crate::catalog::Entry;

/// The `line-captures` workloads of the file at `path`.
pub fn read(path: &Path) -> Vec<Entry> {
    let text = std::fs::read_to_string(path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines
        .map(|line| serde_json::from_str::<Value>(line).expect("each line is a JSON object"))
        .filter(|object| object["model"] == "line-captures")
        .map(|object| {
            let field =
                |key| object[key].as_str().unwrap_or_else(|| panic!("no `{key}`: {object}"));
            let haystack = path.with_file_name("").join(field("haystack"));
            Entry {
                name: format!("outside/{}", field("name")),
                model: "line_captures",
                input: format!("include_str!({haystack:?}).to_owned()"),
                pattern: field("pattern").to_owned(),
                unicode: object["bytes"] != true,
                disjoint: false,
            }
        })
        .collect()
}
