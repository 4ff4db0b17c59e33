//! The generators, and the greedy reference against the `regex` crate on what they make.

use regex_compiler::options::{Encoding, Policy};
use regex_reference::generate::{Case, Rng, Shape, case};
use regex_reference::{Groups, Reference};

#[test]
fn cases_are_valid_and_have_both_hits_and_misses() {
    for shape in Shape::ALL {
        let mut rng = Rng::with_seed(1);
        let (mut hits, mut total) = (0, 0);
        for _ in 0..500 {
            let case = case(&mut rng, shape, Policy::Posix);
            let options = case.options();
            let reference = Reference::new(&case.pattern, &options).unwrap();
            for haystack in &case.haystacks {
                assert!(options.encoding() != Encoding::Str || str::from_utf8(haystack).is_ok());
                hits += usize::from(reference.captures_at(haystack, 0).is_some());
                total += 1;
            }
        }
        assert!((30..95).contains(&(100 * hits / total)), "{shape:?}: {hits} of {total} match");
    }
}

#[test]
fn a_seed_fixes_the_case() {
    for shape in Shape::ALL {
        let make = || case(&mut Rng::with_seed(2), shape, Policy::Greedy);
        assert_eq!(make(), make());
    }
}

#[test]
fn the_greedy_policy_agrees_with_the_regex_crate() {
    let mut rng = Rng::with_seed(3);
    for (shape, count) in Shape::ALL.into_iter().zip([4000, 300, 300, 200]) {
        for _ in 0..count {
            let case = case(&mut rng, shape, Policy::Greedy);
            let Some(peer) = peer(&case) else { continue };
            let reference = Reference::new(&case.pattern, &case.options()).unwrap();
            for haystack in &case.haystacks {
                let mut found = reference.captures_all(haystack);
                let wanted: Vec<Groups> = peer(haystack);
                // `regex` does not count groups under `{0}` that come after all the others.
                for (found, wanted) in found.iter_mut().zip(&wanted) {
                    while found.len() > wanted.len() && found.pop_if(|g| g.is_none()).is_some() {}
                }
                let (pattern, options) = (&case.pattern, &case.options);
                assert_eq!(found, wanted, "{pattern} ({options}) on {}", haystack.escape_ascii());
            }
        }
    }
}

type Peer = Box<dyn Fn(&[u8]) -> Vec<Groups>>;

/// `captures_iter` of the `regex` crate, unless it has no equal of the case's options.
fn peer(case: &Case) -> Option<Peer> {
    let options = case.options();
    macro_rules! peer {
        ($builder:ty, $haystack:expr) => {{
            let regex = <$builder>::new(&case.pattern)
                .unicode(!case.byte_pattern)
                .case_insensitive(options.case_insensitive)
                .multi_line(options.multi_line)
                .crlf(options.crlf)
                .size_limit(1 << 28)
                .build()
                .unwrap();
            Some(Box::new(move |haystack| {
                let matches = regex.captures_iter($haystack(haystack));
                matches.map(|all| all.iter().map(|group| Some(group?.range())).collect()).collect()
            }))
        }};
    }
    match options.encoding() {
        Encoding::Bytes => peer!(regex::bytes::RegexBuilder, std::convert::identity),
        Encoding::Str if options.unicode.is_none() => {
            peer!(regex::RegexBuilder, |haystack| str::from_utf8(haystack).unwrap())
        }
        _ => None,
    }
}
