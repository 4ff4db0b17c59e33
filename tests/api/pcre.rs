//! `syntax = pcre`, wherever a pattern can stand. The expected groups are PCRE2's.

use posix_regex_aot::{FromMatch, RegexList, posix_regex, posix_regex_list, posix_regex_set};

macro_rules! spans {
    ($pattern:literal, $text:literal) => {
        posix_regex!($pattern, syntax = pcre)
            .captures($text)
            .map(|groups| groups.iter().map(|it| it.map(|it| it.range())).collect::<Vec<_>>())
    };
}

#[test]
fn atomic_groups_give_no_text_back() {
    assert_eq!(spans!("(a*+)a", "aaa"), None);
    assert_eq!(spans!("(?>(a|ab))c", "abc ac"), Some(vec![Some(4..6), Some(4..5)]));
    assert_eq!(spans!("<(?>.*?>)x", "<a>b>x <c>x"), Some(vec![Some(7..11)]));
    assert_eq!(spans!(r"\d{1,3}+\d", "123 1234"), Some(vec![Some(4..8)]));
    assert_eq!(spans!(r"\R\n", "\r\n\r\n\n"), Some(vec![Some(2..5)]));
}

#[test]
fn a_loop_may_end_with_an_empty_iteration() {
    assert_eq!(spans!("(a?)+", "aa"), Some(vec![Some(0..2), Some(2..2)]));
    assert_eq!(spans!("(|a)*b", "aab"), Some(vec![Some(0..3), Some(2..2)]));
    assert_eq!(spans!(r"(a|\b)*c", "aac"), Some(vec![Some(0..3), Some(1..2)]));
}

#[test]
fn line_ends() {
    assert_eq!(spans!(r"\d$", "1\n2\n"), Some(vec![Some(2..3)]));
    assert!(posix_regex!("(?m)^", syntax = pcre).find_iter("a\nb\n").map(|m| m.start()).eq([0, 2]));
}

#[test]
fn word_characters_are_letters_and_numbers() {
    assert_eq!(spans!(r"\w+\b", "e\u{301}"), Some(vec![Some(0..1)]));
    assert_eq!(spans!(r"\w+", "x²"), Some(vec![Some(0..3)]));
    assert!(posix_regex!(r"(?i)k\W", syntax = pcre, unicode = false).is_match("\u{212A}é"));
}

#[test]
fn a_group_that_stands_in_every_branch_is_no_option() {
    let quoted = posix_regex!(r#"(?<quote>['"])(?<text>.*?)\k<quote>"#, syntax = pcre);
    let fields = quoted.fields(r#"a "it's" b"#).unwrap();
    assert_eq!((fields.quote, fields.text), ("\"", "it's"));
    assert_eq!(quoted.static_captures_len(), Some(3));
    let number = posix_regex!(r"(?|0x(?<n>\w+)|(?<n>\d+))", syntax = pcre);
    assert_eq!(number.fields("0xff").unwrap().n, "ff");
}

#[test]
fn in_a_derive_with_parts() {
    #[derive(FromMatch)]
    #[pattern(r"^(?'key'\w++)\h*=\h*(?P<value>\d+)$", syntax = pcre)]
    struct Setting<'a> {
        key: &'a str,
        value: u8,
    }
    let setting = Setting::parse("size =\t12\n").unwrap();
    assert_eq!((setting.key, setting.value), ("size", 12));
    posix_regex! {
        let blank = r"\h++(?#any)";
        static PAIR = r"\Qa+\E(?&blank)b", syntax = pcre;
    }
    assert!(PAIR.is_match("a+\u{A0}b"));
}

#[test]
fn a_bounded_match_before_the_last_line_feed() {
    let tail = posix_regex!("(?s)(..)$", syntax = pcre);
    for (haystack, span) in [("abcd", 2..4), ("abcd\n", 2..4), ("a😀😀\n", 1..9), ("ab\n\n", 1..3)]
    {
        assert_eq!(tail.find(haystack).unwrap().range(), span, "{haystack:?}");
    }
    assert!(tail.find_iter("abc\n").map(|found| found.range()).eq(std::iter::once(1..3)));
    let not_at_end = posix_regex!("a(?!$)", syntax = pcre);
    assert_eq!(not_at_end.find("a long way from a\n").unwrap().range(), 0..1);
}

#[test]
fn in_a_set_and_a_list() {
    posix_regex_set! {
        #[options(syntax = pcre)]
        enum Token {
            Text = r#"(['"]).*?\1"#,
            Break = r"\R",
            Word = r"\w++\b",
        }
    }
    let tokens = Token::lex("'a\"'\r\nb\"\"").map(|token| token.unwrap().0);
    assert!(tokens.eq([Token::Text, Token::Break, Token::Word, Token::Text]));
    static RULES: RegexList =
        posix_regex_list!([r"\d+([-/])\d+\1\d+$", r"^(?=(\w+)\h)(?>ab|a)b"], syntax = pcre);
    assert!(RULES.matching("abb 1-2-3\n").eq([0, 1]));
    assert_eq!(&RULES.first("abbc 1-2/3").unwrap().1[1], "abbc");
}

#[test]
fn in_a_stream() {
    let mut stream = posix_regex!(br"(\d++)\h", syntax = pcre, streaming).stream();
    let _ = stream.push(b"12x34 ");
    assert_eq!(stream.finish().unwrap().get(1), Some(3..5));
}
