//! `const_eval` against the other engines, and the methods that `regex` has for a pattern's shape.

use posix_regex_aot::{posix_regex, posix_regex_list};

/// Every row of up to five of the `pieces`.
fn rows(pieces: &[&[u8]]) -> Vec<Vec<u8>> {
    let longer = |rows: &Vec<Vec<u8>>| {
        Some(
            rows.iter().flat_map(|row| pieces.iter().map(|piece| [row, *piece].concat())).collect(),
        )
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(6).flatten().collect()
}

#[test]
fn a_constant_search_finds_what_find_does() {
    let haystacks = rows(&[b"a", b"b", b"\n", "é".as_bytes(), b"\xa9", b"\xe2\x82"]);
    macro_rules! check {
        ($($pattern:literal $(, $option:ident $(= $value:ident)?)*;)*) => {$(
            let regex = posix_regex!($pattern, const_eval $(, $option $(= $value)?)*);
            for haystack in &haystacks {
                assert_eq!(regex.const_find(haystack), regex.find(haystack), "{regex}");
            }
        )*};
    }
    check! {
        "a|ab|b+a*", bytes;
        "a|ab|(?:|b)*a??", bytes, policy = greedy;
        r"\b\w{2}\B|(?m:^$)", bytes;
        "(?<=é|ab)[^a](?!b(?<!ab)|éa)", bytes;
        "^(?=.*b).*?é", bytes, policy = greedy;
        br"(?<!a\xc3)\xa9+|b$";
    }
}

#[test]
fn it_runs_at_build_time_and_leaves_the_rest_as_it_was() {
    posix_regex! { const VERSION = r"v(?<major>[0-9]+)\.[0-9]+", const_eval, history; }
    const FOUND: &str = VERSION.const_find("é v1.20-rc").unwrap().as_str();
    const { assert!(!VERSION.const_is_match("v1.")) };
    assert_eq!((FOUND, VERSION.fields("v3.1").unwrap().major), ("v1.20", "3"));
    assert!(VERSION.erase().is_match(FOUND) && VERSION.history(FOUND).is_some());
}

#[test]
fn static_lengths_and_early_ends_are_those_of_the_regex_crate() {
    macro_rules! check {
        ($($pattern:literal)*) => {$(
            let (ours, theirs) = (posix_regex!($pattern), regex::Regex::new($pattern).unwrap());
            let rule = posix_regex_list!([$pattern]).get(0).unwrap();
            assert_eq!([ours.static_captures_len(), rule.static_captures_len()], [theirs.static_captures_len(); 2]);
            for text in ["", "aaaaa", "xababb", "ééébb"] {
                assert_eq!([ours.shortest_match(text), rule.shortest_match(text)], [theirs.shortest_match(text); 2], "{ours} on {text}");
            }
        )*};
    }
    check!("a+" "(a)|(b)" "(a)(b)|(c)(d)" "(a)|b" "(b)*" "(é)+b?" "(a+b)+" "a+$");
    assert_eq!(posix_regex!("a+").shortest_match_at("aaaa", 2), Some(3));
}
