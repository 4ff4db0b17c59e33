//! Prefix sets (Navarro and Raffinot, 5.5.1), widened to sequences of byte classes.

use crate::alphabet::{Alphabet, ClassInfo, utf8_bytes, utf8_width};
use crate::budget::{Budget, OverBudget};
use crate::byte_set::ByteSet;
use crate::frequency::Frequencies;
use crate::options::Encoding;
use crate::tree::{Node, Repeat};

/// Work for the longest prefixes. Each shorter length gets half as much as the one before.
const MOST_WORK: usize = 400_000;

/// Sequences of one length, sorted. Every match starts with one of them.
#[derive(Clone, Debug)]
pub struct Sequences {
    /// The length.
    pub length: usize,
    /// The sequences.
    pub all: Vec<Vec<ByteSet>>,
}

impl Sequences {
    /// The prefixes of `ways`, each a row of parts, as long as they can be without becoming too many.
    pub fn of(ways: &[&[&Node]], alphabet: &Alphabet, forms: &Forms) -> Self {
        let mut branches = ways.len() - 1;
        for part in ways.iter().copied().flatten() {
            part.walk(&mut |node| {
                if let Node::Alternate(nodes) = node {
                    branches += nodes.len();
                }
            });
        }
        let most = 48 + 2 * branches;
        let lengths = if branches > 64 { &[16, 8, 4, 2, 1][..] } else { &[32, 12, 6, 4, 2, 1] };
        for (attempt, &length) in lengths.iter().enumerate() {
            let budget = Budget((most * 64 + 4096).min(MOST_WORK >> attempt));
            let mut builder = Builder { alphabet, forms, length, most, budget, done: Vec::new() };
            if ways.iter().try_for_each(|parts| builder.way(parts)).is_ok() {
                let mut all = builder.done;
                all.iter_mut().for_each(|sequence| sequence.truncate(builder.length));
                all.sort_by(|a, b| {
                    a.iter().map(|set| set.first()).cmp(b.iter().map(|set| set.first()))
                });
                all.dedup();
                return Self { length: builder.length, all };
            }
        }
        Self { length: 0, all: vec![Vec::new()] }
    }

    /// The same, each after a byte of `set`.
    #[must_use]
    pub fn after(&self, set: ByteSet) -> Self {
        let all = self.all.iter().map(|sequence| [&[set], &sequence[..]].concat()).collect();
        Self { length: self.length + 1, all }
    }

    /// The bytes that any sequence has at `distance`.
    pub fn column(&self, distance: usize) -> ByteSet {
        self.all.iter().fold(ByteSet::EMPTY, |all, sequence| all | sequence[distance])
    }
}

/// For each class, a sequence for each width of character in it. They may hold more than the class.
#[derive(Debug)]
pub struct Forms(Vec<Vec<Vec<ByteSet>>>);

impl Forms {
    /// The forms of every class of `alphabet`.
    pub fn new(alphabet: &Alphabet) -> Self {
        Self(alphabet.classes.iter().map(|info| forms(alphabet, info)).collect())
    }

    /// For each class, the chance that an offset starts with a character of it.
    pub fn chances(&self, text: &Frequencies) -> Vec<f64> {
        let of_form =
            |form: &Vec<ByteSet>| form.iter().map(|&set| text.nearby(set)).product::<f64>();
        self.0.iter().map(|forms| forms.iter().map(of_form).sum::<f64>().min(1.0)).collect()
    }
}

fn forms(alphabet: &Alphabet, info: &ClassInfo) -> Vec<Vec<ByteSet>> {
    let mut forms: Vec<Vec<ByteSet>> = (1..=4).map(|width| vec![ByteSet::EMPTY; width]).collect();
    forms[0][0] = alphabet.narrow_bytes(&info.symbols);
    let ranges = if alphabet.encoding == Encoding::Bytes { &[] } else { info.class.ranges() };
    for &(first, last) in ranges {
        let mut first = first.max(0x80);
        while first <= last {
            let width = utf8_width(first) as usize;
            let end = last.min([0x7ff, 0xffff, 0x10_ffff][width - 2]);
            let (low, high) = (utf8_bytes(first), utf8_bytes(end));
            let mut free = false;
            for (index, set) in forms[width - 1].iter_mut().enumerate() {
                *set = *set
                    | if free {
                        ByteSet::range(0x80, 0xbf)
                    } else {
                        ByteSet::range(low[index], high[index])
                    };
                free |= low[index] != high[index];
            }
            first = end + 1;
        }
    }
    forms.retain(|form| !form[0].is_empty());
    forms
}

type Open = Vec<Vec<ByteSet>>;

struct Builder<'a> {
    alphabet: &'a Alphabet,
    forms: &'a Forms,
    /// No sequence need be longer than the shortest that is done.
    length: usize,
    most: usize,
    budget: Budget,
    done: Vec<Vec<ByteSet>>,
}

impl Builder<'_> {
    fn way(&mut self, parts: &[&Node]) -> Result<(), OverBudget> {
        let open = parts.iter().try_fold(vec![Vec::new()], |open, part| self.extend(open, part))?;
        self.close(open);
        Ok(())
    }

    fn close(&mut self, open: Open) {
        for sequence in open {
            self.length = self.length.min(sequence.len());
            self.done.push(sequence);
        }
    }

    /// Follows each of the `open` sequences with `node`, and gives those that can go on.
    fn extend(&mut self, mut open: Open, node: &Node) -> Result<Open, OverBudget> {
        if open.is_empty() {
            return Ok(open);
        }
        self.budget.spend(open.len())?;
        if open.len() + self.done.len() > self.most {
            return Err(OverBudget);
        }
        match node {
            Node::Empty | Node::Look(_) => Ok(open),
            Node::Class(class) => {
                let Some((last, others)) =
                    self.forms.0[self.alphabet.id(class).0 as usize].split_last()
                else {
                    return Ok(Vec::new());
                };
                let mut longer: Open = Vec::new();
                for form in others {
                    longer.extend(open.iter().map(|sequence| [&sequence[..], form].concat()));
                }
                for sequence in &mut open {
                    sequence.extend_from_slice(last);
                }
                open.append(&mut longer);
                self.done.extend(open.extract_if(.., |sequence| sequence.len() >= self.length));
                Ok(open)
            }
            Node::Group(..) | Node::Concat(_) => {
                node.children().iter().try_fold(open, |open, part| self.extend(open, part))
            }
            Node::Alternate(branches) => {
                let mut all = Vec::new();
                for branch in branches {
                    all.append(&mut self.extend(open.clone(), branch)?);
                }
                Ok(all)
            }
            Node::Repeat(repeat) => self.repeat(open, repeat),
        }
    }

    fn repeat(&mut self, mut open: Open, repeat: &Repeat) -> Result<Open, OverBudget> {
        /// Optional iterations that are spelled out.
        const OPTIONAL: u32 = 3;
        for _ in 0..repeat.min {
            open = self.extend(open, &repeat.body)?;
            if open.is_empty() {
                return Ok(open);
            }
        }
        let optional = repeat.max.map_or(u32::MAX, |max| max - repeat.min);
        let mut all = Vec::new();
        for _ in 0..optional.min(OPTIONAL) {
            all.extend(open.iter().cloned());
            open = self.extend(open, &repeat.body)?;
        }
        if optional > OPTIONAL {
            self.close(open);
        } else {
            all.append(&mut open);
        }
        Ok(all)
    }
}
