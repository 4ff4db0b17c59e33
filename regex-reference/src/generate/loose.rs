//! Patterns whose parts can each swallow the next, as in rules for logs and user agents. They have no
//! small DFA.

use regex_compiler::options::Policy;

use super::Writer;

const CLASSES: &[&str] =
    &[".", ".", ".", "[^,]", "[^ ]", r"\S", r"\w", "[ab]", "[a-z]", r"\s", r"\d", "(?s:.)"];
const RUNS: &[&str] =
    &["*", "*", "*", "+", "+", "?", "{0,3}", "{0,40}", "{1,70}", "{2,}", "{3,20}", "{18}"];
const TEXTS: &[&str] = &["a", "b", "ab", "ba", "aab", ",", " ", "=", ", ", "x1", "zq", r"\b", "$"];
#[rustfmt::skip]
const IDIOMS: &[&str] = &[
    r#""(?:[^"]|"")*""#, r#""(?:[^"]*|"")*""#, "(?:a*|ba)+", "(?:[ab]+|, )*", r"(?:\w+ )*", "(?:-|[^ ]+)",
];

pub(super) fn pattern(writer: &mut Writer) -> String {
    let rules = if writer.one_in(5) { 2..=4 } else { 1..=1 };
    let start = writer.pick(&["", "", "^"]);
    let body = writer.several(rules, "|", |writer| start.to_owned() + &row(writer, 2));
    writer.option(6, "case_insensitive");
    writer.option(6, "multi_line");
    writer.bytes_option(8);
    body
}

fn row(writer: &mut Writer, depth: u32) -> String {
    writer.several(1..=2 * depth as usize + 1, "", |writer| {
        match writer.rng.u8(..if depth > 1 { 14 } else { 10 }) {
            0..=2 => writer.pick(TEXTS).to_owned(),
            3..=8 => {
                let run = writer.pick(CLASSES).to_owned() + &writer.quantifier(RUNS);
                if writer.rng.bool() { format!("({run})") } else { run }
            }
            9 if writer.rng.bool() => writer.pick(IDIOMS).to_owned(),
            // What follows the run starts with a common character, and then a rare one.
            9 => {
                let lazy = if writer.policy == Policy::Greedy { "?" } else { "" };
                format!(r".{}{lazy}\S=", writer.pick(&["*", "+", "{0,70}"]))
            }
            10 => words(writer),
            _ => {
                let branches = writer.several(1..=3, "|", |writer| row(writer, depth - 1));
                let repeat = if writer.rng.bool() {
                    writer.quantifier(&["?", "?", "*", "+", "{2}", "{0,2}"])
                } else {
                    String::new()
                };
                writer.group(&branches) + &repeat
            }
        }
    })
}

/// Enough words for a trie, many of which begin with each other.
fn words(writer: &mut Writer) -> String {
    let letters: &[&str] =
        if writer.byte_pattern { &["a", "b", "k"] } else { &["a", "b", "k", "я"] };
    let list = writer.several(50..=60, "|", |writer| {
        writer.several(1..=5, "", |writer| writer.pick(letters).to_owned())
    });
    writer.group(&list)
}
