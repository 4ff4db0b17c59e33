//! A language with braces, whose tokens hold no data. Spaces and comments are tokens too.

use logos::Logos;
use race::{Job, OURS, Race};

/// Declares both enums from one list, so that they cannot differ.
macro_rules! tokens {
    ($($name:ident = $pattern:tt,)*) => {
        posix_regex_aot::posix_regex_set! {
            enum Ours { $($name = $pattern,)* }
        }

        #[derive(Logos)]
        enum Theirs { $(#[regex($pattern, allow_greedy = true)] $name,)* }
    };
}

tokens! {
    Fn = "fn", Let = "let", If = "if", Else = "else", While = "while", Return = "return",
    Name = "[A-Za-z_][A-Za-z0-9_]*",
    Integer = "[0-9]+",
    Float = r"[0-9]+\.[0-9]+",
    Text = r#""(?:[^"\\]|\\.)*""#,
    Comment = r"//[^\n]*",
    Space = r"[ \t\r\n]+",
    Arrow = "->", Equal = "==", Unequal = "!=", AtMost = "<=", AtLeast = ">=",
    And = "&&", Or = r"\|\|", Less = "<", Greater = ">", Assign = "=",
    Plus = r"\+", Minus = "-", Star = r"\*", Slash = "/", Dot = r"\.", Comma = ",", Semicolon = ";",
    OpenParen = r"\(", CloseParen = r"\)", OpenBrace = r"\{", CloseBrace = r"\}",
    OpenBracket = r"\[", CloseBracket = r"\]",
}

/// Both lexers, set to give the kind and span of every token of `source`.
pub fn race(source: &str) -> Result<Race<'_>, String> {
    const VALID: &str = "the source has only valid tokens";
    let ours: Job<'_> = Box::new(|| {
        let tokens = Ours::lex(source).map(|token| token.expect(VALID));
        tokens.map(|(kind, span)| kind as usize + span.start() + span.end()).collect()
    });
    let theirs: Job<'_> = Box::new(|| {
        let tokens = Theirs::lexer(source).spanned();
        tokens.map(|(kind, span)| kind.expect(VALID) as usize + span.start + span.end).collect()
    });
    Race::checked("lexer/kinds", source.len(), vec![(OURS, ours), ("logos", theirs)])
}
