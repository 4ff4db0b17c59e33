//! A scanner's `pull` and `skip` against searches of the whole input, which the other tests check.

use std::cell::RefCell;

use regex_compiler::options::{Engine, Optimize, Options};
use regex_compiler::testing::{Arena, Groups, Interpreter};
use regex_reference::generate::Shape;

/// A match, with the bytes that had been taken if it was pulled, and those skipped after it.
#[derive(Debug)]
struct Pulled {
    groups: Groups,
    taken: Option<u64>,
    skipped: usize,
}

fn pull(
    (product, options): (&Interpreter<'_>, &Options),
    (input, pieces): (&[u8], Vec<(&[u8], bool)>),
    buffer: usize,
    mut skip: impl FnMut() -> usize,
) -> (Vec<Pulled>, Vec<u64>) {
    let all = RefCell::new(Vec::new());
    let found = |start: u64, text: &[u8], slots: Vec<usize>| {
        let start = start as usize;
        assert_eq!((slots[0], text), (0, &input[start..start + slots[1]]));
        let span =
            |pair: &[usize]| (pair[1] != usize::MAX).then(|| start + pair[0]..start + pair[1]);
        let groups = slots.chunks(2).map(span).collect();
        all.borrow_mut().push(Pulled { groups, taken: None, skipped: 0 });
    };
    let skip = |taken| {
        let mut all = all.borrow_mut();
        let last = all.last_mut().unwrap();
        (last.taken, last.skipped) = (Some(taken), skip());
        last.skipped
    };
    let overflows = if options.byte_pattern || options.bytes {
        product.pull::<[u8]>(pieces, buffer, found, skip)
    } else {
        let found = |start, text: &str, slots| found(start, text.as_bytes(), slots);
        product.pull::<str>(pieces, buffer, found, skip)
    };
    (all.into_inner(), overflows)
}

/// Asserts that up to `limit`, each of `found` is the first match after the last and its skipped bytes.
fn check(lossy: &Interpreter<'_>, input: &[u8], found: &[Pulled], limit: usize, context: &str) {
    let start = |groups: &Groups| groups[0].as_ref().unwrap().start;
    let (mut found, mut last_end) = (found.iter(), None);
    loop {
        let at = last_end.unwrap_or(0);
        let mut expected = lossy.captures_at(input, at);
        if last_end.is_some() && expected.as_ref().is_some_and(|groups| groups[0] == Some(at..at)) {
            expected = lossy.captures_at(input, at + 1);
        }
        let next = found.next().filter(|next| start(&next.groups) < limit);
        let expected = expected.filter(|groups| start(groups) < limit);
        assert_eq!(next.map(|next| &next.groups), expected.as_ref(), "from {at}: {context}");
        let Some(next) = next else { return };
        last_end = Some(next.groups[0].as_ref().unwrap().end + next.skipped);
    }
}

#[test]
fn however_pulls_pushes_and_skips_are_mixed() {
    crate::for_seeds("pulls", 200, |rng| {
        let shapes = [Shape::Ambiguous, Shape::Unicode, Shape::Search, Shape::Parse, Shape::Around];
        let case = crate::any_case(rng, &shapes);
        // Each anchored search of the first goes on to the next `;`.
        let pattern = [["[^;]*;;|", "", ""][rng.usize(..3)], &case.pattern].concat();
        let mut options = Options { streaming: true, ..case.options() };
        match rng.u8(..4) {
            0 => options.engine = Engine::Nfa,
            1 => options.optimize = Optimize::Size,
            _ => {}
        }
        let arena = Arena::new();
        let product = match Interpreter::new(&arena, &pattern, &options) {
            Err(error) if error.problem.contains("sees more than one character") => return 0,
            outcome => outcome.unwrap(),
        };
        let lossy = Options { bytes: true, ..case.options() };
        let lossy = Interpreter::new(&arena, &pattern, &lossy).unwrap();
        const INPUTS: usize = 6;
        for _ in 0..INPUTS {
            let mut input = Vec::new();
            for _ in 0..rng.usize(..12) {
                input.extend(rng.choice(&case.haystacks).unwrap().iter().take(60));
                if rng.u8(..6) == 0 {
                    input.extend(rng.choice([&b"\xff"[..], b"\xe2\x82", b"\x80", b";"]).unwrap());
                }
            }
            let (most, mut rest, mut pieces) =
                (rng.choice([1, 5, 70, 400]).unwrap(), &input[..], Vec::new());
            while !rest.is_empty() {
                let count = rng.usize(..=most).min(rest.len());
                pieces.push((rest.split_off(..count).unwrap(), rng.u8(..4) > 0));
            }
            let buffer = if rng.bool() { input.len() + 4 } else { rng.usize(4..60) };
            let skip = || [0, 0, 0, 1, 2, 3, 7, 40][rng.usize(..8)];
            let (found, overflows) = pull((&product, &options), (&input, pieces), buffer, skip);
            let context = format!("{pattern} with {options:?} on \"{}\"", input.escape_ascii());
            assert!(overflows.iter().all(|&at| at as usize + buffer < input.len()), "{context}");
            let limit = overflows.first().map_or(usize::MAX, |&at| at as usize);
            check(&lossy, &input, &found, limit, &format!("{buffer} bytes, {context}"));

            // A pull takes what a scanner needs that is given one byte at a time.
            let given = std::cell::Cell::new(0);
            let bytes = input.chunks(1).inspect(|_| given.set(given.get() + 1));
            let mut needed = Vec::new();
            let mut note = || needed.push(Some(given.get()));
            if options.byte_pattern || options.bytes {
                product.scan::<[u8]>(bytes, input.len() + 4, |_, _, _| note());
            } else {
                product.scan::<str>(bytes, input.len() + 4, |_, _, _| note());
            }
            let (found, _) =
                pull((&product, &options), (&input, vec![(&input, true)]), input.len() + 4, || 0);
            // That is given its first byte before it can report an empty match.
            let least = Some(u64::from(!input.is_empty()));
            let taken: Vec<_> = found.iter().map(|found| found.taken.max(least)).collect();
            assert!(taken == needed, "{taken:?} and {needed:?}: {context}");
        }
        INPUTS
    });
}

#[test]
fn the_steps_of_pulls_grow_linearly() {
    let arena = Arena::new();
    for (pattern, piece, end) in crate::scanners::READ_FAR_PAST {
        for extra in ["", "policy = greedy", "engine = nfa"] {
            let options = Options::parse(&format!("streaming, {extra}")).unwrap();
            let product = Interpreter::new(&arena, pattern, &options).unwrap();
            let lossy = Options { bytes: true, ..options.clone() };
            let lossy = Interpreter::new(&arena, pattern, &lossy).unwrap();
            let [short, long] = [300, 2_400].map(|count| {
                let input = [piece.repeat(count).as_bytes(), end].concat();
                let (found, _) = pull(
                    (&product, &options),
                    (&input, vec![(&input, true)]),
                    input.len() + 4,
                    || 0,
                );
                let found: Vec<_> = found.into_iter().map(|found| found.groups).collect();
                assert_eq!(found, lossy.captures_all(&input), "{pattern}, {extra}");
                product.take_steps()
            });
            assert!(long <= 10 * short, "{pattern}, {extra}: {short} steps, then {long}");
        }
    }
}
