//! `#[derive(FromMatch)]`.

use posix_regex_aot::{FromCaptures, FromMatch, Match};

#[derive(FromMatch, Debug, PartialEq)]
#[pattern(br"(?<name>[^=;]+)=(?:(?<value>[0-9]+)|0x(?<raw>[0-9a-f]+))(?<end>;)", streaming)]
struct Setting<'a> {
    name: &'a str,
    value: Option<u8>,
    raw: Option<&'a [u8]>,
    end: Option<Match<'a, [u8]>>,
}

#[test]
fn each_kind_of_field() {
    let setting = Setting::parse(b"a=0xff;").unwrap();
    assert_eq!((setting.name, setting.value, setting.raw), ("a", None, Some(&b"ff"[..])));
    assert_eq!(setting.end.unwrap().start(), 6);
    let errors = Setting::parse_iter(b"a=256;\xff=1;b=2;")
        .map(|one| one.err().map(|error| (error.field(), error.range())));
    assert!(errors.eq([Some((Some("value"), Some(2..5))), Some((Some("name"), Some(6..7))), None]));
    let error = Setting::parse(b"a").unwrap_err();
    assert_eq!((error.field(), error.range()), (None, None));
}

#[test]
#[cfg(feature = "std")]
fn from_a_scan() {
    let mut sum = 0;
    let add = |_, groups: &posix_regex_aot::Captures<'_, _>| {
        sum += Setting::from_captures(groups).unwrap().value.unwrap()
    };
    Setting::REGEX.scan(&b"a=1;b=2;"[..], add).unwrap();
    assert_eq!(sum, 3);
}

#[test]
fn the_earliest_variant_that_matches_decides() {
    #[derive(FromMatch, Debug, PartialEq)]
    #[pattern(case_insensitive)]
    enum Value<T: std::str::FromStr> {
        #[pattern("none")]
        Nothing,
        #[pattern("([0-9]+)x(([0-9])+)")]
        Pair(T, T),
        #[pattern("(?<n>[0-9]+)%|p(?<n>[0-9]+)")]
        Share { n: T },
        #[pattern("[0-9]+")]
        Whole(T),
    }
    assert_eq!(Value::<u8>::parse("1x2 NONE"), Ok(Value::Nothing));
    assert_eq!(Value::parse("7 1X23"), Ok(Value::Pair(1, 23)));
    assert_eq!(
        (Value::parse("p5"), Value::parse("-7")),
        (Ok(Value::Share { n: 5 }), Ok(Value::Whole(7)))
    );
    let error = Value::<u8>::parse("1x300").unwrap_err();
    assert_eq!(error.to_string(), "bytes 2..5 are no value of the field `1`");

    #[derive(FromMatch)]
    #[pattern("[0-9]+")]
    struct Number(u8);
    assert_eq!(Number::parse_iter("1 2").map(|number| number.unwrap().0).sum::<u8>(), 3);
}

#[test]
fn the_path_of_the_crate_may_be_relative() {
    mod outer {
        pub mod inner {
            pub use posix_regex_aot as renamed;

            #[derive(renamed::FromMatch)]
            #[pattern("[0-9]+", crate = super::inner::renamed)]
            pub struct Up(pub u8);
        }

        #[derive(inner::renamed::FromMatch)]
        #[pattern(include_str!("patterns/number.txt"), const_eval, crate = inner::renamed)]
        pub struct Down(pub u8);
    }
    use posix_regex_aot as in_block;

    #[derive(in_block::FromMatch)]
    #[pattern("[0-9]+", crate = in_block)]
    struct Local(u8);

    let (up, down) = (outer::inner::Up::parse("1").unwrap(), outer::Down::parse("2").unwrap());
    assert_eq!((up.0, down.0, Local::parse("3").unwrap().0), (1, 2, 3));
}
