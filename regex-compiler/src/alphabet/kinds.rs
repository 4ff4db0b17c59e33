//! Gives each symbol its kind, and finds the look-arounds that kinds cannot decide.
//!
//! The six *plain* kinds of the runtime's `format::alphabet::kind` decide every assertion but
//! look-around. Each class in a one-character look-around splits them further.

use std::rc::Rc;

use regex_runtime::format::alphabet::kind;

use super::Symbol;
use crate::alphabet::guard::Kinds;
use crate::hir::{Around, Class, Look, Node, Words};
use crate::syntax::{delimiters, word_class};
use crate::thresholds::limits;
use crate::thresholds::tuning::choice::DELIMITER_WORK;
use crate::util::budget::Budget;
use crate::util::error::Error;
use crate::util::sort;
use crate::util::sorted::{SortedMap, SortedSet};

/// A look-around that a matcher must evaluate: does its body match here?
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LookAround {
    /// The body is to end at the offset.
    pub behind: bool,
    /// See [`Around::reads_far`].
    pub reads_far: bool,
    /// It can read the same text from any number of offsets. The quick engines are then charged for
    /// all that it reads, and the position automaton keeps checkpoints.
    pub is_undelimited: bool,
    /// See [`Around::trimmed_body`].
    pub body: Node,
}

/// The classes that plain assertions in `root` look at, each with its kind. Earlier ones win.
/// Its word assertions have at most one meaning beyond ASCII.
pub fn plain_classes(root: &Node) -> Vec<(u8, Class)> {
    let (mut wanted, mut multi_byte_words) = ([false; kind::COUNT], Words::Unicode);
    root.walk_with_bodies(&mut |node| {
        let kinds: &[u8] = match node {
            Node::Look(Look::LineStart | Look::LineEnd) => &[kind::LINE_FEED],
            Node::Look(Look::CrlfLineStart | Look::CrlfLineEnd) => {
                &[kind::LINE_FEED, kind::CARRIAGE_RETURN]
            }
            Node::Look(Look::Word { words: Words::Ascii, .. }) => &[kind::ASCII_WORD],
            Node::Look(Look::Word { words, .. }) => {
                multi_byte_words = *words;
                &[kind::ASCII_WORD, kind::MULTI_BYTE_WORD]
            }
            _ => return,
        };
        kinds.iter().for_each(|&kind| wanted[usize::from(kind)] = true);
    });
    let class = |kind| match kind {
        kind::LINE_FEED => Class::new([(0x0a, 0x0a)]),
        kind::CARRIAGE_RETURN => Class::new([(0x0d, 0x0d)]),
        kind::MULTI_BYTE_WORD => word_class(multi_byte_words),
        _ => word_class(Words::Ascii),
    };
    (0..kind::OTHER)
        .filter(|&kind| wanted[usize::from(kind)])
        .map(|kind| (kind, class(kind)))
        .collect()
}

/// Adds the look-arounds that can matter to `node`, each after those inside it.
pub fn gather(node: &Node, all: &mut Vec<Rc<Around>>) {
    node.for_each_around(&mut |around| {
        gather(&around.trimmed_body(), all);
        all.push(around.clone());
    });
}

/// Splits the `plain` kind of each symbol by `classes`, each given as its symbols. Gives the new
/// kind of each symbol and the plain kind of each new kind, unless they would be too many.
pub fn split(plain: &[u8], classes: &SortedSet<&[Symbol]>) -> Option<(Vec<u8>, Vec<u8>)> {
    // The edge is the last symbol. It is in no class, and stays kind 0.
    let renumber = |keys: &[(u8, bool)]| {
        let mut known = vec![(kind::EDGE, false)];
        let mut number = |key: &(u8, bool)| {
            known.iter().position(|old| old == key).unwrap_or_else(|| {
                known.push(*key);
                known.len() - 1
            }) as u8
        };
        let kinds: Vec<_> = keys.iter().map(&mut number).collect();
        (known.len() <= Kinds::BITS as usize).then_some(kinds)
    };
    let mut kinds = plain.to_vec();
    for &symbols in classes.iter() {
        let mut keys: Vec<_> = kinds.iter().map(|&kind| (kind, false)).collect();
        symbols.iter().for_each(|&symbol| keys[symbol as usize].1 = true);
        kinds = renumber(&keys)?;
    }
    let plain_of: SortedMap<u8, u8> = kinds.iter().copied().zip(plain.iter().copied()).collect();
    let plain_of = plain_of.values().copied().collect();
    Some((kinds, plain_of))
}

/// The distinct look-arounds among `arounds`, and the number of each by its address.
///
/// Those that read far come last. A guard then tests one only where the others let the search come
/// to it, which the linear bound rests on.
pub fn look_arounds<'a>(
    root: &Node,
    arounds: impl Iterator<Item = &'a Rc<Around>>,
) -> Result<(Vec<LookAround>, SortedMap<usize, u32>), Error> {
    let mut budget = Budget(DELIMITER_WORK);
    let describe = |around: &Rc<Around>| {
        let (behind, reads_far, body) = (around.behind, around.reads_far(), around.trimmed_body());
        let is_undelimited = delimiters::is_undelimited(root, around, &mut budget);
        (Rc::as_ptr(around) as usize, LookAround { behind, reads_far, is_undelimited, body })
    };
    let mut all: Vec<_> = arounds.map(describe).collect();
    sort::by_key(&mut all, |(_, look_around)| (look_around.reads_far, look_around.is_undelimited));
    let (mut distinct, mut known, mut numbers) = (Vec::new(), SortedMap::new(), SortedMap::new());
    for (address, look_around) in &all {
        let number = *known.get_or_insert_with(look_around, || {
            distinct.push(look_around.clone());
            distinct.len() as u32 - 1
        });
        numbers.insert(*address, number);
    }
    if distinct.len() > limits::LOOK_AROUNDS {
        let (count, limit) = (distinct.len(), limits::LOOK_AROUNDS);
        return Err(Error::new(
            format!("the pattern has {count} different look-arounds, and the limit is {limit}"),
            "join neighbours, as in `(?!a|b)` for `(?!a)(?!b)`, or split the pattern",
        ));
    }
    Ok((distinct, numbers))
}
