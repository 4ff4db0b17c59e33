//! Finds the literals that a rule cannot match without; see the runtime's `prefilter::multi_literal`.

use regex_runtime::prefilter::multi_literal::{EDGE, LONGEST, SHORTEST, fold};

use crate::alphabet::frequency::usual_share;
use crate::alphabet::{utf8_bytes, utf8_width};
use crate::hir::{Class, Look, Node};

/// Folded texts, in order and distinct.
pub type Texts = Vec<Vec<u8>>;

/// A class of more characters, or of more once they are folded, is no part of a literal.
const MOST_MEMBERS: u32 = 8;
const MOST_VARIANTS: usize = 4;
/// The most texts that two sets are multiplied to.
const MOST_PRODUCT: usize = 32;
/// The most in any set.
const MOST_TEXTS: usize = 2_000;
/// The multi-byte characters that fold to ASCII letters, and those letters.
const MULTI_BYTE_LETTERS: [(u32, u8); 2] = [(0x17f, b's'), (0x212a, b'k')];

/// What a rule needs of a haystack.
#[derive(Clone, Debug, Default)]
pub struct Condition {
    /// It holds a text of each of these.
    pub clauses: Vec<Texts>,
    /// Or else it holds one of the multi-byte characters that fold to ASCII letters.
    pub or_multi_byte_letter: bool,
}

/// What is known of the matches of a node.
enum Known {
    /// Each is one of these texts.
    Exactly(Texts),
    /// Each holds a text of each of these.
    Holding(Vec<Texts>),
}

/// How likely `text` is to lie at an offset.
pub fn chance(text: &[u8]) -> f64 {
    let share = |&byte: &u8| match byte {
        EDGE => 0.02,
        0x80.. => 0.1,
        _ => 2.0 * (usual_share(byte) + usual_share(byte ^ 0x20)),
    };
    text.iter().take(LONGEST).map(share).product()
}

fn in_order(mut texts: Texts) -> Texts {
    texts.sort_unstable();
    texts.dedup();
    texts
}

/// Each text of `first` and then each of `second`, unless those would be too many or needlessly long.
fn joined(first: &Texts, second: &Texts) -> Option<Texts> {
    let is_few = first.len() * second.len() <= MOST_PRODUCT.max(first.len()).max(second.len());
    if !is_few || first.iter().any(|text| text.len() >= 4 * LONGEST) {
        return None;
    }
    let mut all = Vec::new();
    for before in first {
        for after in second {
            // The haystack has only one edge at either end.
            let repeats = before.last() == Some(&EDGE) && after.first() == Some(&EDGE);
            all.push([before, &after[usize::from(repeats)..]].concat());
        }
    }
    Some(in_order(all))
}

/// `texts` as a clause, if none is too short. One that holds another is left out.
fn clause(texts: Texts) -> Option<Texts> {
    if texts.len() > MOST_TEXTS || texts.iter().any(|text| text.len() < SHORTEST) {
        return None;
    }
    let holds = |text: &[u8], part: &[u8]| {
        part.len() < text.len() && text.windows(part.len()).any(|window| window == part)
    };
    let is_needed =
        |text: &&Vec<u8>| texts.len() > MOST_PRODUCT || !texts.iter().any(|part| holds(text, part));
    Some(texts.iter().filter(is_needed).cloned().collect())
}

impl Known {
    fn text(bytes: &[u8]) -> Self {
        Self::Exactly(vec![bytes.to_vec()])
    }

    fn clauses(self) -> Vec<Texts> {
        match self {
            Self::Exactly(texts) => clause(texts).into_iter().collect(),
            Self::Holding(clauses) => clauses,
        }
    }
}

struct Finder {
    is_bytes: bool,
    has_multi_byte_letter: bool,
}

impl Condition {
    /// The condition of the pattern at `root`, whose characters may be bytes.
    pub fn of(root: &Node, is_bytes: bool) -> Self {
        let mut finder = Finder { is_bytes, has_multi_byte_letter: false };
        Self {
            clauses: finder.node(root).clauses(),
            or_multi_byte_letter: finder.has_multi_byte_letter,
        }
    }
}

impl Finder {
    fn node(&mut self, node: &Node) -> Known {
        match node {
            Node::Look(Look::TextStart | Look::TextEnd) => Known::text(&[EDGE]),
            Node::Look(Look::Around(around)) if !around.negated => {
                match self.node(&around.body).clauses() {
                    clauses if clauses.is_empty() => Known::text(&[]),
                    clauses => Known::Holding(clauses),
                }
            }
            Node::Empty | Node::Look(_) => Known::text(&[]),
            Node::Class(class) => {
                self.class(class).map_or(Known::Holding(Vec::new()), Known::Exactly)
            }
            Node::Alternate(branches) => self.alternate(branches),
            Node::Repeat(repeat) if repeat.min == 0 => {
                match (repeat.max, self.node(&repeat.body)) {
                    (Some(0), _) => Known::text(&[]),
                    (Some(1), Known::Exactly(texts)) => {
                        Known::Exactly(in_order([texts, vec![Vec::new()]].concat()))
                    }
                    _ => Known::Holding(Vec::new()),
                }
            }
            Node::Group(..) | Node::Concat(_) | Node::Repeat(_) => self.row(&node.parts()),
        }
    }

    fn class(&mut self, class: &Class) -> Option<Texts> {
        let (ranges, mut size) = (class.ranges(), 0);
        for &(first, last) in ranges {
            size += last - first + 1;
            (size <= MOST_MEMBERS).then_some(())?;
        }
        let has = |unit: u32| ranges.iter().any(|&(first, last)| (first..=last).contains(&unit));
        let mut texts = Vec::new();
        for unit in ranges.iter().flat_map(|&(first, last)| first..=last) {
            if self.is_bytes || unit < 0x80 {
                texts.push(vec![fold(unit as u8)]);
            } else if MULTI_BYTE_LETTERS
                .iter()
                .any(|&(multi_byte, letter)| multi_byte == unit && has(letter.into()))
            {
                self.has_multi_byte_letter = true;
            } else {
                texts.push(utf8_bytes(unit).map(fold)[..utf8_width(unit) as usize].to_vec());
            }
        }
        Some(in_order(texts)).filter(|texts| texts.len() <= MOST_VARIANTS)
    }

    fn alternate(&mut self, branches: &[Node]) -> Known {
        let known: Vec<_> = branches.iter().map(|branch| self.node(branch)).collect();
        let (is_exact, mut all) =
            (known.iter().all(|one| matches!(one, Known::Exactly(_))), Vec::new());
        let rarity = |texts: &Texts| texts.iter().map(|text| chance(text)).sum::<f64>();
        for one in known {
            let texts = match one {
                Known::Exactly(texts) if is_exact => Some(texts),
                one => one.clauses().into_iter().min_by(|a, b| rarity(a).total_cmp(&rarity(b))),
            };
            match texts {
                Some(texts) if all.len() + texts.len() <= MOST_TEXTS => all.extend(texts),
                _ => return Known::Holding(Vec::new()),
            }
        }
        let all = Known::Exactly(in_order(all));
        if is_exact { all } else { Known::Holding(all.clauses()) }
    }

    /// Parts in a row. Neighbours that are known exactly are joined.
    fn row(&mut self, parts: &[&Node]) -> Known {
        let mut row = Row { last: vec![Vec::new()], clauses: Vec::new(), is_exact: true };
        for part in parts {
            match part {
                // The first iteration touches what comes before, and the last what comes after.
                Node::Repeat(repeat) if repeat.min > 0 => match self.node(&repeat.body) {
                    Known::Exactly(texts) => {
                        let copies = repeat.min.min(LONGEST as u32);
                        (0..copies).for_each(|_| row.push(Known::Exactly(texts.clone())));
                        if repeat.max != Some(copies) {
                            row.cut();
                            row.last = texts;
                        }
                    }
                    holding => row.push(holding),
                },
                _ => row.push(self.node(part)),
            }
        }
        if row.is_exact {
            return Known::Exactly(row.last);
        }
        row.cut();
        Known::Holding(row.clauses)
    }
}

/// What is known of the parts of a row so far.
struct Row {
    /// What they end with.
    last: Texts,
    /// What they hold before that.
    clauses: Vec<Texts>,
    /// `last` is all that they are.
    is_exact: bool,
}

impl Row {
    fn cut(&mut self) {
        self.clauses.extend(clause(std::mem::replace(&mut self.last, vec![Vec::new()])));
        self.is_exact = false;
    }

    fn push(&mut self, known: Known) {
        match known {
            Known::Exactly(texts) => {
                self.last = joined(&self.last, &texts).unwrap_or_else(|| {
                    self.cut();
                    texts
                });
            }
            Known::Holding(clauses) => {
                self.cut();
                self.clauses.extend(clauses);
            }
        }
    }
}
