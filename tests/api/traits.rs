//! What generic code expects of the types: covariance, and the usual traits of iterators.

use std::fmt::Debug;
use std::iter::FusedIterator;

use posix_regex_aot::*;

posix_regex! { static PAIR: Pair = "([a-z])=([0-9])", history; }
posix_regex_set! {
    enum Plain { Letter = "[a-z]" }
    enum Data<'a> { Letter(&'a str) = "[a-z]" }
}

#[derive(FromMatch)]
#[pattern("[0-9]")]
struct Digit;

const TEXT: &str = "a=1 b=2";

/// Compiles only if each type is covariant in the lifetime of the haystack. It is put in a struct,
/// as a user would, since rustc works out a field's variance before it resolves associated types.
macro_rules! covariant {
    ($h:lifetime: $($type:ty),* $(,)?) => {$(
        const _: () = {
            struct _Field<$h>($type);
            fn _shorten<'short, 'long: 'short>(long: _Field<'long>) -> _Field<'short> {
                long
            }
        };
    )*};
}

covariant!('h:
    Match<'h>, History<'h>, Iterations<'h, 'h>, MatchingRules<'h>,
    Captures<'h>, Captures<'h, [u8]>, Captures<'h, Pair>, AnyCaptures<'h>, AnyCaptures<'h, [u8]>,
    SubCaptureMatches<'h, 'h>, SubCaptureMatches<'h, 'h, Pair>,
    Matches<'h, Pair>, CaptureMatches<'h, Pair>, FieldMatches<'h, Pair>, Split<'h, Pair>, SplitN<'h, Pair>,
    AnyMatches<'h>, AnyCaptureMatches<'h>, AnySplit<'h>, AnySplitN<'h>,
    Lexer<'h, Plain>, SetMatches<'h, Plain>,
);

#[test]
fn a_helper_can_give_its_groups_one_lifetime() {
    fn key<'a>(groups: &'a Captures<'a>) -> &'a str {
        groups.get(1).unwrap().as_str()
    }
    assert_eq!(PAIR.replace_all(TEXT, |groups: &Captures<'_>| key(groups).to_owned()), "a b");
}

/// Counts the items, and checks that none comes after the end.
#[track_caller]
fn count(mut items: impl FusedIterator + Debug + Send + Sync) -> usize {
    let count = items.by_ref().count();
    assert!(items.next().is_none() && items.next().is_none(), "{items:?}");
    count
}

#[test]
fn iterators_are_fused_and_debug_and_send_and_sync() {
    let any = PAIR.erase();
    assert_eq!([count(PAIR.find_iter(TEXT)), count(any.find_iter(TEXT))], [2, 2]);
    assert_eq!([count(PAIR.captures_iter(TEXT)), count(any.captures_iter(TEXT))], [2, 2]);
    assert_eq!([count(PAIR.split(TEXT)), count(any.split(TEXT))], [3, 3]);
    assert_eq!([count(PAIR.splitn(TEXT, 2)), count(any.splitn(TEXT, 2))], [2, 2]);
    assert_eq!([count(PAIR.fields_iter(TEXT)), count(Digit::parse_iter(TEXT))], [2, 2]);
    assert_eq!([count(Plain::find_iter(TEXT)), count(Data::find_iter(TEXT))], [2, 2]);
    assert_eq!([count(Plain::lex(TEXT)), count(Data::lex(TEXT))], [4, 4]);
    assert_eq!(
        format!("{:?}", any.splitn(TEXT, 2)),
        r#"AnySplitN { pattern: "([a-z])=([0-9])", .. }"#
    );
}

#[test]
fn a_named_pattern_type_has_a_default() {
    posix_regex_aot::posix_regex! {
        static SPANS: Spans = "a+";
        static GROUPS: Groups = "(a+)(b*)c";
    }
    assert_eq!(size_of_val(&<(Spans, Groups)>::default()), 0);
}
