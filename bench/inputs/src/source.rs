//! A program in a small language with braces.

use fastrand::Rng;

use crate::words::{ENGLISH, draw};
use crate::{chance, lines, pick};

fn name(rng: &mut Rng, vocabulary: &[String]) -> String {
    let first = draw(rng, vocabulary);
    if chance(rng, 30) { format!("{first}_{}", draw(rng, vocabulary)) } else { first.to_owned() }
}

fn phrase(rng: &mut Rng, vocabulary: &[String], most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| draw(rng, vocabulary)).collect::<Vec<_>>().join(" ")
}

fn expression(rng: &mut Rng, vocabulary: &[String], depth: usize) -> String {
    let inner = |rng: &mut Rng| expression(rng, vocabulary, depth - 1);
    match rng.u8(..if depth == 0 { 7 } else { 14 }) {
        0..=3 => name(rng, vocabulary),
        4 => rng.u16(..5000).to_string(),
        5 => format!("{:.3}", rng.f64() * 100.0),
        6 => format!("\"{}\"", phrase(rng, vocabulary, 5)),
        7..=10 => {
            let operator = pick(rng, "+ - * / == != < <= > >= && ||");
            format!("{} {operator} {}", inner(rng), inner(rng))
        }
        11 => format!("{}[{}]", name(rng, vocabulary), inner(rng)),
        _ => {
            let (object, method) = (name(rng, vocabulary), name(rng, vocabulary));
            format!("{object}.{method}({}, {})", inner(rng), inner(rng))
        }
    }
}

/// Statements and comments, indented.
pub fn program() -> String {
    let vocabulary = ENGLISH.vocabulary();
    lines(20, |rng| {
        let (target, value) = (name(rng, &vocabulary), expression(rng, &vocabulary, 2));
        let statement = match rng.u8(..12) {
            0 => format!("fn {target}({}) -> int {{", name(rng, &vocabulary)),
            1 | 2 => format!("{} {value} {{", pick(rng, "if if while")),
            3 => "} else {".to_owned(),
            4 | 5 => "}".to_owned(),
            6 => format!("// {}", phrase(rng, &vocabulary, 12)),
            7 => format!("return {value};"),
            8 => format!("{target} = {value};"),
            _ => format!("let {target} = {value};"),
        };
        "    ".repeat(rng.usize(..4)) + &statement
    })
}
