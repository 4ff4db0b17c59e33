//! `rust`: the generated items, laid out for reading.

use regex_compiler::pipeline;
use regex_compiler::util::error::Error;

use crate::arguments::Pattern;

pub fn rust(pattern: &Pattern) -> Result<String, Error> {
    let code = pipeline::pattern(&pattern.text, &pattern.options)?.rust;
    let file = syn::parse_file(&code).expect("the compiler writes valid Rust");
    Ok(prettyplease::unparse(&file))
}
