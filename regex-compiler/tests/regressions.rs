//! Patterns that once made the compiler fail, or take far too much time or memory.

use posix_regex_aot_compiler::options::Options;
use posix_regex_aot_compiler::pipeline::{self, Role, Variant};

#[track_caller]
fn assert_refused(pattern: &str, options: &str, words: &str) {
    let error =
        pipeline::pattern(pattern, &Options::parse(options).unwrap()).map(drop).unwrap_err();
    assert!(error.problem.contains(words), "{error}");
}

fn compile_set(patterns: impl Iterator<Item = String>) -> Result<(), String> {
    let variant = |pattern| Variant {
        name: String::new(),
        pattern,
        options: Options::default(),
        role: Role::Plain,
    };
    let variants: Vec<_> = patterns.map(variant).collect();
    pipeline::set(&variants, &Options::default()).map(drop).map_err(|refusal| refusal.error.problem)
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

#[test]
fn variants_share_their_classes_and_the_limit_on_them() {
    assert_eq!(compile_set((0..300).map(|number| format!(r"(?i)\pL{number}"))), Ok(()));
    let different = ideographs(3_000).map(|c| format!(r"[\w--{c}]{c}"));
    assert!(compile_set(different).unwrap_err().contains("steps to build"));
}

#[test]
fn groups_count_towards_the_positions_of_a_set() {
    let nested = |c| format!("{}{c}{}{{900}}", "(".repeat(100), ")".repeat(100));
    assert!(compile_set(ideographs(2).map(nested)).unwrap_err().contains("positions"));
}

#[test]
fn prefixes_of_many_empty_branches_are_given_up() {
    let pattern = format!("a?b?c?d?(?:{})*e", "|".repeat(90_000));
    assert!(pipeline::pattern(&pattern, &Options::default()).is_ok());
}

#[test]
fn look_arounds_that_are_not_remembered_cannot_nest_deeply() {
    let compile = |count: usize| {
        let many: String = (0..count).map(|number| format!("(?!x{number:02})")).collect();
        pipeline::pattern(&(many + "(?=a(?=b(?=cd)c)b)a"), &Options::default())
    };
    assert!(compile(61).is_ok());
    assert!(compile(62).unwrap_err().problem.contains("nest 3 deep"));
}
