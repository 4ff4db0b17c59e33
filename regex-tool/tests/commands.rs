//! Runs the binary as a user would.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

struct Outcome {
    code: i32,
    out: String,
    err: String,
}

fn run(arguments: &[&str], input: &[u8]) -> Outcome {
    let mut child = Command::new(env!("CARGO_BIN_EXE_posix-regex"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let code = output.status.code().unwrap();
    Outcome { code, out: text(output.stdout), err: text(output.stderr) }
}

#[track_caller]
fn assert_prints(arguments: &[&str], parts: &[&str]) {
    let Outcome { code, out, err } = run(arguments, b"");
    assert_eq!(code, 0, "{err}");
    for part in parts {
        assert!(out.contains(part), "{part} is not in:\n{out}");
    }
}

#[track_caller]
fn assert_marks(arguments: &[&str], input: &[u8], lines: &[&str]) {
    assert_eq!(run(arguments, input).out.lines().collect::<Vec<_>>(), lines);
}

fn file(name: &str, content: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().to_owned()
}

#[test]
fn explain_gives_reasons_groups_and_costs() {
    let parts =
        ["tagged DFA", "group 1 (key): in every", "group 2: a match can", "tables:", "stack:"];
    assert_prints(&["explain", "(?<key>[a-z]+)(=1)?"], &parts);
    assert_prints(&["explain", "a+b", "-o", "engine = nfa", "-o", "crlf"], &["allows no DFA"]);
}

#[test]
fn explain_tells_when_each_rule_of_a_list_runs() {
    let rules = file("rules", "\u{feff}(?i)^GET .*\\.(png|gif)$\r\n\r\n[0-9]+\r\n^[a-z]+:\r\n");
    let parts = [
        r#"filtered by (".gif"$ or ".png"$) and ^"get ""#,
        "rule 1: [0-9]+\n    runs on every input, since it needs no literal",
        "runs on every input whose first bytes suit it",
        "3 rules: 1 filtered",
    ];
    assert_prints(&["explain", "--list", &rules], &parts);
    let Outcome { code, err, .. } = run(&["explain", "--list", &file("bad", "(\na\n\n[")], b"");
    assert!(code == 2 && err.starts_with("error: line 1: ") && err.contains("error: line 4: "));
}

#[test]
fn explain_takes_a_set() {
    assert_prints(&["explain", "--set", &file("set", "TODO\nFIXME")], &["2 variants", "probes"]);
    let Outcome { code, err, .. } = run(&["explain", "--set", &file("loser", "[a-z]+\nif")], b"");
    assert!(code == 2 && err.contains("line 2: `if` can never win"), "{err}");
}

#[test]
fn try_marks_every_group_of_every_match() {
    let lines = [
        "1: ab=, c",
        "   ^^^     match 0..3",
        "   --      key 0..2",
        "      |    group 2 3..3",
        "        ^  match 5..6",
        "        -  key 5..6",
        "           group 2 unset",
        "2: 42",
        "   (no match)",
    ];
    assert_marks(&["try", "(?<key>[a-z]+)(?:=([0-9]*))?"], b"ab=, c\n42", &lines);
}

#[test]
fn try_drops_line_endings_and_the_byte_order_mark() {
    let lines = ["1: a", "   ^  match 0..1", "2: a", "   ^  match 0..1"];
    assert_marks(&["try", "^a$"], b"\xEF\xBB\xBFa\r\na\n", &lines);
}

#[test]
fn try_aligns_marks_under_wide_and_escaped_characters() {
    let lines = [r"1: 中\tx", "       ^  match 4..5"];
    assert_marks(&["try", "x"], "中\tx".as_bytes(), &lines);
    let lines = [r"1: \xC3\xA9", "       ^^^^  match 1..2"];
    assert_marks(&["try", "-b", r"\xA9"], "é".as_bytes(), &lines);
}

#[test]
fn try_searches_invalid_utf8_only_as_bytes() {
    let lines = [r"1: \xFFa", "   (not UTF-8: add the option `bytes` to search it)"];
    assert_marks(&["try", "a"], b"\xFFa", &lines);
    assert_marks(&["try", "a", "-o", "bytes"], b"\xFFa", &[lines[0], "       ^  match 1..2"]);
}

#[test]
fn try_gives_only_spans_for_a_very_long_line() {
    let line = "a".repeat(70_000) + "b";
    assert!(run(&["try", "b"], line.as_bytes()).out.ends_with("b\n   match 70000..70001\n"));
}

#[test]
fn try_exits_as_grep_does() {
    assert_eq!(run(&["try", "a"], b"b\na\n").code, 0);
    assert_eq!(run(&["try", "a"], b"b\n").code, 1);
    assert_eq!(run(&["try", "a"], b"").code, 1);
}

#[test]
fn the_pattern_and_the_input_can_be_files() {
    let (pattern, input) = (file("pattern", "\u{feff}b+\r\n"), file("input", "abb\n"));
    assert_prints(&["try", "--file", &pattern, &input], &["match 1..3"]);
}

#[test]
fn draw_labels_classes_guards_and_operations() {
    let parts = ["digraph", "[0-9a-f&#93;", "[^x&#93;", r"if \\b", "&lt;", "n.start = at", "#2"];
    assert_prints(&["draw", "-a", "pat", r"\b(?<n>[0-9a-f]+)[^x]<"], &parts);
    assert_prints(&["draw", "(a+)b"], &["1.end = at", "-> match"]);
    assert_prints(&["draw", "-a", "dfa", "(?m)^a$"], &[r"after start|\\n", r"before \\n or end"]);
    assert_prints(
        &["draw", "-a", "pat", "(?<![0-9])a(?!bc)"],
        &["if start|[^0-9&#93; · any", "unless body 1 is ahead"],
    );
    assert_prints(&["draw", "a(?<=ba)"], &["if body 1 is behind"]);
    assert_prints(&["draw", "--unanchored", "ab"], &["0.start = at"]);
    assert_prints(&["draw", r"\pL\w\W"], &["… +", r">\\w<", r">\\W<"]);
    assert!(!run(&["draw", "-a", "dfa", "(a+)b"], b"").out.contains("= at"));
}

#[test]
fn rust_is_laid_out_for_every_kind_of_plan() {
    for options in ["", "optimize = size", "engine = nfa, streaming, history"] {
        let parts = ["impl Compiled for Generated {\n    type Spans"];
        assert_prints(&["rust", r"(\w+)@[a-z]{2,20}\b", "-o", options], &parts);
    }
}

#[test]
fn failures_say_what_is_wrong() {
    let cases: [(&[&str], &str); 6] = [
        (&["explain", "a("], "help: "),
        (&["rust", "a", "-o", "fast"], "unknown option `fast`"),
        (&["try", "a", "no-such-file"], "cannot read no-such-file"),
        (&["explain", "--file", "no-such-file"], "cannot read no-such-file"),
        (&["draw", "[ab]*a[ab]{14}"], "too large to draw"),
        (&["draw", "-a", "pat", "-u", "a"], "no unanchored form"),
    ];
    for (arguments, words) in cases {
        let Outcome { code, out, err } = run(arguments, b"");
        assert!(code == 2 && out.is_empty() && err.contains(words), "{arguments:?}: {err}");
    }
}

#[test]
fn warnings_go_to_standard_error() {
    for command in ["explain", "try", "draw", "rust"] {
        let Outcome { code, out, err } = run(&[command, "a{1,3}+"], b"");
        assert!(code < 2 && !out.contains("possessive"), "{out}");
        assert!(err.starts_with("warning: ") && err.contains("`(?:a{1,3})+`"), "{err}");
        assert_eq!(run(&[command, "(?:a{1,3})+"], b"").err, "");
    }
    let path = file("ambiguous", "a\n\n\\<b\n");
    for form in ["--list", "--set"] {
        let Outcome { code, err, .. } = run(&["explain", form, &path], b"");
        assert!(code == 0 && err.starts_with("warning: line 3: "), "{err}");
    }
}
