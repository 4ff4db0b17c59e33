//! The errors of the `regex` crate's notation, and how errors are shown.

use posix_regex_aot_compiler::syntax;
use posix_regex_aot_compiler::util::error::Error;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::{assert_errors, options, parse};

#[test]
fn malformed_patterns() {
    let cases = [
        ("«(»a", "never closed"),
        ("a«)»", "closes no group"),
        ("«[»a", "never closed"),
        ("[«z-a»]", "ends before it starts"),
        (r"[«\w»-z]", "single character"),
        (r"[«\b»]", "assertion"),
        ("«»*a", "nothing to repeat"),
        ("a«{2,1}»", "above the maximum"),
        ("a{«»,2}", "missing"),
        ("a«{2»", "never closed"),
        ("a{«99999999999»}", "too large"),
        (r"\x«g»0", "hexadecimal"),
        (r"\x{«D800»}", "surrogates"),
        (r"a«\»", "ends inside an escape"),
        ("(?«z»)", "not a flag"),
        ("(?i«i»)", "twice"),
        ("(?i«-»)", "no flag follows"),
        ("(?<n>a)(?<«n»>b)", "earlier group"),
        ("(?<«1»>a)", "name"),
        (r"\b{«middle»}", "start-half"),
        (r"[a«\p{Nope}»]", "no Unicode property"),
        (r"«\p{sc=Nope}»", "no such value"),
    ];
    assert_errors("", &cases);
}

#[test]
fn other_engines_notation_is_never_misread() {
    let cases = [
        (r"(a)«\1»", "linear time"),
        (r"(?<n>a)«\k»<n>", "back-references"),
        ("(?<n>a)(?«P»=n)", "back-references"),
        ("(?«>»a)", "atomic"),
        (r"«\0»", "octal"),
        (r"a«\Z»", r"`\z`"),
        ("a«*?»", "policy = greedy"),
        ("a«{2}?»", "lazy"),
        ("(?U)a«+»", "the flag `U`"),
        ("[«[=a=]»]", "syntax = ere"),
        ("[x«[.hyphen.]»]", "syntax = ere"),
        ("[«[.].]»]", "syntax = ere"),
        ("[A-«[.z.]»]", "syntax = ere"),
        ("[«[:loower:]»]", "lower"),
        ("[«[:^loower:]»]", "lower"),
        ("[«[:alpha»]]", "`[:alpha:]`"),
        ("[«[:word»]]", "`[:word:]`"),
        ("[«[:^alpha»]]", "`[:^alpha:]`"),
        ("[+-«[:alpha:]»]", "`\\-`"),
        ("«[:foo:]»", "looks like"),
        ("«[:alpha:]»+", "`[[:alpha:]]`"),
        ("«[^:space:]»", "`[^[:space:]]`"),
    ];
    assert_errors("", &cases);
}

#[test]
fn what_other_engines_have_gets_its_own_remedy() {
    let cases = [
        (r"«\c»A", r"`\x01`"),
        (r"[«\c»z]", r"`\x1A`"),
        (r"«\c»?", r"`\x7F`"),
        (r"«\c»é", "hexadecimal"),
        (r"«\X»", r"`\P{M}\p{M}*`"),
        (r"«\N»{2}", r"`[^\n]`"),
        (r"«\N»{U+41}", "its number"),
        (r"«\H»", r"`[^ \t]`"),
        (r"«\o»{101}", "hexadecimal"),
        (r"«\1»01", "octal"),
        (r"«\é»", "remove the backslash"),
        (r"[«\<»]", "with no backslash"),
        ("(?«>»a+)", "`a+(?!a)`"),
        ("a(«»*SKIP)(*F)|b", "a branch of its own"),
        ("a(«»*FAIL)", "never matches"),
        ("a(«»*PRUNE:name)", "only there for speed"),
        ("(«»*UTF8)a", "Unicode already"),
        ("(«»*LIMIT_MATCH=9)a", "verbs"),
        ("(«»*.txt)", "nothing to repeat"),
        ("(a)?(?«(»1)b|c)", "a branch for each case"),
        ("(?«(»?=a)b|c)", "conditionals"),
        ("(?«(»DEFINE)(?<a>b))", "`(?&name)`"),
        ("(?«|»(a)|(b))", "one name"),
        ("(?«'»n'a)", "`(?<name>...)`"),
        ("(a)(?«1»)", "recursion"),
        ("(a)(?-«1»)", "recursion"),
        ("(?<n>a)(?«P»>n)", "recursion"),
        (r"(?<n>a)«\g»<n>", "recursion"),
        ("a(?R)«»?b", "recursion"),
        ("(?x)a«[#]»", r"`\#`"),
        ("(?x)a«[ ]»", r"`\x20`"),
    ];
    assert_errors("", &cases);
}

#[test]
fn bytes_and_characters_do_not_mix() {
    assert_errors("", &[(r"(?-u:«\xff»)", "raw byte"), (r"(?-u)[a-«\x80»]", "raw byte")]);
    let cases = [
        ("(?«u»)a", "the option `bytes`"),
        (r"«\pL»", "byte-string"),
        (r"[«\x{100}»]", "U+0100"),
        (r"«\u00e9»", "U+00E9"),
        ("«€»", "byte-string"),
        ("(?x)a«\u{A0}»", "white space"),
    ];
    assert_errors("byte_pattern", &cases);
    assert!(parse("a", "byte_pattern, unicode = true").is_err());
}

/// The lines between the problem and the remedy, when the first `bad` in `pattern` is blamed.
fn excerpt(pattern: &str, bad: &str) -> Vec<String> {
    let start = pattern.find(bad).unwrap();
    let text = Error::new("wrong", "fix it").at(pattern, start..start + bad.len()).to_string();
    let middle = text.strip_prefix("wrong\n").unwrap().strip_suffix("\nhelp: fix it").unwrap();
    middle.lines().map(|line| line.strip_prefix("    ").unwrap().to_owned()).collect()
}

#[test]
fn carets_mark_the_bad_part() {
    assert_eq!(Error::new("wrong", "fix it").to_string(), "wrong\nhelp: fix it");
    assert_eq!(excerpt(r"é\w*?b", "*?"), [r"é\w*?b", "   ^^"]);
    assert_eq!(excerpt("", ""), ["", "^"]);
    assert_eq!(excerpt("日本(", "("), ["日本(", "    ^"]);
    assert_eq!(excerpt("\t\x1B(", "("), [r"\t\u{1b}(", "        ^"]);
    assert_eq!(excerpt("a\r\nb(c\r\nd", "(c\r\nd"), ["line 2: b(c", "         ^^"]);
}

#[test]
fn long_patterns_are_windowed() {
    let (long, short) = ("a".repeat(500), "a".repeat(30));
    let expected = [format!("...{short}({short}..."), format!("{}^", " ".repeat(33))];
    assert_eq!(excerpt(&format!("{long}({long}"), "("), expected);
    assert_eq!(excerpt(&long, &long), [format!("{}...", "a".repeat(40)), "^".repeat(43)]);
}

const FRAGMENTS: &str = "( ) (? (?x) (?i) (?-u) (?< > [ [[ ] ]] ^ $ - && : = . { } , 2 * + ? | \
    \\ \\ \\p \\x \\b a w é € \u{A0} \n \r \t # alpha";
const OPTIONS: [&str; 5] =
    ["", "byte_pattern", "ignore_whitespace", "syntax = ere", "syntax = bre, case_insensitive"];

proptest! {
    #![proptest_config(Config {
        cases: 5_000,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_text_gives_a_tree_or_a_placed_error(
        fragments in prop::collection::vec(select(FRAGMENTS.split(' ').collect::<Vec<_>>()), 0..9)
    ) {
        let pattern = fragments.concat();
        for error in OPTIONS.iter().filter_map(|options| parse(&pattern, options).err()) {
            prop_assert_eq!(error.to_string().lines().count(), 4);
            prop_assert!(pattern.get(error.place.unwrap().1).is_some());
        }
        for warning in OPTIONS.iter().flat_map(|list| syntax::warnings(&pattern, &options(list))) {
            prop_assert!(pattern.get(warning.place.unwrap().1).is_some());
        }
    }

    #[test]
    fn any_range_can_be_shown(
        pattern in "[aé€\r\n]{0,5}",
        start in 0..16_usize,
        end in 0..16_usize,
    ) {
        let shown = Error::new("wrong", "fix it").at(&pattern, start..end).to_string();
        prop_assert!(shown.contains('^'));
    }
}
