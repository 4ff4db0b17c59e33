//! Whichever engine the options choose gives the reference matcher's answers.
#![no_main]

use posix_regex_aot_fuzz::Case;
use regex_compiler::hir::{Look, Node};
use regex_compiler::options::Encoding;
use regex_compiler::syntax::parse;
use regex_compiler::testing::{Arena, Groups, Interpreter};
use regex_reference::Reference;

/// Larger patterns only slow the fuzzer down. The `compiler` target takes them.
const MOST_NODES: u64 = 150;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = Case::read(data) else { return };
    let Case { pattern, options, .. } = &case;
    if !parse(pattern, options).is_ok_and(|tree| unrolled(&tree.root) <= MOST_NODES) {
        return;
    }
    let arena = Arena::new();
    let Ok(product) = Interpreter::new(&arena, pattern, options) else { return };
    let reference = Reference::new(pattern, options).unwrap();
    // The pattern's own text is a haystack that holds its literals.
    for haystack in [case.haystack, pattern.as_bytes(), &lengthened(&case)] {
        let text = String::from_utf8_lossy(haystack);
        let haystack = if options.encoding() == Encoding::Str { text.as_bytes() } else { haystack };
        compare(&product, &reference, &case, haystack);
    }
});

/// The haystack with one of its bytes repeated, so that short inputs reach the vector loops too.
fn lengthened(case: &Case<'_>) -> Vec<u8> {
    let (before, after) = case.haystack.split_at(case.choice % (case.haystack.len() + 1));
    let copies = after.first().map_or(Vec::new(), |&byte| vec![byte; 16 + case.choice / 4]);
    [before, &copies, after].concat()
}

fn unrolled(node: &Node) -> u64 {
    let copies = match node {
        Node::Repeat(repeat) => repeat.max.unwrap_or(repeat.min).max(1),
        _ => 1,
    };
    let parts = match node {
        Node::Look(Look::Around(around)) => std::slice::from_ref(&around.body),
        _ => node.children(),
    };
    parts.iter().map(unrolled).sum::<u64>().saturating_mul(copies.into()) + 1
}

fn compare(product: &Interpreter<'_>, reference: &Reference, case: &Case<'_>, haystack: &[u8]) {
    macro_rules! agree {
        ($ours:expr, $theirs:expr) => {
            assert_eq!($ours, $theirs, "on \"{}\": {case:?}", haystack.escape_ascii())
        };
    }
    let span = |groups: &Groups| groups[0].clone().unwrap();
    let all = reference.captures_all(haystack);
    agree!(product.captures_all(haystack), all);
    agree!(product.find_all(haystack), all.iter().map(span).collect::<Vec<_>>());
    agree!(product.is_match_at(haystack, 0), !all.is_empty());

    let at = case.choice % (haystack.len() + 2);
    let later = reference.captures_at(haystack, at);
    agree!(product.captures_at(haystack, at), later);
    agree!(product.find_at(haystack, at), later.as_ref().map(span));
    agree!(product.is_match_at(haystack, at), later.is_some());
    agree!(product.match_at(haystack, at), reference.match_at(haystack, at).as_ref().map(span));

    if case.options.history {
        agree!(product.history(haystack), reference.history(haystack));
    }
    if case.options.streaming {
        agree!(streamed(product, haystack, 1 + case.choice % 7).as_ref(), all.first());
    }
}

fn streamed(product: &Interpreter<'_>, haystack: &[u8], piece_bytes: usize) -> Option<Groups> {
    let mut stream = product.stream().unwrap();
    for piece in haystack.chunks(piece_bytes) {
        stream.push(piece);
    }
    let groups = product.group_count();
    let span = |pair: &[u64]| (pair[1] != u64::MAX).then(|| pair[0] as usize..pair[1] as usize);
    Some(stream.finish()?.chunks(2).take(groups).map(span).collect())
}
