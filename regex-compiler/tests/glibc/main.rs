//! Random extended and basic expressions, against glibc: which are valid, and the whole match.
//!
//! Each exception here is one of the differences that `docs/syntax.md` lists. `GLIBC_CASES` sets
//! the number of patterns for each notation.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

mod generate;
mod oracle;

use std::ops::Range;

use posix_regex_aot_compiler::hir::{Look, Node, Tree, WordEdge};
use posix_regex_aot_compiler::options::{Options, Syntax};
use posix_regex_aot_compiler::syntax::parse;
use posix_regex_aot_compiler::testing::{Arena, Interpreter};
use posix_regex_aot_compiler::util::error::Error;

use self::generate::Random;
use self::oracle::Glibc;

const INPUTS_PER_PATTERN: usize = 12;

/// Parts of the messages for what glibc accepts and we refuse on purpose.
const DELIBERATE_REFUSALS: [&str; 4] =
    ["back-references", "has two readings", "POSIX does not define", "not a named class"];

#[test]
fn extended_expressions_agree() {
    compare_many(Syntax::Ere, 1);
}

#[test]
fn basic_expressions_agree() {
    compare_many(Syntax::Bre, 2);
}

fn compare_many(syntax: Syntax, seed: u64) {
    let cases = std::env::var("GLIBC_CASES").map_or(20_000, |count| count.parse().unwrap());
    let mut random = Random::new(seed);
    let (mut valid, mut invalid, mut matches) = (0, 0, 0);
    for _ in 0..cases {
        let pattern = random.pattern(syntax);
        let options = Options {
            syntax,
            case_insensitive: random.one_in(5),
            multi_line: random.one_in(3),
            ..Options::default()
        };
        if options.case_insensitive && may_have_range_with_one_letter(&pattern) {
            continue;
        }
        let Options { case_insensitive, multi_line, .. } = options;
        let case = format!("{syntax:?} {pattern:?}, icase {case_insensitive}, lines {multi_line}");
        match (parse(&pattern, &options), Glibc::compile(&pattern, &options)) {
            (Err(_), None) => invalid += 1,
            (Err(error), Some(_)) => assert!(is_deliberate(&error, syntax), "{case}: {error}"),
            (Ok(_), None) => panic!("{case}: only glibc refuses it"),
            (Ok(tree), Some(glibc)) => {
                valid += 1;
                let arena = Arena::new();
                let ours = Interpreter::new(&arena, &pattern, &options).expect(&case);
                for _ in 0..INPUTS_PER_PATTERN {
                    let input = random.input(&pattern);
                    if !glibc_is_unreliable(&tree, &options, &input) {
                        let found = ours.find_at(input.as_bytes(), 0);
                        assert_eq!(found, glibc.find(&input), "{case}, on {input:?}");
                        matches += usize::from(found.is_some_and(|span| !span.is_empty()));
                    }
                }
            }
        }
    }
    let enough = valid > cases / 3 && invalid > cases / 20 && matches > cases;
    assert!(enough, "too little was tested: {valid} valid, {invalid} invalid, {matches} matches");
}

fn is_deliberate(error: &Error, syntax: Syntax) -> bool {
    DELIBERATE_REFUSALS.iter().any(|words| error.problem.contains(words))
        || (syntax == Syntax::Bre && error.problem.contains("nothing to repeat"))
}

/// Under `REG_ICASE` glibc puts the ends of a range in upper case, and only then reads the range.
fn may_have_range_with_one_letter(pattern: &str) -> bool {
    let same_case = |low: u8, high: u8| {
        (low.is_ascii_lowercase() && high.is_ascii_lowercase())
            || (low.is_ascii_uppercase() && high.is_ascii_uppercase())
    };
    pattern.as_bytes().windows(3).any(|three| three[1] == b'-' && !same_case(three[0], three[2]))
}

/// Whether the case can meet one of glibc's faults with assertions.
fn glibc_is_unreliable(tree: &Tree, options: &Options, input: &str) -> bool {
    let is_look = |node: &Node| matches!(node, Node::Look(_));
    let is_anchor = |node: &Node| matches!(node, Node::Look(Look::TextStart | Look::TextEnd));
    let is_loop = |node: &Node| matches!(node, Node::Repeat(repeat) if repeat.max.is_none());
    let is_non_boundary =
        |node: &Node| matches!(node, Node::Look(Look::Word { edge: WordEdge::Neither, .. }));
    let root = &tree.root;
    has(root, |node| matches!(node, Node::Repeat(_)) && has(node, is_look))
        || (has(root, is_loop) && has(root, is_non_boundary))
        || (!options.multi_line && input.contains('\n') && has(root, is_anchor))
}

fn has(root: &Node, test: impl Fn(&Node) -> bool) -> bool {
    let mut found = false;
    root.walk(&mut |node| found |= test(node));
    found
}

#[test]
fn named_classes_agree() {
    let names = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";
    let classes = names.split(' ').map(|name| format!("[[:{name}:]]"));
    for pattern in classes.chain([r"\w", r"\W", r"\s", r"\S", ".", "[^a]"].map(String::from)) {
        for options in ["syntax = ere", "syntax = bre, multi_line, case_insensitive"] {
            let options = Options::parse(options).unwrap();
            let glibc = Glibc::compile(&pattern, &options).unwrap();
            let arena = Arena::new();
            let ours = Interpreter::new(&arena, &pattern, &options).unwrap();
            for input in ('\0'..='\x7F').map(String::from) {
                let found = ours.find_at(input.as_bytes(), 0);
                assert_eq!(found, glibc.find(&input), "{pattern} on {input:?}");
            }
        }
    }
}

/// Our side of the cases that the random comparison leaves out.
#[test]
fn known_differences_follow_the_standard() {
    let cases: [(&str, &str, &str, Option<Range<usize>>); 6] = [
        ("[A-z]", "case_insensitive", "_", Some(0..1)),
        ("[Z-a]", "case_insensitive", "z", Some(0..1)),
        ("a\n^b", "", "a\nb", None),
        ("a$\nb", "", "a\nb", None),
        ("(^a){2}", "", "aa", None),
        (r"a*\B", "", "ba", Some(1..1)),
    ];
    for (pattern, options, input, expected) in cases {
        let options = Options::parse(&format!("syntax = ere, {options}")).unwrap();
        let arena = Arena::new();
        let ours = Interpreter::new(&arena, pattern, &options).unwrap();
        assert_eq!(ours.find_at(input.as_bytes(), 0), expected, "{pattern:?}");
    }
}
