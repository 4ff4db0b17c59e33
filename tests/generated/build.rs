//! Writes a macro call for each of many random patterns and lists, with the reference matcher's
//! answers.
//!
//! `scripts/test-generated` runs any number, in batches.

use std::error::Error;
use std::fmt::Write;

use regex_compiler::options::Policy;
use regex_reference::Reference;
use regex_reference::generate::{self, Case, Rng, Shape};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

/// A haystack of `case`, as Rust.
fn literal(case: &Case, haystack: &[u8]) -> String {
    match str::from_utf8(haystack) {
        Ok(text) if !case.byte_pattern && !case.options().bytes => format!("{text:?}"),
        _ => format!("b\"{}\".as_slice()", haystack.escape_ascii()),
    }
}

/// The pattern of `case` and its options, with an `extra` one, as the macros take them.
fn arguments(case: &Case, extra: &str) -> String {
    let pattern = format!("{}{:?}", if case.byte_pattern { "b" } else { "" }, case.pattern);
    let all = [&pattern, &case.options, extra].into_iter().filter(|part| !part.is_empty());
    all.collect::<Vec<_>>().join(", ")
}

/// A random list, and for some haystacks the rules that match, with their groups.
fn list(rng: &mut Rng) -> Result<String, Box<dyn Error>> {
    let (cases, mut rules, mut rows) = (generate::list(rng), String::new(), String::new());
    let alone = cases.iter().map(|case| Reference::new(&case.pattern, &case.options()));
    let alone = alone.collect::<Result<Vec<_>, _>>()?;
    for case in &cases {
        write!(rules, "({}), ", arguments(case, ""))?;
        for haystack in case.haystacks.iter().step_by(cases.len()) {
            let found = |(rule, one): (_, &Reference)| Some((rule, one.captures_at(haystack, 0)?));
            let answers: Vec<_> = alone.iter().enumerate().filter_map(found).collect();
            write!(rows, "({}, \"{answers:?}\"), ", literal(case, haystack))?;
        }
    }
    Ok(format!("posix_regex_list!([{rules}]), [{rows}]"))
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut rng = Rng::with_seed(setting("SEED", 1));
    // With no DFA allowed, every pattern that can be is matched by backtracking.
    let (mut code, backtracks) = (String::new(), setting("BACKTRACKER", 0) != 0);
    for index in 0..setting("PATTERNS", 120) as usize {
        let policy = if rng.u8(..4) == 0 { Policy::Greedy } else { Policy::Posix };
        let case = generate::case(&mut rng, Shape::ALL[index % Shape::ALL.len()], policy);
        let reference = Reference::new(&case.pattern, &case.options())?;
        let mut rows = String::new();
        for haystack in &case.haystacks {
            let at = rng.usize(..haystack.len() + 2);
            let (all, later) =
                (reference.captures_all(haystack), reference.captures_at(haystack, at));
            let anchored = reference.match_at(haystack, at).map(|groups| groups[0].clone());
            let answers = format!("{all:?} {later:?} {:?}", anchored.flatten());
            write!(rows, "({}, {at}, {answers:?}), ", literal(&case, haystack))?;
        }
        let extra = match rng.u8(..10) {
            _ if backtracks => "engine = nfa",
            0 => "optimize = size",
            1 => "engine = nfa",
            2 => "prefilter = false",
            _ => "",
        };
        let regex = format!("posix_regex!({})", arguments(&case, extra));
        writeln!(code, "#[test] fn pattern_{index}() {{ check!({regex}, [{rows}]); }}")?;
    }
    for index in 0..setting("LISTS", 6) {
        writeln!(code, "#[test] fn list_{index}() {{ check_list!({}); }}", list(&mut rng)?)?;
    }
    Ok(std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("cases.rs"), code)?)
}
