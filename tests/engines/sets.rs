//! Sets against their variants, each run alone by the reference matcher.

use regex_compiler::options::{Engine, Optimize, Options, Policy};
use regex_compiler::pipeline::{Role, Variant};
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::Reference;
use regex_reference::generate::{self, Shape};

#[test]
fn the_longest_match_wins_and_then_the_earlier_variant() {
    let lexed = std::cell::Cell::new(0);
    crate::for_seeds("sets", 400, |rng| {
        let options = Options::parse(
            rng.choice(["", "engine = nfa", "engine = pat", "optimize = size"]).unwrap(),
        )
        .unwrap();
        let policies: Vec<_> = (0..rng.usize(1..5))
            .map(|_| if rng.u8(..3) == 0 { Policy::Greedy } else { Policy::Posix })
            .collect();
        let cases: Vec<_> = policies
            .iter()
            .map(|&policy| {
                let shape = if rng.u8(..6) == 0 { Shape::Around } else { Shape::Ambiguous };
                generate::case(rng, shape, policy)
            })
            .collect();
        let variant = |(case, &policy): (&generate::Case, &Policy)| {
            let pattern =
                format!("{}(?:{})", rng.choice(["a", "[ab]", "."]).unwrap(), case.pattern);
            Variant {
                name: String::new(),
                pattern,
                options: Options { policy, ..options.clone() },
                role: Role::Plain,
            }
        };
        let variants: Vec<_> = cases.iter().zip(&policies).map(variant).collect();
        let arena = Arena::new();
        let set = match Interpreter::of_set(&arena, &variants, &options) {
            Ok(set) => set,
            Err(refusal) => {
                let causes = ["never win", "greedy variant would pass its budget"];
                let is_expected = causes.iter().any(|cause| refusal.error.problem.contains(cause));
                assert!(is_expected, "{refusal:?}");
                return 0;
            }
        };
        // A longer look-around rules this out.
        let streaming = |options: &Options| Options { streaming: true, ..options.clone() };
        let streamed: Vec<_> = variants
            .iter()
            .map(|one| Variant { options: streaming(&one.options), ..one.clone() })
            .collect();
        let scanning = Interpreter::of_set(&arena, &streamed, &streaming(&options)).ok();
        let alone: Vec<_> = variants
            .iter()
            .map(|one| Reference::new(&one.pattern, &one.options).unwrap())
            .collect();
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
            let adjacent = set.adjacent_tokens(haystack);
            assert!(expected.starts_with(&adjacent), "{variants:?} on {}", haystack.escape_ascii());
            lexed.set(lexed.get() + adjacent.len());
            if let Some(scanning) = &scanning {
                let mut scanned = Vec::new();
                scanning.scan::<str>(
                    haystack.chunks(1 + haystack.len() % 50),
                    4 + haystack.len(),
                    |start, text, slots| {
                        scanned.push((slots[2], start as usize..start as usize + text.len()));
                    },
                );
                assert_eq!(scanned, expected, "{variants:?} on {}", haystack.escape_ascii());
            }
            let matching =
                (0..alone.len()).filter(|&index| alone[index].captures_at(haystack, 0).is_some());
            assert_eq!(set.matching(haystack), matching.collect::<Vec<_>>(), "{variants:?}");
        };
        haystacks.map(check).count()
    });
    assert!(lexed.get() > 100, "the step of a lexer found {} tokens", lexed.get());
}

#[test]
fn the_text_of_a_scanned_token_gives_its_groups() {
    crate::for_seeds("scanned groups", 1_500, |rng| {
        let case = crate::any_case(rng, &[Shape::Ambiguous, Shape::Around, Shape::Parse]);
        let ends = ["", "", r"\b", r"\B", "(?<!a)", "(?=[ab ])", "(?:^|(a))", "(?:(b)|$)"];
        let [start, end] = [(); 2].map(|()| rng.choice(ends).unwrap());
        let pattern = match rng.bool() {
            true => format!("{start}(.)(?:{}){end}", case.pattern),
            false => format!("{start}(?:{})(.){end}", case.pattern),
        };
        let policy = case.options().policy;
        let mut options = Options { streaming: true, policy, ..Options::default() };
        match rng.u8(..4) {
            0 => options.engine = Engine::Nfa,
            1 => options.optimize = Optimize::Size,
            _ => {}
        }
        let arena = Arena::new();
        let Ok(token) = Interpreter::of_token(&arena, &pattern, &options) else { return 0 };
        let (reference, mut count) = (Reference::new(&pattern, &options).unwrap(), 0);
        for text in case.haystacks.iter().filter_map(|bytes| str::from_utf8(bytes).ok()) {
            for (at, _) in text.char_indices().take(8) {
                let Some(expected) = reference.match_at(text.as_bytes(), at) else { continue };
                let kept = &text.as_bytes()[..expected[0].as_ref().unwrap().end];
                assert_eq!(
                    token.groups_within(kept, at),
                    expected,
                    "{pattern} at {at} of {text:?}"
                );
                let alone = token.groups_within(&kept[at..], 0).into_iter();
                let moved = alone.map(|span| span.map(|span| at + span.start..at + span.end));
                assert!(moved.eq(expected), "{pattern} on its match at {at} of {text:?}");
                count += 1;
            }
        }
        count
    });
}
