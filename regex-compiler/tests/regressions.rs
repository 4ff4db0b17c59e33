//! Patterns that once made the compiler fail, or take far too much time or memory.

use posix_regex_aot_compiler::emit;
use posix_regex_aot_compiler::options::Options;

#[track_caller]
fn assert_refused(pattern: &str, options: &str, words: &str) {
    let error = emit::pattern(pattern, &Options::parse(options).unwrap()).map(drop).unwrap_err();
    assert!(error.problem.contains(words), "{error}");
}

fn ideographs(count: usize) -> impl Iterator<Item = char> {
    ('\u{4e00}'..).take(count)
}

#[test]
fn the_table_of_classes_is_measured_before_it_is_built() {
    let pattern: String = ideographs(10_000).collect();
    assert_refused(&pattern, "engine = nfa, history", "10000 different characters");
}

#[test]
fn unrolling_is_charged_where_it_adds_no_position() {
    let stacked = format!("(?:){}{{90000}}", "{1}".repeat(150));
    assert_refused(&stacked, "", "transitions");
    assert_refused(&stacked, "policy = greedy", "transitions");
    let unused = format!("(?:(?:(?:{}){{0}}(b))+){{20000}}", "a".repeat(10_000));
    assert_refused(&unused, "engine = nfa", "transitions");
}
