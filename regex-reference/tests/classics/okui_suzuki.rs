use regex_compiler::options::Policy;
use regex_reference::classics::parse_trees::{ParseTree, canonical_trees, configurations};

use crate::{expr, oracle, textbook_patterns, words};

fn trees(pattern: &str, word: &str) -> Vec<String> {
    let mut trees = canonical_trees(&expr(pattern), word.as_bytes());
    trees.sort_by(|a, b| a.priority(b));
    trees.iter().map(ToString::to_string).collect()
}

#[test]
fn an_empty_iteration_is_the_only_one_and_beats_none() {
    assert_eq!(trees("()*", ""), ["I(1)", "I()"]);
    assert_eq!(trees("(a*)*", ""), ["I(I())", "I()"]);
    assert_eq!(trees("(a*)*", "a"), ["I(I(a))"]);
}

/// The text gives `I(I())` as a tree of `a*`. It is one of `(a*)*`.
#[test]
fn slip_in_the_example_before_definition_1() {
    assert_eq!(trees("a*", ""), ["I()"]);
}

#[test]
fn the_expression_of_figure_1() {
    assert_eq!(trees("(ab|a*)*", ""), ["I(R(I()))", "I()"]);
    assert_eq!(trees("(ab|a*)*", "abaa"), ["I(L((a·b)),R(I(a,a)))", "I(L((a·b)),R(I(a)),R(I(a)))"]);
}

/// The inner group has a span in the first iteration and none in the last.
#[test]
fn the_footnote_on_captures() {
    let expr = expr("(a(b)*)*");
    let (start, tree) = &configurations(&expr, b"aba")[0];
    assert_eq!(format!("{:?}", tree.history(&expr, *start)), "[[0..3], [0..2, 2..3], [1..2]]");
}

#[test]
fn the_order_is_strict_and_its_least_tree_is_the_posix_match() {
    for pattern in textbook_patterns(400, 8) {
        let (expr, oracle) = (expr(&pattern), oracle(&pattern, Policy::Posix));
        for word in words(4) {
            let all = configurations(&expr, &word);
            let differ = |pair: &[(usize, _)]| {
                let [(start, tree), (next_start, next)] = pair else { unreachable!() };
                start < next_start || ParseTree::priority(tree, next).is_lt()
            };
            assert!(all.windows(2).all(differ), "{pattern} on {}", word.escape_ascii());
            let found = all.first().map(|(start, tree)| tree.history(&expr, *start));
            assert_eq!(found, oracle(&word), "{pattern} on {}", word.escape_ascii());
        }
    }
}
