//! What the edges of a match look like, read off the tree with no automaton built.

use super::Alphabet;
use crate::alphabet::guard::{Guard, Kinds};
use crate::hir::{Class, Look, Node};

type Visit<'v> = &'v mut dyn FnMut(Guard, &Class);

/// Calls `visit` on each class that a match of `node` can start with, or end with if `backward`, and
/// on the guard under which it can. Gives the guard under which `node` matches the empty string.
pub fn visit_edge(node: &Node, backward: bool, alphabet: &Alphabet, visit: Visit<'_>) -> Guard {
    Walk { alphabet, backward, visit }.node(node, Guard::ALWAYS)
}

struct Walk<'a, 'v> {
    alphabet: &'a Alphabet,
    backward: bool,
    visit: Visit<'v>,
}

impl Walk<'_, '_> {
    fn node(&mut self, node: &Node, guard: Guard) -> Guard {
        let guards = &self.alphabet.guards;
        match node {
            Node::Empty => guard,
            Node::Look(look) => guards.and(guard, self.alphabet.guard(look)),
            Node::Class(class) => {
                (self.visit)(guard, class);
                Guard::NEVER
            }
            Node::Group(..) | Node::Concat(_) => {
                let (parts, mut guard, mut index) = (node.children(), guard, 0);
                while index < parts.len() && guard != Guard::NEVER {
                    let part = &parts[if self.backward { parts.len() - 1 - index } else { index }];
                    (guard, index) = (self.node(part, guard), index + 1);
                }
                guard
            }
            Node::Alternate(branches) => branches
                .iter()
                .fold(Guard::NEVER, |any, branch| guards.or(any, self.node(branch, guard))),
            Node::Repeat(repeat) if repeat.max == Some(0) => guard,
            Node::Repeat(repeat) => {
                let body = self.node(&repeat.body, guard);
                if repeat.min == 0 { guard } else { body }
            }
        }
    }
}

/// Whether every match of `node` starts at offset 0.
pub fn starts_at_start(node: &Node, alphabet: &Alphabet) -> bool {
    is_anchored(node, false, &Look::TextStart, alphabet)
}

/// Whether every match of `node` ends at the end of the haystack.
pub fn ends_at_end(node: &Node, alphabet: &Alphabet) -> bool {
    is_anchored(node, true, &Look::TextEnd, alphabet)
}

/// Whether every match of `node` ends at PCRE2's `$`, and so at most a byte before the haystack does.
pub fn ends_at_last_line_end(node: &Node, alphabet: &Alphabet) -> bool {
    let mut anchor = None;
    if !alphabet.look_arounds.is_empty() {
        node.for_each_around(&mut |around| {
            if !around.behind && !around.negated && around.body.is_last_line_end() {
                anchor = Some(Look::Around(around.clone()));
            }
        });
    }
    anchor.is_some_and(|anchor| is_anchored(node, true, &anchor, alphabet))
}

fn is_anchored(node: &Node, backward: bool, anchor: &Look, alphabet: &Alphabet) -> bool {
    let (guards, mut any) = (&alphabet.guards, Guard::NEVER);
    let empty = visit_edge(node, backward, alphabet, &mut |guard, _| any = guards.or(any, guard));
    guards.without(guards.or(any, empty), alphabet.guard(anchor)) == Guard::NEVER
}

/// The kinds of symbol that may lie just before a match of `node`.
pub fn kinds_before(node: &Node, alphabet: &Alphabet) -> Kinds {
    let guards = &alphabet.guards;
    let behind = |guard: Guard, ahead: Kinds| {
        let allows = |behind| Kinds::from(guards.ahead(guard, behind) & ahead != 0) << behind;
        (0..guards.kinds as u8).map(allows).sum::<Kinds>()
    };
    let mut kinds = 0;
    let empty = visit_edge(node, false, alphabet, &mut |guard, class| {
        if kinds != guards.every_kind {
            kinds |= behind(guard, alphabet.kinds_of(&alphabet.class(alphabet.id(class)).symbols));
        }
    });
    kinds | behind(empty, guards.every_kind)
}
