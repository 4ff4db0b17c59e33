//! Compiles each pattern of the grid as the planner chooses, and under each strategy that applies.

mod grid;

use std::path::PathBuf;

use regex_compiler::options::{Forced, Options};
use regex_compiler::pipeline::{self, Expansion};

const STRATEGIES: [(&str, Forced); 4] = [
    ("DFA", Forced::Dfa),
    ("bits", Forced::Bits),
    ("prefixes", Forced::Prefixes),
    ("inner", Forced::InnerLiteral),
];

/// The expansion of `pattern`, if the strategy applies.
fn compile(pattern: &str, forced: Option<Forced>) -> Option<Expansion> {
    let options = Options { byte_pattern: true, forced, ..Options::default() };
    let expansion = pipeline::pattern(pattern, &options).ok()?;
    // A forced DFA that passes its budget gives way to the bit-parallel automaton.
    let gave_way = expansion.reasons.iter().any(|reason| reason.contains("Glushkov on"));
    (forced != Some(Forced::Dfa) || !gave_way).then_some(expansion)
}

/// The code of each distinct matcher.
#[derive(Default)]
struct Matchers(Vec<String>);

impl Matchers {
    /// An expression of the type `Search`. The planner's choice shares the code of a forced twin.
    fn add(&mut self, expansion: &Expansion) -> String {
        // What follows the programs only describes the plan.
        let (code, _) = expansion.rust.split_once("impl Compiled").expect("a plan is described");
        let index = self.0.iter().position(|known| known == code).unwrap_or_else(|| {
            self.0.push(code.to_owned());
            self.0.len() - 1
        });
        format!("spans::<matchers::m{index}::Generated>")
    }

    fn modules(&self) -> String {
        let module =
            |(index, code)| format!("pub mod m{index} {{ use regex_runtime::abi::*; {code} }}\n");
        self.0.iter().enumerate().map(module).collect()
    }
}

fn main() {
    println!("cargo::rerun-if-changed=build");
    let (mut cells, mut matchers) = (String::new(), Matchers::default());
    for cell in grid::cells() {
        let (size, grid::Cell { text, generator, shape, pattern }) = (cell.size(), cell);
        let plan = compile(&pattern, None).expect("the grid's patterns are valid");
        let (planned, reasons) = (matchers.add(&plan), plan.reasons);
        let entry = |&(name, forced)| {
            Some(format!("({name:?}, {}),", matchers.add(&compile(&pattern, Some(forced))?)))
        };
        let forced: String = STRATEGIES.iter().filter_map(entry).collect();
        cells += &format!(
            "Cell {{
text: {text:?}, generate: inputs::{generator}, shape: {shape:?}, size: {size}, pattern: {pattern:?},
reasons: &{reasons:?}, planned: {planned}, forced: &[{forced}],
}},\n"
        );
    }
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    for (file, text) in [("cells.rs", format!("&[{cells}]")), ("matchers.rs", matchers.modules())] {
        std::fs::write(out.join(file), text).expect("OUT_DIR is writable");
    }
}
