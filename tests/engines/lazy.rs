//! The lazy DFA's cache: shared by threads, and thrashing. Its answers are otherwise checked with the other
//! engines'.

use std::thread;

use regex_compiler::options::{Forced, Options, Policy};
use regex_compiler::pipeline::{self, Kind};
use regex_compiler::syntax;
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::Reference;
use regex_reference::generate::Rng;
use regex_runtime::engine::Leftmost;
use regex_runtime::engine::lazy::Rank;
use regex_runtime::engine::nfa::search::Bounds;

#[test]
fn threads_that_clear_one_cache_all_get_right_answers() {
    for (pattern, policy) in [
        ("a[ab]{5}b|c+", Policy::Posix),
        ("(?:a|ab)[ab]{3,6}?c", Policy::Greedy),
        ("(?<=ab)[ab]{4}(?!ab)", Policy::Posix),
    ] {
        for forced in [Forced::TinyCache, Forced::LazyDfa] {
            let options = Options { policy, forced: Some(forced), ..Options::default() };
            let (arena, tree) = (Arena::new(), syntax::parse(pattern, &options).unwrap());
            let parts =
                pipeline::plan(&arena, &tree.root, Kind::Pattern(1), &options).unwrap().spans.parts;
            let (reference, mut rng) =
                (Reference::new(pattern, &options).unwrap(), Rng::with_seed(1));
            let mut case = || {
                let haystack: Vec<u8> = (0..40).map(|_| b"aaaabbbbc"[rng.usize(..9)]).collect();
                let span = reference.captures_at(&haystack, 0).and_then(|groups| groups[0].clone());
                (
                    haystack,
                    span.map_or(Leftmost::Absent, |span| Leftmost::Spans(span.start, span.end)),
                )
            };
            let cases: Vec<_> = (0..200).map(|_| case()).collect();
            let search_all = || {
                for (haystack, wanted) in cases.iter().cycle().take(2_000) {
                    let found = parts.lazy.unwrap().find(&parts.text(haystack), &Bounds::from(0));
                    assert_eq!(
                        found.unwrap().0,
                        *wanted,
                        "{pattern} on {}",
                        haystack.escape_ascii()
                    );
                }
            };
            thread::scope(|scope| (0..6).for_each(|_| drop(scope.spawn(search_all))));
        }
    }
}

#[test]
fn a_cache_that_thrashes_ranks_last_until_the_interpreter_has_worked_that_off() {
    let (arena, mut rng) = (Arena::new(), Rng::with_seed(2));
    let options = Options { forced: Some(Forced::LazyDfa), ..Options::default() };
    let product = Interpreter::new(&arena, "([ab]*)a[ab]{30}c", &options).unwrap();
    let lazy = product.plan.lazy.unwrap().tables;
    let random: Vec<u8> = (0..20_000).map(|_| b"ab"[rng.usize(..2)]).chain(*b" c").collect();
    lazy.find(&product.plan.spans.parts.text(&random), &Bounds::from(0)).unwrap();
    assert_eq!(lazy.rank(), Rank::Last);
    let line = "a".repeat(40) + "c";
    let mut searches = 0..1_000_000;
    while lazy.rank() == Rank::Last {
        assert_eq!(product.captures_all(line.as_bytes())[0][1], Some(0..9));
        assert!(searches.next().is_some());
    }
}

#[test]
fn a_loop_that_fails_after_many_iterations_is_not_run_from_each_start() {
    let (arena, options) = (Arena::new(), Options { policy: Policy::Greedy, ..Options::default() });
    let pattern = r"(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\.)+(?:com|org|net)\b";
    let product = Interpreter::new(&arena, pattern, &options).unwrap();
    for labels in [100, 10_000] {
        let haystack = ("a.1".repeat(labels) + ".net1 ").repeat(10_000 / labels);
        assert!(product.find_all(haystack.as_bytes()).is_empty());
        let steps = product.take_steps();
        assert!(steps < 4 * haystack.len(), "{steps} steps for {labels} labels");
    }
}
