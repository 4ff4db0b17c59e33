//! Searches for the input on which a pattern is slowest, by hill climbing. `scripts/find-slow-inputs`
//! runs it on generated code.
//!
//! An input is a short text, of which one stretch is *pumped*: repeated until the whole is long. The
//! first texts are samples of the pattern, so that they lead deep into it.

use std::ops::Range;

use fastrand::Rng;
use regex_compiler::hir::Node;
use regex_compiler::options::Encoding;

use crate::generate::sample;

/// The bytes of all haystacks of an input.
pub const BYTES: usize = 8192;
/// Those of one, where the input is lines.
const LINE: usize = 128;
/// The best inputs so far, which mutations start from.
const KEPT: usize = 6;

/// An input, in the form that is mutated.
#[derive(Clone, Debug)]
pub struct Input {
    /// The bytes of each character.
    text: Vec<Vec<u8>>,
    pumped: Range<usize>,
    /// Each repetition takes only a random part of that stretch, which tells more states of a DFA apart.
    is_shuffled: bool,
    /// There are many short haystacks, and not one long.
    is_lines: bool,
}

impl Input {
    /// Its haystacks.
    pub fn haystacks(&self) -> Vec<Vec<u8>> {
        let (length, mut rng) = (if self.is_lines { LINE } else { BYTES }, Rng::with_seed(1));
        let (pumped, after) =
            (&self.text[self.pumped.clone()], self.text[self.pumped.end..].concat());
        let haystack = |_| {
            let mut haystack = self.text[..self.pumped.end].concat();
            while haystack.len() + after.len() < length {
                let part = if self.is_shuffled {
                    stretch(&mut rng, pumped.len())
                } else {
                    0..pumped.len()
                };
                haystack.extend(pumped[part].iter().flatten());
            }
            [haystack, after.clone()].concat()
        };
        (0..BYTES / length).map(haystack).collect()
    }

    fn new(rng: &mut Rng, mut text: Vec<Vec<u8>>) -> Self {
        text.push(b" ".to_vec());
        let (pumped, is_shuffled) = (stretch(rng, text.len()), rng.u8(..4) == 0);
        Self { text, pumped, is_shuffled, is_lines: rng.u8(..4) == 0 }
    }

    /// Changes one thing. `other` is a fresh sample.
    fn mutate(&mut self, rng: &mut Rng, other: &Self) {
        let (at, from_other) = (rng.usize(..self.text.len()), stretch(rng, other.text.len()));
        match rng.u8(..9) {
            0 => self.is_shuffled ^= true,
            1 => self.is_lines ^= true,
            2 => self.pumped = stretch(rng, self.text.len()),
            3 => self.pumped = stretch(rng, self.pumped.len()),
            4 => self.text[at] = other.text[from_other.start].clone(),
            5 => self.text[at] = rng.choice(["\n", "!", "é", "語"]).unwrap_or_default().into(),
            6 => self.splice(at..at, &other.text[from_other]),
            _ => {
                let cut = stretch(rng, self.text.len());
                self.splice(cut, &[]);
            }
        }
    }

    /// Replaces `range`, unless that would leave nothing to pump.
    fn splice(&mut self, range: Range<usize>, with: &[Vec<u8>]) {
        let moved = |at: usize| {
            if at <= range.start { at } else { at.max(range.end) - range.len() + with.len() }
        };
        let pumped = moved(self.pumped.start)..moved(self.pumped.end);
        if !pumped.is_empty() {
            self.text.splice(range, with.iter().cloned());
            self.pumped = pumped;
        }
    }
}

impl std::fmt::Display for Input {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Range { start, end } = self.pumped;
        let [before, pumped, after] =
            [&self.text[..start], &self.text[start..end], &self.text[end..]]
                .map(|part| String::from_utf8_lossy(&part.concat()).into_owned());
        let how = if self.is_shuffled { "parts of " } else { "" };
        let lines = if self.is_lines { ", in lines" } else { "" };
        write!(f, "{before:?}, {how}{pumped:?} again and again, {after:?}{lines}")
    }
}

/// A range within `0..length` that is not empty, and likely to be short.
fn stretch(rng: &mut Rng, length: usize) -> Range<usize> {
    let most = rng.usize(1..=length);
    let count = rng.usize(1..=most);
    let start = rng.usize(..=length - count);
    start..start + count
}

/// The input with the greatest `cost` for each byte, and that cost. `goes_on` tells whether to try another.
pub fn search(
    root: &Node,
    encoding: Encoding,
    mut cost: impl FnMut(&[Vec<u8>]) -> f64,
    mut goes_on: impl FnMut() -> bool,
) -> (Input, f64) {
    let (rng, mut best) = (&mut Rng::with_seed(1), Vec::<(Input, f64)>::new());
    while best.is_empty() || goes_on() {
        let text = sample(rng, root, encoding);
        let mut input = Input::new(rng, text);
        if best.len() == KEPT && rng.u8(..4) != 0 {
            let other = std::mem::replace(&mut input, best[rng.usize(..KEPT)].0.clone());
            (0..rng.u8(1..4)).for_each(|_| input.mutate(rng, &other));
        }
        let haystacks = input.haystacks();
        best.push((input, cost(&haystacks) / haystacks.iter().map(Vec::len).sum::<usize>() as f64));
        best.sort_by(|a, b| b.1.total_cmp(&a.1));
        best.truncate(KEPT);
    }
    best.swap_remove(0)
}

#[cfg(test)]
mod tests {
    use regex_compiler::options::Options;

    use super::*;

    #[test]
    fn it_climbs_to_an_input_that_no_sample_is() {
        let root = regex_compiler::syntax::parse("x(?:a-b-)+", &Options::default()).unwrap().root;
        let pairs =
            |all: &[Vec<u8>]| all.concat().windows(2).filter(|pair| pair == b"ab").count() as f64;
        let mut rounds = 0..600;
        let (input, cost) = search(&root, Encoding::Str, pairs, || rounds.next().is_some());
        assert!(cost > 0.45, "{cost} for {input}");
    }
}
