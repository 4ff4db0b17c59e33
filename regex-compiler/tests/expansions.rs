//! What people read: the planner's reasons, and the generated code.

use posix_regex_aot_compiler::options::Options;
use posix_regex_aot_compiler::pipeline::{self, Expansion};
use posix_regex_aot_compiler::plan::choice::RULES;

fn expand(pattern: &str, options: &str) -> Expansion {
    pipeline::pattern(pattern, &Options::parse(options).unwrap()).unwrap()
}

#[track_caller]
fn assert_reasons(pattern: &str, options: &str, wanted: &[&str]) {
    let reasons = expand(pattern, options).reasons.join("\n");
    for words in wanted {
        assert!(reasons.contains(words), "no {words:?} in:\n{reasons}");
    }
}

#[test]
fn every_strategy_that_declines_says_why() {
    let declined = [
        "not by bit masks, since the pattern is not a run",
        "not from the span alone, since a group can move",
    ];
    assert_reasons("([a-z]+)=([0-9]+)", "", &declined);
    assert_reasons(r"\b[a-z ]+\b", "", &["not by bit masks, since an assertion can hold inside"]);
    assert_reasons("a+$", "prefilter = false", &["not backwards, since `prefilter = false`"]);
    assert_reasons("a+b", "engine = dfa", &["not the backtracker, since `engine = dfa`"]);
}

#[test]
fn each_rule_decides_its_example() {
    for rule in RULES {
        assert_reasons(rule.example, "", &[rule.reason]);
    }
}

#[test]
fn the_first_strategy_that_applies_is_taken() {
    assert_reasons("^a+$", "", &["search: one anchored search"]);
    assert_reasons("a+$", "", &["search: backwards"]);
    assert_reasons(r"\b\w+\b", "", &["search: by bit masks"]);
    assert_reasons("[a-z]+@[a-z]+", "", &["on a required literal"]);
    assert_reasons("(a+)=([b-z])", "", &["groups: each starts and ends at a fixed distance"]);
}

#[test]
fn a_literal_is_found_after_classes_of_several_widths() {
    assert_reasons("[a-z]+[^a][^b].zqx", "", &["distances [0, 1], of 3 columns"]);
}

#[test]
fn the_dollar_of_pcre_keeps_the_shortcuts_of_an_anchor() {
    let rust = expand("(?:a|bc)$", "syntax = pcre").rust;
    assert!(rust.contains("longest: 3") && rust.contains("ends_at_end: true"), "{rust}");
    assert!(expand("a$|b", "syntax = pcre").rust.contains("ends_at_end: false"));
    assert!(expand("(?:a+b?)+c$|d", "syntax = pcre").rust.contains("is_preferred: true"));
}

#[test]
fn bytes_are_written_as_the_pattern_has_them() {
    let rust = expand("^([a-z]+)=(?:[0-9]x|-)key: [0-9]{3}", "").rust;
    for text in ["(b'a', b'z')", "b'='", "b'0', b'9')", "key: 000"] {
        assert!(rust.contains(text), "no {text} in:\n{rust}");
    }
    assert!(expand("user@", "engine = nfa").rust.contains(r#"b"user@""#));
}

#[test]
fn a_blow_up_is_predicted_and_no_dfa_is_tried() {
    for pattern in
        ["Mozilla.{1,200}Mobile", "[ab]*a[ab]{24}", "^(.*):(.*) (.*)=(.*);x", "^(.*)/([^/]*)$"]
    {
        let reasons = expand(pattern, "").reasons;
        assert!(reasons[0].starts_with("engine: the backtracker"), "{pattern}: {reasons:?}");
    }
    assert_reasons("^[0-9]+,[a-z]+$", "", &["spans: a DFA"]);
}

#[test]
fn a_limit_that_a_backtracker_would_pass_is_met_without_one() {
    assert!(expand("^(.*)/([^/]*)$", "").stack_bytes.on_32_bits > 2_000);
    assert_reasons(
        "^(.*)/([^/]*)$",
        "stack_limit = 2000",
        &["not the backtracker, since that takes more room"],
    );
}

#[test]
fn a_list_of_any_length_is_one_trie() {
    let words: Vec<_> =
        (0..30_000u32).map(|number| format!("w{:x}", number.wrapping_mul(2_654_435_761))).collect();
    assert_reasons(
        &words.join("|"),
        "",
        &["a backtracker of 5 records", "none, since the backtracker has few ways"],
    );
}
