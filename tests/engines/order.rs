//! Where POSIX keeps Perl's order, and what generated code does where it does not.

use regex_compiler::backtrack;
use regex_compiler::options::{Forced, Options};
use regex_compiler::pipeline::Kind;
use regex_compiler::syntax;
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::generate::{Case, Rng};

#[test]
fn parts_that_only_look_unordered_are_not_enumerated() {
    // Each with the parts that are enumerated, and whether the first match is the longest.
    for (pattern, parts, first_wins) in [
        (r"((?:ab://)?(?:[^:]+:)?[^ ]*) (.*)$", 0, true),
        (r"(\w|\w[\w-]*\w)\.(\w*)", 0, true),
        (r"((?:[0-5]?\d|60)(?:\.\d+)?(?!\d)).(\d+)", 0, true),
        (r"(a|ab)(b*)", 1, false),
        (r"(a|ab)(c|bcd)$", 1, true),
        (r"(1?\d\d?|2\d\d)", 0, false),
    ] {
        let (arena, options) = (Arena::new(), Options::default());
        let root = syntax::parse(pattern, &options).unwrap().root;
        let analysis =
            regex_compiler::analysis::Analysis::new(&arena, &root, options.encoding(), &options);
        let graph = backtrack::graph(&analysis.unwrap(), Kind::Pattern(2).report()).unwrap();
        assert_eq!((graph.parts.len(), graph.first_wins), (parts, first_wins), "{pattern}");
    }
}

#[test]
fn code_finds_longer_matches_and_shorter_ends_by_itself() {
    for (pattern, haystack) in [
        (r"(x)(1?\d\d?|2\d\d)", "x255 "),
        (r"(a|ab|abc)(c|bcd)(d*)x", "abcdx"),
        (r"((a)|(ab)|(abc))(cd|bcdx)", "abcd "),
        (r"(?:(a|ab)(b?c))+;", "abcacabc;"),
        (r"((?:1?\d\d?|2\d\d)\.(?:1?\d\d?|2\d\d):|1)(:?\d*)", "12.12:80 "),
        // The last iteration fails, and the loop is left where it began.
        (r"^((?:\w|\w[\w-]*\w)\.)*(\w+) ", "www.some-host.example "),
        (r"^((?:\w+\.)+)(\w+)\((.*)\)", "org.example.Main.run(Main.java)"),
        (r"^(\w+/){2,}(\w+)$", "usr/share/doc/readme"),
    ] {
        let haystacks = vec![haystack.as_bytes().to_vec()];
        let case = Case {
            pattern: pattern.to_owned(),
            options: String::new(),
            byte_pattern: false,
            haystacks,
        };
        crate::compare::with_reference(&case, &mut Rng::with_seed(1));
        let (arena, options) =
            (Arena::new(), Options { forced: Some(Forced::Backtracker), ..Options::default() });
        let product = Interpreter::new(&arena, pattern, &options).unwrap();
        assert!(product.captures_at(haystack.as_bytes(), 0).is_some());
        assert_eq!(product.take_give_ups(), 0, "{pattern}");
    }
}
