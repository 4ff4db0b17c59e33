//! The literal extractor: what bytes a concatenation starts with.
//!
//! These are prefix sets (Navarro and Raffinot, 5.5.1), widened to sequences of byte classes.

use regex_runtime::prefilter::multi_literal::EDGE;

use super::encodings::Encodings;
use crate::alphabet::Alphabet;
use crate::hir::{Look, Node, Repeat};
use crate::thresholds::tuning::literal::{
    LEAST_WORK, LONGEST, LONGEST_OF_MANY, MANY_BRANCHES, MOST_DRAFTS, OPTIONAL, TELLING_LENGTH,
};
use crate::util::budget::Budget;
use crate::util::byte_set::ByteSet;
use crate::util::sort;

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
        let Builder { length, done: mut all, .. } =
            Builder::run(ways, Purpose::Fingerprint, alphabet, encodings);
        all.iter_mut().for_each(|sequence| sequence.truncate(length));
        if all.len() > 1 {
            sort::by_cached_key(&mut all, |sequence| {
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

/// The prefixes of `parts` by their [folded](Encodings::folded) encodings, each as long as it can be.
pub(super) fn folded(
    parts: &[&Node],
    alphabet: &Alphabet,
    folded: &Encodings,
) -> Vec<Vec<ByteSet>> {
    Builder::run(&[parts], Purpose::MultiLiteral, alphabet, folded).done
}

/// What kind of prefilter the sequences are for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// One that probes all sequences at the same distances, so that none need outgrow the shortest.
    Fingerprint,
    /// One that looks each text up whole. It sees a byte, `EDGE`, at either end of the haystack.
    MultiLiteral,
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
    purpose: Purpose,
    /// No sequence need be longer.
    length: usize,
    done: Vec<Vec<ByteSet>>,
    budget: Budget,
}

impl<'a> Builder<'a> {
    /// The builder that has gone through `ways`, each a row of parts.
    fn run(
        ways: &[&[&Node]],
        purpose: Purpose,
        alphabet: &'a Alphabet,
        encodings: &'a Encodings,
    ) -> Self {
        let branches =
            |part: &&Node| if let Node::Alternate(branches) = part { branches.len() } else { 0 };
        let branches = ways.len() + ways.iter().copied().flatten().map(branches).sum::<usize>();
        let is_crowded = branches > MANY_BRANCHES && purpose == Purpose::Fingerprint;
        let length = if is_crowded { LONGEST_OF_MANY } else { LONGEST };
        let budget = Budget(LEAST_WORK + 4 * LONGEST_OF_MANY * branches);
        let mut builder = Self { alphabet, encodings, purpose, length, done: Vec::new(), budget };
        for parts in ways {
            let start = vec![Draft { columns: Vec::new(), ends: 1 }];
            let open = parts.iter().fold(start, |open, part| builder.extend(open, part));
            builder.close(open);
        }
        builder
    }

    /// Ends the `open` drafts where they are, and gives those that can go on: none.
    fn close(&mut self, open: Vec<Draft>) -> Vec<Draft> {
        for mut draft in open {
            if self.purpose == Purpose::Fingerprint {
                self.length = self.length.min(draft.length());
            }
            draft.columns.truncate(draft.length());
            self.done.push(draft.columns);
        }
        Vec::new()
    }

    /// Follows each of the `open` drafts with `node`, and gives those that can go on.
    fn extend(&mut self, mut open: Vec<Draft>, node: &Node) -> Vec<Draft> {
        let sees_edges = self.purpose == Purpose::MultiLiteral;
        let edge = || [vec![ByteSet::range(EDGE, EDGE)]];
        match node {
            _ if open.is_empty() => open,
            _ if self.budget.spend(open.len()).is_err() => self.close(open),
            Node::Look(Look::TextStart) if sees_edges => {
                // Only once, since the haystack has one edge at its start.
                let fresh = open.iter_mut().filter(|draft| draft.columns.is_empty());
                fresh.for_each(|draft| draft.push(&edge()));
                open
            }
            Node::Look(Look::TextEnd) if sees_edges => {
                open.iter_mut().for_each(|draft| draft.push(&edge()));
                self.close(open)
            }
            Node::Empty | Node::Look(_) => open,
            Node::Class(class) => {
                let encodings = self.encodings.of(class, self.alphabet);
                if encodings.is_empty() && self.purpose == Purpose::MultiLiteral {
                    return self.close(open);
                }
                // A folded letter may have a form of another width. Apart, the two tell more.
                if let [first, second] = encodings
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
                    self.close(full.filter(|draft| draft.ends != 0).collect());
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
        if open.len() == 1 || ways == 1 || open.len() * ways <= 4 * MOST_DRAFTS {
            return open;
        }
        let telling = open.extract_if(.., |draft| draft.length() >= TELLING_LENGTH).collect();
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
        if spelled < optional && self.purpose == Purpose::MultiLiteral {
            // What follows the repeat makes a clause of its own.
            return self.close(open);
        }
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
