//! Names a set of symbols as a pattern would write it.

use std::sync::LazyLock;

use regex_compiler::alphabet::{Alphabet, Symbol};
use regex_compiler::hir::Words;
use regex_compiler::options::Encoding;
use regex_compiler::syntax::word_class;
use regex_compiler::util::error::printable;

/// Ranges past this many are only counted.
const MOST_RANGES: usize = 6;

static WORD: LazyLock<Vec<(u32, u32)>> =
    LazyLock::new(|| word_class(Words::Unicode).ranges().to_vec());

/// The name of `symbols`, which are in order.
pub fn name(alphabet: &Alphabet, symbols: &[Symbol]) -> String {
    let has = |symbol| symbols.binary_search(&symbol).is_ok();
    let unit = |unit| character(unit, alphabet.encoding);
    let (inside, outside) = (ranges(alphabet, has), ranges(alphabet, |symbol| !has(symbol)));
    let characters = match (&inside[..], &outside[..]) {
        ([], _) => None,
        (_, []) => Some("any".to_owned()),
        (&[(first, last)], _) if first == last && first != 0x20 => Some(unit(first)),
        _ if inside == *WORD => Some(r"\w".to_owned()),
        _ if outside == *WORD => Some(r"\W".to_owned()),
        _ if inside[0].0 == 0 && outside.len() <= inside.len() => Some(list("^", &outside, unit)),
        _ => Some(list("", &inside, unit)),
    };
    let invalid = alphabet.encoding == Encoding::LossyUtf8 && has(alphabet.multi_byte.end);
    let others = [(invalid, "non-UTF-8"), (has(alphabet.end), "end")];
    let others = others.into_iter().filter(|other| other.0).map(|other| other.1.to_owned());
    let names: Vec<_> = characters.into_iter().chain(others).collect();
    if names.is_empty() { "nothing".to_owned() } else { names.join(" or ") }
}

/// The inclusive ranges of the characters whose symbols are `wanted`.
fn ranges(alphabet: &Alphabet, wanted: impl Fn(Symbol) -> bool) -> Vec<(u32, u32)> {
    let top = if alphabet.encoding == Encoding::Bytes { 0xff } else { u32::from(char::MAX) };
    let mut ranges: Vec<(u32, u32)> = Vec::new();
    for (index, &(first, symbol)) in alphabet.intervals.iter().enumerate() {
        let last = alphabet.intervals.get(index + 1).map_or(top, |next| next.0 - 1);
        match ranges.last_mut() {
            _ if !wanted(symbol) => {}
            Some(previous) if previous.1 + 1 == first => previous.1 = last,
            _ => ranges.push((first, last)),
        }
    }
    ranges
}

fn list(negation: &str, ranges: &[(u32, u32)], unit: impl Fn(u32) -> String) -> String {
    let member = |code| match unit(code) {
        special if "[]^-".contains(&special) => format!("\\{special}"),
        plain => plain,
    };
    let range = |&(first, last): &(u32, u32)| match last - first {
        0 => member(first),
        1 => member(first) + &member(last),
        _ => format!("{}-{}", member(first), member(last)),
    };
    let shown: String = ranges.iter().take(MOST_RANGES).map(range).collect();
    match ranges.len().saturating_sub(MOST_RANGES) {
        0 => format!("[{negation}{shown}]"),
        hidden => format!("[{negation}{shown}… +{hidden}]"),
    }
}

fn character(code: u32, encoding: Encoding) -> String {
    match char::from_u32(code) {
        _ if code >= 0x80 && encoding == Encoding::Bytes => format!("\\x{code:02X}"),
        Some('\\') => r"\\".to_owned(),
        Some(character) => printable(&character.to_string()),
        None => format!("\\u{{{code:x}}}"),
    }
}
