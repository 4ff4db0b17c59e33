//! A lexer with two modes and callbacks: strings hold expressions, and comments nest.
//!
//! ```sh
//! cargo run --example modes                    # a built-in sample
//! cargo run --example modes -- 'say "a {1} b"'
//! ```

use std::process::ExitCode;

mod lexer;

const SAMPLE: &str = r#"/* a /* nested */ comment */
say "Größe:\t{size + 0x1f} {"cm"}" + 2"#;

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1);
    let source = argument.as_ref().map_or(SAMPLE.into(), |text| text.to_string_lossy());
    match lexer::tokens(&source) {
        Ok(tokens) => tokens.iter().for_each(|token| println!("{token:?}")),
        Err((line, fault)) => {
            eprintln!("line {line}: {fault:?}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
