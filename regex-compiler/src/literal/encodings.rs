//! The bytes of each class of a pattern.

use regex_runtime::prefilter::multi_literal::fold;

use crate::alphabet::frequency::Frequencies;
use crate::alphabet::{Alphabet, ClassInfo, utf8_bytes, utf8_width};
use crate::hir::{Class, Node};
use crate::options::Encoding;
use crate::thresholds::tuning::literal::{MOST_FOLDED_FORMS, MOST_MEMBERS, MOST_RANGES};
use crate::util::byte_set::ByteSet;

/// For each class, a sequence for each width of character in it. They may hold more than the class.
#[derive(Debug)]
pub struct Encodings(Vec<Vec<Vec<ByteSet>>>);

impl Encodings {
    /// The forms of every class of `alphabet`.
    pub fn new(alphabet: &Alphabet) -> Self {
        Self(alphabet.classes.iter().map(|info| encodings(alphabet, info)).collect())
    }

    /// The same as a multi-literal prefilter sees them, which folds case. A class with too many forms
    /// to be part of a literal has none. The Kelvin sign and the long s are left out beside their ASCII
    /// letters: the prefilter watches for those two itself.
    pub(super) fn folded(alphabet: &Alphabet) -> Self {
        Self(alphabet.classes.iter().map(|info| folded(alphabet, info)).collect())
    }

    /// Those of `class`.
    pub(super) fn of(&self, class: &Class, alphabet: &Alphabet) -> &[Vec<ByteSet>] {
        &self.0[alphabet.id(class).0 as usize]
    }

    /// Every byte that a match of `node` can hold.
    pub fn bytes_of(&self, node: &Node, alphabet: &Alphabet) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        node.walk(&mut |node| {
            if let Node::Class(class) = node {
                self.of(class, alphabet).iter().flatten().for_each(|&set| bytes = bytes | set);
            }
        });
        bytes
    }

    /// For each class, the chance that an offset starts with a character of it.
    pub fn chances(&self, text: &Frequencies) -> Vec<f64> {
        let of_encoding =
            |encoding: &Vec<ByteSet>| encoding.iter().map(|&set| text.nearby(set)).product::<f64>();
        self.0
            .iter()
            .map(|encodings| encodings.iter().map(of_encoding).sum::<f64>().min(1.0))
            .collect()
    }
}

fn encodings(alphabet: &Alphabet, info: &ClassInfo) -> Vec<Vec<ByteSet>> {
    let mut encodings = vec![vec![alphabet.single_bytes(&info.symbols)]];
    let ranges = if alphabet.encoding == Encoding::Bytes { &[] } else { info.class.ranges() };
    for (least, greatest) in [(0x80, 0x7ff), (0x800, 0xffff), (0x1_0000, 0x10_ffff)] {
        let (from, to) = (
            ranges.partition_point(|range| range.1 < least),
            ranges.partition_point(|range| range.0 <= greatest),
        );
        if from >= to {
            continue;
        }
        let whole = [(ranges[from].0, ranges[to - 1].1)];
        let mut encoding = vec![ByteSet::EMPTY; utf8_width(least) as usize];
        for &(first, last) in if ranges.len() > MOST_RANGES { &whole } else { &ranges[from..to] } {
            let (low, high, mut free) =
                (utf8_bytes(first.max(least)), utf8_bytes(last.min(greatest)), false);
            for (index, set) in encoding.iter_mut().enumerate() {
                *set = *set
                    | if free {
                        ByteSet::range(0x80, 0xbf)
                    } else {
                        ByteSet::range(low[index], high[index])
                    };
                free |= low[index] != high[index];
            }
        }
        encodings.push(encoding);
    }
    encodings.retain(|encoding| !encoding[0].is_empty());
    encodings
}

/// The multi-byte characters that fold to ASCII letters, and those letters.
const MULTI_BYTE_LETTERS: [(u32, u8); 2] = [(0x17f, b's'), (0x212a, b'k')];

/// The characters of `class`, if it has few.
fn members(class: &Class) -> Option<Vec<u32>> {
    let all = class.ranges().iter().flat_map(|&(first, last)| first..=last);
    Some(all.take(MOST_MEMBERS + 1).collect()).filter(|all: &Vec<_>| all.len() <= MOST_MEMBERS)
}

/// Whether `unit` is one of [`MULTI_BYTE_LETTERS`], and its ASCII letter is among `members` too.
fn is_multi_byte_letter(unit: u32, members: &[u32]) -> bool {
    MULTI_BYTE_LETTERS.iter().any(|&(own, letter)| own == unit && members.contains(&letter.into()))
}

/// Whether [`Encodings::folded`] leaves a character out of a class of `alphabet`.
pub fn omits_multi_byte_letter(alphabet: &Alphabet) -> bool {
    let mut classes = alphabet.classes.iter().filter_map(|info| members(&info.class));
    classes.any(|members| members.iter().any(|&unit| is_multi_byte_letter(unit, &members)))
}

fn folded(alphabet: &Alphabet, info: &ClassInfo) -> Vec<Vec<ByteSet>> {
    let members = members(&info.class).unwrap_or_default();
    let mut encodings: Vec<Vec<ByteSet>> = Vec::new();
    for &unit in members.iter().filter(|&&unit| !is_multi_byte_letter(unit, &members)) {
        let bytes = match alphabet.encoding {
            Encoding::Bytes => &[unit as u8],
            _ => &utf8_bytes(unit)[..utf8_width(unit) as usize],
        };
        if encodings.last().is_none_or(|last| last.len() != bytes.len()) {
            encodings.push(vec![ByteSet::EMPTY; bytes.len()]);
        }
        let sets = encodings.last_mut().into_iter().flatten();
        sets.zip(bytes).for_each(|(set, &byte)| set.insert(fold(byte)));
    }
    let forms = |encoding: &Vec<ByteSet>| encoding.iter().map(|set| set.len()).product::<usize>();
    if encodings.iter().map(forms).sum::<usize>() > MOST_FOLDED_FORMS {
        encodings.clear();
    }
    encodings
}
