//! Under `policy = greedy`, every method gives what the `regex` crate's does.

use posix_regex_aot::{Captures, NoExpand, Pattern, Regex, posix_regex};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const TEXT: &[&str] = &["a", "a", "b", "b", "c", "ab", " ", ",", "1", "\n", "é", "€", "$1", "A"];
const TEMPLATE: &[&str] = &[
    "$",
    "$",
    "$$",
    "${",
    "{",
    "}",
    "0",
    "1",
    "2",
    "x",
    "+",
    "_",
    "-",
    "é",
    "$1",
    "${2}",
    "$x",
    "${x}",
    "99999999999999999999",
];

/// Runs `check` on seeded haystacks and templates. With `raw`, both may hold invalid UTF-8.
fn for_each_case(raw: bool, check: impl Fn(&[u8], &[u8], usize)) {
    let joined = |pieces: &[&str], most| {
        let mut pieces: Vec<_> = pieces.iter().map(|piece| piece.as_bytes().to_vec()).collect();
        pieces.extend(raw.then(|| vec![0xFF]));
        prop::collection::vec(select(pieces), 0..most).prop_map(|pieces| pieces.concat())
    };
    let config = Config { cases: 300, failure_persistence: None, ..Config::default() };
    let cases = (joined(TEXT, 24), joined(TEMPLATE, 7), 0..4usize);
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
        .run(&cases, |(text, template, limit)| {
            check(&text, &template, limit);
            Ok(())
        })
        .unwrap();
}

/// Defines a comparison. The two halves of the `regex` crate share names but no trait.
macro_rules! comparison {
    ($name:ident, $haystack:ty, $theirs:path, $view:expr) => {
        fn $name(ours: Regex<impl Pattern<Haystack = $haystack>>, pattern: &str) {
            use $theirs as peer;
            let theirs = peer::Regex::new(pattern).unwrap();
            assert!(ours.capture_names().eq(theirs.capture_names()));
            let view: fn(&[u8]) -> Option<&$haystack> = $view;
            for_each_case(view(b"\xFF").is_some(), |text, template, limit| {
                let (text, template) = (view(text).unwrap(), view(template).unwrap());
                macro_rules! same {
                    (|$regex:ident| $result:expr) => {{
                        let expected = {
                            let $regex = &theirs;
                            $result
                        };
                        let $regex = ours;
                        assert_eq!($result, expected, "{pattern}: {}", stringify!($result));
                    }};
                }
                same!(|re| re.is_match(text));
                same!(|re| re.find(text).map(|m| m.range()));
                same!(|re| Vec::from_iter(re.find_iter(text).map(|m| m.range())));
                same!(|re| Vec::from_iter(re.captures_iter(text).map(|groups| {
                    Vec::from_iter(groups.iter().map(|group| group.map(|m| m.range())))
                })));
                if text.get(limit..).is_some() {
                    same!(|re| re.is_match_at(text, limit));
                    same!(|re| re.find_at(text, limit).map(|m| m.range()));
                    same!(|re| re.captures_at(text, limit).map(|c| c.get(1).map(|m| m.range())));
                }
                same!(|re| Vec::from_iter(re.split(text)));
                same!(|re| Vec::from_iter(re.splitn(text, limit)));
                same!(|re| re.replace(text, template));
                same!(|re| re.replace_all(text, template));
                same!(|re| re.replacen(text, limit, template));
                same!(|re| re.captures(text).map(|groups| {
                    let mut out = text.to_owned();
                    groups.expand(template, &mut out);
                    out
                }));
                assert_eq!(
                    ours.replace_all(text, NoExpand(template)),
                    theirs.replace_all(text, peer::NoExpand(template)),
                );
                assert_eq!(
                    ours.replace_all(text, |groups: &Captures<$haystack>| groups[0].repeat(2)),
                    theirs.replace_all(text, |groups: &peer::Captures| groups[0].repeat(2)),
                );
                let mut written = <$haystack as ToOwned>::Owned::default();
                ours.replace_all_to(&mut written, text, template).unwrap();
                assert_eq!(written, *theirs.replace_all(text, template));
            });
        }
    };
}
comparison!(compare_text, str, regex, |bytes| str::from_utf8(bytes).ok());
comparison!(compare_bytes, [u8], regex::bytes, |bytes| Some(bytes));

macro_rules! text {
    ($($pattern:literal $(($($option:tt)*))?),* $(,)?) => {$(
        compare_text(posix_regex!($pattern, policy = greedy, $($($option)*)?), $pattern);
    )*};
}

#[test]
fn alternatives_and_repeats() {
    text!(
        "(a|ab)(c|bc|b)?",
        "(?:(a)|(?<x>b))+",
        "(a+?)(a*)(b??)",
        "(?<x>.*?),(.*)",
        "(a|b){2,3}?c"
    );
}

#[test]
fn empty_matches() {
    text!("", "(a*)", "(?<x>|a)(b*)", r"\b", "(?m)^(a?)|$");
}

#[test]
fn classes_and_assertions() {
    text!(r"\b(?<x>\w+)\W(\w)?", "(?i)(a)[^a,]+$", r"(?s)^(.)(.*)\d", " *, *");
}

#[test]
fn other_engines() {
    text!(
        r"(a|ab|é)*?(?<x>b+)\b"(engine = nfa),
        "(a*)(?<x>[^a]?)"(engine = nfa),
        r"(a|ab|é)*?(?<x>b+)"(optimize = size),
        "(a*)(?<x>€?)"(optimize = size),
    );
}

#[test]
fn bytes() {
    macro_rules! bytes {
        ($($pattern:literal),*) => {$(
            let source = format!("(?-u){}", str::from_utf8($pattern).unwrap());
            compare_bytes(posix_regex!($pattern, policy = greedy), &source);
        )*};
    }
    bytes!(b"", br"(?<x>[^a])(\xFF|a+?)", br"\b(\w*)(.)?");
    compare_bytes(posix_regex!(r"(?<x>\w+)(.)?", policy = greedy, bytes), r"(?<x>\w+)(.)?");
}

/// As `docs/migrating.md` tells.
#[test]
fn only_regex_looks_past_a_stray_continuation_byte() {
    let (haystack, theirs) = (b"a\x80b", regex::bytes::Regex::new(r"\b").unwrap());
    assert!(theirs.find_iter(haystack).map(|found| found.start()).eq([0, 1, 3]));
    let ours = posix_regex!(r"\b", bytes, policy = greedy);
    assert!(ours.find_iter(haystack).map(|found| found.start()).eq([0, 1, 2, 3]));
}
