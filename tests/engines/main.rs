//! Every engine and strategy against the reference matcher, in process.
//!
//! `SCALE=80 SEED=2 cargo test --release --test engines -- --nocapture` is a long run. With
//! `BACKTRACKER=1` it forces the backtracker, and leaves the other engines out.

mod blocks;
mod budgets;
mod compare;
mod fingerprints;
mod lazy;
mod linear;
mod lists;
mod look_around;
mod order;
mod pcre2;
mod pull;
mod reads;
mod scanners;
mod sets;

use std::cell::Cell;
use std::collections::BTreeMap;

use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use regex_compiler::options::Policy;
use regex_compiler::testing::Kernel;
use regex_reference::generate::{self, Rng, Shape};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

/// Runs `check`, which tells how many cases it tried, on seeded generators.
fn for_seeds(name: &str, patterns: u64, check: impl Fn(&mut Rng) -> usize) {
    let config = Config {
        cases: (patterns * setting("SCALE", 1)) as u32,
        rng_seed: RngSeed::Fixed(setting("SEED", 1)),
        failure_persistence: None,
        // A smaller seed is no smaller a case.
        max_shrink_iters: 0,
        ..Config::default()
    };
    let cases = Cell::new(0);
    let outcome = TestRunner::new(config).run(&any::<u64>(), |seed| {
        // The setting is the whole process's, so which case meets which vectors varies a little.
        regex_runtime::simd::restrict(8 << (seed % 4));
        cases.set(cases.get() + check(&mut Rng::with_seed(seed)));
        Ok(())
    });
    assert!(outcome.is_ok(), "see the failure above");
    assert!(cases.get() > 0);
    println!("{name}: {} cases agree", cases.get());
}

/// A case of one of these `shapes`, under either policy.
fn any_case(rng: &mut Rng, shapes: &[Shape]) -> generate::Case {
    let shape = *rng.choice(shapes).unwrap();
    let policy = rng.choice([Policy::Posix, Policy::Greedy]).unwrap();
    generate::case(rng, shape, policy)
}

macro_rules! agree {
    ($($name:ident: $shape:ident, $policy:ident, $patterns:literal;)*) => {$(
        #[test]
        fn $name() {
            for_seeds(stringify!($name), $patterns, |rng| {
                let case = generate::case(rng, Shape::$shape, Policy::$policy);
                compare::with_reference(&case, rng);
                case.haystacks.len()
            });
        }
    )*};
}

agree! {
    ambiguous_posix: Ambiguous, Posix, 400;
    ambiguous_greedy: Ambiguous, Greedy, 200;
    unicode_posix: Unicode, Posix, 100;
    unicode_greedy: Unicode, Greedy, 40;
    search_posix: Search, Posix, 200;
    search_greedy: Search, Greedy, 60;
    parse_posix: Parse, Posix, 50;
    parse_greedy: Parse, Greedy, 20;
    loose_posix: Loose, Posix, 60;
    loose_greedy: Loose, Greedy, 60;
    around_posix: Around, Posix, 160;
    around_greedy: Around, Greedy, 100;
    around_search_posix: AroundSearch, Posix, 40;
    around_search_greedy: AroundSearch, Greedy, 20;
    far_around_posix: FarAround, Posix, 50;
    far_around_greedy: FarAround, Greedy, 50;
    pcre: Pcre, Greedy, 200;
}

/// Without this, the generators could drift to haystacks that no vector loop ever sees.
#[test]
fn the_cases_reach_every_kernel_of_generated_code() {
    let (mut rng, mut reached) = (Rng::with_seed(3), BTreeMap::<Kernel, usize>::new());
    let (posix, greedy) = (Policy::Posix, Policy::Greedy);
    for (shape, policy) in
        [(Shape::Parse, posix), (Shape::Loose, greedy), (Shape::Search, greedy)].repeat(50)
    {
        let case = generate::case(&mut rng, shape, policy);
        for kernel in compare::with_reference(&case, &mut rng) {
            *reached.entry(kernel).or_default() += 1;
        }
    }
    println!("patterns that reached each kernel: {reached:?}");
    assert!(Kernel::ALL.iter().all(|kernel| reached.get(kernel) >= Some(&3)), "{reached:?}");
}
