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

/// A statement or a comment of SQL on each line.
pub fn sql() -> String {
    let vocabulary = ENGLISH.vocabulary();
    let name = |rng: &mut Rng| draw(rng, &vocabulary).to_owned();
    let list = |rng: &mut Rng, between: &str, one: &dyn Fn(&mut Rng) -> String| {
        (0..rng.usize(1..6)).map(|_| one(rng)).collect::<Vec<_>>().join(between)
    };
    let constant = |rng: &mut Rng| match rng.u8(..8) {
        0..=2 => rng.i32(-9..20_000).to_string(),
        3 => format!("{:.2}", rng.f64() * 900.0),
        4 => "NULL".to_owned(),
        _ => format!("'{}'", list(rng, " ", &name)),
    };
    let test = |rng: &mut Rng| {
        format!("{}.{} {} {}", name(rng), name(rng), pick(rng, "= = <> < >="), constant(rng))
    };
    lines(22, |rng| match (rng.u8(..10), name(rng), list(rng, ", ", &name)) {
        (0, ..) => format!("-- {}", list(rng, " ", &name)),
        (1..=4, table, columns) => {
            format!("INSERT INTO {table} ({columns}) VALUES ({});", list(rng, ", ", &constant))
        }
        (_, table, columns) => {
            let (tests, key) = (list(rng, " AND ", &test), name(rng));
            format!("SELECT {columns} FROM {table} WHERE {tests} ORDER BY {key} LIMIT 50;")
        }
    })
}
