//! `AnyRegex`.

use std::ops::ControlFlow;

use posix_regex_aot::{AnyCaptures, AnyRegex, Captures, NoExpand, posix_regex};

static PAIR: AnyRegex = posix_regex!("(?<key>[a-z]+)(?:=([0-9]+))?").erase();

#[test]
fn it_searches_as_the_regex_does() {
    assert_eq!(size_of::<AnyRegex>(), size_of::<usize>());
    assert!(PAIR.is_match("a") && !PAIR.is_match_at("a", 1));
    assert_eq!(PAIR.find(" a=1").unwrap().range(), 1..4);
    assert_eq!(PAIR.find_at("a b", 1).unwrap().range(), 2..3);
    assert_eq!(PAIR.match_at("a b", 1), None);
    assert!(PAIR.capture_names().eq([None, Some("key"), None]));
    assert_eq!((PAIR.to_string().as_str(), PAIR.captures_len()), (PAIR.as_str(), 3));

    let bytes: AnyRegex<[u8]> = posix_regex!(b"\xFF+").into();
    assert_eq!(bytes.find(b"a\xFF\xFF").unwrap().range(), 1..3);
}

#[test]
fn groups_fill_a_slice_of_any_length() {
    let mut groups = [None; 4];
    assert!(PAIR.captures_read(&mut groups, "a=1").is_some());
    assert_eq!(groups.map(|g| g.map(<&str>::from)), [Some("a=1"), Some("a"), Some("1"), None]);
    assert!(PAIR.captures_read_at(&mut groups, "a=1 b", 3).is_some());
    assert_eq!(groups.map(|g| g.map(<&str>::from)), [Some("b"), Some("b"), None, None]);
    assert_eq!(PAIR.captures_read(&mut groups, "?"), None);
    assert_eq!(groups, [None; 4]);
    assert_eq!(PAIR.captures_read(&mut [], "a=1").unwrap().end(), 3);
}

#[test]
fn it_iterates() {
    let text = "a=1 b c=3";
    let lent: Vec<_> = PAIR.with_matches(text, |matches| matches.collect());
    assert!(lent.iter().map(|found| found.as_str()).eq(["a=1", "b", "c=3"]));
    assert!(PAIR.find_iter(text).eq(lent));

    let mut keys = String::new();
    PAIR.for_each_captures(text, |groups| keys += &groups["key"]);
    assert_eq!(keys, "abc");
    let bare = PAIR.try_for_each_captures(text, |groups| match groups.get(2) {
        Some(_) => ControlFlow::Continue(()),
        None => ControlFlow::Break(groups.get_match().start()),
    });
    assert_eq!(bare, ControlFlow::Break(4));
}

/// A fresh search for each match would read 45 billion bytes.
#[test]
fn iteration_stays_linear() {
    let regex = posix_regex!(".*[^A-Z]|[A-Z]").erase();
    let text = "A".repeat(300_000);
    assert_eq!(regex.with_matches(&text, |matches| matches.count()), text.len());
}

#[test]
fn its_groups_outlive_the_search() {
    let text = String::from("a=1 b");
    let all: Vec<AnyCaptures<'_>> = PAIR.captures_iter(&text).collect();
    assert_eq!((&all[0]["key"], &all[0][2], all[1].get(2), all[1].len()), ("a", "1", None, 3));
    assert_eq!(PAIR.captures_at(&text, 3).unwrap().get_match().range(), 4..5);
    let mut expanded = String::new();
    PAIR.captures(&text).unwrap().expand("$2:$key", &mut expanded);
    assert_eq!(expanded, "1:a");
    let owned = AnyCaptures::from(posix_regex!("(?<digit>[0-9])").captures(&text).unwrap());
    assert_eq!(&owned["digit"], "1");
}

#[test]
fn it_splits_and_replaces() {
    assert!(PAIR.split("-a=1+b").eq(["-", "+", ""]) && PAIR.splitn("-a=1+b", 2).eq(["-", "+b"]));
    assert_eq!(PAIR.replace("a=1 b=2", "$2$key"), "1a b=2");
    assert_eq!(PAIR.replacen("a b c", 2, NoExpand("$0")), "$0 $0 c");
    let shout = |groups: &Captures<'_>| groups["key"].to_uppercase();
    assert_eq!(PAIR.replace_all("a=1 b=2", shout), "A B");
    let mut out = String::new();
    PAIR.replace_all_to(&mut out, "a=1 b=2;", "$2").unwrap();
    assert_eq!(out, "1 2;");
}
