//! The pairs of bytes that a row of parts can end with. After many words of different lengths, they
//! rule out most candidates on what follows, which no probe at a fixed distance from the start can do.

use regex_runtime::search::program::{PAIR_BITS, pair_bit};

use super::encodings::Encodings;
use crate::alphabet::Alphabet;
use crate::hir::Node;
use crate::thresholds::tuning::literal::{MOST_PAIRS, PAIR_WORK};
use crate::util::byte_set::ByteSet;

/// The texts of under two bytes that have been read backwards.
#[derive(Clone, Copy)]
struct Open {
    has_empty: bool,
    /// Those of one byte.
    last: ByteSet,
}

impl Open {
    const NONE: Self = Self { has_empty: false, last: ByteSet::EMPTY };

    fn or(self, other: Self) -> Self {
        Self { has_empty: self.has_empty || other.has_empty, last: self.last | other.last }
    }

    fn is_none(self) -> bool {
        !self.has_empty && self.last.is_empty()
    }
}

struct Reader<'a> {
    alphabet: &'a Alphabet,
    encodings: &'a Encodings,
    table: Vec<u8>,
    pairs: usize,
    work: usize,
}

/// A table with the `pair_bit` of the last two bytes of every match of one of `ways`, unless one can be
/// shorter or they are too many.
pub fn table<'n>(
    ways: impl Iterator<Item = &'n [&'n Node]>,
    alphabet: &Alphabet,
    encodings: &Encodings,
) -> Option<Vec<u8>> {
    let mut reader =
        Reader { alphabet, encodings, table: vec![0; PAIR_BITS / 8], pairs: 0, work: 0 };
    for parts in ways {
        let start = Open { has_empty: true, ..Open::NONE };
        parts
            .iter()
            .try_rfold(start, |open, part| reader.back(open, part))?
            .is_none()
            .then_some(())?;
    }
    Some(reader.table)
}

impl Reader<'_> {
    /// Reads `node` before each of `open`.
    fn back(&mut self, open: Open, node: &Node) -> Option<Open> {
        if open.is_none() {
            return Some(open);
        }
        self.work += 1;
        (self.work <= PAIR_WORK).then_some(())?;
        match node {
            Node::Empty | Node::Look(_) => Some(open),
            Node::Class(class) => {
                self.encodings.of(class, self.alphabet).iter().try_fold(
                    Open::NONE,
                    |all, encoding| {
                        Some(all.or(
                            encoding.iter().try_rfold(open, |open, &set| self.byte(open, set))?,
                        ))
                    },
                )
            }
            Node::Group(..) | Node::Concat(_) => {
                node.children().iter().try_rfold(open, |open, part| self.back(open, part))
            }
            Node::Alternate(branches) => branches
                .iter()
                .try_fold(Open::NONE, |all, branch| Some(all.or(self.back(open, branch)?))),
            // Only two iterations can bring a byte, so more end as two do.
            Node::Repeat(repeat) => {
                let (mut all, mut open) = (if repeat.min == 0 { open } else { Open::NONE }, open);
                for done in 1..=repeat.max.map_or(2, |max| max.min(2)) {
                    open = self.back(open, &repeat.body)?;
                    all = if done >= repeat.min.min(2) { all.or(open) } else { all };
                }
                Some(all)
            }
        }
    }

    /// Reads a byte of `set` before each of `open`.
    fn byte(&mut self, open: Open, set: ByteSet) -> Option<Open> {
        (set.len() * open.last.len() <= MOST_PAIRS).then_some(())?;
        for last in open.last.bytes() {
            for bit in set.bytes().map(|first| pair_bit([first, last])) {
                self.pairs += usize::from(self.table[bit / 8] >> (bit % 8) & 1 == 0);
                self.table[bit / 8] |= 1 << (bit % 8);
            }
        }
        let last = if open.has_empty { set } else { ByteSet::EMPTY };
        (self.pairs <= MOST_PAIRS).then_some(Open { has_empty: false, last })
    }
}
