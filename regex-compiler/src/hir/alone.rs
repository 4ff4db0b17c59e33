//! A pattern for the text of a match alone, which is all that a set's scanner has of a token.
//!
//! An assertion at either end of the token would see outside it. The *guard* of an end is the set of
//! assertions that a path passes there. If the token's character at that end tells the guard, every
//! path has the same one, and so it held: the token did match. Then the ends need no checking.

use super::{Class, Look, Node, Repeat};
use crate::thresholds::tuning::alphabet::MOST_GUARDS;
use crate::util::sorted::{SortedMap, SortedSet};

type Guard<'n> = SortedSet<&'n Look>;

/// How the paths through a node can go at one of its ends.
#[derive(Clone, Default, PartialEq)]
struct End<'n> {
    /// For each guard, the characters that can stand next to it.
    beside: SortedMap<Guard<'n>, Class>,
    /// The guards of the paths that read nothing.
    empty: SortedSet<Guard<'n>>,
}

impl<'n> End<'n> {
    fn empty(guard: Guard<'n>) -> Self {
        Self { beside: SortedMap::new(), empty: SortedSet::from_iter([guard]) }
    }

    fn reading(guard: Guard<'n>, class: &Class) -> Self {
        Self { beside: SortedMap::from_iter([(guard, class.clone())]), ..Self::default() }
    }

    fn of(node: &'n Node, is_start: bool) -> Option<Self> {
        let mut parts = node.children().iter();
        let of = |part| Self::of(part, is_start);
        match node {
            Node::Class(class) => Some(Self::reading(Guard::new(), class)),
            Node::Look(look) => Some(Self::empty(Guard::from_iter([look]))),
            Node::Alternate(_) => parts.try_fold(Self::default(), |all, part| all.or(of(part)?)),
            Node::Repeat(repeat) => {
                let (body, mut fewer) = (of(&repeat.body)?, Self::default());
                let mut all = body.clone();
                while repeat.max != Some(1) && all != fewer {
                    fewer = all.clone();
                    all = all.or(fewer.then(&body)?)?;
                }
                if repeat.min == 0 { all.or(Self::empty(Guard::new())) } else { Some(all) }
            }
            _ => {
                let mut all = Self::empty(Guard::new());
                while let Some(part) = if is_start { parts.next() } else { parts.next_back() }
                    && !all.empty.is_empty()
                {
                    all = all.then(&of(part)?)?;
                }
                Some(all)
            }
        }
    }

    fn or(mut self, other: Self) -> Option<Self> {
        self.empty.extend(other.empty);
        for (guard, class) in other.beside {
            let known = self.beside.get_or_insert_with(guard, || class.clone());
            if *known != class {
                *known = Class::new(known.ranges().iter().chain(class.ranges()).copied());
            }
        }
        (self.beside.len().max(self.empty.len()) <= MOST_GUARDS).then_some(self)
    }

    /// This, with `inner` next to it on the side away from the end.
    fn then(&self, inner: &Self) -> Option<Self> {
        let mut all = Self { beside: self.beside.clone(), ..Self::default() };
        for outer in self.empty.iter() {
            let with_outer =
                |guard: &Guard<'n>| guard.iter().chain(outer.iter()).copied().collect();
            let empty = inner.empty.iter().map(with_outer).collect();
            all = all.or(Self { empty, ..Self::default() })?;
            for (guard, class) in &inner.beside {
                all = all.or(Self::reading(with_outer(guard), class))?;
            }
        }
        Some(all)
    }

    fn is_told_by_character(&self) -> bool {
        let mut ranges: Vec<_> = self.beside.values().flat_map(Class::ranges).copied().collect();
        ranges.sort_unstable();
        ranges.is_sorted_by(|a, b| a.1 < b.0)
    }
}

impl Node {
    /// What gives the groups that this would, on a text that starts and ends with one of its matches.
    /// That is never empty, and every assertion sees one character. `None` if the groups may depend
    /// on more.
    pub fn alone(&self) -> Option<Node> {
        if !self.properties().has_assertions {
            return Some(self.clone());
        }
        let ends = [End::of(self, true)?, End::of(self, false)?];
        if ends.iter().all(|end| end.beside.iter().all(|(guard, _)| guard.is_empty())) {
            return Some(self.clone());
        }
        let is_told = ends.iter().all(End::is_told_by_character);
        is_told.then(|| Node::concat(vec![self.unchecked_at_ends(), Node::Look(Look::TextEnd)]))
    }

    fn unchecked_at_ends(&self) -> Node {
        let parts = || self.children().iter().map(Node::unchecked_at_ends).collect();
        match self {
            Node::Empty | Node::Class(_) => self.clone(),
            Node::Look(_) => {
                let ends = [Look::TextStart, Look::TextEnd].map(Node::Look);
                Node::alternate(ends.into_iter().chain([self.clone()]).collect())
            }
            Node::Group(number, body) => Node::group(*number, body.unchecked_at_ends()),
            Node::Concat(_) => Node::concat(parts()),
            Node::Alternate(_) => Node::alternate(parts()),
            Node::Repeat(repeat) => {
                let body = repeat.body.unchecked_at_ends();
                Node::repeat(Repeat { body, ..**repeat })
            }
        }
    }
}
