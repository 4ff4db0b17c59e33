//! The text that the benchmarks search. Every generator is seeded, and gives the same text each time.

pub mod documents;
pub mod prose;
pub mod records;
pub mod source;
pub mod words;

use fastrand::Rng;

/// The least size of a haystack.
const BYTES: usize = 512 << 10;

/// Appends lines until there are [`BYTES`].
fn lines(seed: u64, mut line: impl FnMut(&mut Rng) -> String) -> String {
    let (mut rng, mut text) = (Rng::with_seed(seed), String::new());
    while text.len() < BYTES {
        text += &line(&mut rng);
        text.push('\n');
    }
    text
}

/// One of the space-separated `choices`.
fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    let index = rng.usize(..choices.split_whitespace().count());
    choices.split_whitespace().nth(index).expect("the index is below the count")
}

/// `count` characters of the ASCII `alphabet`.
pub fn letters(rng: &mut Rng, alphabet: &str, count: usize) -> String {
    (0..count).map(|_| char::from(alphabet.as_bytes()[rng.usize(..alphabet.len())])).collect()
}

/// Whether something with a chance of `percent` in 100 happens.
fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

/// Uniformly random bases, 70 to a line.
pub fn dna() -> String {
    lines(1, |rng| letters(rng, "acgt", 70))
}

/// One short line of digits. A backtracker or a DFA can read to its end from every offset.
pub fn digits() -> String {
    letters(&mut Rng::with_seed(2), "0123456789", 4000)
}
