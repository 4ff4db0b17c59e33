//! PCRE2's notation: what it is rewritten to, and what is refused. `tests/engines/pcre2` in the root
//! package compares the answers with the library's.

use crate::{assert_errors, parse, print};

const PCRE: &str = "syntax = pcre";

/// Each case is a pattern, and one in the `regex` crate's notation that has the same tree.
#[track_caller]
fn assert_same(cases: &[(&str, &str)]) {
    for &(pattern, plain) in cases {
        let ours = parse(pattern, "syntax = pcre, unicode = false").expect(pattern);
        let theirs = parse(plain, "policy = greedy, unicode = false").expect(plain);
        assert_eq!(print::node(&ours.root), print::node(&theirs.root), "{pattern}");
    }
}

#[test]
fn atomic_groups_keep_only_the_guards_that_can_matter() {
    assert_same(&[
        (r"\d++x", r"\d+x"),
        (r"a?+b++c*+", "a?b+c*"),
        (r"\d{1,3}+", r"\d{1,3}"),
        (r"\s++$", r"\s+\z"),
        ("(?>ab|cd)e", "(?:ab|cd)e"),
        ("a++.", "a+(?!a)."),
        ("(?>int|in).", "(?:int|in(?!t))."),
        ("<(?>.*?>)x", r"<[^>\n]*?>x"),
        ("(?m)^a", "(?m)^a"),
    ]);
}

#[test]
fn refusals() {
    assert_errors(
        PCRE,
        &[
            (r"(\w+) «\1»", "over 64 ways"),
            (r"(?:(a)|b)+«\1»", "does not simply follow"),
            (r"«\1»(a)", "does not simply follow"),
            (r"(?=(a))«\1»", "does not simply follow"),
            (r"((a)\2)«\1»", "holds one to a later group"),
            (r"((a)\2*+)«\1»", "holds one to a later group"),
            (r"(a)«\2»", "names no group"),
            (r"a«(?R)»", "recursion"),
            (r"(a)«(?1)»", "recursion"),
            (r"(?<n>a)«(?&n)»", "recursion"),
            (r"(a)«\g»<1>", "recursion"),
            (r"(a)?«(?(1)»b|c)", "conditionals"),
            (r"a«(*SKIP)»b", "verbs"),
            (r"«(?C1)»", "cannot call code"),
            (r"«(*sr:»a)", "script runs"),
            (r"«\G»a", "`match_at`"),
            (r"a«\K»b", "put a group"),
            (r"«\X»", "grapheme"),
            (r"«\u»0041", r"`\x{20AC}`"),
            ("a«{,3}»", "`{0,3}`"),
            ("a«{1, 3}»", "`{1,3}`"),
            (r"(?i)«\p{Lu}»", r"`\p{L&}`"),
            (r"«\p{Letter}»", "short name"),
            ("a*«*»", "nothing that can be repeated"),
            ("«(»a", "never closed"),
            ("a«)»", "closes no group"),
            ("«[»a", "never closed"),
            ("«(?#»a", "never closed"),
            ("[«z-a»]", "ends before it starts"),
            (r"[«\d-»z]", "one end of a range"),
            ("«[:alpha:]»", "`[[:alpha:]]`"),
            (r"«\x{D800}»", "no character"),
            ("(?<n>a)|«(?<n>»b)", "`(?J)`"),
            ("(?«u»)a", "follows Unicode already"),
            ("(?:«(?=(a)?)».)+", "earlier iteration"),
            ("(?|(a)|«(?=(b))»)", "also set elsewhere"),
            ("«(?>(?:a|ab){99}c)»d", "too large"),
        ],
    );
    let in_stream = [("a«$»", r"write `\z`"), ("(?>abc|«a»).", "a stream keeps none")];
    assert_errors("syntax = pcre, streaming", &in_stream);
    for options in ["syntax = pcre, policy = posix", "policy = posix, syntax = pcre"] {
        assert!(parse("a", options).unwrap_err().remedy.contains("remove `policy = posix`"));
    }
}

#[test]
fn rewriting_is_bounded() {
    let deep = |opening: &str, closing: &str| opening.repeat(60) + "a?" + &closing.repeat(60);
    let references: String = (1..=9).map(|group| format!(r"\{group}")).collect();
    for pattern in
        [deep("(", "|b)*"), deep("(?>(?:a|", ")*b?)."), "([a-z])".repeat(9) + &references]
    {
        assert!(parse(&pattern, PCRE).unwrap_err().place.is_some(), "{pattern}");
    }
}

#[test]
fn long_patterns_end_in_a_tree_or_a_refusal() {
    let words: Vec<_> = (0..3_000).map(|number| number.to_string()).collect();
    let atomic = format!("(?>(?:{}){}).", words.join("|"), "a".repeat(3_000));
    for pattern in ["a*+".repeat(30_000), atomic, format!("(?:{}(|b))*", "a?".repeat(30_000))] {
        assert!(parse(&pattern, PCRE).unwrap_err().problem.contains("too large"));
    }
    assert!(parse(&("a++b".repeat(20_000) + "(c)" + &r"\1".repeat(20_000)), PCRE).is_ok());
}

#[test]
fn other_syntaxes_name_it_where_it_would_help() {
    let names_it = |pattern, options| parse(pattern, options).unwrap_err().remedy.contains(PCRE);
    for pattern in [r"\h", "(?>a)", r"(a)\1", "a{b", r"\Qa\E", "(?!(a))"] {
        assert!(names_it(pattern, ""), "{pattern}");
    }
    assert!(names_it(r"\d", "syntax = ere"));
    assert!(!names_it(r"(a+)\1", "") && !names_it("(a", ""));
}
