//! Notation that other engines read differently.

use posix_regex_aot_compiler::syntax::{declare_part, warnings};

use crate::{options, parse, print};

const GREEDY: &str = "policy = greedy";

/// Each case is a pattern with `«»` around the part to blame, some words of its one warning, and a
/// pattern with the same tree and no warning.
#[track_caller]
fn assert_warns(list: &str, cases: &[(&str, &str, &str)]) {
    for &(marked, words, rewritten) in cases {
        let pattern = marked.replace(['«', '»'], "");
        let found = warnings(&pattern, &options(list));
        let [warning] = &found[..] else { panic!("{marked}: {found:?}") };
        let (text, range) = warning.place.clone().unwrap();
        let (before, after) = (&text[..range.start], &text[range.end..]);
        assert_eq!(format!("{before}«{}»{after}", &text[range]), marked);
        assert!(warning.to_string().contains(words), "{warning}");

        let tree = |pattern| print::node(&parse(pattern, list).unwrap().root);
        assert_eq!(tree(&pattern), tree(rewritten), "{marked}");
        assert_silent(list, &[rewritten]);
    }
}

#[track_caller]
fn assert_silent(list: &str, patterns: &[&str]) {
    for pattern in patterns {
        assert_eq!(parse(pattern, list).err(), None, "{pattern}");
        assert_eq!(warnings(pattern, &options(list)), [], "{pattern}");
    }
}

#[test]
fn stacked_repeats() {
    let cases = [
        (r"\p{N}«{1,3}+»", r"`(?:\p{N}{1,3})+`", r"(?:\p{N}{1,3})+"),
        ("a«++»b", "possessive", "(?:a+)+b"),
        ("(ab)«*+»", "`(ab)*`", "(?:(ab)*)+"),
        ("^(?=a«?+»b)", "`(?:a?)+`", "^(?=(?:a?)+b)"),
        ("(?x)(a\n|b)«+ +»", "`(?:x+)+`", "(?:(a|b)+)+"),
    ];
    assert_warns("", &cases);
    assert_silent(GREEDY, &["a+?", r"\++", "[+]+", "(a+)+", "a{2}{3}", "a*?+", r"\p{L}+", "[*++]"]);
    assert_silent("syntax = ere", &["a++"]);
    assert_silent("literal", &["c++", "/^a$/"]);
}

#[test]
fn recursion() {
    assert_warns("", &[("<(?:a|«(?R)».)>", "recursion", "<(?:a|(?R:.))>")]);
    assert_silent("", &["(?R)^a$", "(?m)(?R)a|b", "a(?mR)$", "a(?-R)", r"a\(?R\)"]);
}

#[test]
fn angle_brackets() {
    let cases =
        [(r"«\<»b\>", r"`\b{start}`", r"\b{start}b\b{end}"), (r"=«\>»", "`>`", r"=\b{end}")];
    assert_warns("", &cases);
    assert_silent("", &["<b>", r"\\<b\\>", "(?<a>b)(?<=b)"]);
    assert_silent("syntax = bre", &[r"\<b\>"]);
}

#[test]
fn operators_in_classes() {
    let cases = [
        ("[+«--»]", r"`[+-\-]`", "[+]"),
        (r"[\w.«--»/]", "difference", r"[\w.--[/]]"),
        (r"[\w«--»]", "difference", r"[\w]"),
        ("[a-z«--»_]", "difference", "[a-z--[_]]"),
        ("[a«&&»b]", "`&` once", "[a&&[b]]"),
        ("[x[^«&&»|]]", "intersection", r"[x[^a&&[|]]]"),
        ("[a«~~»b]", "`~` once", "[a~~[b]]"),
        ("[^«--»/]", r"`\--`", "[^-/]"),
    ];
    assert_warns("", &cases);
    let meant = [r"[\w&&\p{Greek}]", "[a-z&&[^x]]", r"[\S--.]", "[a-z--x]", "[a-m~~h-z]"];
    assert_silent("", &meant);
    assert_silent("", &[r"[+-\-]", r"[\--9]", "[a&b~-]", "[--]", "a&&b--c"]);
}

#[test]
fn white_space_in_classes() {
    let cases = [
        ("(?x)[a« »b]", r"`\x20`", "(?x)[ab]"),
        (r"(?x)[\w« »\d]", "members", r"(?x)[\w\d]"),
        ("(?x:[^[a«\t»]])", "members", "(?x:[^[a]])"),
        ("(?x)[a«#»b\n]", r"`\#`", "(?x)[a]"),
    ];
    assert_warns("", &cases);
    assert_warns("ignore_whitespace", &[("(?-x:a)[a« »]", "flag `x`", "a[a]")]);
    let silent = ["[a b]", "(?x:a)[a b]", "((?x)a)[a b]", r"(?x) [a\ \#] [\p{Old Italic}] # [a b]"];
    assert_silent("", &silent);
    assert_silent("ignore_whitespace", &[r"[^\d \s \pL]"]);
}

#[test]
fn slashes() {
    let cases = [
        ("«/^abc$/i»", "`case_insensitive`", "[/]^abc$/i"),
        ("«/^a/b/»", "delimiters", "[/]^a/b/"),
        ("«/a$/»", "delimiters", "[/]a$/"),
        ("«/[^/]+/gi»", "`[/]`", "[/][^/]+/gi"),
    ];
    assert_warns("", &cases);
    assert_warns("syntax = ere", &cases);
    let paths =
        ["/", "//", "/a/", "/a/b/i", "/static/img", "/km/s", r"/\*.*\*/", r"/a\$/", "^/a/i$"];
    assert_silent("", &paths);
}

#[test]
fn a_part_is_read_under_the_flags_where_it_is_used() {
    let mut options = options("");
    for (name, text) in [("class", "[a b]"), ("twice", "(?&class)(?&class)")] {
        options.parts.push(declare_part(name, text, false, &options.parts));
    }
    assert_eq!(warnings("(?&twice)", &options), []);
    let places = warnings("(?x)(?&twice)", &options).into_iter().map(|warning| warning.place);
    assert!(places.eq([Some(("[a b]".to_owned(), 2..3))]));
}

#[test]
fn a_pattern_has_few_warnings() {
    let count = |pattern: &str| warnings(pattern, &options("")).len();
    assert_eq!((count("a++b++"), count(&"a++".repeat(50))), (2, 1));
    assert_eq!(count(&(1..50).map(|n| format!("a{{{n}}}+")).collect::<String>()), 10);
}
