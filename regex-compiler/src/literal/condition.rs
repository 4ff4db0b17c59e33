//! Gathers all the literals that a rule of a list cannot match without, for the multi-literal
//! prefilter.
//!
//! `get|put /.*\.php$` has the one clause `"get"` or `".php"$`, and `(get|put) /.*\.php$` has two:
//! `"get /"` or `"put /"`, and `".php"$`.

use regex_runtime::prefilter::multi_literal::{EDGE, LONGEST, SHORTEST};

use super::encodings::{self, Encodings};
use super::sequences;
use crate::alphabet::Alphabet;
use crate::alphabet::frequency::usual_share;
use crate::hir::{Look, Node};
use crate::thresholds::tuning::literal::{self as tuning, MOST_PRODUCT, MOST_TEXTS};
use crate::util::byte_set::ByteSet;
use crate::util::sort;

/// Folded texts, in order and distinct, of which a haystack must hold one.
pub type Clause = Vec<Vec<u8>>;

/// What a rule needs of a haystack.
#[derive(Clone, Debug, Default)]
pub struct Condition {
    /// It meets each of these.
    pub clauses: Vec<Clause>,
    /// Or else it holds one of the multi-byte characters that fold to ASCII letters.
    pub or_multi_byte_letter: bool,
}

impl Condition {
    /// The condition of the pattern at `root`.
    pub fn of(root: &Node, alphabet: &Alphabet) -> Self {
        let clauses = clauses(&root.parts(), alphabet, &Encodings::folded(alphabet));
        Self { clauses, or_multi_byte_letter: encodings::omits_multi_byte_letter(alphabet) }
    }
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

/// The same for any text of `clause`.
pub fn clause_chance(clause: &Clause) -> f64 {
    clause.iter().map(|text| chance(text)).sum()
}

/// Whether `part` lies within `text`.
fn holds(text: &[u8], part: &[u8]) -> bool {
    text.windows(part.len()).any(|window| window == part)
}

/// Clauses that every match of the row of `parts` meets.
fn clauses(parts: &[&Node], alphabet: &Alphabet, folded: &Encodings) -> Vec<Clause> {
    let of = |node: &Node| clauses(&node.parts(), alphabet, folded);
    let is_literal = |part: &Node| match part {
        Node::Class(class) => !folded.of(class, alphabet).is_empty(),
        _ => matches!(part, Node::Look(Look::TextStart)),
    };
    let starting = |first: &Node, rest: &[&Node]| {
        let row = [&[first], &rest[..rest.len().min(tuning::MOST_PARTS)]].concat();
        spell_out(&sequences::folded(&row, alphabet, folded))
    };
    let (mut all, mut run) = (Vec::new(), 0);
    for (index, &part) in parts.iter().enumerate() {
        let rest = &parts[index + 1..];
        // Within a run of literal characters, the text from its start tells more.
        if run % tuning::LONGEST == 0 {
            add(&mut all, starting(part, rest));
        }
        run = if is_literal(part) { run + 1 } else { 0 };
        match part {
            Node::Look(Look::Around(around)) if !around.negated => all.extend(of(&around.body)),
            Node::Repeat(repeat) if repeat.min > 0 => {
                // The last iteration touches what follows.
                add(&mut all, starting(&repeat.body, rest));
                add(&mut all, of(&repeat.body));
            }
            Node::Alternate(branches) => {
                let rarer = |a: &Clause, b: &Clause| clause_chance(a).total_cmp(&clause_chance(b));
                let rarest = branches.iter().map(|branch| of(branch).into_iter().min_by(rarer));
                add(
                    &mut all,
                    rarest.collect::<Option<Vec<_>>>().and_then(|all| clause(all.concat())),
                );
            }
            _ => {}
        }
    }
    all
}

/// Adds to `all` each of `more` that tells something which the last one, if it is small, does not.
fn add(all: &mut Vec<Clause>, more: impl IntoIterator<Item = Clause>) {
    for clause in more {
        let meets = |text: &Vec<u8>| clause.iter().any(|part| holds(text, part));
        if !all.last().is_some_and(|last| last.len() <= MOST_PRODUCT && last.iter().all(meets)) {
            all.push(clause);
        }
    }
}

/// The texts of `sequences` as a clause. A sequence is cut where it would stand for too many.
fn spell_out(sequences: &[Vec<ByteSet>]) -> Option<Clause> {
    let (most, mut all) = (MOST_PRODUCT.div_ceil(sequences.len().max(1)), Vec::new());
    for sequence in sequences {
        let mut texts = vec![Vec::new()];
        for &set in sequence {
            let count = texts.len() * set.len();
            if count > if texts[0].len() < SHORTEST { MOST_PRODUCT } else { most.max(texts.len()) }
            {
                break;
            }
            let longer = |text: &Vec<u8>| -> Vec<_> {
                set.bytes().map(|byte| [&text[..], &[byte]].concat()).collect()
            };
            texts = texts.iter().flat_map(longer).collect();
        }
        (texts[0].len() >= SHORTEST).then_some(())?;
        all.append(&mut texts);
    }
    clause(all)
}

/// `texts` as a clause, unless they are too many. Among few, one that holds another is left out.
fn clause(mut texts: Vec<Vec<u8>>) -> Option<Clause> {
    sort::ascending(&mut texts);
    texts.dedup();
    if texts.len() > MOST_PRODUCT {
        return (texts.len() <= MOST_TEXTS).then_some(texts);
    }
    let is_needed = |text: &&Vec<u8>| !texts.iter().any(|part| part != *text && holds(text, part));
    Some(texts.iter().filter(is_needed).cloned().collect())
}
