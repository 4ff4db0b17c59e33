//! Cuts a small language into tokens.
//!
//! ```sh
//! cargo run --example lexer                    # a built-in sample
//! cargo run --example lexer -- 'let x = 1 <= 2;'
//! ```

use std::process::ExitCode;

use posix_regex_aot::posix_regex_set;

posix_regex_set! {
    let digits = "[0-9]+";

    /// The longest match wins, so `letter` is a name and `<=` is one operator. Order only breaks
    /// ties, which is why the keywords come before `Name`.
    enum Token<'a> {
        #[options(skip)]
        Space = r"\s+",
        #[options(skip, policy = greedy)]
        Comment = r"//.*|/\*(?s:.)*?\*/",
        Keyword(&'a str) = "let|fn|if|else|return",
        Name(&'a str) = r"[\p{XID_Start}_]\p{XID_Continue}*",
        Integer(u32) = "(?&digits)",
        Float(f64) = r"(?&digits)\.(?&digits)(?:[eE][+-]?(?&digits))?",
        Text(&'a str) = r#""((?:[^"\\\n]|\\.)*)""#,
        Operator(&'a str) = r"[-+*/<>=!]|[<>=!]=|->|&&|\|\|",
        Punctuation(char) = "[(){},;:]",
    }
}

const SAMPLE: &str = r#"fn größe(letter) -> /* metres */ number {
    if letter <= 255 { return 2.5e3; } // small
    return "too \"big\"";
}"#;

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1);
    let source = argument.as_ref().map_or(SAMPLE.into(), |text| text.to_string_lossy());
    let mut status = ExitCode::SUCCESS;
    for token in Token::lex(&source) {
        match token {
            Ok((token, found)) => println!("{:>4}  {token:?}", found.start()),
            Err(error) => {
                eprintln!("{error}: {:?}", &source[error.range()]);
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
