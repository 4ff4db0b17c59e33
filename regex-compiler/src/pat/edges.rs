//! What the edges of a match look like, read off the tree with no automaton built.

use regex_runtime::format::alphabet::kind;

use super::guard::Guard;
use crate::alphabet::Alphabet;
use crate::tree::{Class, Look, Node};

/// Calls `visit` on each class that a match of `node` can start with, and on the contexts in which
/// it can. Gives the contexts in which `node` matches the empty string.
pub fn visit_first(node: &Node, visit: &mut dyn FnMut(Guard, &Class)) -> Guard {
    walk(node, false, Guard::ALWAYS, visit)
}

fn walk(node: &Node, backward: bool, guard: Guard, visit: &mut dyn FnMut(Guard, &Class)) -> Guard {
    match node {
        Node::Empty => guard,
        Node::Look(look) => guard.and(Guard::of(*look, false)),
        Node::Class(class) => {
            visit(guard, class);
            Guard::NEVER
        }
        Node::Group(..) | Node::Concat(_) => {
            let (parts, mut guard, mut index) = (node.children(), guard, 0);
            while index < parts.len() && guard != Guard::NEVER {
                let part = &parts[if backward { parts.len() - 1 - index } else { index }];
                (guard, index) = (walk(part, backward, guard, visit), index + 1);
            }
            guard
        }
        Node::Alternate(branches) => Guard(
            branches.iter().fold(0, |any, branch| any | walk(branch, backward, guard, visit).0),
        ),
        Node::Repeat(repeat) if repeat.max == Some(0) => guard,
        Node::Repeat(repeat) => {
            let body = walk(&repeat.body, backward, guard, visit);
            if repeat.min == 0 { guard } else { body }
        }
    }
}

/// Whether every match of `node` starts at offset 0.
pub fn starts_at_start(node: &Node) -> bool {
    is_anchored(node, false, Look::TextStart)
}

/// Whether every match of `node` ends at the end of the haystack.
pub fn ends_at_end(node: &Node) -> bool {
    is_anchored(node, true, Look::TextEnd)
}

fn is_anchored(node: &Node, backward: bool, anchor: Look) -> bool {
    let mut contexts = 0;
    let empty = walk(node, backward, Guard::ALWAYS, &mut |guard, _| contexts |= guard.0);
    Guard(contexts | empty.0).without(Guard::of(anchor, false)) == Guard::NEVER
}

/// A bit for each kind of symbol that may lie just before a match of `node`.
pub fn kinds_before(node: &Node, alphabet: &Alphabet) -> u8 {
    const ALL: u8 = (1 << kind::COUNT) - 1;
    let behind = |guard: Guard, ahead: u8| {
        (0..kind::COUNT as u8)
            .fold(0, |kinds, behind| kinds | u8::from(guard.ahead(behind) & ahead != 0) << behind)
    };
    let mut kinds = 0;
    let empty = visit_first(node, &mut |guard, class| {
        if kinds != ALL {
            kinds |= behind(guard, alphabet.kinds_of(&alphabet.class(alphabet.id(class)).symbols));
        }
    });
    kinds | behind(empty, ALL)
}
