//! The reference matcher on cases worked out from the rules.

use regex_compiler::options::Options;
use regex_reference::{Groups, Reference};

fn reference(pattern: &str, options: &str) -> Reference {
    Reference::new(pattern, &Options::parse(options).unwrap()).unwrap()
}

fn show(matches: impl IntoIterator<Item = Groups>) -> String {
    let span = |span: Option<_>| span.map_or("-".to_owned(), |span| format!("{span:?}"));
    let groups = |groups: Groups| groups.into_iter().map(span).collect::<Vec<_>>().join(" ");
    matches.into_iter().map(groups).collect::<Vec<_>>().join("; ")
}

#[test]
fn groups_under_both_policies() {
    for (pattern, haystack, posix, greedy) in [
        ("on|once", "once", "0..4", "0..2"),
        ("b|abc|bcde", "abcde", "0..3", "0..3"),
        ("a*", "baa", "0..0", "0..0"),
        ("(a|ab)(c|bcd)(d*)", "abcd", "0..4 0..2 2..3 3..4", "0..4 0..1 1..4 4..4"),
        ("(?:a|ab)(b?)", "ab", "0..2 2..2", "0..2 1..2"),
        ("(a?)(ab)?(b?)", "ab", "0..2 0..1 - 1..2", "0..2 0..1 - 1..2"),
        ("(?:(a?)(ab)?)(b?)", "ab", "0..2 0..0 0..2 2..2", "0..2 0..1 - 1..2"),
        ("(if)|([a-z]+)", "if", "0..2 0..2 -", "0..2 0..2 -"),
        ("(if)|([a-z]+)", "iffy", "0..4 - 0..4", "0..2 0..2 -"),
        ("(a|ab|b)*", "ab", "0..2 0..2", "0..2 1..2"),
        ("(a*){2}", "aa", "0..2 2..2", "0..2 2..2"),
        ("(a*){1,2}", "aa", "0..2 0..2", "0..2 2..2"),
        ("(a?)+", "aa", "0..2 1..2", "0..2 1..2"),
        ("(a*)*", "aa", "0..2 0..2", "0..2 0..2"),
        ("(a*)*", "b", "0..0 0..0", "0..0 0..0"),
        ("(a+)*", "b", "0..0 -", "0..0 -"),
        ("(?:(a)|(b))+", "ab", "0..2 - 1..2", "0..2 0..1 1..2"),
        ("(a(?=bc)|ab)(b?c)", "abc", "0..3 0..2 2..3", "0..3 0..1 1..3"),
        ("(a){0}(b)", "b", "0..1 - 0..1", "0..1 - 0..1"),
    ] {
        for (options, wanted) in [("", posix), ("policy = greedy", greedy)] {
            let found = reference(pattern, options).captures_at(haystack.as_bytes(), 0);
            assert_eq!(show(found), wanted, "{pattern} on {haystack} with {options:?}");
        }
    }
}

#[test]
fn iteration_skips_an_empty_match_that_touches_the_last() {
    assert_eq!(show(reference("a*", "").captures_all(b"baab")), "0..0; 1..3; 4..4");
    assert_eq!(show(reference("", "").captures_all("é".as_bytes())), "0..0; 2..2");
}

#[test]
fn offsets() {
    let (any, haystack) = (reference(".?", ""), "éa".as_bytes());
    assert_eq!(show(any.captures_at(haystack, 1)), "2..3");
    assert_eq!(any.match_at(haystack, 1), None);
    assert_eq!(show(any.match_at(haystack, 3)), "3..3");
    assert_eq!((any.captures_at(haystack, 4), any.match_at(haystack, 4)), (None, None));
    assert_eq!(show(reference(r"\bin", "").captures_at(b"tin in", 1)), "4..6");
}

#[test]
fn a_byte_that_is_not_utf8_is_a_unit_that_nothing_matches() {
    let haystack = b"\xe2\x82\xc3\xa9\xff";
    let all = |pattern| show(reference(pattern, "bytes").captures_all(haystack));
    assert_eq!(all("(?s).+"), "2..4");
    assert_eq!(all(""), "0..0; 1..1; 2..2; 4..4; 5..5");
    assert_eq!(all(r"\B"), "0..0; 1..1; 5..5");
}

#[test]
fn history_lists_every_iteration() {
    let history = |pattern, options, haystack: &str| {
        format!("{:?}", reference(pattern, options).history(haystack.as_bytes()).unwrap())
    };
    let pattern = "((a)|(ab)|(b))*";
    assert_eq!(history(pattern, "", "aab"), "[[0..3], [0..1, 1..3], [0..1], [1..3], []]");
    assert_eq!(
        history(pattern, "policy = greedy", "aab"),
        "[[0..3], [0..1, 1..2, 2..3], [0..1, 1..2], [], [2..3]]"
    );
    assert_eq!(history("(a?){3}", "", "a"), "[[0..1], [0..1, 1..1, 1..1]]");
    assert_eq!(history("(^|a){2}", "", "a"), "[[0..1], [0..0, 0..1]]");
}
