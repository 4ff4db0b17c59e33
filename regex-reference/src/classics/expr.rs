//! Regular expressions as textbooks define them.

use std::rc::Rc;

use regex_compiler::hir::{Class, Node, Repeat};
use regex_compiler::options::Options;
use regex_compiler::util::error::Error;

/// An expression over bytes, with binary operators only.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    /// `φ`, which matches nothing.
    Nothing,
    /// `ε`, which matches the empty word.
    Empty,
    /// Any one byte of a class.
    Letter(Class),
    /// `r + s`
    Choice(Rc<Expr>, Rc<Expr>),
    /// `r · s`
    Seq(Rc<Expr>, Rc<Expr>),
    /// `r*`
    Star(Rc<Expr>),
    /// A capture group and its number. Group 0 is the root of a parsed expression.
    Group(usize, Rc<Expr>),
}

impl Expr {
    /// Parses a byte-string pattern that has no assertions.
    ///
    /// Operators nest to the right, and repeats are written out: `x+` is `xx*`, and `x{1,3}` is
    /// `x(?:x(?:x|)|)`. That keeps the language, but allows empty iterations that POSIX does not.
    pub fn parse(pattern: &str) -> Result<Self, Error> {
        let options = Options { byte_pattern: true, ..Options::default() };
        let tree = regex_compiler::syntax::parse(pattern, &options)?;
        Ok(Self::Group(0, lower(&tree.root)?))
    }

    /// Whether the empty word matches.
    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Nothing | Self::Letter(_) => false,
            Self::Empty | Self::Star(_) => true,
            Self::Choice(left, right) => left.is_nullable() || right.is_nullable(),
            Self::Seq(left, right) => left.is_nullable() && right.is_nullable(),
            Self::Group(_, body) => body.is_nullable(),
        }
    }

    /// One more than the highest group number, or 0 if there are no groups.
    pub fn group_count(&self) -> usize {
        let own = if let Self::Group(number, _) = self { number + 1 } else { 0 };
        self.children().map(Self::group_count).fold(own, usize::max)
    }

    /// The operands, left to right.
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let children = match self {
            Self::Nothing | Self::Empty | Self::Letter(_) => [None, None],
            Self::Star(body) | Self::Group(_, body) => [Some(body), None],
            Self::Choice(left, right) | Self::Seq(left, right) => [Some(left), Some(right)],
        };
        children.into_iter().flatten().map(Rc::as_ref)
    }
}

/// Joins `parts` with `operator`, nesting to the right. No parts make `ε`.
pub(super) fn nest(parts: Vec<Rc<Expr>>, operator: fn(Rc<Expr>, Rc<Expr>) -> Expr) -> Rc<Expr> {
    let nested = parts.into_iter().rev().reduce(|rest, first| operator(first, rest).into());
    nested.unwrap_or_else(|| Expr::Empty.into())
}

fn lower(node: &Node) -> Result<Rc<Expr>, Error> {
    let parts = node.children().iter().map(lower).collect::<Result<Vec<_>, _>>()?;
    Ok(match node {
        Node::Empty => Expr::Empty.into(),
        Node::Class(class) => Expr::Letter(class.clone()).into(),
        Node::Group(number, _) => Expr::Group(*number as usize, parts[0].clone()).into(),
        Node::Concat(_) => nest(parts, Expr::Seq),
        Node::Alternate(_) => nest(parts, Expr::Choice),
        Node::Repeat(repeat) => unroll(repeat, &parts[0]),
        Node::Look(_) => {
            return Err(Error::new("the classic algorithms have no assertions", "remove them"));
        }
    })
}

fn unroll(repeat: &Repeat, body: &Rc<Expr>) -> Rc<Expr> {
    let tail = match repeat.max {
        None => Some(Expr::Star(body.clone()).into()),
        Some(max) => (repeat.min..max).fold(None, |rest, _| {
            let more = nest([body.clone()].into_iter().chain(rest).collect(), Expr::Seq);
            Some(Expr::Choice(more, Expr::Empty.into()).into())
        }),
    };
    nest((0..repeat.min).map(|_| body.clone()).chain(tail).collect(), Expr::Seq)
}
