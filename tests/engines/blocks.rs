//! Iteration in blocks against the reference matcher. Blocks start and end anywhere, so that matches and
//! characters lie across every edge of a block, a lane and a word of a mask.

use std::cell::Cell;
use std::ops::Range;

use regex_compiler::options::{Forced, Options};
use regex_compiler::pipeline::{Role, Variant};
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::Reference;
use regex_reference::generate::{Rng, Shape};
use regex_runtime::engine::transducer::{Block, Found, Matches};
use regex_runtime::tuning::{LONG_BLOCK, SHORT_BLOCK};

/// A match, and the number of its variant.
type Token = (usize, Range<usize>);

/// About `length` bytes of `pieces`, of which a few are repeated for longer than a lane.
fn text(rng: &mut Rng, pieces: &[impl AsRef<[u8]>], length: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..length {
        let piece = rng.choice(pieces).unwrap().as_ref();
        let times = if rng.u8(..150) == 0 { rng.usize(..200) / (1 + piece.len()) } else { 1 };
        text.extend(piece.repeat(times));
        if text.len() >= length {
            break;
        }
    }
    text
}

/// The matches of one block, and what else came of it.
fn read(product: &Interpreter<'_>, block: Block<'_>) -> (Vec<Token>, Found) {
    let (search, mut matches) = (&product.plan.spans, Matches::EMPTY);
    let found = search.transducer.unwrap().read(search.parts.alphabet, block, &mut matches);
    let token = |index| {
        let (start, end) = matches.span(index, search.parts.nullable);
        let variant = if search.parts.nullable { 0 } else { matches.variant(end) };
        (variant, block.start + start..block.start + end)
    };
    ((0..found.count).map(token).collect(), found)
}

/// Reads blocks from the ends of some of `all` the matches, whatever their density. Gives how many
/// matches those had.
fn check_blocks(
    product: &Interpreter<'_>,
    haystack: &[u8],
    all: &[Token],
    skipped: &[usize],
    rng: &mut Rng,
) -> Result<usize, String> {
    let mut total = 0;
    for _ in 0..8 {
        let index = rng.usize(..=all.len() / 2);
        let start = index.checked_sub(1).map_or(0, |last| all[last].1.end);
        let most = rng.choice([SHORT_BLOCK, LONG_BLOCK]).unwrap().min(haystack.len() - start);
        let length = if rng.bool() { most } else { rng.usize(..=most) };
        let stops_at_gap = !product.plan.spans.parts.nullable && rng.u8(..4) == 0;
        let (mut tokens, _) = read(product, Block { haystack, start, length, stops_at_gap });
        // The cursor drops an empty match that touches the last.
        tokens.retain(|(_, span)| index == 0 || span.end > start);
        let mut end = start;
        let expected = all[index..]
            .iter()
            .take_while(|(_, span)| {
                !stops_at_gap || std::mem::replace(&mut end, span.end) == span.start
            })
            .filter(|(variant, _)| !skipped.contains(variant));
        if !tokens.iter().eq(expected.take(tokens.len())) {
            return Err(format!("{length} bytes from {start} gave {tokens:?}"));
        }
        total += tokens.len();
    }
    Ok(total)
}

/// Checks `pattern` on `haystack`, in single blocks and as an iteration.
fn check(pattern: &str, options: &Options, haystack: &[u8], rng: &mut Rng) -> usize {
    let arena = Arena::new();
    let product = Interpreter::new(&arena, pattern, options).unwrap();
    if product.plan.spans.transducer.is_none() {
        return 0;
    }
    let all = Reference::new(pattern, options).unwrap().captures_all(haystack);
    let spans: Vec<_> = all.into_iter().map(|groups| groups[0].clone().unwrap()).collect();
    let context = || format!("{pattern:?} on \"{}\"\n{options:?}", haystack.escape_ascii());
    assert_eq!(product.find_all(haystack), spans, "{}", context());
    let tokens: Vec<_> = spans.into_iter().map(|span| (0, span)).collect();
    check_blocks(&product, haystack, &tokens, &[], rng)
        .unwrap_or_else(|problem| panic!("{}: {problem}", context()))
}

#[test]
fn random_patterns() {
    let matches = Cell::new(0);
    crate::for_seeds("blocks", 500, |rng| {
        let shapes =
            [Shape::Ambiguous, Shape::Ambiguous, Shape::Unicode, Shape::Around, Shape::Search];
        let case = crate::any_case(rng, &shapes);
        let options = Options { forced: Some(Forced::Table), ..case.options() };
        // A line break is in few patterns, and so keeps the reference quick.
        let pieces = case.haystacks.iter().filter(|piece| piece.len() < 40).map(Vec::as_slice);
        let pieces: Vec<_> = pieces.chain([&b"\n"[..]; 3]).collect();
        let length = rng.usize(100..400);
        let count = check(&case.pattern, &options, &text(rng, &pieces, length), rng);
        matches.set(matches.get() + count);
        usize::from(count > 0)
    });
    assert!(matches.get() > 10_000, "the blocks had {} matches", matches.get());
}

#[test]
fn tokenisers_on_every_script() {
    let patterns = [
        r"'(?i:s|ll|re)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+\n*|\s*\n|\s+(?!\S)|\s+",
        r"\p{Lu}*\p{Ll}+(?:'s)?|\p{Lu}+|(?<!\d)\d\d?|\s+\b",
        r"[^ \n]*\n?",
        r"\w+(?:'ll)?|",
        r"\b\w+l\b|\d+(?:\.\d+)?",
    ];
    let words = "a|the|We|l|'|'s|'ll|7|12|.| | | |\n|é|Ёж|да|中|文字|。|𝐀|𝟘|😀|\u{2003}".split('|');
    let words: Vec<_> = words.map(str::as_bytes).collect();
    crate::for_seeds("tokenisers", 20, |rng| {
        let options =
            rng.choice(["", "policy = greedy", "bytes", "policy = greedy, bytes"]).unwrap();
        let (options, mut pieces) = (Options::parse(options).unwrap(), words.clone());
        if options.bytes {
            pieces.extend([&b"\xff"[..], b"\x80", b"\xe4\xb8", b"\xc0\xaf", b"\xed\xa0\x80"]);
        }
        let (pattern, haystack) = (rng.choice(patterns).unwrap(), text(rng, &pieces, 2_500));
        // The planner takes the last pattern's matches to be sparse.
        let forced = (Some(&pattern) == patterns.last()).then_some(Forced::Table);
        let options = Options { forced, ..options };
        assert!(check(pattern, &options, &haystack, rng) > 0, "{pattern} has no blocks");
        1
    });
}

#[test]
fn sets_with_skipped_tokens_and_gaps() {
    let patterns =
        ["if", "[a-zé]+", "[0-9]+", r"[0-9]+\.[0-9]+", r"\.", r"\.\.\.", "'[^']*'", " +", "#.*"];
    let pieces = ["if", "i", "é", "1", ".", "..", "'", " ", " ", "\n", "1.", "#\n"];
    let matches = Cell::new(0);
    crate::for_seeds("sets in blocks", 30, |rng| {
        let variant = |pattern: &&str| Variant {
            name: String::new(),
            pattern: pattern.to_string(),
            options: Options::default(),
            role: if rng.u8(..4) == 0 { Role::Skipped } else { Role::Plain },
        };
        let variants: Vec<_> = patterns.iter().map(variant).collect();
        let skipped: Vec<_> =
            (0..variants.len()).filter(|&at| variants[at].role == Role::Skipped).collect();
        let (arena, haystack) = (Arena::new(), text(rng, &pieces, 1_500));
        let alone = patterns.map(|pattern| Reference::new(pattern, &Options::default()).unwrap());
        let (mut all, mut at) = (Vec::new(), 0);
        while at < haystack.len() {
            let token = |(index, one): (_, &Reference)| {
                Some((index, one.match_at(&haystack, at)?[0].clone()?))
            };
            let best =
                alone.iter().enumerate().filter_map(token).rev().max_by_key(|token| token.1.end);
            at = best.as_ref().map_or(at + 1, |(_, span)| span.end);
            all.extend(best);
        }
        let set = Interpreter::of_set(&arena, &variants, &Options::default()).unwrap();
        let is_kept = |token: &Token| !skipped.contains(&token.0);
        assert!(
            set.tokens(&haystack)
                .into_iter()
                .filter(is_kept)
                .eq(all.iter().filter(|token| is_kept(token)).cloned())
        );
        matches.set(matches.get() + check_blocks(&set, &haystack, &all, &skipped, rng).unwrap());
        1
    });
    assert!(matches.get() > 1_000, "the blocks had {} tokens", matches.get());
}

/// No lane but the first starts at a multiple of eleven, and nothing in the text puts it right.
#[test]
fn where_no_guess_is_ever_right_the_iteration_backs_off() {
    let (arena, haystack) = (Arena::new(), &[b'e'; 300_000]);
    let product = Interpreter::new(&arena, "[a-z]{1,11}| ", &Options::default()).unwrap();
    let block = Block { haystack, start: 0, length: LONG_BLOCK, stops_at_gap: false };
    assert_eq!(read(&product, block).1.mended, LONG_BLOCK / 8 * 7);
    assert_eq!(product.find_all(haystack).len(), haystack.len().div_ceil(11));
    let in_blocks = product.take_steps();
    product.captures_all(haystack);
    assert!(in_blocks < product.take_steps() * 21 / 20);
}

#[test]
fn a_short_haystack_costs_no_block() {
    let (arena, haystack) = (Arena::new(), "a bc ".repeat(1_000));
    let product = Interpreter::new(&arena, "[a-z]+| ", &Options::default()).unwrap();
    let steps = |length: usize| {
        product.find_all(&haystack.as_bytes()[..length]);
        let in_blocks = product.take_steps();
        product.captures_all(&haystack.as_bytes()[..length]);
        (in_blocks, product.take_steps())
    };
    // Deciding against a block counts as a step.
    assert!(matches!(steps(150), (ours, plain) if ours.abs_diff(plain) <= 2));
    assert!(matches!(steps(5_000), (ours, plain) if ours.abs_diff(plain) > 1_000));
}
