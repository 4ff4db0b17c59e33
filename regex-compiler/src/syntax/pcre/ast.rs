//! A pattern in PCRE2's notation, with its flags, escapes and classes already resolved.
//!
//! It has the constructs that a [`Node`](crate::hir::Node) lacks, and each part keeps its place for errors. Rewriting
//! copies parts freely, so they are shared. Under the greedy policy the grouping of a concatenation
//! or an alternation means nothing, so those are flat.

use std::rc::Rc;

use crate::hir::{Class, Look};
use crate::syntax::build::{Count, Place};
use crate::syntax::classes::Case;

/// A part of a pattern. Cheap to clone.
#[derive(Clone)]
pub struct Ast<'p>(Rc<(Kind<'p>, Place<'p>, Shape)>);

#[derive(Clone)]
pub enum Kind<'p> {
    Class(Class),
    /// A plain assertion.
    Look(Look),
    /// `(?m:^)`, which does not hold after a line feed that ends the text.
    LineStart,
    /// `\Z`: at the end of the text, or before a line feed that ends it.
    LastLineEnd,
    /// With no parts, it matches the empty string.
    Concat(Vec<Ast<'p>>),
    /// Two or more branches.
    Alternate(Vec<Ast<'p>>),
    Capture(u32, Ast<'p>),
    Around {
        behind: bool,
        negated: bool,
        body: Ast<'p>,
    },
    /// A negative look-ahead that stands in for some of an atomic group.
    Guard(Ast<'p>),
    /// An atomic group. A possessive repeat is a repeat inside one.
    Atomic(Ast<'p>),
    Repeat {
        body: Ast<'p>,
        count: Count,
        lazy: bool,
    },
    /// A back-reference, by its index among those of the pattern.
    Reference(usize, Case),
}

/// What is known of a part from its shape. A *way* is one path of a backtracking matcher through it.
#[derive(Clone, Copy)]
pub struct Shape {
    /// Its nodes, with a shared one counted at each use.
    pub size: usize,
    pub depth: u32,
    /// Some way may read nothing.
    pub is_nullable: bool,
    /// Some way may read something.
    pub reads: bool,
    /// It has a way at every offset.
    pub always_matches: bool,
    /// It has at most one way at any offset.
    pub has_one_way: bool,
    pub has_groups: bool,
    pub has_references: bool,
    /// It holds an atomic group or [`Kind::LineStart`], whose best form depends on what follows.
    pub depends_on_rest: bool,
}

impl Shape {
    const ASSERTION: Self = Self {
        size: 1,
        depth: 0,
        is_nullable: true,
        reads: false,
        always_matches: false,
        has_one_way: true,
        has_groups: false,
        has_references: false,
        depends_on_rest: false,
    };

    fn of(kind: &Kind<'_>) -> Self {
        let children = kind.children();
        let any = |test: fn(Shape) -> bool| children.iter().any(|child| test(child.shape()));
        let all = |test: fn(Shape) -> bool| children.iter().all(|child| test(child.shape()));
        let row = Self {
            size: children.iter().fold(1, |size, child| size.saturating_add(child.shape().size)),
            depth: children.iter().map(|child| child.shape().depth + 1).max().unwrap_or(0),
            is_nullable: all(|shape| shape.is_nullable),
            reads: any(|shape| shape.reads),
            always_matches: all(|shape| shape.always_matches),
            has_one_way: all(|shape| shape.has_one_way),
            has_groups: any(|shape| shape.has_groups),
            has_references: any(|shape| shape.has_references),
            depends_on_rest: any(|shape| shape.depends_on_rest),
        };
        match *kind {
            Kind::Class(_) => Self { is_nullable: false, reads: true, ..Self::ASSERTION },
            Kind::Look(_) | Kind::LastLineEnd => Self::ASSERTION,
            Kind::LineStart => Self { depends_on_rest: true, ..Self::ASSERTION },
            Kind::Reference(..) => Self { reads: true, has_references: true, ..Self::ASSERTION },
            Kind::Concat(_) => row,
            Kind::Alternate(_) => Self {
                is_nullable: any(|shape| shape.is_nullable),
                always_matches: any(|shape| shape.always_matches),
                has_one_way: false,
                ..row
            },
            Kind::Capture(..) => Self { has_groups: true, ..row },
            Kind::Around { .. } | Kind::Guard(_) => Self {
                is_nullable: true,
                reads: false,
                always_matches: false,
                has_one_way: true,
                ..row
            },
            Kind::Atomic(_) => Self { has_one_way: true, depends_on_rest: true, ..row },
            Kind::Repeat { count: Count { min, max }, .. } => Self {
                is_nullable: row.is_nullable || min == 0,
                reads: row.reads && max != Some(0),
                always_matches: row.always_matches || min == 0,
                has_one_way: row.has_one_way && max == Some(min),
                ..row
            },
        }
    }
}

impl<'p> Kind<'p> {
    fn children(&self) -> &[Ast<'p>] {
        match self {
            Kind::Concat(parts) | Kind::Alternate(parts) => parts,
            Kind::Capture(_, body)
            | Kind::Around { body, .. }
            | Kind::Guard(body)
            | Kind::Atomic(body)
            | Kind::Repeat { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }
}

impl<'p> Ast<'p> {
    pub fn new(kind: Kind<'p>, place: Place<'p>) -> Self {
        let kind = match kind {
            Kind::Concat(mut parts) | Kind::Alternate(mut parts) if parts.len() == 1 => {
                return parts.remove(0);
            }
            Kind::Concat(parts) => {
                let flat: Vec<_> = parts.iter().flat_map(Ast::parts).cloned().collect();
                if let [only] = &flat[..] {
                    return only.clone();
                }
                Kind::Concat(flat)
            }
            Kind::Alternate(branches) if branches.is_empty() => Kind::Class(Class::new([])),
            Kind::Alternate(branches) => {
                Kind::Alternate(branches.iter().flat_map(Ast::branches).cloned().collect())
            }
            kind => kind,
        };
        let shape = Shape::of(&kind);
        Self(Rc::new((kind, place, shape)))
    }

    pub fn kind(&self) -> &Kind<'p> {
        &self.0.0
    }

    pub fn place(&self) -> Place<'p> {
        self.0.1.clone()
    }

    pub fn shape(&self) -> Shape {
        self.0.2
    }

    /// The direct children, the body of a look-around included.
    pub fn children(&self) -> &[Ast<'p>] {
        self.kind().children()
    }

    /// This as a concatenation.
    pub fn parts(&self) -> &[Ast<'p>] {
        if let Kind::Concat(parts) = self.kind() { parts } else { std::slice::from_ref(self) }
    }

    /// This as an alternation.
    pub fn branches(&self) -> &[Ast<'p>] {
        if let Kind::Alternate(all) = self.kind() { all } else { std::slice::from_ref(self) }
    }

    /// The same kind of part, with what `change` makes of each child.
    pub fn map<E>(&self, mut change: impl FnMut(&Self) -> Result<Self, E>) -> Result<Self, E> {
        let mut kind = self.kind().clone();
        let children = match &mut kind {
            Kind::Concat(parts) | Kind::Alternate(parts) => &mut parts[..],
            Kind::Capture(_, body)
            | Kind::Around { body, .. }
            | Kind::Guard(body)
            | Kind::Atomic(body)
            | Kind::Repeat { body, .. } => std::slice::from_mut(body),
            _ => return Ok(self.clone()),
        };
        for child in children {
            *child = change(child)?;
        }
        Ok(self.with(kind))
    }

    /// A part that stands in for this one, and so has its place.
    pub fn with(&self, kind: Kind<'p>) -> Self {
        Self::new(kind, self.place())
    }

    pub fn empty(&self) -> Self {
        self.with(Kind::Concat(Vec::new()))
    }

    /// What matches nothing.
    pub fn never(&self) -> Self {
        self.with(Kind::Alternate(Vec::new()))
    }

    pub fn then(&self, next: &Self) -> Self {
        self.with(Kind::Concat(vec![self.clone(), next.clone()]))
    }

    pub fn or(&self, other: &Self) -> Self {
        self.with(Kind::Alternate(vec![self.clone(), other.clone()]))
    }

    pub fn repeated(&self, count: Count, lazy: bool) -> Self {
        match count {
            Count { min: 1, max: Some(1) } => self.clone(),
            Count { max: Some(0), .. } => self.empty(),
            _ => self.with(Kind::Repeat { body: self.clone(), count, lazy }),
        }
    }

    /// The negative look-ahead with this body.
    pub fn not_ahead(&self) -> Self {
        self.with(Kind::Around { behind: false, negated: true, body: self.clone() })
    }
}
