//! Finds the *required literals* of a pattern: places that every match passes, and whose text is rare.

use super::encodings::Encodings;
use super::look_around;
use crate::alphabet::Alphabet;
use crate::alphabet::frequency::Frequencies;
use crate::hir::Node;
use crate::thresholds::tuning::backtrack::BROAD_CLASS;
use crate::thresholds::tuning::literal::{FAR, MOST_BRANCHES, MOST_PARTS, RARE_ENOUGH, TAIL};

/// One way through a pattern, cut in two.
#[derive(Clone, Debug)]
pub struct Split<'n> {
    /// The parts before the place.
    pub before: Vec<&'n Node>,
    /// The first of those after it.
    pub after: Vec<&'n Node>,
}

/// A required literal.
#[derive(Clone, Debug)]
pub struct Required<'n> {
    /// Every match passes the place of one of these.
    pub splits: Vec<Split<'n>>,
    /// How likely the text after one of them is to be found at an offset.
    pub chance: f64,
}

/// How likely the text that a part starts with is. A way through the part is `open` if what follows
/// lies at one of a few distances, and so adds to that text.
#[derive(Clone, Copy)]
struct Chance {
    closed: f64,
    open: f64,
}

impl Chance {
    const EMPTY: Self = Self { closed: 0.0, open: 1.0 };

    fn then(self, next: Self) -> Self {
        Self { closed: self.closed + self.open * next.closed, open: self.open * next.open }
    }

    fn total(self) -> f64 {
        (self.closed + self.open).min(1.0)
    }
}

/// Finds the required literals of the parts of one pattern.
pub struct Finder<'a> {
    alphabet: &'a Alphabet,
    /// The chance of each class.
    classes: Vec<f64>,
}

impl<'a> Finder<'a> {
    pub fn new(alphabet: &'a Alphabet, encodings: &Encodings, text: &Frequencies) -> Self {
        Self { alphabet, classes: encodings.chances(text) }
    }

    /// How likely an offset is to start with one character of `node`, or with all of it.
    pub fn chance_of(&self, node: &Node) -> f64 {
        self.chance(node).total()
    }

    fn chance(&self, node: &Node) -> Chance {
        match node {
            Node::Empty | Node::Look(_) => Chance::EMPTY,
            Node::Class(class) => {
                Chance { closed: 0.0, open: self.classes[self.alphabet.id(class).0 as usize] }
            }
            Node::Group(..) | Node::Concat(_) => node
                .children()
                .iter()
                .take(MOST_PARTS)
                .fold(Chance::EMPTY, |all, part| all.then(self.chance(part))),
            Node::Alternate(branches) => {
                let step = branches.len().div_ceil(MOST_BRANCHES);
                let sample = branches.iter().step_by(step).map(|branch| self.chance(branch));
                let (closed, open) =
                    sample.fold((0.0, 0.0), |sum, one| (sum.0 + one.closed, sum.1 + one.open));
                Chance { closed: closed * step as f64, open: open * step as f64 }
            }
            Node::Repeat(repeat) => {
                let body = self.chance(&repeat.body);
                // Characters of one class come in runs, so each after the first tells little.
                let again = Chance { open: body.open.max(0.9), ..body };
                let least = (0..repeat.min.min(FAR as u32)).fold(Chance::EMPTY, |all, done| {
                    all.then(if done == 0 { body } else { again })
                });
                match repeat.max.map(|max| max - repeat.min) {
                    Some(0) if repeat.min < FAR as u32 => least,
                    Some(1..=3) => {
                        least.then(Chance { closed: body.closed, open: 1.0 + body.open })
                    }
                    _ => Chance { closed: least.total(), open: 0.0 },
                }
            }
        }
    }

    /// A required literal for each place in `parts` that is worth a look. The first is their start.
    pub fn literals<'n>(&self, parts: &[&'n Node]) -> Vec<Required<'n>> {
        let mut rows = look_around::rows(parts);
        let first = rows.next().unwrap_or_default();
        let mut literals = self.literals_before(&first, first.len().max(1));
        for row in rows {
            let shared = row.iter().zip(&first).take_while(|(a, b)| std::ptr::eq(**a, **b)).count();
            let mut more = self.literals_before(&row, row.len().max(1));
            // What both rows have at their starts is taken from the one that tells more.
            if more[0].chance < literals[0].chance {
                std::mem::swap(&mut more[0], &mut literals[0]);
            }
            literals.extend(
                more.into_iter()
                    .skip(1)
                    .filter(|one| one.splits.iter().any(|split| split.before.len() >= shared)),
            );
        }
        literals
    }

    /// The same, for the first `count` of `parts` alone.
    fn literals_before<'n>(&self, parts: &[&'n Node], count: usize) -> Vec<Required<'n>> {
        let mut onward = vec![Chance::EMPTY; parts.len() + 1];
        (0..parts.len())
            .rev()
            .for_each(|index| onward[index] = self.chance(parts[index]).then(onward[index + 1]));
        let (mut literals, mut distance) = (Vec::new(), FAR);
        for index in 0..count {
            if distance >= FAR && (index == 0 || !self.hides_what_follows(&parts[index..])) {
                let after = parts[index..].iter().take(MOST_PARTS).copied().collect();
                let splits = vec![Split { before: parts[..index].to_vec(), after }];
                literals.push(Required { splits, chance: onward[index].total() });
                distance = 0;
            }
            let Some(&part) = parts.get(index) else { break };
            let lengths = self.alphabet.lengths(part);
            distance += if lengths.fixed().is_some() { lengths.min } else { FAR };
            if lengths.fixed().is_none() && literals.len() < MOST_PARTS {
                let inner = self
                    .inside(part, &parts[index + 1..])
                    .filter(|inner| inner.chance < onward[index].total());
                literals.extend(inner.map(|mut inner| {
                    inner
                        .splits
                        .iter_mut()
                        .for_each(|split| split.before = [&parts[..index], &split.before].concat());
                    inner
                }));
            }
            if literals.len() >= MOST_PARTS {
                break;
            }
        }
        literals
    }

    /// Whether `parts` start with a class such as `.`, which tells little, and whose several widths
    /// leave what follows at no one distance. The place after it is the better one.
    fn hides_what_follows(&self, parts: &[&Node]) -> bool {
        matches!(parts, [first @ Node::Class(_), _, ..]
            if self.alphabet.lengths(first).fixed().is_none() && self.chance_of(first) > BROAD_CLASS)
    }

    /// The best required literal that has a place inside each way through `part`, which `tail` follows.
    fn inside<'n>(&self, part: &'n Node, tail: &[&'n Node]) -> Option<Required<'n>> {
        let (ways, tail) = match part {
            Node::Alternate(branches) if branches.len() <= MOST_BRANCHES => {
                (&branches[..], &tail[..tail.len().min(TAIL)])
            }
            Node::Repeat(repeat) if repeat.min > 0 => (part.children(), &[][..]),
            _ => return None,
        };
        let mut all = Required { splits: Vec::new(), chance: 0.0 };
        for way in ways {
            let own = way.parts();
            let literals = self.literals_before(&[&own, tail].concat(), own.len().max(1));
            // The reverse scan from any candidate is that of the furthest place, so the first that
            // will do is best.
            let merit = |literal: &Required<'_>| literal.chance.max(RARE_ENOUGH);
            let best = literals.into_iter().min_by(|a, b| merit(a).total_cmp(&merit(b)))?;
            all.splits.extend(best.splits);
            all.chance += best.chance;
        }
        all.splits.iter().any(|split| !split.before.is_empty()).then_some(all)
    }
}
