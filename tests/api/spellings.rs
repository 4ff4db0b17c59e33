//! The macros read Rust's syntax themselves, in every way that it can be written or passed on.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::str::FromStr;

use posix_regex_aot::{FromMatch, posix_regex, posix_regex_list, posix_regex_set, posix_template};

#[test]
fn escapes_mean_what_they_do_to_rustc() {
    macro_rules! same {
        ($($text:literal),*) => {$(assert_eq!(posix_regex!($text, literal).as_str(), $text);)*};
    }
    same!(
        "\n\r\t\0\\\'\"'\x7f\u{e9}\u{1_F600}é",
        r"\d'\",
        r##"a"#b"##,
        "a\
        b"
    );
    assert!(posix_regex!(b"\xff\0\"", literal).is_match(b"\xff\0\""));
    assert!(posix_regex!(br#"\xff""#).is_match(b"\xff\""));
    let joined = posix_regex!(::core::concat!('\'', 0x1_f, -2, 1.50, 1e3f32, true,), literal);
    assert_eq!(joined.as_str(), concat!('\'', 0x1_f, -2, 1.50, 1e3f32, true,));
}

#[test]
fn fragments_of_another_macro_are_read_as_their_tokens() {
    macro_rules! declare {
        ($(#[$meta:meta])* $vis:vis $name:ident, $pattern:expr, $limit:expr, $switch:literal) => {
            posix_regex! {
                let part = $pattern;
                $(#[$meta])* $vis static $name = "(?&part)!", case_insensitive = $switch, size_limit = $limit;
            }
        };
    }
    declare!(#[doc = "Shouts."] #[cfg(all())] pub(crate) LOUD, "a+", 0x10_000usize, true);
    declare!(r#QUIET, concat!("b", "+"), 65_536, false);
    assert!(LOUD.is_match("A!") && QUIET.is_match("b!") && !QUIET.is_match("B!"));

    macro_rules! lexer {
        ($life:lifetime, $vis:vis, $text:ty, $extras:ty, $callback:expr, $($variant:ident = $pattern:literal),*) => {
            posix_regex_set! {
                #[options(extras = $extras)]
                $vis enum Token<$life> {
                    Word($text) = "[a-z]+",
                    #[options(callback = $callback)]
                    Count { total: usize } = "#",
                    $($variant = $pattern,)*
                }
            }
        };
    }
    lexer!('s, , &'s str, BTreeMap<u8, Vec<u8>>, |lexer| lexer.extras.len() << BTreeMap::<u8, u8>::new().len(), Dot = r"\.");
    let tokens: Vec<_> = Token::lex("ab#.").map(|token| token.unwrap().0).collect();
    assert_eq!(tokens, [Token::Word("ab"), Token::Count { total: 0 }, Token::Dot]);

    macro_rules! others {
        ($regex:path, $template:literal, $($rule:expr),*) => {
            (posix_template!($regex, $template), posix_regex_list!([$($rule),*]))
        };
    }
    let (template, list) = others!(LOUD, "$0", "x", ("y", case_insensitive));
    assert_eq!((template, list.matching("Y").collect::<Vec<_>>()), ("$0", vec![1]));
}

/// A number, with parameters that only complicate its type.
#[derive(Debug, PartialEq)]
struct Number<A, B, const N: usize = 0>(u8, PhantomData<(A, B)>);

impl<A, B, const N: usize> FromStr for Number<A, B, N> {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(Self(text.parse()?, PhantomData))
    }
}

#[test]
fn a_derived_type_may_have_any_generics() {
    #[derive(FromMatch)]
    #[pattern(r"(?<first>\w+) (?<second>\w+) (?<type>\d+)")]
    struct Named<'a, 'b: 'a, F: Fn(u8) -> Vec<u8> = fn(u8) -> Vec<u8>, const N: usize = { 1 << 2 }>
    where
        Number<F, u8, { 1 + 1 }>: Sized,
    {
        pub(crate) first: &'a str,
        second: &'b str,
        r#type: Number<F, fn(u8, u8) -> u8, N>,
    }
    let named: Named = FromMatch::parse("a b 3").unwrap();
    assert_eq!((named.first, named.second, named.r#type.0), ("a", "b", 3));

    #[derive(FromMatch)]
    #[pattern(r"(\d) (\d)")]
    struct Tuple<I: Iterator<Item = u8>>(pub Number<I, Vec<Vec<u8>>>, pub(in crate::spellings) u8)
    where
        I: Clone;
    let tuple = Tuple::<std::iter::Empty<u8>>::parse("1 2").unwrap();
    assert_eq!((tuple.0.0, tuple.1), (1, 2));

    #[derive(FromMatch)]
    #[pattern("unit")]
    struct Unit<const N: usize>
    where
        [u8; N]: Sized;
    assert!(Unit::<1>::parse("unit").is_ok());
}

#[test]
fn a_discriminant_hides_no_variant() {
    type Second<A, B> = <std::collections::btree_map::IntoValues<A, B> as Iterator>::Item;
    const fn sizes<A, B>() -> isize {
        (size_of::<A>() + size_of::<B>()) as isize
    }
    #[derive(Debug, PartialEq, FromMatch)]
    enum Level {
        #[pattern("a")]
        A = 1 << 4,
        #[pattern("b")]
        B = 64 >> 1,
        #[pattern("c")]
        C = sizes::<u8, Result<u8, u8>>() << 5,
        #[pattern("d")]
        D = (1 < 2) as isize,
        #[pattern("e")]
        E = if 1 < 2 { 7 } else { 0 },
        #[pattern("f")]
        F,
        #[pattern("g")]
        G = 9 as Second<u8, isize>,
        #[pattern("h")]
        H,
    }
    let levels =
        ["a", "b", "c", "d", "e", "f", "g", "h"].map(|text| Level::parse(text).unwrap() as isize);
    assert_eq!(levels, [16, 32, 96, 1, 7, 8, 9, 10]);
}
