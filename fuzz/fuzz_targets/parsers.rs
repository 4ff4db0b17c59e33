//! The PCRE, ERE and BRE parsers give a sound tree, or an error that points into the pattern.
#![no_main]

use posix_regex_aot_fuzz::Case;
use regex_compiler::hir::{Node, Tree};
use regex_compiler::options::{Options, Policy, Syntax};
use regex_compiler::syntax::parse;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(Case { pattern, options, .. }) = Case::read(data) else { return };
    for syntax in [Syntax::Pcre, Syntax::Ere, Syntax::Bre] {
        match parse(&pattern, &Options { syntax, policy: Policy::Greedy, ..options.clone() }) {
            Ok(tree) => check(&tree, syntax),
            Err(error) => {
                assert!(error.to_string().contains("help: "));
                assert!(error.place.is_none_or(|(text, range)| text.get(range).is_some()));
            }
        }
    }
});

fn check(tree: &Tree, syntax: Syntax) {
    let mut groups = 1;
    tree.root.walk(&mut |node| match node {
        Node::Group(number, _) if syntax == Syntax::Pcre => {
            assert!((1..tree.group_names.len()).contains(&(*number as usize)));
        }
        Node::Group(number, _) => {
            assert_eq!(*number, groups, "groups are numbered as they open");
            groups += 1;
        }
        Node::Concat(parts) | Node::Alternate(parts) => assert!(parts.len() >= 2),
        Node::Repeat(repeat) => assert!(repeat.max.is_none_or(|max| repeat.min <= max)),
        Node::Class(class) => assert!(class.ranges().iter().all(|(low, high)| low <= high)),
        Node::Empty | Node::Look(_) => {}
    });
    assert!(syntax == Syntax::Pcre || tree.group_names.len() == groups as usize);
}
