//! Each limit admits what is at it, and refuses what is past it.

use posix_regex_aot_compiler::thresholds::limits::{
    CLASS_WORK, GROUPS, NESTING, PATTERN_BYTES, POSITIONS,
};

use crate::{assert_errors, parse};

const SYNTAXES: [&str; 2] = ["", "syntax = ere"];

#[track_caller]
fn assert_refused(pattern: &str, options: &str, limit: impl ToString) {
    let problem = parse(pattern, options).map(drop).unwrap_err().problem;
    assert!(problem.ends_with(&format!("the limit is {}", limit.to_string())), "{problem}");
}

#[test]
fn pattern_length() {
    let class = |len: usize| "é".repeat(len / 2) + &"a".repeat(len % 2);
    for options in SYNTAXES {
        assert!(parse(&class(PATTERN_BYTES), options).is_ok());
        assert_refused(&class(PATTERN_BYTES + 1), options, PATTERN_BYTES);
    }
}

#[test]
fn nesting() {
    let shapes = [
        ("", "(b|c", ")"),
        ("", "(?:", ")"),
        ("", "", "*"),
        ("", "[", "]"),
        ("syntax = ere", "(b|c", ")"),
        ("syntax = ere", "", "*"),
        ("syntax = bre", r"\(", r"\)"),
        ("syntax = bre", "", r"\+"),
    ];
    let limit = NESTING as usize;
    for (options, open, close) in shapes {
        let nested = |depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
        assert!(parse(&nested(limit), options).is_ok());
        assert_refused(&nested(limit + 1), options, limit);
        assert_refused(&nested(25_000), options, limit);
    }
    for options in SYNTAXES {
        let starred = |depth| format!("{}a{}", "(".repeat(depth), ")*".repeat(depth));
        assert!(parse(&starred(limit / 2), options).is_ok());
        assert_refused(&starred(limit / 2 + 1), options, limit);
    }
    assert_refused(&format!("[a{}]", "&&a".repeat(25_000)), "", limit);
}

#[test]
fn groups() {
    for options in SYNTAXES {
        assert_eq!(parse(&"(a)".repeat(GROUPS), options).unwrap().group_names.len(), GROUPS + 1);
        assert_refused(&"(a)".repeat(GROUPS + 1), options, GROUPS);
    }
}

#[test]
fn positions() {
    for options in SYNTAXES {
        assert!(parse(&format!("a{{{POSITIONS},}}"), options).is_ok());
        assert_refused(&format!("a{{0,{POSITIONS}}}b{{3}}"), options, POSITIONS);
        assert!(parse(&"a".repeat(POSITIONS as usize + 1), options).is_ok());
        let cases = [
            ("x«(a{999}){101}»y", "101000 positions"),
            ("«a{4294967295}»{4294967295}{4}", "4294967295 positions"),
            ("«a{0}{200000}»", "200000 positions"),
            ("a{40000}«b{70000}»", "the pattern unrolls to 110000"),
        ];
        assert_errors(options, &cases);
    }
    assert_errors("", &[("«(?:){200000}»", "200000 positions")]);
}

#[test]
fn class_work() {
    let multi_byte = |n: u32| format!(r"[\x00-\x{{{:X}}}]", 0x10FFFF - n);
    assert!(parse(&multi_byte(0).repeat(5_000), "case_insensitive").is_ok());
    assert!(parse(&(0..100).map(multi_byte).collect::<String>(), "case_insensitive").is_ok());
    assert_refused(&(0..5_000).map(multi_byte).collect::<String>(), "case_insensitive", CLASS_WORK);
    assert_refused(&format!("[{}]", r"\w".repeat(50_000)), "", CLASS_WORK);
    let posix: String = ('\u{E000}'..'\u{F000}').map(|c| format!("[a-{c}]")).collect();
    assert_refused(&posix, "syntax = ere, unicode, case_insensitive", CLASS_WORK);
}
