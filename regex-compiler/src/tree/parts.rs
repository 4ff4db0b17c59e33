//! Views of a tree that keep what it matches, or match more, and give up its groups.

use super::{Class, Node, Repeat};

impl Node {
    /// The parts that every match passes through, in order. None is a group or a concatenation.
    pub fn parts(&self) -> Vec<&Node> {
        let mut parts = Vec::new();
        self.push_parts(&mut parts);
        parts
    }

    fn push_parts<'n>(&'n self, parts: &mut Vec<&'n Node>) {
        match self {
            Node::Empty => {}
            Node::Group(..) | Node::Concat(_) => {
                self.children().iter().for_each(|part| part.push_parts(parts))
            }
            _ => parts.push(self),
        }
    }

    /// The class that this repeats, if that is all it does.
    pub fn repeated_class(&self) -> Option<(&Class, &Repeat)> {
        let Node::Repeat(repeat) = self else { return None };
        match repeat.body.parts()[..] {
            [Node::Class(class)] => Some((class, repeat)),
            _ => None,
        }
    }

    /// `parts` in a row, with every assertion taken to hold.
    pub fn relaxed(parts: &[&Node]) -> Node {
        Node::Concat(parts.iter().map(|part| part.without_looks()).collect())
    }

    fn without_looks(&self) -> Node {
        let all = |nodes: &[Node]| nodes.iter().map(Node::without_looks).collect();
        match self {
            Node::Empty | Node::Look(_) => Node::Empty,
            Node::Class(_) => self.clone(),
            Node::Group(_, body) => body.without_looks(),
            Node::Concat(parts) => Node::Concat(all(parts)),
            Node::Alternate(branches) => Node::Alternate(all(branches)),
            Node::Repeat(repeat) => {
                Node::Repeat(Box::new(Repeat { body: repeat.body.without_looks(), ..**repeat }))
            }
        }
    }
}
