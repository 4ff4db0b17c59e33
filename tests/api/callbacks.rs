//! Lexers with callbacks, extras and errors of their own.

use std::collections::HashMap;
use std::num::ParseIntError;

use posix_regex_aot::{LexError, Lexer, Scanner, posix_regex_set};

#[derive(Clone, Debug, PartialEq)]
enum Fault {
    At(std::ops::Range<usize>),
    Number,
    Open,
}

impl From<LexError> for Fault {
    fn from(error: LexError) -> Self {
        Self::At(error.range())
    }
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

#[test]
fn each_kind_of_result() {
    posix_regex_set! {
        #[options(error = Fault)]
        enum Token<'a> {
            #[options(skip, callback = |lexer| lexer.slice().len() < 3)]
            Space = " +",
            #[options(callback = |lexer| lexer.slice().parse())]
            Number(u8) = "[0-9]+",
            #[options(callback = |lexer| lexer.slice().split_once('='))]
            Pair { key: &'a str, value: &'a str } = "[a-z]+=?[a-z]*",
            #[options(callback = |lexer| lexer.slice().strip_prefix("!!"))]
            Rest(Option<&'a str>) = "!+",
            Sign(char) = "[-+]",
        }
    }
    let items: Vec<_> = Token::lex("7 300 a=b ab   !+?").map(|it| it.map(|it| it.0)).collect();
    let expected = [
        Ok(Token::Number(7)),
        Err(Fault::Number),
        Ok(Token::Pair { key: "a", value: "b" }),
        Err(Fault::At(10..12)),
        Err(Fault::At(12..15)),
        Ok(Token::Rest(None)),
        Ok(Token::Sign('+')),
        Err(Fault::At(17..18)),
    ];
    assert_eq!(items, expected);
}

#[test]
fn with_no_error_type_any_failure_is_a_lex_error() {
    posix_regex_set! {
        enum Token {
            #[options(callback = |lexer| lexer.slice().parse())]
            Number(u8) = "[0-9]+",
        }
    }
    let error = Token::lex("300").next().unwrap().unwrap_err();
    assert_eq!((error.range(), error.field()), (0..3, Some("0")));
}

#[test]
fn a_token_takes_in_what_its_callback_reads_in_another_mode() {
    posix_regex_set! {
        #[options(error = Fault)]
        enum Outer {
            #[options(callback = comment)]
            Comment(usize) = r"\(",
            Word = r"\w+",
        }
        enum Inner { Open = r"\(", Close = r"\)" }
    }
    fn comment(lexer: &mut Lexer<'_, Outer>) -> Result<usize, Fault> {
        let (mut inner, mut depth, mut deepest) = (lexer.clone().morph::<Inner>(), 1, 1);
        while depth > 0 {
            match inner.next().ok_or(Fault::Open)? {
                Ok((Inner::Open, _)) => (depth, deepest) = (depth + 1, deepest.max(depth + 1)),
                Ok((Inner::Close, _)) => depth -= 1,
                Err(_) => {}
            }
        }
        *lexer = inner.morph();
        Ok(deepest)
    }
    let mut lexer = Outer::lex("é(a(b)é)c(");
    assert_eq!((lexer.span(), lexer.next().unwrap().unwrap().0), (0..0, Outer::Word));
    let (token, found) = lexer.next().unwrap().unwrap();
    assert_eq!((token, found.as_str(), lexer.slice()), (Outer::Comment(2), "(a(b)é)", "(a(b)é)"));
    assert_eq!(lexer.nth(1), Some(Err(Fault::Open)));
    assert_eq!((lexer.next(), lexer.span()), (None, 12..12));
}

#[test]
fn extras_may_borrow_and_need_no_default() {
    posix_regex_set! {
        #[options(extras = &'a mut HashMap<&'a str, usize>, unicode = false)]
        enum Token<'a> {
            #[options(callback = |lexer| {
                let (name, next) = (lexer.slice(), lexer.extras.len());
                *lexer.extras.entry(name).or_insert(next)
            })]
            Name(usize) = r"\w+",
            Other(&'a str) = r"\W",
        }
    }
    let mut names = HashMap::new();
    let tokens = Token::lex_with_extras("a b a", &mut names).map(|token| token.unwrap().0);
    assert!(tokens.step_by(2).eq([0, 1, 0].map(Token::Name)));
}

#[test]
fn extras_and_errors_alone_take_no_function_away() {
    posix_regex_set! {
        #[options(extras = HashMap<u8, u8>, error = Fault, streaming)]
        enum Plain { Word = "[a-z]+" }
        #[options(error = Fault)]
        enum Data { Number(u8) = "[0-9]+" }
    }
    assert!(Plain::matching("a").eq([Plain::Word]) && Plain::find_iter("a b").count() == 2);
    assert!(Plain::lex("").extras.is_empty());
    assert_eq!(Data::find(" 300"), Some(Err(Fault::At(1..4))));
    let mut scanner = Scanner::<Plain, 8>::new();
    assert_eq!(scanner.pull(&mut &b"??a?"[..]), Ok(Some((0, Err(Fault::At(0..2))))));
}

#[test]
fn a_lexer_of_characters_goes_on_from_one_of_bytes_at_a_character() {
    posix_regex_set! {
        enum Byte { Any = b"(?s:.)" }
        #[options(bytes)]
        enum Character { Any = "." }
    }
    let mut lexer = Byte::lex("éa".as_bytes());
    lexer.next();
    assert_eq!(lexer.morph::<Character>().next().unwrap().unwrap().1.range(), 2..3);
}
