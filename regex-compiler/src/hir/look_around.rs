//! Look-around.
//!
//! The two characters beside the offset decide a *one-character look-around*, as they decide `\b`. Any
//! other has a small matcher of its own, which a search runs when it comes there.

use super::{Look, Node, Repeat};

/// `(?=body)`, `(?!body)`, `(?<=body)` or `(?<!body)`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Around {
    /// The body is to end at the offset, and not to start there.
    pub behind: bool,
    /// It holds where the body does not match.
    pub negated: bool,
    /// As it is written, but for its groups.
    pub body: Node,
    /// The body with its groups, if it has any. Its node is then the second of two parts in a row. The
    /// first is its first group, empty, by which a search tells where the look-around held.
    pub with_groups: Option<Node>,
}

impl Around {
    /// The body without what cannot decide whether it matches: the optional iterations at its far
    /// end. That of `(?=\d+ *)` is `\d`. A bounded look-around there is just more of the body.
    pub fn trimmed_body(&self) -> Node {
        self.trim(&self.body)
    }

    /// Whether the characters beside the offset decide it.
    pub fn is_one_character(&self) -> bool {
        self.sees_one_character(&self.trimmed_body())
    }

    /// Whether it, or a look-around inside it, can read any number of characters.
    pub fn reads_far(&self) -> bool {
        let trimmed_body = self.trimmed_body();
        let mut reads_far = trimmed_body.characters().max.is_none();
        trimmed_body.for_each_around(&mut |inner| reads_far = reads_far || inner.reads_far());
        reads_far
    }

    /// The most characters that it reads at one offset with those nested in it, if that is bounded.
    fn reads(&self) -> usize {
        let (body, mut nested) = (self.trimmed_body(), 1usize);
        body.for_each_around(&mut |inner| {
            nested =
                nested.saturating_add(if inner.is_one_character() { 0 } else { inner.reads() });
        });
        body.characters().max.unwrap_or(1).saturating_add(1).saturating_mul(nested)
    }

    /// Whether the look-arounds in it can read more than `most` characters at one offset of its own.
    pub fn multiplies_past(&self, most: usize) -> bool {
        let own = self.trimmed_body().characters().max.unwrap_or(1).saturating_add(1);
        self.reads() - own > most
    }

    /// The index of the last of `count` parts that is read.
    fn far_end(&self, count: usize) -> usize {
        if self.behind { 0 } else { count - 1 }
    }

    fn trim(&self, node: &Node) -> Node {
        match node {
            Node::Repeat(repeat) => match repeat.min {
                0 => Node::Empty,
                1 => self.trim(&repeat.body),
                min => Node::repeat(Repeat { max: Some(min), ..(**repeat).clone() }),
            },
            Node::Look(Look::Around(inner)) if inner.behind == self.behind && !inner.negated => {
                let body = self.trim(&inner.body);
                if body.characters().max.is_some() { body } else { node.clone() }
            }
            Node::Alternate(branches) => {
                let branches: Vec<_> = branches.iter().map(|branch| self.trim(branch)).collect();
                if branches.contains(&Node::Empty) {
                    Node::Empty
                } else {
                    Node::alternate(branches)
                }
            }
            Node::Concat(parts) => {
                let mut kept = &parts[..];
                while !kept.is_empty() {
                    let end = self.far_end(kept.len());
                    let (last, (before, after)) =
                        (self.trim(&kept[end]), (&kept[..end], &kept[end + 1..]));
                    match last {
                        Node::Empty => kept = if self.behind { after } else { before },
                        last if kept.len() == 1 => return last,
                        last => return Node::concat([before, &[last], after].concat()),
                    }
                }
                Node::Empty
            }
            _ => node.clone(),
        }
    }

    fn sees_one_character(&self, node: &Node) -> bool {
        let is_decided_by_shape = match node {
            Node::Look(Look::Around(inner)) => inner.is_one_character(),
            Node::Concat(parts) => parts.iter().enumerate().all(|(index, part)| {
                index == self.far_end(parts.len()) || part.characters().max == Some(0)
            }),
            Node::Repeat(_) => node.characters().max == Some(0),
            _ => true,
        };
        is_decided_by_shape && node.children().iter().all(|part| self.sees_one_character(part))
    }
}

impl Node {
    /// Whether it is `\n?\z`, the body of the look-ahead that PCRE2's `$` is.
    pub fn is_last_line_end(&self) -> bool {
        let Node::Concat(parts) = self else { return false };
        let [Node::Repeat(repeat), Node::Look(Look::TextEnd)] = &parts[..] else { return false };
        let line_feed = [(u32::from('\n'), u32::from('\n'))];
        repeat.max == Some(1)
            && matches!(&repeat.body, Node::Class(class) if class.ranges() == line_feed)
    }

    /// Its children as they are written, which for a look-around with groups are not [`Self::children`].
    pub fn written_children(&self) -> &[Node] {
        match self.children() {
            [Node::Group(..), Node::Look(Look::Around(around))] => {
                around.with_groups.as_ref().map_or(self.children(), std::slice::from_ref)
            }
            children => children,
        }
    }

    /// The same node with what `number` makes of each group's number, or with no group where it gives none.
    pub fn renumbered(&self, number: &impl Fn(u32) -> Option<u32>) -> Node {
        let all = |nodes: &[Node]| nodes.iter().map(|node| node.renumbered(number)).collect();
        match self {
            _ if !self.properties().has_groups && !self.is_capturing_around() => self.clone(),
            Node::Group(old, body) => match number(*old) {
                Some(new) => Node::group(new, body.renumbered(number)),
                None => body.renumbered(number),
            },
            Node::Look(Look::Around(around)) => {
                let with_groups = around.with_groups.as_ref().map(|body| body.renumbered(number));
                let with_groups = with_groups.filter(|body| body.properties().has_groups);
                Node::Look(Look::Around(Around { with_groups, ..(**around).clone() }.into()))
            }
            Node::Alternate(branches) => Node::alternate(all(branches)),
            Node::Repeat(repeat) => {
                Node::repeat(Repeat { body: repeat.body.renumbered(number), ..(**repeat).clone() })
            }
            _ => Node::concat(all(self.children())),
        }
    }

    fn is_capturing_around(&self) -> bool {
        matches!(self, Node::Look(Look::Around(around)) if around.with_groups.is_some())
    }

    /// Calls `visit` on each look-around in this node, but not on those inside one.
    pub fn for_each_around<'a>(&'a self, visit: &mut impl FnMut(&'a std::rc::Rc<Around>)) {
        self.walk(&mut |node| {
            if let Node::Look(Look::Around(around)) = node {
                visit(around);
            }
        });
    }

    /// As [`Self::walk`], and into the bodies of look-arounds too.
    pub fn walk_with_bodies<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        if let Node::Look(Look::Around(around)) = self {
            around.body.walk_with_bodies(visit);
        }
        for child in self.children() {
            child.walk_with_bodies(visit);
        }
    }
}
