//! Tells whether the user's crate is being optimised. If not, the backtracker's code would be no
//! quicker than its interpreter, and rustc need not be given it.
//!
//! A macro runs inside rustc, so it reads the level from rustc's own arguments. Those are the same
//! whether the level comes from a profile, from `RUSTFLAGS` or from another build system. When in
//! doubt the build counts as optimised: that can cost build time, but never speed.

use std::sync::LazyLock;
use std::{env, fs};

use regex_compiler::options::{Build, Options};

/// The options that every pattern of the user's crate starts from.
pub fn default_options() -> Options {
    static BUILD: LazyLock<Build> = LazyLock::new(|| {
        let arguments = env::args_os().map(|argument| argument.to_string_lossy().into_owned());
        with_files(arguments).map_or(Build::Optimized, |arguments| build(&arguments))
    });
    Options { build: *BUILD, has_std: cfg!(feature = "std"), ..Options::default() }
}

/// `arguments`, with the lines of the file in place of each `@file`. `None` if one cannot be read.
fn with_files(arguments: impl Iterator<Item = String>) -> Option<Vec<String>> {
    let mut all = Vec::new();
    for argument in arguments {
        match argument.strip_prefix('@') {
            Some(path) => all.extend(fs::read_to_string(path).ok()?.lines().map(str::to_owned)),
            None => all.push(argument),
        }
    }
    Some(all)
}

/// What the process with these `arguments`, the first of which names it, is building.
fn build(arguments: &[String]) -> Build {
    // An editor runs nothing that it expands.
    if arguments.first().is_some_and(|program| program.contains("rust-analyzer")) {
        return Build::Unoptimized;
    }
    let is_rustc = arguments.iter().any(|argument| argument.starts_with("--crate-name"));
    match arguments.iter().rev().find_map(|argument| level(argument)) {
        Some("0") => Build::Unoptimized,
        None if is_rustc => Build::Unoptimized,
        _ => Build::Optimized,
    }
}

/// The level that `argument` sets, if it sets one.
fn level(argument: &str) -> Option<&str> {
    if argument == "-O" {
        return Some("3");
    }
    let option = ["-C", "--codegen="].iter().find_map(|flag| argument.strip_prefix(flag));
    let (name, value) = option.unwrap_or(argument).split_once('=')?;
    matches!(name, "opt-level" | "opt_level").then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_level_counts_however_it_is_written() {
        for (line, expected) in [
            ("rustc --crate-name a main.rs", Build::Unoptimized),
            ("rustc --crate-name=a -C debuginfo=2", Build::Unoptimized),
            ("rustc --crate-name a -C opt-level=3 -Copt-level=0", Build::Unoptimized),
            ("/bin/rust-analyzer-proc-macro-srv", Build::Unoptimized),
            ("rustc --crate-name a -C opt-level=z", Build::Optimized),
            ("rustc --crate-name a -Copt-level=0 -O", Build::Optimized),
            ("rustc --crate-name a --codegen=opt-level=1", Build::Optimized),
            ("rustc --crate-name a --codegen opt_level=s", Build::Optimized),
            ("some-other-host --socket 3", Build::Optimized),
        ] {
            let arguments: Vec<_> = line.split(' ').map(str::to_owned).collect();
            assert_eq!(build(&arguments), expected, "{line}");
        }
    }

    #[test]
    fn a_file_of_arguments_is_read() {
        let path = env::temp_dir().join(format!("posix-regex-arguments-{}", std::process::id()));
        let read = || with_files(["rustc".to_owned(), format!("@{}", path.display())].into_iter());
        fs::write(&path, "--crate-name=a\r\n-O\n").unwrap();
        assert_eq!(read().unwrap(), ["rustc", "--crate-name=a", "-O"]);
        fs::remove_file(&path).unwrap();
        assert_eq!(read(), None);
    }
}
