//! The lexer. `bench/tests/modes` compares it with its twin in `logos`.

use posix_regex_aot::{LexError, Lexer, posix_regex, posix_regex_set};

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    BadToken,
    OpenComment,
    OpenString,
    TooDeep,
}

impl From<LexError> for Fault {
    fn from(_: LexError) -> Self {
        Self::BadToken
    }
}

#[derive(Clone, Default)]
pub struct Place {
    line_ends: usize,
    /// How many strings are open.
    depth: u8,
}

posix_regex_set! {
    #[options(extras = Place, error = Fault)]
    pub enum Code<'a> {
        #[options(skip, callback = |lexer| lexer.extras.line_ends += lexer.slice().matches('\n').count())]
        Space = r"\s+",
        #[options(skip, callback = comment)]
        Comment = r"/\*",
        Name(&'a str) = r"\p{XID_Start}\p{XID_Continue}*",
        Number(u32) = "[0-9]+",
        Bits(#[pattern(radix = 16)] u32) = "0x([0-9a-f]+)",
        Operator(char) = "[-+*/]",
        #[options(callback = string)]
        Text(Vec<Piece<'a>>) = "\"",
        Close = r"\}",
    }

    #[options(extras = Place, error = Fault)]
    pub enum Piece<'a> {
        Plain(&'a str) = r#"[^"\\{\n]+"#,
        Escape(char) = r"\\(.)",
        #[options(callback = expression)]
        Expression(Vec<Code<'a>>) = r"\{",
        Quote = "\"",
    }
}

fn comment<'a>(lexer: &mut Lexer<'a, Code<'a>>) -> Result<(), Fault> {
    let mut depth = 1;
    for mark in posix_regex!(r"/\*|\*/|\n").find_iter(lexer.remainder()) {
        match mark.as_str() {
            "/*" => depth += 1,
            "*/" => depth -= 1,
            _ => lexer.extras.line_ends += 1,
        }
        if depth == 0 {
            lexer.bump(mark.end());
            return Ok(());
        }
    }
    Err(Fault::OpenComment)
}

fn string<'a>(lexer: &mut Lexer<'a, Code<'a>>) -> Result<Vec<Piece<'a>>, Fault> {
    let (mut inner, mut pieces) = (lexer.clone().morph::<Piece<'a>>(), Vec::new());
    // Each takes stack.
    inner.extras.depth += 1;
    while inner.extras.depth < 16 {
        match inner.next().ok_or(Fault::OpenString)??.0 {
            Piece::Quote => {
                inner.extras.depth -= 1;
                *lexer = inner.morph();
                return Ok(pieces);
            }
            piece => pieces.push(piece),
        }
    }
    Err(Fault::TooDeep)
}

fn expression<'a>(lexer: &mut Lexer<'a, Piece<'a>>) -> Result<Vec<Code<'a>>, Fault> {
    let (mut inner, mut tokens) = (lexer.clone().morph::<Code<'a>>(), Vec::new());
    loop {
        match inner.next().ok_or(Fault::OpenString)??.0 {
            Code::Close => break *lexer = inner.morph(),
            token => tokens.push(token),
        }
    }
    Ok(tokens)
}

/// The tokens of `source`, or its first fault and the line of the outermost token that has it.
pub fn tokens(source: &str) -> Result<Vec<Code<'_>>, (usize, Fault)> {
    let mut lexer = Code::lex(source);
    let tokens: Result<_, _> = lexer.by_ref().map(|token| Ok(token?.0)).collect();
    tokens.map_err(|fault| (lexer.extras.line_ends + 1, fault))
}
