//! `Regex`, `Match`, `Captures` and the iterators.

use std::fmt::Debug;
use std::iter::FusedIterator;

use posix_regex_aot::{Pattern, Regex, posix_regex};

posix_regex! {
    static PAIR = "(?<key>[a-z]+)(?:=([0-9]+))?";
    const WORD = r"\b(in|int|into)", case_insensitive,;
}

#[test]
fn a_regex_is_a_free_value() {
    fn check<T: Copy + Send + Sync + Default + 'static>(value: T) -> usize {
        size_of_val(&value)
    }
    assert_eq!(check(PAIR), 0);
    assert_eq!(format!("{WORD} {WORD:?}"), r#"\b(in|int|into) Regex("\\b(in|int|into)")"#);
    assert_eq!(const { PAIR.captures_len() }, 3);
    assert!(PAIR.capture_names().eq([None, Some("key"), None]));
}

#[test]
fn the_longest_match_wins() {
    let groups = posix_regex!("(a|ab)(c|bcd)(d*)").captures("xabcd").unwrap();
    assert!(groups.iter().flatten().map(|group| group.as_str()).eq(["abcd", "ab", "c", "d"]));
    assert_eq!(WORD.find("INTO").unwrap().as_str(), "INTO");
}

#[test]
fn a_match_tells_its_place() {
    let found = PAIR.find(&String::from("é ab")).map(|m| (m.range(), m.len(), m.is_empty()));
    assert_eq!(found, Some((3..5, 2, false)));
    let found = PAIR.find("é ab").unwrap();
    assert_eq!((<&str>::from(found), found.as_bytes()), ("ab", &b"ab"[..]));
    assert_eq!(format!("{found:?}"), r#"Match { range: 3..5, text: "ab" }"#);
}

#[test]
fn unset_and_missing_groups_are_none() {
    let groups = PAIR.captures("-ab-").unwrap();
    assert_eq!((groups.len(), groups.get_match().range()), (3, 1..3));
    for index in [2, 3, usize::MAX / 2 + 1, usize::MAX] {
        assert_eq!(groups.get(index), None);
    }
    assert_eq!((&groups["key"], groups.name("value")), ("ab", None));
    assert_eq!(
        groups.iter().rev().map(|group| group.is_some()).collect::<Vec<_>>(),
        [false, true, true]
    );
    assert!(groups.erase().iter().eq(&groups));
    assert!(
        format!("{groups:?}")
            .ends_with(r#""key": Some(Match { range: 1..3, text: "ab" }), 2: None}"#)
    );
}

#[test]
#[should_panic = "this match has no group 2"]
fn indexing_an_unset_group_panics() {
    let _ = &PAIR.captures("ab").unwrap()[2];
}

#[test]
fn extract_takes_the_groups_that_took_part() {
    assert_eq!(PAIR.captures("a=1").unwrap().extract(), ("a=1", ["a", "1"]));
    assert_eq!(PAIR.captures("a").unwrap().extract(), ("a", ["a", ""]));
    assert_eq!(posix_regex!("<(a)>|'(b)'").captures("'b'").unwrap().extract(), ("'b'", ["b"]));
}

#[test]
fn assertions_see_past_the_start_offset() {
    assert_eq!(WORD.find_at("tin in", 1).unwrap().start(), 4);
    assert_eq!(&WORD.captures_at("in int", 1).unwrap()[1], "int");
    assert!(!WORD.is_match_at("tin", 1));
    assert_eq!(WORD.match_at("tin in", 1), None);
    assert_eq!(WORD.match_at("tin in", 4).unwrap().end(), 6);
}

#[test]
fn odd_offsets_are_harmless() {
    let anything = posix_regex!(".?");
    assert_eq!(anything.find_at("éa", 1).unwrap().range(), 2..3);
    assert_eq!(anything.match_at("éa", 1), None);
    assert_eq!(anything.find_at("éa", 3).unwrap().range(), 3..3);
    for start in [4, usize::MAX] {
        assert!(!anything.is_match_at("éa", start));
        assert!(anything.find_at("éa", start).or(anything.match_at("éa", start)).is_none());
        assert!(anything.captures_at("éa", start).is_none());
    }
}

#[test]
fn byte_patterns_take_literals_and_vectors() {
    let frame = posix_regex!(b"~([^~]*)\xFF~");
    assert_eq!(frame.find(b"\x00~\x80\xFF~").unwrap().as_bytes(), b"~\x80\xFF~");
    assert_eq!(&frame.captures(&Vec::from(*b"~a\xFF~")).unwrap()[1], b"a");
    assert!(frame.split(b"a~\xFF~b").eq([b"a", b"b"]));
    assert_eq!(posix_regex!(r"\w+", bytes).find(b"\xFF\xC3\xA9\xFF").unwrap().range(), 1..3);
}

#[test]
fn iterators_are_fused_and_resume_from_a_clone() {
    fn check(mut all: impl FusedIterator + Clone + Debug + Send, count: usize) {
        assert!(all.next().is_some());
        assert_eq!(all.clone().count(), count - 1);
        assert_eq!(all.by_ref().count(), count - 1);
        assert!(all.next().is_none() && all.next().is_none());
    }
    fn check_all(regex: Regex<impl Pattern<Haystack = str>>, text: &str) {
        check(regex.find_iter(text), 3);
        check(regex.captures_iter(text), 3);
        check(regex.fields_iter(text), 3);
        check(regex.split(text), 4);
        check(regex.splitn(text, 2), 2);
    }
    check_all(PAIR, "a=1 b c=3");
}

#[test]
fn patterns_are_put_together_from_literals() {
    let regex = posix_regex!(core::concat!("a{", 0x2, '}', concat!(r"\.", true),));
    assert_eq!(regex.as_str(), r"a{2}\.true");
    assert!(posix_regex!(concat!(b"a", b'\xFF'), size_limit = 1_000_000).is_match(b"a\xFF"));
}

#[test]
fn a_plan_gives_its_costs() {
    let plan = const { posix_regex!("([ab]*)a([ab]{4})", engine = nfa).plan() };
    assert!(plan.stack_bytes() > 0 && plan.table_bytes() > 0);
    assert!(plan.to_string().contains(&format!("{} bytes of tables", plan.table_bytes())));
}

#[test]
fn concat_gives_the_text_that_it_does_in_rustc() {
    macro_rules! same_text {
        ($($piece:literal)*) => {$(
            assert_eq!(posix_regex!(concat!("^", $piece)).as_str(), concat!("^", $piece));
        )*};
    }
    same_text!(2E5 2e5 1e+5 1E-5 1_0.0_1 1.5f32 1_f64 007f32 1. 1e1_0 -2E5 -1.0);
    same_text!(007 0x1F 0o17 0b11 1_000 7u8 7_i64 -7 -0 -0x10 0x1f32 true 'é' '\x41' "\u{e9}");
    assert_eq!(posix_regex!(concat!("^", 2E5, -1e+1, -3)).as_str(), concat!("^", 2E5, -1e+1, -3));
}

#[test]
fn a_property_can_be_negated_with_an_operator() {
    let other = posix_regex!(r"\p{sc!=Greek}");
    assert_eq!((other.is_match("a"), other.is_match("λ")), (true, false));
    let greek = posix_regex!(r"[\P{sc!=Greek}]");
    assert_eq!((greek.is_match("a"), greek.is_match("λ")), (false, true));
}

/// A count above 65,535 is written so that it also builds for a 16-bit target.
#[test]
fn a_run_may_be_longer_than_a_small_offset() {
    let text = "a".repeat(70_001);
    assert!(posix_regex!("a{1,70000}").find_iter(&text).map(|run| run.len()).eq([70_000, 1]));
}

/// After a failed anchored search, a search passes the rest of a run only if the pattern could have
/// taken it.
#[test]
fn a_match_may_start_just_after_a_run_that_is_too_short() {
    assert_eq!(posix_regex!("(?:[^a]{2,})?a+b").find("cab").unwrap().range(), 1..3);
    assert_eq!(posix_regex!("(x{2,})*[ab]+[ab]").find("xab").unwrap().range(), 1..3);
    assert_eq!(posix_regex!(r"(.{2,})?\s+b", engine = nfa).find("a\nb").unwrap().range(), 1..3);
}

/// The first branch makes the backtracker give up, so the groups come from the position automaton's
/// buffers.
#[test]
fn groups_are_found_after_a_hostile_branch() {
    let text = format!("{}-bc", "a".repeat(300));
    let found =
        posix_regex!("(?:a|aa)+=|(a|aa)+(-)(b?)(b|c)(c?)", engine = nfa).captures(&text).unwrap();
    let spans: Vec<_> = found.iter().map(|group| group.unwrap().range()).collect();
    assert_eq!(spans, [0..303, 298..300, 300..301, 301..302, 302..303, 303..303]);
}
