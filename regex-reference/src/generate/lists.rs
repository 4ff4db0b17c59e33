//! Lists whose rules have literals that overlap, lie inside one another, or differ only in case.

use regex_compiler::options::Policy;

use super::{Case, Rng, Shape, Writer, haystack};

#[rustfmt::skip]
const LETTERS: &[&[&str]] = &[
    &["a", "b"],
    &["a", "b", "A", "B", "_", r"\x7f", "@", "`", " ", r"\x00", r"\n"],
    &["k", "s", "K", "S", "e"],
];
const WIDE_LETTERS: &[&str] = &["k", "s", "ſ", r"\u{212a}", "é", "É", "я", "ß", "語"];
const BETWEEN: &[&str] =
    &["", "", ".*", ".", r"\d+", r"\b", "[ab]", "(a?)", ".{0,3}", r"\w*", "(?!a)"];

/// The rules of one list. They all search the same kind of haystack, and each brings some.
pub fn list(rng: &mut Rng) -> Vec<Case> {
    let (byte_pattern, lossy) = (rng.u8(..4) == 0, rng.u8(..4) == 0);
    let letters = match rng.usize(..=LETTERS.len()) {
        index if index == LETTERS.len() && !byte_pattern => WIDE_LETTERS,
        index => LETTERS[index % LETTERS.len()],
    };
    // Every literal is cut from this.
    let source: Vec<_> = (0..24).map(|_| letters[rng.usize(..letters.len())]).collect();
    let count = if rng.u8(..16) == 0 { 70 } else { rng.usize(1..8) };
    // Some lists have literals only at the edges of the haystack.
    let at_edges = rng.u8(..6) == 0;
    let rule = |_| {
        let policy = if rng.bool() { Policy::Posix } else { Policy::Greedy };
        let mut writer = Writer { rng, policy, byte_pattern, options: Vec::new() };
        let shape = [
            Shape::Search,
            Shape::Ambiguous,
            Shape::Loose,
            Shape::Around,
            Shape::AroundSearch,
            Shape::FarAround,
            Shape::Pcre,
        ]
        .get(writer.rng.usize(..16))
        .filter(|_| !at_edges);
        let pattern = match shape {
            Some(&shape) => writer.pattern(shape),
            None if at_edges => at_an_edge(&mut writer, &source),
            None => of_literals(&mut writer, &source),
        };
        writer.option(20, "prefilter = false");
        writer.option(10, "optimize = size");
        writer.options.retain(|&option| option != "bytes");
        writer.options.extend((lossy && !byte_pattern).then_some("bytes"));
        let mut case = writer.into_case(pattern);
        let tree = regex_compiler::syntax::parse(&case.pattern, &case.options()).ok()?;
        case.haystacks =
            haystack::for_case(rng, &case, &tree, shape.copied().unwrap_or(Shape::Search));
        Some(case)
    };
    (0..).filter_map(rule).take(count).collect()
}

fn of_literals(writer: &mut Writer, source: &[&str]) -> String {
    let literal = |writer: &mut Writer| {
        let length = if writer.one_in(6) { writer.rng.usize(..23) } else { writer.rng.usize(2..6) };
        source[writer.rng.usize(..source.len() - length)..][..length].concat()
    };
    let body = writer.several(1..=3, "", |writer| {
        let part = if writer.one_in(3) {
            let words = writer.several(1..=3, "|", literal);
            writer.group(&words) + &writer.quantifier(&["{1}", "{1}", "?", "+", "{2}", "{2,3}"])
        } else if writer.one_in(6) {
            format!(
                "{}{})",
                writer.pick(&["(?=", "(?=.?", "(?<=", "(?<=^", "(?!", "(?<!"]),
                literal(writer)
            )
        } else {
            literal(writer)
        };
        part + writer.pick(BETWEEN)
    });
    writer.option(3, "case_insensitive");
    writer.option(8, "multi_line");
    let start = writer.pick(&["", "", "", "^", "(^|a)", "^.*"]);
    format!("{start}{body}{}", writer.pick(&["", "", "", "$", "($|b)", ".*$"]))
}

fn at_an_edge(writer: &mut Writer, source: &[&str]) -> String {
    let length = writer.rng.usize(4..20);
    let literal = source[writer.rng.usize(..source.len() - length)..][..length].concat();
    writer.option(3, "case_insensitive");
    writer.pick(&["^#", "#$", "^#$", "^#.*", "^.{0,90}#$", "(^|a)#$"]).replace('#', &literal)
}
