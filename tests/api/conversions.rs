//! The attributes of fields, `whole` and checked templates.

use posix_regex_aot::{
    FromCaptures, FromMatch, posix_regex, posix_regex_list, posix_regex_set, posix_template,
};

fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

fn converted<A: std::str::FromStr, B: From<A>>(text: &str) -> Result<B, A::Err> {
    text.parse::<A>().map(B::from)
}

#[test]
fn a_radix_serves_every_kind_of_group() {
    #[derive(FromMatch, Debug, PartialEq)]
    #[pattern(br"(-?[0-9a-z]+),([01]+)?,([0-7]*),([0-9a-f]+)", whole)]
    struct Row(
        #[pattern(radix = 36)] i16,
        #[pattern(radix = 2)] Option<u8>,
        #[pattern(radix = 8, empty_is_none)] Option<u8>,
        #[pattern(radix = 0x10)] Option<u128>,
    );
    assert_eq!(Row::parse(b"-z,101,17,ff"), Ok(Row(-35, Some(5), Some(15), Some(255))));
    assert_eq!(Row::parse(b"10,,,0"), Ok(Row(36, None, None, Some(0))));
    let error = Row::parse(b"0,,400,0").unwrap_err();
    assert_eq!((error.field(), error.range()), (Some("2"), Some(3..6)));
}

#[test]
fn functions_and_closures_convert() {
    #[derive(FromMatch, Debug, PartialEq)]
    #[pattern(r"(?<name>\S+) (?<wide>\S+) (?<size>\S*) (?<last>\S+)(?: (?<more>\S+))?")]
    struct Row<'a> {
        #[pattern(with = unquoted)]
        name: &'a str,
        #[pattern(with = converted::<u8, u64>)]
        wide: u64,
        #[pattern(with = |text| (text.len() < 3).then_some(text.len()), empty_is_none)]
        size: Option<usize>,
        #[pattern(with = |text| text.chars().last())]
        last: Option<char>,
        #[pattern(with = str::parse)]
        more: Option<bool>,
    }
    let row = Row { name: "a", wide: 7, size: Some(2), last: Some('z'), more: Some(true) };
    assert_eq!(Row::parse(r#""a" 7 xx yz true"#).as_ref(), Ok(&row));
    assert_eq!(Row::parse(r#""a" 7  yz"#), Ok(Row { size: None, more: None, ..row }));
    let field = |text| Row::parse(text).unwrap_err().field();
    let faults = ["a 7 x y", r#""a" 256 x y"#, r#""a" 7 xxx y"#, r#""a" 7 x y no"#].map(field);
    assert_eq!(faults, ["name", "wide", "size", "more"].map(Some));
}

#[test]
fn variants_of_sets_take_the_attributes() {
    posix_regex_set! {
        enum Token<'a> {
            Hex(#[pattern(radix = 16)] u8) = "0x([0-9a-f]+)",
            Text(#[pattern(with = unquoted)] &'a str) = r#""[^"]*""#,
            Flag {
                #[pattern(present)]
                long: bool,
                #[pattern(present, empty_is_none)]
                loud: bool,
            } = "-(?<long>-)?[a-z](?<loud>!*)",
        }
    }
    let tokens: Vec<_> = Token::find_iter(r#"0x1f "a" --v -q!"#).map(|it| it.unwrap().0).collect();
    let flag = |long, loud| Token::Flag { long, loud };
    assert_eq!(tokens, [Token::Hex(31), Token::Text("a"), flag(true, false), flag(false, true)]);
    assert_eq!(Token::find("0x100").unwrap().unwrap_err().field(), Some("0"));
}

#[test]
fn whole_anchors_any_pattern_at_both_ends() {
    macro_rules! matching {
        ($($pattern:tt)*) => {{
            let regex = posix_regex!($($pattern)*, whole);
            ["a", "ab", "ab\n", "\nab", "a|ab"].into_iter().filter(|text| regex.is_match(text)).collect::<Vec<_>>()
        }};
    }
    assert_eq!(matching!("a|ab", policy = greedy, multi_line), ["a", "ab"]);
    assert_eq!(matching!("a|ab", syntax = ere), ["a", "ab"]);
    assert_eq!(matching!("a|ab", literal), ["a|ab"]);
    assert_eq!(matching!("a b # a comment", ignore_whitespace), ["ab"]);
    assert_eq!(matching!("ab$", syntax = pcre), ["ab"]);
    // The group gives up `ab` once it has matched `a`.
    assert_eq!(matching!("(?>a|ab)", syntax = pcre), ["a"]);

    let list = posix_regex_list!([("[0-9]+", whole), "[0-9]+"]);
    assert!(list.matching("1").eq([0, 1]) && list.matching("1x").eq([1]));
}

#[test]
fn a_checked_template_is_its_literal() {
    posix_regex! { static PAIR = "(?<key>[a-z]+)=([0-9]+)"; }
    #[derive(FromMatch)]
    #[pattern("(?<_digit>[0-9])")]
    struct Digit {
        _digit: u8,
    }
    const SWAP: &str = posix_template!(PAIR, "${2}nd:$key $$3 $0$");
    assert_eq!(PAIR.replace("a=1", SWAP), "1nd:a $3 a=1$");
    assert_eq!(Digit::REGEX.replace("a1", posix_template!(Digit::REGEX, "<$_digit>")), "a<1>");
    let local = posix_regex!(b"(.)(.)");
    assert_eq!(*local.replace(b"ab", posix_template!(local, b"$2\xff$1",)), *b"b\xffa");
}
