//! Haystacks for a pattern: strings sampled from it, near misses, and filler.

use fastrand::Rng;
use regex_compiler::hir::{Class, Look, Node, Tree};
use regex_compiler::options::Encoding;

use super::{Case, Shape};

const HAYSTACKS_PER_CASE: usize = 8;

const FEW: &str = "aaaaaaabbbbc \n\r";
const FEW_AND_WIDE: &str = "aaaaaabbbbbc  \néé語";
const FEW_AND_ODD: &str = "aaaaaaaaabbbbbbbcc  \n\n\n\rAK1-]\té\u{85}\u{212a}";
const PLAIN: &str = "aabcegtkszqxyAQSH0159_    \n\r,.-=@:\"éя€";
const LOOSE: &str = "aaaaaabbbbb,,    ==\"x1zq\né";
const MULTI_BYTE: &str = "akKsS1_  \n-éÉяЯжσςΣßſ\u{301}٣\u{a0}\u{212a}€語\u{2003}😀𐐀𐐨";

/// Stray bytes, cut-off sequences, an overlong form, a surrogate and a value past U+10FFFF.
#[rustfmt::skip]
const INVALID: &[&[u8]] = &[
    b"\xff", b"\x80", b"\xa9", b"\xc3", b"\xd1", b"\xe2\x82", b"\xf0\x9f\x98",
    b"\xc1\xa1", b"\xe0\x80\x80", b"\xed\xa0\x80", b"\xf4\x90\x80\x80",
];

/// The bytes of one character, or of something that is not one. Haystacks are edited and cut only
/// between pieces, which keeps valid UTF-8 valid.
type Piece = Vec<u8>;

pub(super) fn for_case(rng: &mut Rng, case: &Case, tree: &Tree, shape: Shape) -> Vec<Vec<u8>> {
    let options = case.options();
    let (palette, longest_loop, most_bytes) = match shape {
        Shape::Ambiguous => (FEW, 3, 12),
        Shape::Unicode => (MULTI_BYTE, 3, 40),
        Shape::Around => (FEW_AND_WIDE, 3, 24),
        Shape::FarAround => (FEW_AND_WIDE, 30, 90),
        Shape::Pcre => (FEW_AND_ODD, 3, 14),
        Shape::Search | Shape::AroundSearch => (PLAIN, 70, 300),
        Shape::Parse => (PLAIN, 40, 200),
        Shape::Loose => (LOOSE, 45, 120),
    };
    let palette = palette.chars().map(u32::from).collect();
    let encoding = options.encoding();
    let mut sampler =
        Sampler { rng, root: &tree.root, encoding, shape, palette, longest_loop, long_one_in: 4 };
    let mut all: Vec<_> = (1..HAYSTACKS_PER_CASE).map(|_| sampler.haystack(most_bytes)).collect();
    // Whatever the shape, one haystack is long enough for vector loops.
    (sampler.longest_loop, sampler.long_one_in) = (80, 1);
    all.push(sampler.haystack(most_bytes.max(100)));
    all
}

/// The characters of a text that `root` is likely to match, each as its bytes.
pub fn sample(rng: &mut Rng, root: &Node, encoding: Encoding) -> Vec<Vec<u8>> {
    let (shape, palette) = (Shape::Parse, PLAIN.chars().map(u32::from).collect());
    Sampler { rng, root, encoding, shape, palette, longest_loop: 6, long_one_in: 4 }.a_match()
}

struct Sampler<'a> {
    rng: &'a mut Rng,
    root: &'a Node,
    encoding: Encoding,
    shape: Shape,
    /// The characters to prefer.
    palette: Vec<u32>,
    /// The most optional iterations of a repeated class.
    longest_loop: u32,
    /// Such a class may go that far once in so many times.
    long_one_in: u8,
}

impl Sampler<'_> {
    fn haystack(&mut self, most_bytes: usize) -> Vec<u8> {
        let pieces = match (self.shape, self.rng.u8(..4)) {
            (Shape::Search | Shape::AroundSearch, 0) => self.mixture(20),
            (Shape::Search | Shape::AroundSearch, _) => self.mixture(most_bytes),
            (Shape::Parse, 0 | 1) | (_, 0) => self.a_match(),
            (Shape::Parse, _) | (_, 1) => self.near_miss(),
            (_, 2) => [self.noise(2), self.a_match(), self.noise(2), self.a_match()].concat(),
            _ => self.noise(8),
        };
        let mut haystack = Vec::new();
        for piece in pieces {
            if haystack.len() + piece.len() > most_bytes {
                break;
            }
            haystack.extend(piece);
        }
        haystack
    }

    /// Matches, near misses and filler in any order, so that each falls at any offset and at each end.
    fn mixture(&mut self, most_bytes: usize) -> Vec<Piece> {
        let target = self.rng.usize(..=most_bytes);
        let mut pieces = Vec::new();
        while pieces.iter().map(Vec::len).sum::<usize>() < target {
            let next = match self.rng.u8(..8) {
                0 | 1 => self.a_match(),
                2 | 3 => self.near_miss(),
                4 => self.noise(12),
                5 => vec![vec![if self.rng.bool() { b' ' } else { b'\n' }]],
                _ => vec![self.any_piece(); self.rng.usize(1..=1 + target / 2)],
            };
            pieces.extend(next);
        }
        pieces
    }

    /// A string that matches, if the assertions in the pattern allow.
    fn a_match(&mut self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        self.sample(self.root, &mut pieces);
        pieces
    }

    fn near_miss(&mut self) -> Vec<Piece> {
        let mut pieces = self.a_match();
        let Some(last) = pieces.len().checked_sub(1) else { return self.noise(2) };
        let at = [0, last, self.rng.usize(..=last), self.rng.usize(..=last)][self.rng.usize(..4)];
        match self.rng.u8(..7) {
            0 => _ = pieces.remove(at),
            1 => pieces.truncate(at),
            2 => pieces.insert(at, pieces[at].clone()),
            3 => pieces.insert(at + 1, self.any_piece()),
            // The next byte value is often just outside a class.
            4 if pieces[at][0] < 0x7f => pieces[at][0] += 1,
            _ => pieces[at] = self.any_piece(),
        }
        pieces
    }

    fn noise(&mut self, most: usize) -> Vec<Piece> {
        (0..self.rng.usize(..=most)).map(|_| self.any_piece()).collect()
    }

    fn any_piece(&mut self) -> Piece {
        if self.encoding != Encoding::Str && self.shape != Shape::Ambiguous && self.rng.u8(..6) == 0
        {
            return INVALID[self.rng.usize(..INVALID.len())].to_vec();
        }
        utf8(self.palette[self.rng.usize(..self.palette.len())])
    }

    fn sample(&mut self, node: &Node, pieces: &mut Vec<Piece>) {
        match node {
            Node::Class(class) => pieces.extend(self.member(class)),
            // A body that stands beside the match lets it hold, or for a negated one makes it fail.
            Node::Look(Look::Around(around))
                if self.rng.u8(..4) < if around.negated { 1 } else { 3 } =>
            {
                self.sample(&around.body, pieces)
            }
            Node::Alternate(branches) => {
                let branch = &branches[self.rng.usize(..branches.len())];
                self.sample(branch, pieces);
            }
            Node::Repeat(repeat) => {
                let long =
                    matches!(repeat.body, Node::Class(_)) && self.rng.u8(..self.long_one_in) == 0;
                let extra = self.rng.u32(..=if long { self.longest_loop } else { 3 });
                for _ in 0..(repeat.min + extra).min(repeat.max.unwrap_or(u32::MAX)) {
                    self.sample(&repeat.body, pieces);
                }
            }
            _ => node.children().iter().for_each(|child| self.sample(child, pieces)),
        }
    }

    /// A member from the palette if one is soon found, or else from a range, and often at its edge.
    fn member(&mut self, class: &Class) -> Option<Piece> {
        let tries = if matches!(
            self.shape,
            Shape::Ambiguous | Shape::Around | Shape::FarAround | Shape::Pcre
        ) {
            30
        } else {
            4
        };
        let mut drawn = (0..tries).map(|_| self.palette[self.rng.usize(..self.palette.len())]);
        let unit = match drawn.find(|&unit| class.contains(unit)) {
            Some(unit) => unit,
            None => {
                let &(low, high) = self.rng.choice(class.ranges())?;
                [low, high, self.rng.u32(low..=high)][self.rng.usize(..3)]
            }
        };
        Some(if self.encoding == Encoding::Bytes { vec![unit as u8] } else { utf8(unit) })
    }
}

fn utf8(unit: u32) -> Piece {
    char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER).to_string().into_bytes()
}
