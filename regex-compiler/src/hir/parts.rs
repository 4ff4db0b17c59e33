//! Views of a tree that keep what it matches, and give up its groups.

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

    /// The class that this repeats without bound, if that is all it does, as `(a+)*` does. Every
    /// count above the least must be allowed, which `(a{2,})?` does not.
    pub fn looped_class(&self) -> Option<&Class> {
        let Node::Repeat(repeat) = self else { return None };
        match repeat.body.parts()[..] {
            [Node::Class(class)] if repeat.max.is_none() => Some(class),
            [inner] if repeat.max != Some(0) => {
                inner.looped_class().filter(|_| repeat.min > 0 || inner.characters().min <= 1)
            }
            _ => None,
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
}
