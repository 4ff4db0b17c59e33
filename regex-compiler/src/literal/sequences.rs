//! Prefix sets (Navarro and Raffinot, 5.5.1), widened to sequences of byte classes.

use crate::alphabet::frequency::Frequencies;
use crate::alphabet::{Alphabet, ClassInfo, utf8_bytes, utf8_width};
use crate::hir::{Class, Node, Repeat};
use crate::options::Encoding;
use crate::util::budget::Budget;
use crate::util::byte_set::ByteSet;

/// The greatest length, and that for a pattern with many branches.
const LONGEST: usize = 32;
const LONGEST_OF_MANY: usize = 16;
const MANY_BRANCHES: usize = 64;
/// Past so many drafts, they are merged before they are multiplied again.
const MOST_DRAFTS: usize = 12;
/// Steps for all drafts, beside a share for each branch. Past that, they end where they are.
const LEAST_WORK: usize = 10_000;
/// Optional iterations that are spelled out.
const OPTIONAL: u32 = 3;

/// Sequences of one length, sorted. Every match starts with one of them.
#[derive(Clone, Debug)]
pub struct Sequences {
    /// The length.
    pub length: usize,
    /// The sequences.
    pub all: Vec<Vec<ByteSet>>,
}

impl Sequences {
    /// The prefixes of `ways`, each a row of parts, as long as they can be.
    pub fn of(ways: &[&[&Node]], alphabet: &Alphabet, encodings: &Encodings) -> Self {
        let branches =
            |part: &&Node| if let Node::Alternate(branches) = part { branches.len() } else { 0 };
        let branches = ways.len() + ways.iter().copied().flatten().map(branches).sum::<usize>();
        let length = if branches > MANY_BRANCHES { LONGEST_OF_MANY } else { LONGEST };
        let mut builder = Builder {
            alphabet,
            encodings,
            length,
            done: Vec::new(),
            budget: Budget(LEAST_WORK + 4 * LONGEST_OF_MANY * branches),
        };
        for parts in ways {
            let open =
                parts.iter().fold(vec![Draft { columns: Vec::new(), ends: 1 }], |open, part| {
                    builder.extend(open, part)
                });
            builder.close(open);
        }
        let Builder { length, done: mut all, .. } = builder;
        all.iter_mut().for_each(|sequence| sequence.truncate(length));
        if all.len() > 1 {
            all.sort_by_cached_key(|sequence| {
                sequence.iter().map(|set| set.first().unwrap_or(0)).collect::<Vec<_>>()
            });
            all.dedup();
        }
        Self { length: if all.is_empty() { 0 } else { length }, all }
    }

    /// The same, each after a byte of `set`.
    #[must_use]
    pub fn after(&self, set: ByteSet) -> Self {
        let all: Vec<_> =
            self.all.iter().map(|sequence| [&[set], &sequence[..]].concat()).collect();
        Self { length: if all.is_empty() { 0 } else { self.length + 1 }, all }
    }

    /// The bytes that any sequence has at `distance`.
    pub fn column(&self, distance: usize) -> ByteSet {
        self.all.iter().fold(ByteSet::EMPTY, |all, sequence| all | sequence[distance])
    }
}

/// For each class, a sequence for each width of character in it. They may hold more than the class.
#[derive(Debug)]
pub struct Encodings(Vec<Vec<Vec<ByteSet>>>);

impl Encodings {
    /// The forms of every class of `alphabet`.
    pub fn new(alphabet: &Alphabet) -> Self {
        Self(alphabet.classes.iter().map(|info| encodings(alphabet, info)).collect())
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
                self.0[alphabet.id(class).0 as usize]
                    .iter()
                    .flatten()
                    .for_each(|&set| bytes = bytes | set);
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
    /// A class with more ranges is taken to hold all that lies between them, for each width.
    const MOST_RANGES: usize = 80;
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

/// A sequence that may go on. It can stand for texts of several lengths: each column then holds what
/// any of them has there.
#[derive(Clone)]
struct Draft {
    columns: Vec<ByteSet>,
    /// A bit for each length.
    ends: u64,
}

impl Draft {
    /// The columns that are settled.
    fn length(&self) -> usize {
        self.ends.trailing_zeros() as usize
    }

    fn widen(&mut self, from: usize, sets: &[ByteSet]) {
        for (index, &set) in (from..).zip(sets) {
            match self.columns.get_mut(index) {
                Some(column) => *column = *column | set,
                None => self.columns.push(set),
            }
        }
    }

    /// Adds one character, which has any of `encodings`.
    fn push(&mut self, encodings: &[Vec<ByteSet>]) {
        let mut ends = std::mem::take(&mut self.ends);
        while ends != 0 {
            let end = ends.trailing_zeros() as usize;
            for encoding in encodings {
                // A text that is past the greatest length adds nothing more.
                let encoding = if end < LONGEST { &encoding[..] } else { &[] };
                self.widen(end, encoding);
                self.ends |= 1 << (end + encoding.len());
            }
            ends &= ends - 1;
        }
    }
}

/// One draft that stands for all of `drafts`.
fn merged(drafts: Vec<Draft>) -> Vec<Draft> {
    let merge = |mut all: Draft, draft: Draft| {
        all.widen(0, &draft.columns);
        Draft { ends: all.ends | draft.ends, ..all }
    };
    drafts.into_iter().reduce(merge).into_iter().collect()
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    encodings: &'a Encodings,
    /// No sequence need be longer than the shortest that is done.
    length: usize,
    done: Vec<Vec<ByteSet>>,
    budget: Budget,
}

impl Builder<'_> {
    fn close(&mut self, open: Vec<Draft>) {
        for draft in open {
            self.length = self.length.min(draft.length());
            self.done.push(draft.columns);
        }
    }

    /// Follows each of the `open` drafts with `node`, and gives those that can go on.
    fn extend(&mut self, mut open: Vec<Draft>, node: &Node) -> Vec<Draft> {
        match node {
            _ if open.is_empty() => open,
            _ if self.budget.spend(open.len()).is_err() => {
                self.close(open);
                Vec::new()
            }
            Node::Empty | Node::Look(_) => open,
            Node::Class(class) => {
                let encodings = &self.encodings.0[self.alphabet.id(class).0 as usize];
                // A folded letter may have a form of another width. Apart, the two tell more.
                if let [first, second] = &encodings[..]
                    && open.len() <= MOST_DRAFTS / 2
                {
                    let mut others = open.clone();
                    open.iter_mut().for_each(|draft| draft.push(std::slice::from_ref(first)));
                    others.iter_mut().for_each(|draft| draft.push(std::slice::from_ref(second)));
                    open.append(&mut others);
                } else {
                    open.iter_mut().for_each(|draft| draft.push(encodings));
                }
                let length = self.length;
                if open.iter().any(|draft| draft.length() >= length) {
                    let full = open.extract_if(.., |draft| draft.length() >= length);
                    self.done
                        .extend(full.filter(|draft| draft.ends != 0).map(|draft| draft.columns));
                }
                open
            }
            Node::Group(..) | Node::Concat(_) => {
                node.children().iter().fold(open, |open, part| self.extend(open, part))
            }
            Node::Alternate(branches) => {
                let open = self.few(open, branches.len());
                let mut all = Vec::new();
                for branch in branches.iter() {
                    all.append(&mut self.extend(open.clone(), branch));
                }
                all
            }
            Node::Repeat(repeat) => self.repeat(open, repeat),
        }
    }

    /// Drafts for `open` that are few enough to be followed in so many `ways`. Those that already
    /// tell much end here, and the rest are merged.
    fn few(&mut self, mut open: Vec<Draft>, ways: usize) -> Vec<Draft> {
        const TELLING: usize = 4;
        if open.len() == 1 || ways == 1 || open.len() * ways <= 4 * MOST_DRAFTS {
            return open;
        }
        let telling = open.extract_if(.., |draft| draft.length() >= TELLING).collect();
        self.close(telling);
        merged(open)
    }

    fn repeat(&mut self, mut open: Vec<Draft>, repeat: &Repeat) -> Vec<Draft> {
        // Iterations that can be empty might never fill a draft.
        for _ in 0..repeat.min.min(LONGEST as u32) {
            open = self.extend(open, &repeat.body);
        }
        let optional = repeat.max.map_or(u32::MAX, |max| max - repeat.min);
        let spelled = optional.min(OPTIONAL);
        let (mut all, mut open) = (Vec::new(), self.few(open, spelled as usize + 1));
        for _ in 0..spelled {
            all.extend(open.iter().cloned());
            open = self.extend(open, &repeat.body);
        }
        if optional > OPTIONAL || repeat.min > LONGEST as u32 {
            self.close(open);
        } else {
            all.append(&mut open);
        }
        all
    }
}
