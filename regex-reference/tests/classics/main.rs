//! The classic algorithms on their texts' examples, on the texts' slips, and on random patterns.

mod navarro_raffinot;
mod okui_suzuki;
mod sulzmann_lu;

use regex_compiler::options::{Options, Policy};
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::History;
use regex_reference::classics::expr::Expr;
use regex_reference::generate::Rng;

/// What every algorithm is compared with: the product's history of a byte-string pattern's first
/// match. Its groups, which come from another automaton, must fit that history.
fn oracle(pattern: &str, policy: Policy) -> impl Fn(&[u8]) -> Option<History> + use<> {
    let options = Options { byte_pattern: true, history: true, policy, ..Options::default() };
    // The arena is leaked so that the closure can own the product.
    let product = Interpreter::new(Box::leak(Box::new(Arena::new())), pattern, &options).unwrap();
    move |haystack| {
        let history = product.history(haystack)?;
        for (group, iterations) in product.captures_at(haystack, 0).unwrap().iter().zip(&history) {
            assert!(group.is_none() || group.as_ref() == iterations.last());
        }
        Some(history)
    }
}

/// A pattern that matches only if `pattern` matches the whole haystack.
fn anchored(pattern: &str) -> String {
    format!("^(?:{pattern})$")
}

fn expr(pattern: &str) -> Expr {
    Expr::parse(pattern).unwrap()
}

/// A pattern of `size` nodes in the syntax that the texts share, with a group for every operand.
fn textbook_pattern(rng: &mut Rng, size: usize) -> String {
    if size <= 1 {
        return rng.choice(["a", "a", "a", "b", "b", "[ab]", ""]).unwrap().to_owned();
    }
    if size == 2 || rng.u8(..4) == 0 {
        return format!("({})*", textbook_pattern(rng, size - 1));
    }
    let left = rng.usize(1..size - 1);
    let operator = if rng.bool() { "|" } else { "" };
    let (left, right) = (textbook_pattern(rng, left), textbook_pattern(rng, size - 1 - left));
    format!("({left}){operator}({right})")
}

/// `count` patterns of up to `most` nodes.
fn textbook_patterns(count: usize, most: usize) -> impl Iterator<Item = String> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(move |index| textbook_pattern(&mut rng, 1 + index % most))
}

/// Every word over `a` and `b` of up to `longest` letters, shortest first.
fn words(longest: usize) -> impl Iterator<Item = Vec<u8>> {
    (0..=longest).flat_map(|length| {
        (0..1 << length).map(move |bits| (0..length).map(|at| b"ab"[bits >> at & 1]).collect())
    })
}
