//! Patterns of any structure, over a small set of atoms.

use super::Writer;

/// How deeply groups nest. Counted repeats multiply, so this bounds the unrolled size.
const DEPTH: u32 = 4;

#[rustfmt::skip]
const QUANTIFIERS: &[&str] = &[
    "*", "*", "*", "*", "+", "+", "+", "?", "?", "?",
    "{0}", "{1}", "{2}", "{3}", "{0,2}", "{1,2}", "{1,3}", "{2,3}", "{2,}",
];

#[rustfmt::skip]
const ASSERTIONS: &[&str] = &[
    "^", "$", r"\A", r"\z", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)",
    r"\b", r"\b", r"\B", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}",
];

#[rustfmt::skip]
const UNICODE_ATOMS: &[&str] = &[
    "a", "k", "K", "s", "é", "É", "я", "Я", "ж", "σ", "ß", "\u{212a}", "€", "語", "😀", "𐐀", " ",
    ".", ".", "(?s:.)", r"\w", r"\w", r"\W", r"\d", r"\s", r"\S", r"(?-u:\w)",
    r"\p{L}", r"\p{Lu}", r"\p{Ll}", r"\P{L}", r"\p{Cyrillic}", r"\p{Greek}", r"\p{Han}",
    "[а-я]", "[a-zé]", "[^a]", "[^я]", "[^€😀]", r"[\x{7f}-\x{800}]", r"[\x{d7ff}-\x{10000}]",
    "(?i:k)", "(?i:я)", "(?i:σ)", "(?i:[r-t])",
];

const UNICODE_ASSERTIONS: &[&str] =
    &[r"\b", r"\b", r"\B", r"(?-u:\b)", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}", "^", "$"];

struct Grammar {
    atoms: &'static [&'static str],
    /// Empty for a pattern that has none.
    assertions: &'static [&'static str],
}

pub(super) fn ambiguous(writer: &mut Writer) -> String {
    let atoms: &[&str] = match writer.rng.u8(..4) {
        0 => &["a"],
        1 => &["a", "a", "b"],
        2 => &["a", "a", "b", "b", ".", "[ab]"],
        _ => &["a", "a", "a", "b", "b", "c", ".", "[ab]", "[^a]", " ", r"\n"],
    };
    let assertions = if writer.one_in(3) { ASSERTIONS } else { &[] };
    writer.option(8, "multi_line");
    let size = writer.rng.usize(2..=9);
    Grammar { atoms, assertions }.alternation(writer, size, DEPTH)
}

pub(super) fn unicode(writer: &mut Writer) -> String {
    let assertions = if writer.one_in(2) { UNICODE_ASSERTIONS } else { &[] };
    writer.option(4, "case_insensitive");
    writer.bytes_option(3);
    let size = writer.rng.usize(1..=6);
    Grammar { atoms: UNICODE_ATOMS, assertions }.alternation(writer, size, DEPTH)
}

/// Each method writes a pattern with at most `size` atoms and assertions, and `depth` nested groups.
impl Grammar {
    fn alternation(&self, writer: &mut Writer, size: usize, depth: u32) -> String {
        if !writer.one_in(3) {
            return self.concatenation(writer, size, depth);
        }
        let first = if writer.one_in(6) { 0 } else { writer.rng.usize(size.min(1)..=size) };
        let branch = self.concatenation(writer, first, depth);
        format!("{branch}|{}", self.alternation(writer, size - first, depth))
    }

    fn concatenation(&self, writer: &mut Writer, mut size: usize, depth: u32) -> String {
        let mut pattern = String::new();
        while size > 0 {
            let first = if writer.one_in(3) { 1 } else { writer.rng.usize(1..=size) };
            pattern += &self.part(writer, first, depth);
            size -= first;
        }
        pattern
    }

    fn part(&self, writer: &mut Writer, size: usize, depth: u32) -> String {
        let (part, repeat_one_in) = if depth > 0 && (size > 1 || writer.one_in(4)) {
            let size = if size == 1 && writer.one_in(4) { 0 } else { size };
            let body = self.alternation(writer, size, depth - 1);
            (writer.group(&body), 2)
        } else if !self.assertions.is_empty() && writer.one_in(3) {
            return writer.pick(self.assertions).to_owned();
        } else {
            (writer.pick(self.atoms).to_owned(), 3)
        };
        if writer.one_in(repeat_one_in) { part + &writer.quantifier(QUANTIFIERS) } else { part }
    }
}
