//! `posix_regex_set!`.

use posix_regex_aot::{Lexer, PatternSet, posix_regex_set};

posix_regex_set! {
    #[derive(Debug, core::clone::Clone, PartialOrd, Ord, Default)]
    #[options(case_insensitive)]
    enum Token {
        If = "if",
        #[default]
        #[options(case_insensitive = false)]
        Name = "[a-z]+",
        Arrow = concat!("-", ">"),
        Minus = "-",
    }

    enum Frame { Start = b"\xFF\xFE", Data = br"[\x00-\x7F]+" }
}

/// Each item as `Variant:text` or `?range`.
fn shown<S: PatternSet<Haystack = str> + std::fmt::Debug>(lexer: Lexer<'_, S>) -> String {
    let items = lexer.map(|item| match item {
        Ok((token, found)) => format!("{token:?}:{}", found.as_str()),
        Err(error) => format!("?{:?}", error.range()),
    });
    items.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_longest_wins_and_then_the_earliest() {
    assert_eq!(shown(Token::lex("if->iffy--if")), "If:if Arrow:-> Name:iffy Minus:- Minus:- If:if");
}

#[test]
fn each_gap_is_one_error() {
    assert_eq!(shown(Token::lex("??a€€-?")), "?0..2 Name:a ?3..9 Minus:- ?10..11");
    assert_eq!(shown(Token::lex("12")), "?0..2");
    assert_eq!(shown(Token::lex("")), "");

    let mut lexer = Token::lex("?a-");
    assert_eq!(lexer.next().unwrap().unwrap_err().to_string(), "no token matches bytes 0..1");
    assert_eq!(lexer.remainder(), "a-");
    assert_eq!(lexer.by_ref().count(), 2);
    assert_eq!((lexer.next(), lexer.remainder()), (None, ""));
}

#[test]
fn a_variant_overrides_the_options_of_its_set() {
    assert_eq!(shown(Token::lex("IFXx")), "If:IF ?2..3 Name:x");
}

#[test]
fn it_searches() {
    let place = |(token, found): (Token, posix_regex_aot::Match)| (token, found.range());
    assert_eq!(Token::find("1->a").map(place), Some((Token::Arrow, 1..3)));
    assert_eq!(Token::find_at("1->a", 2).map(place), Some((Token::Name, 3..4)));
    assert_eq!(Token::match_at("1->a", 2), None);
    assert!(Token::find_iter("1->a").map(place).eq([(Token::Arrow, 1..3), (Token::Name, 3..4)]));
    assert!(Token::is_match("1-") && !Token::is_match("1"));
    assert!(!Token::plan().to_string().is_empty());
}

#[test]
fn matching_lists_losers_too() {
    assert!(Token::matching("->iffy").eq([Token::If, Token::Name, Token::Arrow, Token::Minus]));
    assert_eq!(Token::matching("12").next(), None);
}

#[test]
fn matching_spans_several_words() {
    macro_rules! letters {
        ($($name:ident $text:literal)*) => { posix_regex_set! { enum Letter { $($name = $text),* } } };
    }
    letters!(A "a" B "b" C "c" D "d" E "e" F "f" G "g" H "h" I "i" J "j" K "k" L "l" M "m" N "n"
        O "o" P "p" Q "q" R "r" S "s" T "t" U "u" V "v" W "w" X "x" Y "y" Z "z" D0 "0" D1 "1" D2 "2"
        D3 "3" D4 "4" D5 "5" D6 "6" D7 "7");
    assert!(Letter::matching("765a").eq([Letter::A, Letter::D5, Letter::D6, Letter::D7]));
}

#[test]
fn a_set_of_byte_strings_reads_bytes() {
    let items = Frame::lex(b"\xFF\xFEab\xFF").map(|item| item.ok().map(|(frame, _)| frame));
    assert!(items.eq([Some(Frame::Start), Some(Frame::Data), None]));
}

#[test]
fn derives_are_added_to_the_users_own() {
    assert!(Token::If < Token::default());
    assert_eq!(std::collections::HashSet::from([Token::If, Token::If]).len(), 1);
}

#[test]
fn a_set_without_streaming_leaves_the_name_scan_free() {
    posix_regex_aot::posix_regex_set! {
        enum Inherent { A = "a" }
        enum ByTrait<'a> { A(&'a str) = "a" }
    }
    impl Inherent {
        fn scan(text: &str) -> usize {
            Self::lex(text).count()
        }
    }
    trait Scan {
        fn scan(text: &str) -> usize {
            text.len()
        }
    }
    impl Scan for ByTrait<'_> {}
    assert_eq!((Inherent::scan("aa"), ByTrait::scan("aaa")), (2, 3));
}
