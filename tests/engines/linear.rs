//! Linear time, in steps, and the engines that only costly inputs reach.

use regex_compiler::options::{Forced, Options, Policy};
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::generate::{self, Shape};

const ENGINES: [&str; 5] =
    ["", "prefilter = false", "engine = nfa", "optimize = size", "policy = greedy"];

/// Patterns, each with the piece that its worst haystack repeats and the piece that ends it.
pub const HARD: [(&str, &str, &str); 12] = [
    (".*[^A-Z]|[A-Z]", "A", ""),
    ("(a*b)?", "a", ""),
    ("foo[a-z]*[0-9]", "foo", ""),
    ("[0-9][a-z]*ing", "ing", ""),
    ("(a+)+$", "a", "b"),
    ("(a).*z|(b)", "ab", ""),
    (r"(\w+)\s+x\d", "a x", ""),
    ("a[ab]*a[ab]{14}c|b", "ab", ""),
    (r"(é+)x|é", "é", ""),
    ("[a-z]{2}", "q", ""),
    (r"\b[a-z]{2,5}\b", "q", ""),
    ("(?m)^(a|\n)*b|a", "a\n", ""),
];

#[test]
fn steps_grow_linearly() {
    let arena = Arena::new();
    for ((pattern, piece, end), options) in
        HARD.iter().flat_map(|case| ENGINES.map(|options| (case, options)))
    {
        let product = Interpreter::new(&arena, pattern, &Options::parse(options).unwrap()).unwrap();
        let steps = |count: usize| {
            let haystack = piece.repeat(count) + end;
            product.find_all(haystack.as_bytes());
            let spans = product.take_steps();
            product.captures_all(haystack.as_bytes());
            [spans, product.take_steps()]
        };
        for (short, long) in steps(4_000).into_iter().zip(steps(16_000)) {
            // Quadratic growth would give sixteen times the steps.
            assert!(long <= 5 * short, "{pattern} with {options:?}: {short} steps, then {long}");
            assert!(long <= 40 * 16_000 * piece.len(), "{pattern} with {options:?}: {long} steps");
        }
    }
}

/// Patterns with look-around, each with the pieces of its worst haystack. Each piece stands `n` times
/// in a row, but one that starts with `√` only the square root of that: so many anchored searches fit
/// the budgets. One that starts with `¹` stands once.
const LOOKING: [(&str, &[&str]); 33] = [
    (r"(?<![0-9])([0-9]+)(?![0-9.])", &["1", "."]),
    ("(?<=a{1,20})(a)(?!a{0,20}b)", &["a"]),
    ("(?:(?!ab)(.))*c|a", &["a"]),
    ("^(?=.*[0-9])(?=.*[a-z]).{8,}$|(a)", &["a"]),
    ("^(a|a){0,40}(?=.*x)|b", &["a"]),
    ("(?m)^(?!.*x)(a)|a", &["a"]),
    (r"(\w+)(?=\s*:)", &["a", " "]),
    (r"(\w+)(?=\s*:)", &["√a", " "]),
    (r"(\w+)(?=\s*:)|a", &["√a", " "]),
    (r"[a-z](a|aa)+(?=\s*:)|a", &["√a", " "]),
    (r"\b(?=\w*\d)(\w)|a", &["a"]),
    ("(?<=a=)(?=[ab]*;)(b)|a", &["a"]),
    ("(?=<[^<>]*>)(<)|a", &["√<", "a"]),
    (r"^\w+\b(?=\w*:)", &["a"]),
    (r"^(?:\w+\b(?!\w*:) ?)+$", &["a"]),
    ("(?m)^[ab]+$(?=.*:)", &["a"]),
    ("a([^b]+.+(?=b[^b]*:))*", &["a", "¹ b", "a"]),
    ("(?=.*x)a", &["a"]),
    ("(?=.*x)(a)", &["a", "¹x"]),
    ("(?!.*x)(a)", &["a"]),
    ("(a)(?=(?:..)*x)", &["a", "¹x"]),
    ("(a)(?=.*ab)", &["a", "¹b"]),
    ("^(?:(a)(?!.*x))*$", &["a"]),
    ("(?:(a)(?!.*x))*b|a", &["a"]),
    ("(?<=a.*)b", &["a"]),
    ("(?<=a.*)(b)", &["¹a", "b"]),
    ("(?<!x.*)(a)", &["a"]),
    ("(?<=^(?:...)*)(a)", &["a"]),
    ("^(?=(?:(?!.*x).)*$)(a)", &["a"]),
    ("(?=.*(?<=x.*)a)(a)|a", &["a"]),
    ("(?<=(?=.*x).*b)(a)|a", &["a"]),
    (r"(?<=^\s*)(#)", &[" ", "#"]),
    ("a(?:b(?=.*x))?(c)?", &["ab"]),
];

#[test]
fn steps_grow_linearly_with_look_around() {
    let arena = Arena::new();
    let engines = ENGINES.map(|options| Options::parse(options).unwrap());
    let forced = [Forced::Interpreter, Forced::Bits]
        .map(|forced| Options { forced: Some(forced), ..Options::default() });
    for (pattern, pieces) in LOOKING {
        for options in engines.iter().chain(&forced) {
            let product = Interpreter::new(&arena, pattern, options).unwrap();
            let [short, long] = [1_500usize, 12_000].map(|count| {
                let row = |piece: &&str| match (piece.strip_prefix('√'), piece.strip_prefix('¹'))
                {
                    (Some(piece), _) => piece.repeat(count.isqrt()),
                    (_, Some(piece)) => piece.to_owned(),
                    _ => piece.repeat(count),
                };
                product.captures_all(pieces.iter().map(row).collect::<String>().as_bytes());
                product.take_steps()
            });
            // Growth by the power 1.5 would give 22 times the steps.
            assert!(long <= 12 * short, "{pattern}: {short} steps, then {long}, with {options:?}");
        }
    }
}

/// Patterns in PCRE2's notation, each with the piece that its worst haystack repeats and the one that
/// ends it.
const REWRITTEN: [(&str, &str, &str); 9] = [
    ("(?>a*)b", "a", ""),
    ("(a*+)a|a", "a", ""),
    ("(?>(a*)ab|a)c|a", "a", "b"),
    ("(?>.*x|.)y|a", "a", ""),
    ("(?>.*?ab)c|a", "a", "b"),
    ("(?:a|ab)++(?:c|a$)", "ab", ""),
    (r#"(['"]).*?\1x"#, "'\"", ""),
    ("(a*)*b|(a?)+?c", "a", ""),
    (r"(\s+)$", " ", "x"),
];

#[test]
fn steps_grow_linearly_with_the_constructs_of_pcre() {
    let arena = Arena::new();
    for ((pattern, piece, end), options) in
        REWRITTEN.iter().flat_map(|case| ENGINES.map(|options| (case, options)))
    {
        let options = Options::parse(&format!("syntax = pcre, {options}")).unwrap();
        let product = Interpreter::new(&arena, pattern, &options).unwrap();
        let [short, long] = [2_000, 16_000].map(|count| {
            product.captures_all((piece.repeat(count) + end).as_bytes());
            product.take_steps()
        });
        assert!(long <= 12 * short, "{pattern}: {short} steps, then {long}, with {options:?}");
    }
}

/// The common shapes need none of the further checkpoints, whose cost grows with the logarithm.
#[test]
fn steps_for_each_byte_do_not_grow_with_checkpoints() {
    let arena = Arena::new();
    for (pattern, first, piece, last) in [
        ("(?=.*x)a", "", "a", ""),
        ("(?=.*x)a", "", "a", "x"),
        ("(?<=a.*)b", "a", "b", ""),
        ("(?<=a.*)b", "", "b", ""),
    ] {
        let product = Interpreter::new(&arena, pattern, &Options::default()).unwrap();
        let [short, long] = [4_000, 128_000].map(|count| {
            product.find_all([first, &piece.repeat(count), last].concat().as_bytes());
            product.take_steps() / count
        });
        assert!(long <= short + 1, "{pattern}: {short} steps for each byte, then {long}");
    }
}

/// Long repetitive haystacks switch prefilters off and bring in the set of failed states. They are
/// too long for the reference, so the answer comes from single anchored searches, which are checked
/// against it.
#[test]
fn budgets_do_not_change_answers() {
    crate::for_seeds("budgets", 120, |rng| {
        let policy = rng.choice([Policy::Posix, Policy::Greedy]).unwrap();
        let shape = rng
            .choice([
                Shape::Ambiguous,
                Shape::Ambiguous,
                Shape::Unicode,
                Shape::Search,
                Shape::Loose,
                Shape::Around,
                Shape::FarAround,
            ])
            .unwrap();
        let mut case = generate::case(rng, shape, policy);
        // A branch that reads far and then fails makes every search read ahead.
        if rng.bool() && !case.options().ignore_whitespace {
            case.pattern = format!("(?:{})|(?s:.*)\\x00", case.pattern);
        }
        let mut haystack = Vec::new();
        for _ in 0..3 {
            let piece = rng.choice(&case.haystacks).unwrap();
            haystack.extend(piece.repeat(rng.usize(..1500) / (piece.len() + 1)));
        }
        let arena = Arena::new();
        let build = |extra: &str| {
            let options = Options::parse(&format!("{}, {extra}", case.options)).unwrap();
            Interpreter::new(
                &arena,
                &case.pattern,
                &Options { byte_pattern: case.byte_pattern, ..options },
            )
            .unwrap()
        };
        let (plain, mut expected, mut at) = (build(""), Vec::<std::ops::Range<usize>>::new(), 0);
        while at <= haystack.len() {
            let found = plain.match_at(&haystack, at);
            let touches = expected.last().is_some_and(|last| last.end == at);
            at = found.as_ref().map_or(0, |found| found.end).max(at + 1);
            expected.extend(found.filter(|found| !(found.is_empty() && touches)));
        }
        let groups: Vec<_> =
            expected.iter().flat_map(|found| plain.captures_at(&haystack, found.start)).collect();
        for options in &ENGINES[..4] {
            let (product, text) = (build(options), haystack.escape_ascii());
            assert!(
                product.find_all(&haystack) == expected,
                "{:?} {} {options} on {text}",
                case.pattern,
                case.options
            );
            assert!(
                product.captures_all(&haystack) == groups,
                "{:?} {} {options} on {text}",
                case.pattern,
                case.options
            );
        }
        1
    });
}

/// The worst inputs for the backtracker: each pattern, the piece that its haystack repeats, and the
/// end.
pub const HOSTILE: [(&str, &str, &str); 9] = [
    ("(a|aa)+$", "a", "b"),
    ("(a|aa)+$|(a)", "a", "b"),
    ("(.*)(.*)(.*)=(.*);", "=", "\n;"),
    ("(.*)(.*)(.*)=(.*);", "a=b", "\n;"),
    ("(x+x+)+y", "x", " y"),
    (".{0,200}a.{0,200}b", "a", "\nb"),
    ("(.*[^A-Z])|([A-Z])", "A", ""),
    ("((a|ab)(c|bcd)?)*x", "abcd", " x"),
    ("(?:a?){20}(a{20})b", "a", " b"),
];

fn backtracker<'a>(
    arena: &'a Arena,
    pattern: &str,
    policy: Policy,
    forced: Forced,
) -> Interpreter<'a> {
    Interpreter::new(
        arena,
        pattern,
        &Options { policy, forced: Some(forced), ..Options::default() },
    )
    .unwrap()
}

#[test]
fn the_steps_of_a_backtracker_grow_linearly() {
    let arena = Arena::new();
    for (pattern, piece, end) in HOSTILE {
        for (policy, forced) in [Policy::Posix, Policy::Greedy]
            .into_iter()
            .flat_map(|policy| [(policy, Forced::Backtracker), (policy, Forced::Interpreter)])
        {
            let [short, long] = [3_000, 12_000].map(|count| {
                // A search leaves hints, which would send the next to another engine.
                let product = backtracker(&arena, pattern, policy, forced);
                product.captures_all((piece.repeat(count) + end).as_bytes());
                product.take_steps()
            });
            // Quadratic growth would give sixteen times the steps.
            assert!(
                long <= 5 * short,
                "{pattern}, {policy:?}, {forced:?}: {short} steps, then {long}"
            );
            assert!(
                long <= 250 * 12_000 * piece.len(),
                "{pattern}, {policy:?}, {forced:?}: {long} steps"
            );
        }
    }
}

/// The position automaton counts a step for each byte, and a backtracker passes these lines in a few.
#[test]
fn giving_up_on_one_line_does_not_slow_the_lines_after_it() {
    let (arena, easy) = (Arena::new(), format!("<aaa;{}>\n", "-".repeat(400)).repeat(300));
    let hostile = format!("<{}\n", "a".repeat(100));
    for policy in [Policy::Posix, Policy::Greedy] {
        let product = backtracker(&arena, "<(a|aa)+;(-*)>", policy, Forced::Interpreter);
        let [before, both] = [easy.clone(), format!("{easy}{hostile}{easy}")].map(|haystack| {
            let matches = product.captures_all(haystack.as_bytes()).len();
            (matches, product.take_steps())
        });
        assert_eq!((before.0, both.0), (300, 600));
        assert!(before.1 < easy.len() / 2, "{before:?}");
        assert!(
            (2 * before.1 + 1_000..2 * before.1 + 8_000).contains(&both.1),
            "{before:?}, then {both:?}"
        );
    }
}
