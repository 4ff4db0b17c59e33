//! Structured text for the lexers.

use fastrand::Rng;

use crate::words::{ENGLISH, draw};
use crate::{chance, lines, pick};

fn value(rng: &mut Rng, vocabulary: &[String], depth: usize) -> String {
    let several = |rng: &mut Rng, one: &dyn Fn(&mut Rng) -> String| {
        (0..rng.usize(1..6)).map(|_| one(rng)).collect::<Vec<_>>().join(", ")
    };
    match rng.u8(if depth == 3 { 10 } else { 0 }..if depth == 0 { 9 } else { 12 }) {
        0..=3 => {
            let words: Vec<_> = (0..rng.usize(1..7)).map(|_| draw(rng, vocabulary)).collect();
            format!("\"{}\"", words.join(if chance(rng, 5) { "\\n" } else { " " }))
        }
        4 | 5 => rng.i32(-500..100_000).to_string(),
        6 => format!("{:.4}", rng.f64() * 360.0 - 180.0),
        7 | 8 => pick(rng, "true false null").to_owned(),
        9 => format!("[{}]", several(rng, &|rng| value(rng, vocabulary, depth - 1))),
        _ => {
            let member = |rng: &mut Rng| {
                format!("\"{}\": {}", draw(rng, vocabulary), value(rng, vocabulary, depth - 1))
            };
            format!("{{{}}}", several(rng, &member))
        }
    }
}

/// A JSON object on each line.
pub fn json() -> String {
    let vocabulary = ENGLISH.vocabulary();
    lines(21, |rng| value(rng, &vocabulary, 3))
}
