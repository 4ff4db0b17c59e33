//! Replacers and sinks. `against_regex` checks the results at large.

use std::borrow::Cow;
use std::fmt;

use posix_regex_aot::{Captures, Haystack, NoExpand, Replacer, Sink, posix_regex};

posix_regex! {
    static PAIR = "(?<key>[a-z$]+)=([0-9]+)";
    static BYTE_PAIR = b"([a-z]+)=([0-9]+)";
}

#[test]
fn the_haystack_is_borrowed_only_if_nothing_matches() {
    assert!(matches!(PAIR.replace_all("none", "$1"), Cow::Borrowed("none")));
    assert!(matches!(PAIR.replace_all("a=1", ""), Cow::Owned(text) if text.is_empty()));
}

#[test]
fn matched_text_is_never_a_template() {
    assert_eq!(PAIR.replace("$key=1", "<$key>"), "<$key>");
    assert_eq!(PAIR.replace("a=1", |_: &Captures| "$1"), "$1");
    assert_eq!(PAIR.replace("a=1", NoExpand("$1")), "$1");
}

#[test]
fn templates_come_in_every_form() {
    let owned = String::from("$2");
    assert_eq!(PAIR.replace("a=1", &owned), "1");
    assert_eq!(PAIR.replace("a=1", Cow::from(&owned)), "1");
    assert_eq!(PAIR.replace("a=1", NoExpand(&owned)), "$2");
    assert_eq!(PAIR.replace("a=1", owned), "1");
    assert_eq!(*BYTE_PAIR.replace(b"a=1", b"\xFF$2"), *b"\xFF1");
    assert_eq!(*BYTE_PAIR.replace(b"a=1", b"$2".to_vec()), *b"1");
    assert_eq!(*BYTE_PAIR.replace(b"a=1", NoExpand(b"$2")), *b"$2");
}

#[test]
fn closures_see_the_groups() {
    assert_eq!(
        PAIR.replace_all("a=1 b=2", |groups: &Captures| groups["key"].to_uppercase()),
        "A B"
    );
    let value = |groups: &Captures<[u8]>| groups[2].to_vec();
    assert_eq!(*BYTE_PAIR.replace_all(b"a=1 b=2", value), *b"1 2");
}

#[test]
fn a_replacer_can_keep_state_across_calls() {
    struct Counter(u32);
    impl Replacer for Counter {
        fn replace_to<S: Sink + ?Sized>(&mut self, groups: &Captures, out: &mut S) -> fmt::Result {
            self.0 += 1;
            groups.expand_to(&format!("${{key}}{}", self.0), out)
        }
    }
    let mut counter = Counter(0);
    assert_eq!(PAIR.replace_all("a=0 b=0", counter.by_ref()), "a1 b2");
    assert_eq!(PAIR.replacen("c=0 d=0", 1, counter.by_ref()), "c3 d=0");
}

#[test]
fn a_slice_is_a_sink_until_it_is_full() {
    let mut buffer = [0; 5];
    let mut free = &mut buffer[..];
    BYTE_PAIR.replace_all_to(&mut free, b"a=1;b=2", b"$2").unwrap();
    assert_eq!(free.len(), 2);
    assert_eq!(BYTE_PAIR.replace_all_to(&mut free, b"c=345", b"$2"), Err(fmt::Error));
    assert_eq!(&buffer, b"1;2\0\0");
}

#[test]
fn any_writer_is_a_sink() {
    let mut text = String::from("> ");
    let writer: &mut dyn fmt::Write = &mut text;
    PAIR.replace_all_to(writer, "a=1;", "$2").unwrap();
    assert_eq!(text, "> 1;");
}

#[test]
fn a_replacer_that_fails_leaves_its_match_and_the_rest() {
    struct UpToB;
    impl<H: Haystack + ?Sized> Replacer<H> for UpToB {
        fn replace_to<S>(&mut self, groups: &Captures<H>, out: &mut S) -> fmt::Result
        where
            S: Sink<H> + ?Sized,
        {
            out.put(&groups[2])?;
            if groups[1].as_ref() == b"b" { Err(fmt::Error) } else { Ok(()) }
        }
    }
    assert_eq!(PAIR.replace_all("a=1 b=2 c=3", UpToB), "1 b=2 c=3");
    assert_eq!(PAIR.replace("b=2!", UpToB), "b=2!");
    assert_eq!(*BYTE_PAIR.replacen(b"a=1 b=2 c=3", 3, UpToB), *b"1 b=2 c=3");
    assert_eq!(PAIR.replace_all_to(&mut String::new(), "b=2", UpToB), Err(fmt::Error));
}

#[test]
fn every_replacer_can_be_lent_without_naming_a_type() {
    assert_eq!(PAIR.replace("a=1", NoExpand("$1").by_ref()), "$1");
    assert_eq!(PAIR.replace("a=1", NoExpand("$1").by_ref().by_ref()), "$1");
    assert_eq!(PAIR.replace("a=1", NoExpand(&String::from("$1")).by_ref()), "$1");
    assert_eq!(*BYTE_PAIR.replace(b"a=1", NoExpand(b"$1").by_ref()), *b"$1");
    assert_eq!(PAIR.replace("a=1", "$1".by_ref()), "a");
    assert_eq!(PAIR.replace("a=1", String::from("$1").by_ref()), "a");
    assert_eq!(*BYTE_PAIR.replace(b"a=1", b"$1".by_ref()), *b"a");
    assert_eq!(PAIR.replace("a=1", (|_: &Captures| "x").by_ref()), "x");
}
