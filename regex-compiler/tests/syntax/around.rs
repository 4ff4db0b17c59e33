//! Look-around: its trees, and what is refused.

use posix_regex_aot_compiler::alphabet::Alphabet;
use posix_regex_aot_compiler::hir::{Look, Node};
use posix_regex_aot_compiler::options::Encoding;

use crate::{assert_errors, assert_trees, parse, print};

#[test]
fn trees() {
    let cases = [
        ("(?=a)(?!b)(?<=c)(?<!d|ef)", "(?=a ?!b ?<=c ?<!(d|(e f)))"),
        ("(?=)(?!a(?<=b))*", "(?=() ?!(a ?<=b){0,})"),
        // Flags hold inside, and end with it.
        ("(?-u)(?=(?i)a)b(?i)(?<!c)", "(?=[A a] b ?<![C c])"),
        ("(?=a)(b)(?<=c)(?<n>d)", "(?=a 1<b> ?<=c 2<d>)"),
        ("(?<={)_(?={ _})", "(?<={ _ ?=({ #20 _ }))"),
    ];
    assert_trees("", &cases);
}

#[test]
fn the_same_text_elsewhere_opens_nothing() {
    let cases = [
        (r"\(?=a", "(({0,1} = a)"),
        (r"\(?<!{2}", "(({0,1} < !{2,2})"),
        (r"\\(?!a)", r"(\ ?!a)"),
        ("[(?!-#](?=a)", "([!-# ( ?] ?=a)"),
        ("[(?={]", "[( = ? {]"),
        ("(?x)a # (?=\n(?<=b)", "(a ?<=b)"),
    ];
    assert_trees("", &cases);
}

#[test]
fn what_sees_one_character() {
    let trimmed_body = |pattern: &str| match parse(pattern, "").unwrap().root {
        Node::Look(Look::Around(around)) => {
            (print::node(&around.trimmed_body()), around.is_one_character())
        }
        other => panic!("{other:?}"),
    };
    let cases = [
        ("(?=a+b*)", "a", true),
        ("(?!,|$)", "(,|TextEnd)", true),
        ("(?<=b?a{1,3})", "a", true),
        ("(?=a|b*)", "()", true),
        ("(?=^a)", "(TextStart a)", true),
        ("(?<=^a)", "(TextStart a)", false),
        ("(?=a$)", "(a TextEnd)", false),
        ("(?=a{2,}b?)", "a{2,2}", false),
        ("(?=(?!ab)a)", "(?!(a b) a)", false),
    ];
    for (pattern, tree, is_one_character) in cases {
        assert_eq!(trimmed_body(pattern), (tree.to_owned(), is_one_character), "{pattern}");
    }
}

#[test]
fn unbounded_look_aheads_that_stay_linear() {
    for pattern in [
        "^(?=.*[0-9])(?=.*[a-z]).{8,}$",
        r"(?=^.{8,}$)((?=.*\d)|(?=.*\W+))(?![.\n])(?=.*[A-Z]).*$",
        "(?m)^(?!.*error).*$",
        "^a{0,3}(?:b|cd)(?=.*x)|y",
        r"\w+(?=\s*\()",
        r"\b(?=\w*\d)\w+",
        r"(?<![a-z])(?=[a-z]*x)",
        "(?<=,|^)(?=[^,]*x)",
        "(?=<[^<>]*>)",
        r"(?<=id=)(?=\d*;)",
        r"a(?=\s+)",
        r"^(?=.*a(?=\s*b))",
    ] {
        assert!(!needs_checkpoints(pattern), "{pattern}");
    }
}

fn needs_checkpoints(pattern: &str) -> bool {
    Alphabet::new(&parse(pattern, "").unwrap().root, Encoding::Str).unwrap().has_undelimited()
}

#[test]
fn others_can_read_the_same_text_from_any_number_of_offsets() {
    for pattern in [
        "(?<!xa*)b",
        "(?<=a(?=.*b))",
        "(?<=^.*)(?=a*b)",
        "a(?=.*b)",
        "(?=.*b)^",
        "^a*(?=.*b)",
        "(?:^|a)(?=.*b)",
        "(?:^)?(?=.*b)",
        "^(?:(?=.*b)a)*",
        "^(?:(?=.*b)a*){2}",
        "(?ms)^(?=.*b)",
        "^(?=.*(?=.*b))",
        r"\w+(?=\s*\w*:)",
        r"\w*(?=\s*:)",
        r"\B(?=\w*:)",
        "(?<!a)(?=[ab]*:)",
        "(?=a[ab]*:)",
    ] {
        assert!(needs_checkpoints(pattern), "{pattern}");
    }
}

#[test]
fn refusals() {
    let cases = [
        ("(?!«(a)»)", "can never capture"),
        ("(?<!x(?=a|«(?<n>b)»))", "can never capture"),
        ("«(?=a{10001})»", "the limit is 10000"),
        ("«(?=.{100}(?=.{100}(?=.{100})))»", "at one offset"),
        ("(?x)«( ?=»a)", "cut in two"),
        ("«(»?=a", "never closed"),
        ("(?=«»*a)", "nothing to repeat"),
        ("(?<=«»{2})", "nothing to repeat"),
        ("(?=a«*?»)", "policy = greedy"),
    ];
    assert_errors("", &cases);
    assert_errors("streaming", &[("(?<!a)b«(?=cd)»", "a stream keeps none")]);
    assert_errors("engine = dfa", &[("(?<!a)b«(?=cd)»", "remove `engine = dfa`")]);
}

#[test]
fn delimiters_are_found_beside_deep_nesting() {
    let pattern = format!("{}a{}^(?=.*b)", "(?=".repeat(40), ")".repeat(40));
    assert!(!needs_checkpoints(&pattern));
}
