//! Tells from its tree that a part is ordered. That is quick, and enough for most parts.

use crate::alphabet::{Alphabet, edges};
use crate::backtrack::sets::sketch;
use crate::hir::{Node, Repeat};
use crate::thresholds::tuning::backtrack::MOST_COMPARED_BRANCHES;
use crate::util::byte_set::ByteSet;

/// Whether all matches of `node` have as many characters.
fn has_one_length(node: &Node) -> bool {
    node.characters().fixed().is_some()
}

/// Whether `node` is ordered. In doubt, it is not.
pub fn is_ordered(node: &Node, alphabet: &Alphabet) -> bool {
    let parts = node.parts();
    let mut varying = parts.iter().filter(|part| !has_one_length(part));
    // Parts of one length only shift the ends of the others.
    let is_ordered_alone = match (varying.next(), varying.next()) {
        (None, _) => true,
        (Some(Node::Repeat(repeat)), None) => match **repeat {
            Repeat { max: Some(1), ref body, .. } => is_ordered(body, alphabet),
            Repeat { ref body, .. } => has_one_length(body),
        },
        (Some(Node::Alternate(branches)), None) => are_ordered(branches, alphabet),
        _ => false,
    };
    is_ordered_alone || first_if_decided(node, ByteSet::EMPTY, alphabet).is_some()
}

/// Whether each branch is ordered, and either cannot match beside a later one or is no shorter.
fn are_ordered(branches: &[Node], alphabet: &Alphabet) -> bool {
    if branches.len() > MOST_COMPARED_BRANCHES {
        return false;
    }
    let describe = |branch: &Node| {
        let leading = branch.parts().into_iter().map_while(|part| match part {
            Node::Class(class) => Some(sketch(&alphabet.class(alphabet.id(class)).symbols)),
            _ => None,
        });
        (leading.collect::<Vec<_>>(), branch.characters())
    };
    let all: Vec<_> = branches.iter().map(describe).collect();
    let comes_before_all = |index: usize| {
        let (leading, lengths) = &all[index];
        all[index + 1..].iter().all(|(other, later)| {
            later.max.is_some_and(|max| max <= lengths.min)
                || leading.iter().zip(other).any(|(&a, &b)| (a & b).is_empty())
        })
    };
    (0..all.len()).all(|index| comes_before_all(index) && is_ordered(&branches[index], alphabet))
}

/// What a node can start with.
#[derive(Clone, Copy)]
struct First {
    /// A sketch of its first symbols.
    symbols: ByteSet,
    nullable: bool,
}

/// What `node` starts with, if the next character decides each of its choices, but for a last one
/// that reads no more of the part. All ways through the part are then prefixes of one, and are met
/// longest first. `after` sketches what can follow `node` within the part.
fn first_if_decided(node: &Node, after: ByteSet, alphabet: &Alphabet) -> Option<First> {
    let mut all = First { symbols: ByteSet::EMPTY, nullable: true };
    match node {
        Node::Empty | Node::Look(_) => {}
        Node::Class(class) => {
            all = First {
                symbols: sketch(&alphabet.class(alphabet.id(class)).symbols),
                nullable: false,
            };
        }
        Node::Group(..) | Node::Concat(_) => {
            for part in node.children().iter().rev() {
                let follow = if all.nullable { all.symbols | after } else { all.symbols };
                let first = first_if_decided(part, follow, alphabet)?;
                all = if first.nullable {
                    First { symbols: all.symbols | first.symbols, ..all }
                } else {
                    first
                };
            }
        }
        Node::Alternate(branches) => {
            all.nullable = false;
            for branch in branches.iter() {
                let first = first_if_decided(branch, after, alphabet).filter(|_| !all.nullable)?;
                let ahead = if first.nullable { first.symbols | after } else { first.symbols };
                (all.symbols & ahead).is_empty().then_some(())?;
                all = First { symbols: all.symbols | first.symbols, ..first };
            }
        }
        Node::Repeat(repeat) => {
            let again = if repeat.max == Some(1) {
                ByteSet::EMPTY
            } else {
                first_symbols(&repeat.body, alphabet)
            };
            let body = first_if_decided(&repeat.body, after | again, alphabet)?;
            let has_choice = repeat.max != Some(repeat.min);
            (!has_choice || (!body.nullable && (body.symbols & after).is_empty())).then_some(())?;
            all = First { nullable: body.nullable || repeat.min == 0, ..body };
        }
    }
    Some(all)
}

/// A sketch of the symbols that `node` can start with.
pub fn first_symbols(node: &Node, alphabet: &Alphabet) -> ByteSet {
    let mut symbols = ByteSet::EMPTY;
    edges::visit_edge(node, false, alphabet, &mut |_, class| {
        symbols = symbols | sketch(&alphabet.class(alphabet.id(class)).symbols);
    });
    symbols
}

/// A sketch of all the symbols that `node` can read.
pub fn all_symbols(node: &Node, alphabet: &Alphabet) -> ByteSet {
    let mut symbols = ByteSet::EMPTY;
    node.walk(&mut |node| {
        if let Node::Class(class) = node {
            symbols = symbols | sketch(&alphabet.class(alphabet.id(class)).symbols);
        }
    });
    symbols
}
