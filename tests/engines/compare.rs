//! Runs one case through every engine.

use std::collections::BTreeSet;

use regex_compiler::options::{Engine, FORCED_IN_VAIN, Forced, Optimize, Options};
use regex_compiler::syntax;
use regex_compiler::testing::{Arena, Groups, Interpreter, Kernel};
use regex_reference::Reference;
use regex_reference::generate::{Case, Rng};

/// The options of `case`, with each choice of engine, prefilter and form of table.
fn variations(case: &Case) -> Vec<Options> {
    let base = case.options();
    if std::env::var_os("BACKTRACKER").is_some() {
        let forced = Forced::ALL.into_iter().skip_while(|&forced| forced != Forced::Backtracker);
        return forced.map(|forced| Options { forced: Some(forced), ..base.clone() }).collect();
    }
    // `prefilter = false` gives what the first would.
    let forced = Forced::ALL.into_iter().filter(|&forced| forced != Forced::Dfa);
    let is_accepted = |options: Options| match syntax::parse(&case.pattern, &options) {
        Ok(_) => true,
        Err(error) if ["stream", "`history`"].iter().any(|it| error.problem.contains(it)) => false,
        Err(error) => panic!("{case:?}: {error}"),
    };
    let streaming = is_accepted(Options { streaming: true, ..base.clone() });
    let history = is_accepted(Options { history: true, ..base.clone() });
    let mut all = vec![
        Options { history, streaming, ..base.clone() },
        Options { prefilter: false, ..base.clone() },
        Options { engine: Engine::Nfa, streaming, ..base.clone() },
        Options { optimize: Optimize::Size, ..base.clone() },
        Options { engine: Engine::Pat, ..base.clone() },
    ];
    all.extend(forced.map(|forced| Options { forced: Some(forced), ..base.clone() }));
    all
}

/// Feeds `haystack` to a stream in random pieces. Once decided, it gets other bytes instead,
/// which must make no difference.
fn streamed(
    product: &Interpreter<'_>,
    haystack: &[u8],
    groups: usize,
    rng: &mut Rng,
) -> Option<Groups> {
    let (mut stream, mut rest) = (product.stream().unwrap(), haystack);
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(rng.usize(..=rest.len().min(5)));
        if stream.push(piece) {
            assert!(stream.push(b"ab\n"));
            break;
        }
    }
    let pairs = stream.finish()?.chunks(2).take(groups);
    Some(
        pairs
            .map(|pair| (pair[1] != u64::MAX).then(|| pair[0] as usize..pair[1] as usize))
            .collect(),
    )
}

/// Checks every method of every engine on `case`, and gives the kernels that direct code reached.
pub fn with_reference(case: &Case, rng: &mut Rng) -> BTreeSet<Kernel> {
    let reference = Reference::new(&case.pattern, &case.options()).unwrap();
    let arena = Arena::new();
    let mut products = Vec::new();
    for options in variations(case) {
        match Interpreter::new(&arena, &case.pattern, &options) {
            Ok(product) => products.push((product, options)),
            Err(error) => assert!(
                options.forces_prefilter() && error.problem == FORCED_IN_VAIN,
                "{case:?}, {:?}: {error}",
                options.forced
            ),
        }
    }
    let span = |groups: &Groups| groups[0].clone().unwrap();
    for haystack in &case.haystacks {
        let at = rng.usize(..haystack.len() + 2);
        let all = reference.captures_all(haystack);
        let (later, anchored) =
            (reference.captures_at(haystack, at), reference.match_at(haystack, at));
        for (product, options) in &products {
            let context = || {
                let (pattern, text) = (&case.pattern, haystack.escape_ascii());
                format!(
                    "{pattern:?} on \"{text}\", at {at}\n{options:?}\n{:#?}",
                    product.plan.reasons
                )
            };
            if matches!(options.forced, Some(Forced::LazyDfa | Forced::TinyCache)) {
                product.plan.lazy.inspect(|lazy| lazy.tables.note_slow_interpreter());
            }
            assert_eq!(product.captures_all(haystack), all, "{}", context());
            assert_eq!(
                product.find_all(haystack),
                all.iter().map(span).collect::<Vec<_>>(),
                "{}",
                context()
            );
            assert_eq!(product.is_match_at(haystack, 0), !all.is_empty(), "{}", context());
            assert_eq!(product.captures_at(haystack, at), later, "{}", context());
            assert_eq!(product.find_at(haystack, at), later.as_ref().map(span), "{}", context());
            assert_eq!(product.is_match_at(haystack, at), later.is_some(), "{}", context());
            assert_eq!(
                product.match_at(haystack, at),
                anchored.as_ref().map(span),
                "{}",
                context()
            );
            if options.history {
                assert_eq!(product.history(haystack), reference.history(haystack), "{}", context());
            }
            if options.streaming {
                let groups = product.group_count();
                assert_eq!(
                    streamed(product, haystack, groups, rng).as_ref(),
                    all.first(),
                    "{}",
                    context()
                );
            }
        }
    }
    products.iter().flat_map(|(product, _)| product.take_kernels()).collect()
}
