//! `rust`: the generated items, laid out for reading.

use regex_compiler::emit;
use regex_compiler::error::Error;

use crate::arguments::Pattern;

pub fn rust(pattern: &Pattern) -> Result<String, Error> {
    let code = emit::pattern(&pattern.text, &pattern.options)?.code;
    let file = syn::parse_file(&code).expect("the compiler writes valid Rust");
    Ok(prettyplease::unparse(&file))
}
