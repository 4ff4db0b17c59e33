//! Sets against their variants, each run alone by the reference matcher.

use regex_compiler::options::{Options, Policy};
use regex_compiler::pipeline::Variant;
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::Reference;
use regex_reference::generate::{self, Shape};

#[test]
fn the_longest_match_wins_and_then_the_earlier_variant() {
    crate::for_seeds("sets", 400, |rng| {
        let options =
            Options::parse(rng.choice(["", "engine = nfa", "optimize = size"]).unwrap()).unwrap();
        let cases: Vec<_> = (0..rng.usize(1..5))
            .map(|_| {
                let shape = if rng.u8(..6) == 0 { Shape::Around } else { Shape::Ambiguous };
                generate::case(rng, shape, Policy::Posix)
            })
            .collect();
        let variant = |case: &generate::Case| {
            let pattern =
                format!("{}(?:{})", rng.choice(["a", "[ab]", "."]).unwrap(), case.pattern);
            Variant { name: String::new(), pattern, options: options.clone() }
        };
        let variants: Vec<_> = cases.iter().map(variant).collect();
        let arena = Arena::new();
        let set = match Interpreter::of_set(&arena, &variants, &options) {
            Ok(set) => set,
            Err(refusal) => {
                assert!(refusal.error.problem.contains("never win"), "{refusal:?}");
                return 0;
            }
        };
        let alone: Vec<_> =
            variants.iter().map(|one| Reference::new(&one.pattern, &options).unwrap()).collect();
        let haystacks = cases
            .iter()
            .flat_map(|case| &case.haystacks)
            .filter(|bytes| str::from_utf8(bytes).is_ok());
        let check = |haystack: &Vec<u8>| {
            let (mut expected, mut at) = (Vec::new(), 0);
            while at < haystack.len() {
                let matches = alone.iter().enumerate().filter_map(|(index, one)| {
                    Some((index, one.match_at(haystack, at)?[0].clone()?))
                });
                let best = matches.rev().max_by_key(|(_, span)| span.end);
                at = best.as_ref().map_or(at + 1, |(_, span)| span.end);
                expected.extend(best);
            }
            assert_eq!(
                set.tokens(haystack),
                expected,
                "{variants:?} on {}",
                haystack.escape_ascii()
            );
            let matching =
                (0..alone.len()).filter(|&index| alone[index].captures_at(haystack, 0).is_some());
            assert_eq!(set.matching(haystack), matching.collect::<Vec<_>>(), "{variants:?}");
        };
        haystacks.map(check).count()
    });
}
