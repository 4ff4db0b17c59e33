//! Sets that skip, hold data and have greedy variants.

use posix_regex_aot::{Lexer, TokenSet, posix_regex_set};

macro_rules! declare {
    ($name:ident $($options:tt)*) => {
        posix_regex_set! {
            #[options($($options)*)]
            enum $name<'a> {
                #[options(skip)]
                Space = " +",
                #[options(policy = greedy)]
                Tag(&'a str, &'a str) = "<(.*?)(/*)>",
                Number(u8) = "[0-9]+",
                Call { name: &'a str, count: Option<u8> } = r"(?<name>[a-zé]+)(?<count>[0-9]+)?\b|(?<name>[a-zé]+)[0-9a-z]*!",
                #[options(literal)]
                Star = "*",
            }
        }
    };
}
declare!(Token streaming);
declare!(Small optimize = size);
declare!(Simulated engine = nfa);

fn shown<'h, S: TokenSet<'h, Text = str> + std::fmt::Debug>(lexer: Lexer<'h, S>) -> Vec<String> {
    let show = |item: Result<(S, _), posix_regex_aot::LexError>| match item {
        Ok((token, _)) => format!("{token:?}"),
        Err(error) => format!("{:?} {:?}", error.range(), error.field()),
    };
    lexer.map(show).collect()
}

const INPUT: &str = " <a//><b> é7 ? 300*x1y! f ";

#[test]
fn data_comes_from_the_groups_of_the_token() {
    let expected = [
        r#"Tag("a", "//")"#,
        r#"Tag("b", "")"#,
        r#"Call { name: "é", count: Some(7) }"#,
        "14..15 None",
        r#"16..19 Some("0")"#,
        "Star",
        r#"Call { name: "x", count: None }"#,
        r#"Call { name: "f", count: None }"#,
    ];
    assert_eq!(shown(Token::lex(INPUT)), expected);
    assert_eq!(shown(Small::lex(INPUT)), expected);
    assert_eq!(shown(Simulated::lex(INPUT)), expected);
}

#[test]
fn searches_pass_over_what_is_skipped() {
    assert_eq!(Token::find("  ? 7").unwrap().unwrap().0, Token::Number(7));
    assert_eq!(Token::find_at("1 2", 1).unwrap().unwrap().1.start(), 2);
    assert_eq!(Token::match_at("1 2", 1).unwrap().unwrap().0, Token::Space);
    assert_eq!(
        (Token::find_iter(INPUT).count(), Token::find(" "), Token::find_at("1", 2)),
        (7, None, None)
    );
    posix_regex_set! { enum Plain { #[options(skip)] Comment = "#.*", Word = "[a-z]+" } }
    assert!(Plain::find_iter("a #b\nc").map(|(_, found)| found.as_str()).eq(["a", "c"]));
    assert!(Plain::matching("#b").eq([Plain::Comment, Plain::Word]));
}

#[test]
fn bump_stays_on_characters_and_within_the_input() {
    let mut lexer = Token::lex("?123*éa 4");
    assert!(lexer.next().unwrap().is_err());
    lexer.bump(1);
    assert_eq!(lexer.next().unwrap().unwrap().0, Token::Number(23));
    lexer.bump(2);
    assert_eq!((lexer.remainder(), shown(lexer.clone()).len()), ("a 4", 2));
    lexer.bump(usize::MAX);
    assert_eq!((lexer.remainder(), lexer.next()), ("", None));
}

#[test]
fn a_scanner_gives_what_lex_does() {
    let input = INPUT.repeat(9) + "??";
    let show =
        |start: u64,
         item: Result<(Token<'_>, posix_regex_aot::Match<'_>), posix_regex_aot::LexError>| {
            let range =
                item.as_ref().map_or_else(|error| error.range(), |(_, found)| found.range());
            format!(
                "{:?} {} {}",
                item.map(|(token, _)| token).ok(),
                start + range.start as u64,
                range.len()
            )
        };
    let expected: Vec<_> = Token::lex(&input).map(|item| show(0, item)).collect();
    for size in [1, 7, 200] {
        let (mut scanner, mut all) =
            (posix_regex_aot::Scanner::<Token<'_>, 128>::new(), Vec::new());
        for piece in input.as_bytes().chunks(size) {
            scanner.push(piece, |start, item| all.push(show(start, item))).unwrap();
        }
        scanner.finish(|start, item| all.push(show(start, item))).unwrap();
        assert_eq!(all, expected);
    }
    #[cfg(feature = "std")]
    {
        let mut all = Vec::new();
        Token::scan(input.as_bytes(), |start, item| all.push(show(start, item))).unwrap();
        assert_eq!(all, expected);
    }
}

#[test]
fn scanned_data_is_right_where_assertions_see_outside_the_token() {
    posix_regex_set! {
        #[options(streaming)]
        enum Code<'a> {
            Call(&'a str) = r"([a-z]+)(?=\()",
            Member(&'a str) = r"(?<=\.)([A-Z]+)\B",
            Count(&'a str) = r"([0-9]+)(?: |$)",
        }
    }
    let (input, mut scanner) = ("f(.ABc 12 3", posix_regex_aot::Scanner::<Code<'_>, 8>::new());
    let expected = [Code::Call("f"), Code::Member("AB"), Code::Count("12"), Code::Count("3")];
    assert!(Code::lex(input).flatten().map(|(token, _)| token).eq(expected.clone()));
    let mut left = expected.into_iter();
    let mut check = |_, item: <Code<'_> as posix_regex_aot::Scannable>::Found<'_>| {
        if let Ok((token, _)) = item {
            assert_eq!(Some(token), left.next());
        }
    };
    scanner.push(input.as_bytes(), &mut check).and(scanner.finish(&mut check)).unwrap();
    assert_eq!(left.next(), None);
}

#[test]
fn tokens_stay_the_same_once_searches_have_read_too_much() {
    posix_regex_set! { enum Far { Letter = "a", Word = "a+b", Quoted = "<[^>]*>" } }
    let input = "a".repeat(300) + &"<a".repeat(300) + "ab";
    let items: Vec<_> = Far::lex(&input).collect();
    assert!(items.iter().flatten().copied().eq(Far::find_iter(&input)));
    assert_eq!((items.len(), items.iter().flatten().count()), (900, 600));
}
