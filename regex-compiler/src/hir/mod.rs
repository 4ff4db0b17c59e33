//! The pattern as a tree, with flags resolved and its written structure intact.
//!
//! The shape decides POSIX groups: `(?:ab)c` is a concatenation of two parts, not three. Nothing
//! that builds a tree may flatten, required literal or drop a node.

mod alone;
pub mod groups;
mod look_around;
mod parts;

use std::rc::Rc;

pub use self::look_around::Around;

/// A parsed pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// The whole pattern. Group 0 is implied and has no node.
    pub root: Node,
    /// One entry for each group, group 0 included.
    pub group_names: Vec<Option<String>>,
}

/// A part of a pattern.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    /// Matches the empty string.
    Empty,
    /// Matches one character, or one byte in a byte-string pattern.
    Class(Class),
    /// Matches the empty string where the assertion holds.
    Look(Look),
    /// A capture group and its number, from 1.
    Group(u32, Box<Node>),
    /// Two or more parts in a row.
    Concat(Vec<Node>),
    /// Two or more branches.
    Alternate(Vec<Node>),
    /// A repetition.
    Repeat(Box<Repeat>),
}

/// `body{min,max}`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repeat {
    /// What is repeated.
    pub body: Node,
    /// The least number of iterations.
    pub min: u32,
    /// The most, if there is a bound.
    pub max: Option<u32>,
    /// Prefers fewer iterations. Only under `policy = greedy`.
    pub lazy: bool,
}

/// An assertion about the text on either side of an offset. All but look-around are *plain*.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Look {
    /// `\A`
    TextStart,
    /// `\z`
    TextEnd,
    /// `(?m:^)`
    LineStart,
    /// `(?m:$)`
    LineEnd,
    /// `(?mR:^)`
    CrlfLineStart,
    /// `(?mR:$)`
    CrlfLineEnd,
    /// A word assertion.
    Word {
        /// Which one.
        edge: WordEdge,
        /// Word characters are Unicode's `\w`, not ASCII's.
        unicode: bool,
    },
    /// A look-around. Its body is no child of its node.
    Around(Rc<Around>),
}

/// The kinds of word assertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WordEdge {
    /// `\b`
    Either,
    /// `\B`
    Neither,
    /// `\<`
    Start,
    /// `\>`
    End,
    /// `\b{start-half}`: no word character before.
    StartHalf,
    /// `\b{end-half}`: no word character after.
    EndHalf,
}

/// A set of code points, or of bytes in a byte-string pattern. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class(Rc<[(u32, u32)]>);

impl Class {
    /// The union of inclusive ranges, given in any order.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<(u32, u32)> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, last| {
            let touches = next.0 <= last.1 + 1;
            if touches {
                last.1 = last.1.max(next.1);
            }
            touches
        });
        Self(ranges.into())
    }

    /// Inclusive ranges, sorted, with a gap between neighbours. They may span the surrogates.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    /// Whether `unit` is a member.
    pub fn contains(&self, unit: u32) -> bool {
        let index = self.0.partition_point(|range| range.1 < unit);
        self.0.get(index).is_some_and(|range| range.0 <= unit)
    }

    /// Equal for clones of one class, so that large classes need not be compared.
    pub fn identity(&self) -> usize {
        self.0.as_ptr() as usize
    }
}

/// Bounds on the length of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    /// The least.
    pub min: usize,
    /// The greatest, if there is a bound.
    pub max: Option<usize>,
}

impl Node {
    /// How long a match can be, given the least and greatest `widths` of each class.
    pub fn lengths(&self, widths: &impl Fn(&Class) -> (u32, u32)) -> Lengths {
        let none = Lengths { min: 0, max: Some(0) };
        let parts = self.children().iter().map(|part| part.lengths(widths));
        match self {
            Node::Class(class) => {
                let (min, max) = widths(class);
                Lengths { min: min as usize, max: Some(max as usize) }
            }
            Node::Alternate(_) => parts
                .reduce(|a, b| Lengths {
                    min: a.min.min(b.min),
                    max: a.max.zip(b.max).map(|(a, b)| a.max(b)),
                })
                .unwrap_or(none),
            Node::Repeat(repeat) if repeat.max == Some(0) => none,
            Node::Repeat(repeat) => match repeat.body.lengths(widths) {
                Lengths { max: Some(0), .. } => none,
                body => Lengths {
                    min: body.min * repeat.min as usize,
                    max: body.max.zip(repeat.max).map(|(length, count)| length * count as usize),
                },
            },
            _ => parts.fold(none, |a, b| Lengths {
                min: a.min + b.min,
                max: a.max.zip(b.max).map(|(a, b)| a + b),
            }),
        }
    }

    /// The direct children, left to right.
    pub fn children(&self) -> &[Node] {
        match self {
            Node::Empty | Node::Class(_) | Node::Look(_) => &[],
            Node::Group(_, body) => std::slice::from_ref(body),
            Node::Repeat(repeat) => std::slice::from_ref(&repeat.body),
            Node::Concat(parts) | Node::Alternate(parts) => parts,
        }
    }

    /// Calls `visit` on this node and every node below it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }
}
