//! The twin in `logos` of `examples/modes/lexer.rs`.

use std::sync::LazyLock;

use logos::{Lexer, Logos, Skip};
use regex::Regex;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Fault {
    #[default]
    BadToken,
    OpenComment,
    OpenString,
    TooDeep,
}

#[derive(Clone, Default)]
pub struct Place {
    line_ends: usize,
    /// How many strings are open.
    depth: u8,
}

#[derive(Clone, Debug, Logos, PartialEq)]
#[logos(extras = Place, error = Fault)]
#[logos(skip(r"\s+", |lexer| lexer.extras.line_ends += lexer.slice().matches('\n').count()))]
#[logos(skip(r"/\*", comment))]
pub enum Code<'a> {
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name(&'a str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[regex("0x[0-9a-f]+", |lexer| u32::from_str_radix(&lexer.slice()[2..], 16).ok())]
    Bits(u32),
    #[regex("[-+*/]", |lexer| lexer.slice().parse().ok())]
    Operator(char),
    #[token("\"", string)]
    Text(Vec<Piece<'a>>),
    #[token("}")]
    Close,
}

#[derive(Clone, Debug, Logos, PartialEq)]
#[logos(extras = Place, error = Fault)]
pub enum Piece<'a> {
    #[regex(r#"[^"\\{\n]+"#)]
    Plain(&'a str),
    #[regex(r"\\.", |lexer| lexer.slice()[1..].parse().ok())]
    Escape(char),
    #[token("{", expression)]
    Expression(Vec<Code<'a>>),
    #[token("\"")]
    Quote,
}

fn comment<'a>(lexer: &mut Lexer<'a, Code<'a>>) -> Result<Skip, Fault> {
    static MARK: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"/\*|\*/|\n").unwrap());
    let mut depth = 1;
    for mark in MARK.find_iter(lexer.remainder()) {
        match mark.as_str() {
            "/*" => depth += 1,
            "*/" => depth -= 1,
            _ => lexer.extras.line_ends += 1,
        }
        if depth == 0 {
            lexer.bump(mark.end());
            return Ok(Skip);
        }
    }
    Err(Fault::OpenComment)
}

fn string<'a>(lexer: &mut Lexer<'a, Code<'a>>) -> Result<Vec<Piece<'a>>, Fault> {
    let (mut inner, mut pieces) = (lexer.clone().morph::<Piece<'a>>(), Vec::new());
    // Each takes stack.
    inner.extras.depth += 1;
    while inner.extras.depth < 16 {
        match inner.next().ok_or(Fault::OpenString)?? {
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
        match inner.next().ok_or(Fault::OpenString)?? {
            Code::Close => break *lexer = inner.morph(),
            token => tokens.push(token),
        }
    }
    Ok(tokens)
}

/// The tokens of `source`, or its first fault and the line of the outermost token that has it.
pub fn tokens(source: &str) -> Result<Vec<Code<'_>>, (usize, Fault)> {
    let mut lexer = Code::lexer(source);
    let tokens: Result<_, _> = lexer.by_ref().collect();
    tokens.map_err(|fault| (lexer.extras.line_ends + 1, fault))
}
