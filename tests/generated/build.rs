//! Writes a macro call for each of many random patterns, with the reference matcher's answers.
//!
//! `scripts/test-generated` runs any number, in batches.

use std::fmt::Write;

use regex_compiler::options::Policy;
use regex_reference::Reference;
use regex_reference::generate::{self, Rng, Shape};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rng = Rng::with_seed(setting("SEED", 1));
    // With no DFA allowed, every pattern that can be is matched by descent.
    let (mut code, descends) = (String::new(), setting("DESCENT", 0) != 0);
    for index in 0..setting("PATTERNS", 120) as usize {
        let policy = if rng.u8(..4) == 0 { Policy::Greedy } else { Policy::Posix };
        let case = generate::case(&mut rng, Shape::ALL[index % Shape::ALL.len()], policy);
        let options = case.options();
        let reference = Reference::new(&case.pattern, &options)?;
        let mut rows = String::new();
        for haystack in &case.haystacks {
            let at = rng.usize(..haystack.len() + 2);
            let (all, later) =
                (reference.captures_all(haystack), reference.captures_at(haystack, at));
            let anchored = reference.match_at(haystack, at).map(|groups| groups[0].clone());
            let answers = format!("{all:?} {later:?} {:?}", anchored.flatten());
            let literal = if case.byte_pattern || options.bytes {
                format!("b\"{}\".as_slice()", haystack.escape_ascii())
            } else {
                format!("{:?}", str::from_utf8(haystack)?)
            };
            write!(rows, "({literal}, {at}, {answers:?}), ")?;
        }
        let extra = match rng.u8(..10) {
            _ if descends => "engine = nfa",
            0 => "optimize = size",
            1 => "engine = nfa",
            2 => "prefilter = false",
            _ => "",
        };
        let options = [&case.options[..], extra]
            .map(|list| if list.is_empty() { String::new() } else { format!(", {list}") });
        let (prefix, options) = (if case.byte_pattern { "b" } else { "" }, options.concat());
        let regex = format!("posix_regex!({prefix}{:?}{options})", case.pattern);
        writeln!(code, "#[test] fn pattern_{index}() {{ check!({regex}, [{rows}]); }}")?;
    }
    Ok(std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("cases.rs"), code)?)
}
