//! The pattern as a tree, with flags resolved and its written structure intact.
//!
//! The shape decides POSIX groups: `(?:ab)c` is a concatenation of two parts, not three. Nothing
//! that builds a tree may flatten, factor or drop a node.

mod alone;
pub mod groups;
mod look_around;
mod parts;
mod properties;

use std::rc::Rc;

pub use self::look_around::Around;
pub use self::properties::{Inner, Lengths, Properties};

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
    Group(u32, Inner<Node>),
    /// Two or more parts in a row.
    Concat(Inner<Vec<Node>>),
    /// Two or more branches.
    Alternate(Inner<Vec<Node>>),
    /// A repetition.
    Repeat(Inner<Repeat>),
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
        /// What it takes for word characters.
        words: Words,
    },
    /// A look-around. Its body is no child of its node.
    Around(Rc<Around>),
}

/// The meanings of `\w`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Words {
    /// `[0-9A-Za-z_]`
    Ascii,
    /// Unicode's, which has marks and all connectors too.
    Unicode,
    /// PCRE2's, `[\pL\pN_]`.
    LettersAndNumbers,
}

impl Words {
    /// Unicode's or ASCII's.
    pub fn new(unicode: bool) -> Self {
        if unicode { Self::Unicode } else { Self::Ascii }
    }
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

    /// The class whose [`Self::ranges`] these are.
    pub fn from_sorted(ranges: &[(u32, u32)]) -> Self {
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

    /// The fewest and the most bytes in the UTF-8 form of a member.
    pub fn utf8_widths(&self) -> (u32, u32) {
        match (self.0.first(), self.0.last()) {
            (Some(first), Some(last)) => (utf8_width(first.0), utf8_width(last.1)),
            _ => (1, 1),
        }
    }

    /// Equal for clones of one class, so that large classes need not be compared.
    pub fn identity(&self) -> usize {
        self.0.as_ptr() as usize
    }
}

/// The bytes in the UTF-8 form of `code_point`.
pub fn utf8_width(code_point: u32) -> u32 {
    match code_point {
        ..0x80 => 1,
        0x80..0x800 => 2,
        0x800..0x1_0000 => 3,
        _ => 4,
    }
}

impl Node {
    /// The direct children, left to right.
    pub fn children(&self) -> &[Node] {
        match self {
            Node::Empty | Node::Class(_) | Node::Look(_) => &[],
            Node::Group(_, body) => std::slice::from_ref(&**body),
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
