//! Writes the list of workloads, with a matcher from each engine that compiles ahead of time.

mod catalog;
mod re2c;

use std::env;
use std::path::PathBuf;

use catalog::Entry;

fn main() {
    println!("cargo::rerun-if-changed=build");
    let entries = catalog::all();
    let (mut rust, mut c) = (String::new(), String::new());
    for (index, entry) in entries.iter().enumerate() {
        let parser = (entry.model == "line_captures").then(|| format!("re2c_parser_{index}"));
        c.extend(parser.as_ref().map(|name| re2c::function(name, &entry.pattern)));
        rust += &workload(entry, parser.as_deref());
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    re2c::compile(&c, &out);
    std::fs::write(out.join("workloads.rs"), format!("&[{rust}]")).expect("OUT_DIR is writable");
}

/// An expression of the type `Workload`.
fn workload(entry: &Entry, parser: Option<&str>) -> String {
    let Entry { name, model, input, pattern, unicode, disjoint } = entry;
    let variant: String =
        model.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    let prefix = if *unicode { "" } else { "b" };
    // On a pattern with no loop, `compile_regex!` walks every path, and a UUID has 3^32 of them.
    let compile = if name == "validate/uuid" { "compile_regex_u8onepass" } else { "compile_regex" };
    let ere = match *model {
        "line_captures" | "line_match" => {
            format!("Some(|input| engines::ere::{model}(ere::{compile}!({pattern:?}), input))")
        }
        _ => "None".to_owned(),
    };
    let re2c = parser.map_or("None".to_owned(), |name| {
        let signature = "(lines: *const *const std::ffi::c_char, count: usize) -> Digest";
        format!("{{ unsafe extern \"C\" {{ fn {name}{signature}; }} Some({name}) }}")
    });
    format!(
        "Workload {{
name: {name:?}, task: Task {{ model: Model::{variant}, pattern: {pattern:?}, unicode: {unicode} }},
disjoint: {disjoint}, text: || {input},
ours: |input| race::ours::{model}(posix_regex_aot::posix_regex!({prefix}{pattern:?}), input),
ere: {ere},
re2c: {re2c},
}},\n"
    )
}
