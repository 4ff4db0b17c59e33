//! Cuts a small language into tokens.
//!
//! ```sh
//! cargo run --example lexer                    # a built-in sample
//! cargo run --example lexer -- 'let x = 1 <= 2;'
//! ```

use std::process::ExitCode;

use posix_regex_aot::posix_regex_set;

posix_regex_set! {
    /// The longest match wins, so `letter` is a name and `<=` is one operator. Order only breaks
    /// ties, which is why the keywords come before `Name`.
    enum Token {
        Keyword = "let|fn|if|else|return",
        Name = r"[\p{XID_Start}_]\p{XID_Continue}*",
        #[options(case_insensitive)]
        Number = r"0x[0-9a-f]+|[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?",
        Text = r#""([^"\\\n]|\\.)*""#,
        Comment = r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/",
        Operator = r"[-+*/<>=!]|[<>=!]=|->|&&|\|\|",
        Punctuation = r"[(){},;:]",
        Space = r"\s+",
    }
}

const SAMPLE: &str = r#"fn größe(letter) -> /* metres */ number {
    if letter <= 0xFF { return 2.5e3; } // small
    return "too \"big\"";
}"#;

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1);
    let source = argument.as_ref().map_or(SAMPLE.into(), |text| text.to_string_lossy());
    let mut status = ExitCode::SUCCESS;
    for token in Token::lex(&source) {
        match token {
            Ok((Token::Space, _)) => {}
            Ok((token, found)) => {
                println!("{:>4}  {:<12} {}", found.start(), format!("{token:?}"), found.as_str());
            }
            Err(error) => {
                eprintln!("{error}: {:?}", &source[error.range()]);
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
