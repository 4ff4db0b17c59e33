//! What rust-analyzer shows: each mistake at its pattern, and nothing else.
//!
//! `cargo test --test editor -- --ignored` needs `rust-analyzer` and the standard library's source.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each line with `(open` has a mistake. `twice.txt` is in two folders, so an editor that knows no
/// source files cannot tell which is meant.
const PROGRAM: &str = r#"use posix_regex_aot::*;
mod inner;
posix_regex! { static ONCE = include_str!("once.txt"); static TWICE = include_str!("twice.txt"); }
posix_regex! { let part = include_str!("twice.txt"); static USER = "(?&part)"; }
posix_regex_set! { enum FileSet { A = include_str!("twice.txt") } }
#[derive(FromMatch)] #[pattern(include_str!("twice.txt"))] struct FileStruct;
static FILES: RegexList = posix_regex_list!([include_str!("twice.txt")]);
posix_regex! { static ITEM = "(open"; }
posix_regex! { static NAMED: Named = "(open"; }
posix_regex! { let part = "(open"; }
posix_regex_set! { enum Set { A = "(open" } }
#[derive(FromMatch)] #[pattern("(open")] struct Struct(u8);
static LIST: RegexList = posix_regex_list!(["(open"]);
fn main() {
    let _: &str = ONCE.fields("1").unwrap().digits;
    let _ = (TWICE.find("a"), USER.find("a"), FileSet::lex("a"), FileStruct::parse("a"));
    let _ = (ITEM.find("a"), NAMED.find("a"), Set::lex("a"), Struct::parse("a"));
    let _ = posix_regex!(include_str!("twice.txt")).find("a");
    let _ = posix_regex!("(open").find("a");
}
"#;

#[test]
#[ignore = "needs rust-analyzer"]
fn mistakes_are_shown_and_nothing_else() {
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor");
    let manifest = format!(
        "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n\
        [dependencies]\nposix-regex-aot.path = {ROOT:?}\n"
    );
    fs::create_dir_all(package.join("src/inner")).unwrap();
    for (path, text) in [
        ("Cargo.toml", manifest.as_str()),
        ("src/main.rs", PROGRAM),
        ("src/once.txt", "(?<digits>[0-9]+)"),
        ("src/twice.txt", "a"),
        ("src/inner/mod.rs", ""),
        ("src/inner/twice.txt", "b"),
    ] {
        fs::write(package.join(path), text).unwrap();
    }
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();

    let output = Command::new("rust-analyzer").arg("diagnostics").arg(&package).output().unwrap();
    let (printed, mut lines) = (String::from_utf8_lossy(&output.stdout), BTreeSet::new());
    for error in printed.lines().filter_map(|line| line.split("src/main.rs: Error ").nth(1)) {
        assert!(error.contains("this group is never closed"), "{error}");
        let line = error.split("line: ").nth(1).and_then(|rest| rest.split(',').next());
        lines.insert(line.unwrap().parse::<usize>().unwrap());
    }
    let mistakes = PROGRAM.lines().enumerate().filter(|(_, line)| line.contains("(open"));
    let expected: BTreeSet<_> = mistakes.map(|(number, _)| number).collect();
    assert_eq!(lines, expected, "{}", String::from_utf8_lossy(&output.stderr));
}
