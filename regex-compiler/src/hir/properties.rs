//! What is known of a node from its shape alone. It is worked out once, as the node is built.

use std::ops::Deref;
use std::rc::Rc;

use super::{Class, Look, Node, Repeat};

/// Bounds on the length of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lengths {
    /// The least.
    pub min: usize,
    /// The greatest, if there is a bound.
    pub max: Option<usize>,
}

impl Lengths {
    /// Those of the empty string.
    pub const EMPTY: Self = Self { min: 0, max: Some(0) };

    /// The length of every match, if all have the same.
    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }

    /// Those of this and then `next`.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        let max = self.max.zip(next.max).map(|(a, b)| a.saturating_add(b));
        Self { min: self.min.saturating_add(next.min), max }
    }

    fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }

    fn repeated(self, &Repeat { min, max, .. }: &Repeat) -> Self {
        if max == Some(0) || self == Self::EMPTY {
            return Self::EMPTY;
        }
        let times = |length: usize, count: u32| length.saturating_mul(count as usize);
        Self { min: times(self.min, min), max: self.max.zip(max).map(|(a, b)| times(a, b)) }
    }
}

/// The properties of a node. The body of a look-around counts only where a field says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Properties {
    /// Of a match in characters, which in a byte-string pattern are bytes.
    pub characters: Lengths,
    /// Of a match in bytes, if its characters are UTF-8.
    pub utf8_bytes: Lengths,
    /// It holds a capture group.
    pub has_groups: bool,
    /// It holds an assertion.
    pub has_assertions: bool,
    /// Some assertion, perhaps within a look-behind, may depend on what follows its offset.
    pub sees_ahead: bool,
    /// It matches the empty string at any offset, with no assertion to pass.
    pub is_always_nullable: bool,
}

impl Properties {
    const EMPTY: Self = Self {
        characters: Lengths::EMPTY,
        utf8_bytes: Lengths::EMPTY,
        has_groups: false,
        has_assertions: false,
        sees_ahead: false,
        is_always_nullable: true,
    };

    fn of_class(class: &Class) -> Self {
        let (min, max) = class.utf8_widths();
        Self {
            characters: Lengths { min: 1, max: Some(1) },
            utf8_bytes: Lengths { min: min as usize, max: Some(max as usize) },
            is_always_nullable: false,
            ..Self::EMPTY
        }
    }

    fn of_look(look: &Look) -> Self {
        let sees_ahead = match look {
            Look::TextStart | Look::LineStart => false,
            Look::Around(around) if around.behind => around.body.properties().sees_ahead,
            _ => true,
        };
        Self { has_assertions: true, sees_ahead, is_always_nullable: false, ..Self::EMPTY }
    }

    fn then(self, next: Self) -> Self {
        Self {
            characters: self.characters.then(next.characters),
            utf8_bytes: self.utf8_bytes.then(next.utf8_bytes),
            has_groups: self.has_groups || next.has_groups,
            has_assertions: self.has_assertions || next.has_assertions,
            sees_ahead: self.sees_ahead || next.sees_ahead,
            is_always_nullable: self.is_always_nullable && next.is_always_nullable,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            characters: self.characters.or(other.characters),
            utf8_bytes: self.utf8_bytes.or(other.utf8_bytes),
            is_always_nullable: self.is_always_nullable || other.is_always_nullable,
            ..self.then(other)
        }
    }
}

/// What a node holds, with the properties of that node. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inner<T>(Rc<(T, Properties)>);

impl<T> Inner<T> {
    fn new(value: T, properties: Properties) -> Self {
        Self(Rc::new((value, properties)))
    }
}

impl<T> Deref for Inner<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.0
    }
}

impl Node {
    /// Capture group `number` around `body`.
    pub fn group(number: u32, body: Node) -> Self {
        let properties = Properties { has_groups: true, ..body.properties() };
        Node::Group(number, Inner::new(body, properties))
    }

    /// `parts` in a row.
    pub fn concat(parts: Vec<Node>) -> Self {
        let properties =
            parts.iter().map(Node::properties).fold(Properties::EMPTY, Properties::then);
        Node::Concat(Inner::new(parts, properties))
    }

    /// Any of `branches`.
    pub fn alternate(branches: Vec<Node>) -> Self {
        let properties = branches.iter().map(Node::properties).reduce(Properties::or);
        Node::Alternate(Inner::new(branches, properties.unwrap_or(Properties::EMPTY)))
    }

    /// The node of `repeat`.
    pub fn repeat(repeat: Repeat) -> Self {
        let body = repeat.body.properties();
        let properties = Properties {
            characters: body.characters.repeated(&repeat),
            utf8_bytes: body.utf8_bytes.repeated(&repeat),
            is_always_nullable: body.is_always_nullable || repeat.min == 0,
            ..body
        };
        Node::Repeat(Inner::new(repeat, properties))
    }

    /// What is known of it.
    pub fn properties(&self) -> Properties {
        match self {
            Node::Empty => Properties::EMPTY,
            Node::Class(class) => Properties::of_class(class),
            Node::Look(look) => Properties::of_look(look),
            Node::Group(_, inner) => inner.0.1,
            Node::Concat(inner) | Node::Alternate(inner) => inner.0.1,
            Node::Repeat(inner) => inner.0.1,
        }
    }

    /// How many characters a match can have.
    pub fn characters(&self) -> Lengths {
        self.properties().characters
    }
}
