//! The trees of the `regex` crate's notation.

use posix_regex_aot_compiler::hir::{Class, Node, Words};
use posix_regex_aot_compiler::syntax::word_class;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use regex_syntax::hir::{self, HirKind};

use crate::{assert_trees, parse};

#[test]
fn written_structure_is_kept() {
    let cases = [
        ("", "()"),
        ("abc", "(a b c)"),
        ("(?:ab)c", "((a b) c)"),
        ("(?:a|b)|c|", "((a|b)|c|())"),
        ("ab|ac", "((a b)|(a c))"),
        ("(a){0}(b)", "(1<a>{0,0} 2<b>)"),
        ("((a)())", "1<(2<a> 3<()>)>"),
        ("a?b*c+d{2}e{2,}f{2,3}", "(a{0,1} b{0,} c{1,} d{2,2} e{2,} f{2,3})"),
        ("a*+", "a{0,}{1,}"),
    ];
    assert_trees("", &cases);
    let names = parse("(?<x>a)(b)(?P<y>c)", "").unwrap().group_names;
    assert_eq!(names, [None, Some("x".into()), None, Some("y".into())]);
}

#[test]
fn flags_last_to_the_end_of_their_group() {
    let cases = [
        ("(?i)", "()"),
        ("(?i)a", "[A a]"),
        ("(a(?i)b|c)d", "(1<((a [B b])|[C c])> d)"),
        ("(?i:a(?-i)b)c", "(([A a] b) c)"),
        ("[a b](?x) [a b] # c", "([#20 a-b] [a-b])"),
        (".(?R).(?s).", "([#0-#9 #B-#10FFFF] [#0-#9 #B-#C #E-#10FFFF] [#0-#10FFFF])"),
    ];
    assert_trees("", &cases);
    let all = "case_insensitive, multi_line, dot_matches_new_line, ignore_whitespace, crlf";
    assert_trees(all, &[("^ a .", "(CrlfLineStart [A a] [#0-#10FFFF])")]);
    assert_trees("policy = greedy", &[("a*?(?U)b+c??", "(a{0,}? b{1,}? c{0,1})")]);
    assert_trees("", &[("(?U)a*?", "a{0,}")]);
}

#[test]
fn assertions() {
    let cases = [
        ("(?R)^$", "(TextStart TextEnd)"),
        (r"(?m)^$\A\z", "(LineStart LineEnd TextStart TextEnd)"),
        ("(?mR)^$", "(CrlfLineStart CrlfLineEnd)"),
        (r"\b\B\<\>", "(UnicodeEither UnicodeNeither UnicodeStart UnicodeEnd)"),
        (r"(?-u)\b{start}\b{end}", "(AsciiStart AsciiEnd)"),
        (r"\b{start-half}\b{end-half}", "(UnicodeStartHalf UnicodeEndHalf)"),
    ];
    assert_trees("", &cases);
}

#[test]
fn classes() {
    let cases = [
        ("(?i)k", "[K k #212A]"),
        ("(?i)[^q]", "[#0-P R-p r-#10FFFF]"),
        ("[a&&b]", "[]"),
        (r"\p{Zl}", "#2028"),
        (r"[^\x00-\x{D7FF}]", "[#E000-#10FFFF]"),
        (r"[^\x00-\x{D7FF}\x{E000}-\x{10FFFF}]", "[]"),
        ("[:a][a:][::][[.]][[:]]", "([: a] [: a] : . :)"),
    ];
    assert_trees("", &cases);
    assert_trees("bytes", &cases);
    assert_eq!(parse(r"\w", "").unwrap().root, Node::Class(word_class(Words::Unicode)));
}

#[test]
fn without_unicode_classes_are_ascii_but_characters_are_whole() {
    let cases = [
        (r"\w\d\s\b", "([0-9 A-Z _ a-z] [0-9] [#9-#D #20] AsciiEither)"),
        (r"\D[^é]", "([#0-/ :-#10FFFF] [#0-#E8 #EA-#10FFFF])"),
        (r"(?i)ké\x{E9}(?u:k)", "([K k] #E9 #E9 [K k #212A])"),
        (r"\p{Zp}", "#2029"),
    ];
    assert_trees("unicode = false", &cases);
}

#[test]
fn byte_patterns_match_bytes() {
    let cases = [
        ("\\xff\u{FF}\\x{80}", "(#FF #FF #80)"),
        (r".[^\x7e]\D", "([#0-#9 #B-#FF] [#0-} #7F-#FF] [#0-/ :-#FF])"),
        (r"(?i)k\xe9[[:^lower:]]", "([K k] #E9 [#0-@ [-` {-#FF])"),
        (r"(?-u)\b", "AsciiEither"),
    ];
    assert_trees("byte_pattern", &cases);
}

#[test]
fn equal_classes_are_one_allocation() {
    let tree = parse(r"\w[\w]a[a](?i)bB", "").unwrap();
    for pair in tree.root.children().chunks(2) {
        let [Node::Class(left), Node::Class(right)] = pair else { panic!("{pair:?}") };
        assert_eq!(left.identity(), right.identity());
    }
}

/// The members of a pattern that is one class, by us and by regex-syntax's translator.
fn both_readings(pattern: &str) -> [Class; 2] {
    let Node::Class(ours) = parse(pattern, "").unwrap().root else { panic!("{pattern}") };
    let theirs = match regex_syntax::parse(pattern).unwrap().into_kind() {
        HirKind::Class(hir::Class::Unicode(class)) => {
            Class::new(class.iter().map(|range| (range.start().into(), range.end().into())))
        }
        HirKind::Literal(text) => {
            Class::new(str::from_utf8(&text.0).unwrap().chars().map(|c| (c.into(), c.into())))
        }
        _ => Class::new([]),
    };
    // A range may or may not span the surrogates.
    [ours, theirs].map(|class| Class::new([class.ranges(), &[(0xD800, 0xDFFF)]].concat()))
}

/// Classes fold only the characters that change when case-mapped, so no other may have a fold.
#[test]
fn folding_skips_no_character_that_has_a_case() {
    let [cased, _] = both_readings(r"\p{Changes_When_Casemapped}");
    for c in ('\0'..='\u{1FFFF}').filter(|&c| !cased.contains(c.into())) {
        let mut class = hir::ClassUnicode::new([hir::ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        assert_eq!(class.ranges(), [hir::ClassUnicodeRange::new(c, c)]);
    }
}

fn bracket_class() -> impl Strategy<Value = String> {
    let members = r"a k S ſ é a-m K-Z \d \S \p{Lu} \P{Ll} \p{sc!=Greek} \P{sc!=Latin}
        [:upper:] [:^lower:] [:word:] [:ascii:]";
    let member = select(members.split_whitespace().map(String::from).collect::<Vec<_>>());
    let set = member.prop_recursive(3, 8, 2, |inner| {
        let (caret, operator) = (select(&["", "^"][..]), select(&["", "", "&&", "--", "~~"][..]));
        (caret, inner.clone(), operator, inner)
            .prop_map(|(caret, left, operator, right)| format!("[{caret}{left}{operator}{right}]"))
    });
    (select(&["", "(?i)"][..]), set).prop_map(|(flags, set)| format!("{flags}[{set}]"))
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn classes_agree_with_the_regex_crate(pattern in bracket_class()) {
        let [ours, theirs] = both_readings(&pattern);
        prop_assert!(ours == theirs);
    }
}
