//! The expansions beside a user's items that have the names of their parameters and locals.
#![allow(non_upper_case_globals, non_camel_case_types, dead_code)]

use posix_regex_aot::{FromMatch, posix_regex, posix_regex_list, posix_regex_set};

macro_rules! constants {
    ($($name:ident)*) => { $(const $name: usize = 2;)* };
}
constants!(start end text haystack at bytes input slots covered groups value token index captures);
static reader: u8 = 0;
struct found;

/// Its type names a constant.
#[derive(Clone, Debug, PartialEq)]
struct Digits<const N: usize>;

impl<const N: usize> std::str::FromStr for Digits<N> {
    type Err = ();

    fn from_str(digits: &str) -> Result<Self, ()> {
        if digits.len() == N { Ok(Self) } else { Err(()) }
    }
}

posix_regex! { static SETTING = "(?<text>[a-z]+)=.*;", streaming, const_eval; }
posix_regex_set! {
    #[options(streaming)]
    enum Data { Number(Digits<start>) = "[0-9]+", Pair { end: char } = "=(?<end>.)" }
    #[options(streaming)]
    enum Plain { Word = "[a-z]+" }
}

#[derive(FromMatch)]
#[pattern("(?<text>[0-9]+)")]
struct Derived {
    text: Digits<start>,
}

#[test]
fn constants_do_not_capture_generated_names() {
    assert_eq!(SETTING.fields("a=;").unwrap().text, "a");
    assert_eq!(Data::find_at("1 23", 1).unwrap().unwrap().0, Data::Number(Digits));
    assert_eq!(Data::match_at("1=x", 1).unwrap().unwrap().0, Data::Pair { end: 'x' });
    assert_eq!(Plain::find_at("a b", 1).unwrap().1.start(), 2);
    assert!(Derived::parse("12").is_ok() && Derived::parse("1").is_err());
    assert!(posix_regex!("a+").is_match("a") && posix_regex_list!(["abc"]).is_match("abc"));
}
