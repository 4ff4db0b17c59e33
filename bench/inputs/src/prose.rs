//! Sentences with the word lengths and letter frequencies of a natural language, but no meaning.

use crate::words::{ENGLISH, Language, RUSSIAN, draw};
use crate::{chance, lines, pick};

/// One word in this many is a name.
const WORDS_PER_NAME: u32 = 250;

fn prose(language: &Language) -> String {
    let vocabulary = language.vocabulary();
    lines(4, |rng| {
        let mut line = String::new();
        for index in 0..rng.usize(4..22) {
            let word = match rng.u32(..WORDS_PER_NAME) {
                0 => language.names[rng.usize(..language.names.len())],
                _ => draw(rng, &vocabulary),
            };
            if index > 0 {
                line += if chance(rng, 8) { ", " } else { " " };
            }
            let mut letters = word.chars();
            if index == 0 || chance(rng, 3) {
                line.extend(letters.next().into_iter().flat_map(char::to_uppercase));
            }
            line.extend(letters);
        }
        line += pick(rng, ". . . . ? !");
        if chance(rng, 12) { format!("\"{line}\"") } else { line }
    })
}

/// English, in ASCII.
pub fn english() -> String {
    prose(&ENGLISH)
}

/// Russian, in UTF-8.
pub fn russian() -> String {
    prose(&RUSSIAN)
}
