//! The front end, tested through the printed forms of its trees and errors.

mod around;
mod errors;
mod limits;
mod pcre;
mod posix;
mod print;
mod rust;
mod warnings;

use posix_regex_aot_compiler::hir::Tree;
use posix_regex_aot_compiler::options::Options;
use posix_regex_aot_compiler::syntax;
use posix_regex_aot_compiler::util::error::Error;

/// `list` is as in the macro, and may start with `byte_pattern`.
fn options(list: &str) -> Options {
    let rest = list.strip_prefix("byte_pattern");
    Options { byte_pattern: rest.is_some(), ..Options::parse(rest.unwrap_or(list)).unwrap() }
}

fn parse(pattern: &str, list: &str) -> Result<Tree, Error> {
    syntax::parse(pattern, &options(list))
}

/// Each case is a pattern and its printed tree.
#[track_caller]
fn assert_trees(options: &str, cases: &[(&str, &str)]) {
    for &(pattern, expected) in cases {
        let tree = parse(pattern, options).unwrap_or_else(|error| panic!("{pattern:?}: {error}"));
        assert_eq!(print::node(&tree.root), expected, "{pattern:?}");
    }
}

/// Each case is a pattern with `«»` around the part to blame, and some words of the message.
#[track_caller]
fn assert_errors(options: &str, cases: &[(&str, &str)]) {
    for &(marked, words) in cases {
        let pattern = marked.replace(['«', '»'], "");
        let error = parse(&pattern, options).expect_err(marked);
        let (text, range) = error.place.clone().expect(marked);
        let (before, after) = (&text[..range.start], &text[range.end..]);
        assert_eq!(format!("{before}«{}»{after}", &text[range]), marked, "{error}");
        assert!(error.problem.contains(words) || error.remedy.contains(words), "{error}");
    }
}
