//! Patterns of the kinds that people search for, which are the kinds that have fast paths.

use super::Writer;

#[rustfmt::skip]
const CLASSES: &[&str] = &[
    "[a-z]", "[a-z]", "[A-Z]", "[A-Za-z]", "[0-9]", "[a-f0-9]", "[ab]", "[acgt]", "[a-z0-9_.]",
    r"\w", r"\w", r"\d", r"\s", r"\S", ".", "[^ ]", r"[^\n]", "[^a-z]",
];
const STRING_CLASSES: &[&str] = &[r"\p{L}", r"\p{L}", r"\p{Lu}", "[а-я]", r"(?-u:\w)", "[a-zé]"];
const BYTE_CLASSES: &[&str] = &[r"[\x80-\xff]", r"[^\x00]", r"[\x00-\x1f]", r"[^\xff]"];

const RUNS: &[&str] =
    &["+", "+", "+", "+", "*", "{2}", "{4}", "{2,5}", "{3,}", "{1,3}", "{8,13}", "{12,}", "{17}"];
const RARE: &[&str] = &["@", "=", "://", r"\.", "-", "Q", "zq", "ing", "#", "xyy"];

const ASCII_LETTERS: &[&[&str]] = &[
    &["a", "b"],
    &["a", "c", "g", "t"],
    &["e", "t", "a", "o", "n", "s", "k", "h", "r", "l", "z", "q", "S", "H", "W", "1", " "],
];
const STRING_LETTERS: &[&str] = &["ш", "е", "р", "л", "о", "к", "Х", "é", "k", "s", "語", "😀"];
const BYTE_LETTERS: &[&str] = &[r"\x00", r"\x7e", r"\x80", r"\xc3", r"\xff", "a", "k"];

pub(super) fn pattern(writer: &mut Writer) -> String {
    let letters = match (writer.one_in(5), writer.byte_pattern) {
        (true, true) => BYTE_LETTERS,
        (true, false) => STRING_LETTERS,
        (false, _) => ASCII_LETTERS[writer.rng.usize(..ASCII_LETTERS.len())],
    };
    let body = match writer.rng.u8(..11) {
        0 => word(writer, letters, 1, 6),
        1 => word(writer, letters, 7, 40),
        2 | 3 => word_list(writer, letters),
        4 | 5 => run(writer),
        6 => required(writer, letters) + &context(writer, letters),
        7 => context(writer, letters) + &required(writer, letters),
        8 => context(writer, letters) + &required(writer, letters) + &context(writer, letters),
        9 => format!("{}+{}", class(writer), context(writer, letters)),
        // Branches that share a literal, whose first candidate need not belong to the leftmost match.
        _ => {
            let required = required(writer, letters);
            writer.several(2..=3, "|", |writer| match writer.one_in(3) {
                true => required.clone(),
                false => context(writer, letters) + &required,
            })
        }
    };
    writer.option(5, "case_insensitive");
    writer.option(3, "multi_line");
    writer.option(10, "crlf");
    writer.bytes_option(8);
    if !writer.byte_pattern && !body.contains(r"\p") && body.is_ascii() {
        writer.option(5, "unicode = false");
    }
    let (before, after) = match writer.rng.u8(..16) {
        0..=2 => (r"\b", r"\b"),
        3 => (r"\b", ""),
        4 => ("", r"\b"),
        5 => ("^", ""),
        6 => ("", "$"),
        7 => ("^", "$"),
        _ => return body,
    };
    let body = if body.contains('|') { writer.group(&body) } else { body };
    format!("{before}{body}{after}")
}

fn word(writer: &mut Writer, letters: &[&'static str], least: usize, most: usize) -> String {
    writer.several(least..=most, "", |writer| writer.pick(letters).to_owned())
}

fn word_list(writer: &mut Writer, letters: &[&'static str]) -> String {
    let count = if writer.one_in(3) { 9..=60 } else { 2..=8 };
    let shortest = writer.rng.usize(1..=5);
    let mut last = String::new();
    writer.several(count, "|", |writer| {
        // Some words extend the one before, so that the policies disagree.
        if !writer.one_in(5) {
            last.clear();
        }
        last += &word(writer, letters, shortest, shortest + 3);
        last.clone()
    })
}

fn class(writer: &mut Writer) -> &'static str {
    let special = if writer.byte_pattern { BYTE_CLASSES } else { STRING_CLASSES };
    if writer.one_in(5) { writer.pick(special) } else { writer.pick(CLASSES) }
}

fn run(writer: &mut Writer) -> String {
    format!("{}{}", class(writer), writer.quantifier(RUNS))
}

/// Something that every match must contain.
fn required(writer: &mut Writer, letters: &[&'static str]) -> String {
    match writer.rng.u8(..5) {
        0 | 1 => writer.pick(RARE).to_owned(),
        2 | 3 => word(writer, letters, 2, 6),
        _ => {
            let words = writer.several(2..=4, "|", |writer| word(writer, letters, 1, 4));
            writer.group(&words)
        }
    }
}

/// What stands beside a required literal.
fn context(writer: &mut Writer, letters: &[&'static str]) -> String {
    writer.several(1..=2, "", |writer| match writer.rng.u8(..6) {
        0 => class(writer).to_owned(),
        1 => format!("({})", run(writer)),
        2 => {
            let body = required(writer, letters) + class(writer);
            writer.group(&body) + &writer.quantifier(&["?", "*", "+", "{2}"])
        }
        _ => run(writer),
    })
}
