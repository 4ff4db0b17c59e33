//! Scanners against the iteration over the whole input, which the other tests check.

use regex_compiler::options::{Engine, Optimize, Options};
use regex_compiler::testing::{Arena, Groups, Interpreter};
use regex_reference::generate::{Rng, Shape};

/// The matches and the overflows of `input`, cut into pieces of up to `most` bytes.
fn scan(
    (product, options): (&Interpreter<'_>, &Options),
    mut input: &[u8],
    most: usize,
    buffer: usize,
    rng: &mut Rng,
) -> (Vec<Groups>, Vec<u64>) {
    let whole = input;
    let pieces = std::iter::from_fn(|| {
        let count = rng.usize(..=most).min(input.len());
        if input.is_empty() { None } else { input.split_off(..count) }
    });
    let mut all = Vec::new();
    let mut note = |start: u64, text: &[u8], slots: Vec<usize>| {
        let start = start as usize;
        assert_eq!((slots[0], text), (0, &whole[start..start + slots[1]]));
        let span =
            |pair: &[usize]| (pair[1] != usize::MAX).then(|| start + pair[0]..start + pair[1]);
        all.push(slots.chunks(2).map(span).collect());
    };
    let overflows = if options.byte_pattern || options.bytes {
        product.scan::<[u8]>(pieces, buffer, note)
    } else {
        product
            .scan::<str>(pieces, buffer, |start, text, slots| note(start, text.as_bytes(), slots))
    };
    (all, overflows)
}

#[test]
fn however_the_input_is_cut() {
    crate::for_seeds("scanners", 300, |rng| {
        let shapes = [Shape::Ambiguous, Shape::Unicode, Shape::Search, Shape::Parse, Shape::Around];
        let case = crate::any_case(rng, &shapes);
        let mut options = Options { streaming: true, ..case.options() };
        match rng.u8(..6) {
            0 => options.engine = Engine::Nfa,
            1 => options.optimize = Optimize::Size,
            _ => {}
        }
        let arena = Arena::new();
        let product = match Interpreter::new(&arena, &case.pattern, &options) {
            Err(error) if error.problem.contains("sees more than one character") => return 0,
            outcome => outcome.unwrap(),
        };
        // This takes any bytes, as a scanner does.
        let lossy =
            Interpreter::new(&arena, &case.pattern, &Options { bytes: true, ..case.options() })
                .unwrap();
        const INPUTS: usize = 8;
        for _ in 0..INPUTS {
            let mut input = Vec::new();
            for _ in 0..rng.usize(..12) {
                input.extend(rng.choice(&case.haystacks).unwrap().iter().take(300));
                if rng.u8(..10) == 0 {
                    input.extend(rng.choice([&b"\xff"[..], b"\xe2\x82", b"\x80", b"\n"]).unwrap());
                }
            }
            let expected = lossy.captures_all(&input);
            let (most, small) = (rng.choice([1, 5, 70, 4_000]).unwrap(), rng.usize(4..100));
            let context = format!("{case:?} with {options:?} on \"{}\"", input.escape_ascii());
            let roomy = scan((&product, &options), &input, most, input.len() + 4, rng);
            assert_eq!(roomy, (expected.clone(), Vec::new()), "{context}");

            // With a small buffer, all is the same up to the first overflow.
            let (found, overflows) = scan((&product, &options), &input, most, small, rng);
            let is_early = |groups: &&Groups| {
                overflows.first().is_none_or(|&at| groups[0].as_ref().unwrap().start < at as usize)
            };
            assert!(
                found.iter().filter(is_early).eq(expected.iter().filter(is_early)),
                "{small} bytes: {context}"
            );
            assert!(overflows.iter().all(|&at| at as usize + small < input.len()), "{context}");
        }
        INPUTS
    });
}

#[test]
fn only_undecided_input_takes_room() {
    let (arena, rng) = (Arena::new(), &mut Rng::with_seed(1));
    for (pattern, piece, buffer) in [
        (r#""[^"]*""#, r#""abc" and much more than the buffer holds "#, 5),
        ("(?m)^x.*", "axxxxxxxxxxxxxxxxxxx\nxy\n", 4),
        ("a{6}b", "aaaaaaaaaaaaaaaaaaab", 7),
        ("é[0-9]+;", "ééééééé12;", 5),
    ] {
        for extra in ["", "engine = nfa", "optimize = size"] {
            let options = Options::parse(&format!("streaming, {extra}")).unwrap();
            let (product, input) =
                (Interpreter::new(&arena, pattern, &options).unwrap(), piece.repeat(5));
            let expected = product.captures_all(input.as_bytes());
            assert_eq!(expected.len(), 5);
            assert_eq!(
                scan((&product, &options), input.as_bytes(), 9, buffer, rng),
                (expected, Vec::new()),
                "{pattern}, {extra}"
            );
        }
    }
}

#[test]
fn a_match_that_overflows_is_told_of_once_and_passed_over_whole() {
    let (arena, rng) = (Arena::new(), &mut Rng::with_seed(1));
    for (pattern, before, filler, after) in [
        ("[0-9]+", "1 ", "7", " 2 3"),
        (r#""[^"]*""#, r#""a" ""#, "x", r#"" "b" "c""#),
        (r"\w+\b", "é ", "é", " é a"),
        (r"<[^>]*>|\B\w", "<> <", "𝐀", ">é𝐀 <a>"),
    ] {
        for extra in ["", "engine = nfa", "optimize = size"] {
            let options = Options::parse(&format!("streaming, {extra}")).unwrap();
            let product = Interpreter::new(&arena, pattern, &options).unwrap();
            for (count, buffer, most) in (0..60).map(|n| (70 + n, 8 + n, [1, 9, 500][n % 3])) {
                let input = [before, &filler.repeat(count), after].concat();
                let mut expected = product.captures_all(input.as_bytes());
                let lost = expected.remove(1)[0].clone().unwrap();
                assert_eq!(
                    scan((&product, &options), input.as_bytes(), most, buffer, rng),
                    (expected, vec![lost.start as u64]),
                    "{pattern}, {extra}, in {buffer} bytes"
                );
            }
        }
    }
}

#[test]
fn overflows_take_linear_time() {
    let (arena, rng) = (Arena::new(), &mut Rng::with_seed(1));
    for pattern in ["a+", "a|a*b", "a{1,300}b", "a|a{1,300}b"] {
        let options = Options::parse("streaming").unwrap();
        let product = Interpreter::new(&arena, pattern, &options).unwrap();
        for buffer in [4, 64, 290] {
            let overflows = scan((&product, &options), &[b'a'; 5_000], 100, buffer, rng).1;
            let steps = product.take_steps();
            assert!(overflows[0] == 0 && steps < 50 * 5_000, "{pattern}, {buffer}: {steps} steps");
        }
    }
}

/// Patterns, and a piece to repeat and an end, on which a stream reads far past its matches.
pub const READ_FAR_PAST: [(&str, &str, &[u8]); 15] = [
    ("a+", "a", b""),
    ("a|a*b", "a", b""),
    ("a|a*b", "a", b"c"),
    ("(a*b)?", "a", b"c"),
    ("é|é*b", "é", b"c"),
    ("a|(?:a{7})*b", "a", b"c"),
    ("a*$|a", "a", b"\xff"),
    ("a*$|a", "a", b"\xe0\x80"),
    (r"a*c$x|a", "a", b"c"),
    (r"(\w+)\s+x\d", "a x", b""),
    ("(?s)a.*z", "ab", b""),
    ("a*b|a|a[ac]*d", "a", b"c"),
    ("a|a*b", "a", b"\xff"),
    (r"a\b|[a ]*b", " a", b"\xe2\x82"),
    ("ab|(?:ab)*c|b[abx]*y", "ab", b"x"),
];

#[test]
fn steps_grow_linearly_in_pieces_of_any_size() {
    let (arena, rng) = (Arena::new(), &mut Rng::with_seed(1));
    for (pattern, piece, end) in READ_FAR_PAST {
        for extra in ["", "policy = greedy", "engine = nfa", "optimize = size"] {
            let options = Options::parse(&format!("streaming, {extra}")).unwrap();
            let product = Interpreter::new(&arena, pattern, &options).unwrap();
            let lossy = Options { bytes: true, ..options.clone() };
            let lossy = Interpreter::new(&arena, pattern, &lossy).unwrap();
            // The other modes are slow to interpret.
            let counts = if extra.is_empty() { [1_000, 8_000] } else { [300, 2_400] };
            for most in [1, 100, 100_000] {
                let [short, long] = counts.map(|count| {
                    let input = [piece.repeat(count).as_bytes(), end].concat();
                    let found = scan((&product, &options), &input, most, input.len() + 4, rng).0;
                    assert_eq!(found, lossy.captures_all(&input), "{pattern}, {extra}");
                    product.take_steps()
                });
                assert!(
                    long <= 10 * short,
                    "{pattern}, {extra}, in pieces of {most}: {short} steps, then {long}"
                );
            }
        }
    }
}

#[test]
fn however_far_matches_are_read_past() {
    crate::for_seeds("end finders", 150, |rng| {
        let case = crate::any_case(rng, &[Shape::Ambiguous, Shape::Unicode, Shape::Search]);
        // Each anchored search goes on to the next `;`, and nearly always fails there.
        let pattern = format!("[^;]*;;|{}", case.pattern);
        let mut options = Options { streaming: true, optimize: Optimize::Size, ..case.options() };
        if rng.bool() {
            options.engine = Engine::Nfa;
        }
        let arena = Arena::new();
        let product = Interpreter::new(&arena, &pattern, &options).unwrap();
        let lossy = Options { bytes: true, ..case.options() };
        let lossy = Interpreter::new(&arena, &pattern, &lossy).unwrap();
        let mut input = Vec::new();
        while input.len() < 1_500 {
            input.extend(rng.choice(&case.haystacks).unwrap().iter().take(60));
            input.extend(match rng.u8(..120) {
                0..3 => &b";"[..],
                3 => b"\xff",
                4 => b"\xe2\x82",
                5..40 => b" ",
                _ => b"",
            });
        }
        input.extend(rng.choice([&b""[..], b"", b"\xe2\x82", b"\xf0", b"\xff"]).unwrap());
        let expected = (lossy.captures_all(&input), Vec::new());
        for most in [1, 300, 4_000] {
            let found = scan((&product, &options), &input, most, input.len() + 4, rng);
            assert_eq!(found, expected, "{pattern} with {options:?} on {}", input.escape_ascii());
        }
        3
    });
}
