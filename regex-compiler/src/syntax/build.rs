//! Makes the nodes of a tree, and keeps it within the limits on nesting, groups and positions.
//!
//! Nothing is unrolled here: sizes are only counted. No [`Part`] nests deeper than the limit, so
//! recursion over a tree, including its drop, is safe.

use std::ops::Range;
use std::rc::Rc;

use super::duplicate_names;
use crate::hir::{Around, Look, Node, Repeat, Tree, groups};
use crate::thresholds::limits;
use crate::util::error::Error;

/// A node and its measurements.
pub struct Part {
    node: Node,
    /// Leaves and groups once repeats are unrolled. At least 1, even for an empty part.
    positions: u64,
    /// The same as they are written.
    written: u64,
    /// The longest chain of groups and repeats in it, itself included.
    height: u32,
}

impl Part {
    /// A node with no children.
    pub fn leaf(node: Node) -> Self {
        Self { node, positions: 1, written: 1, height: 0 }
    }

    /// A look-around. No repeat around it copies its `body`, so it counts as a leaf. The groups of a
    /// negative one are never set.
    pub fn around(body: Part, behind: bool, negated: bool) -> (Self, Rc<Around>) {
        let Part { node: written, height, .. } = body;
        let first_group = groups::occurrences(&written)
            .into_iter()
            .map(|(number, _)| number)
            .next()
            .filter(|_| !negated);
        let (body, with_groups) = (written.renumbered(&|_| None), first_group.map(|_| written));
        let around = Rc::new(Around { behind, negated, body, with_groups });
        let look = Node::Look(Look::Around(around.clone()));
        let node = match first_group {
            Some(first) => Node::concat(vec![Node::group(first, Node::Empty), look]),
            None => look,
        };
        (Self { height, ..Self::leaf(node) }, around)
    }

    /// Its branches, if it is an alternation with groups whose branches each have one length, but not
    /// the same one.
    pub fn unequal_branches(&self) -> Option<Vec<Part>> {
        let Node::Alternate(branches) = &self.node else { return None };
        let is_fixed = |node: &Node| node.characters().fixed().is_some();
        let is_wanted = self.node.properties().has_groups && !is_fixed(&self.node);
        let part = |branch: &Node| Part { node: branch.clone(), ..*self };
        (is_wanted && branches.iter().all(is_fixed)).then(|| branches.iter().map(part).collect())
    }

    pub fn positions(&self) -> u64 {
        self.positions
    }

    pub fn concat(parts: Vec<Part>) -> Self {
        Self::join(parts, Node::concat)
    }

    pub fn alternate(branches: Vec<Part>) -> Self {
        Self::join(branches, Node::alternate)
    }

    fn join(mut parts: Vec<Part>, make: fn(Vec<Node>) -> Node) -> Self {
        if parts.len() < 2 {
            return parts.pop().unwrap_or(Self::leaf(Node::Empty));
        }
        let (mut nodes, mut positions, mut height) = (Vec::with_capacity(parts.len()), 0_u64, 0);
        let mut written = 0;
        for part in parts {
            written += part.written;
            positions = positions.saturating_add(part.positions);
            height = height.max(part.height);
            nodes.push(part.node);
        }
        Self { node: make(nodes), positions, written, height }
    }
}

/// How often a part repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
}

impl Count {
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const STAR: Self = Self { min: 0, max: None };
    pub const PLUS: Self = Self { min: 1, max: None };
}

/// A text, and a range of it.
pub type Place<'p> = (&'p str, Range<usize>);

/// The state of a tree under construction.
pub struct Builder<'p> {
    /// The text that places lie in: the pattern, or the named part of it that is being read.
    pub pattern: &'p str,
    group_names: Vec<Option<String>>,
    /// Where the name of each group stands, from group 1.
    name_places: Vec<Place<'p>>,
    /// The levels that the parser has entered and not yet left.
    depth: u32,
    /// The repeat that unrolling grows the most, and by how much: it is blamed for the total.
    heaviest_repeat: Option<(u64, Place<'p>)>,
}

impl<'p> Builder<'p> {
    pub fn new(pattern: &'p str) -> Self {
        let (group_names, name_places) = (vec![None], Vec::new());
        Self { pattern, group_names, name_places, depth: 0, heaviest_repeat: None }
    }

    /// Goes one level down. Call it before reading the inside, and [`Self::leave`] after.
    pub fn enter(&mut self, place: Range<usize>) -> Result<(), Error> {
        self.depth += 1;
        self.check_nesting(self.depth, place)
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Numbers a capture group. Call it at the opening parenthesis, before any group inside.
    pub fn number_group(&mut self, name: Option<&str>, place: Range<usize>) -> Result<u32, Error> {
        let (number, limit) = (self.group_names.len(), limits::GROUPS);
        if number > limit {
            let problem = format!("this is capture group {number}, and the limit is {limit}");
            let remedy = "capture less (`(?:...)` does not capture), or split the pattern";
            return Err(Error::new(problem, remedy).at(self.pattern, place));
        }
        self.group_names.push(name.map(str::to_owned));
        let opening = name.and_then(|_| self.pattern[place.start..].find('<'));
        let start = place.start + opening.map_or(0, |bracket| bracket + 1);
        self.name_places.push((self.pattern, start..start + name.map_or(0, str::len)));
        Ok(number as u32)
    }

    /// Names group `number` by the text at `place`.
    pub fn name_group(&mut self, number: u32, place: Range<usize>) {
        self.group_names[number as usize] = Some(self.pattern[place.clone()].to_owned());
        self.name_places[number as usize - 1] = (self.pattern, place);
    }

    /// Closes a group, which captures if it has a number.
    pub fn group(&self, number: Option<u32>, body: Part) -> Part {
        let height = body.height + 1;
        match number {
            Some(number) => Part {
                node: Node::group(number, body.node),
                positions: body.positions.saturating_add(1),
                written: body.written + 1,
                height,
            },
            None => Part { height, ..body },
        }
    }

    /// Repeats `body`. `place` covers the body and the operator.
    pub fn repeat(
        &mut self,
        body: Part,
        Count { min, max }: Count,
        lazy: bool,
        place: Range<usize>,
    ) -> Result<Part, Error> {
        let height = body.height + 1;
        self.check_nesting(self.depth + height, place.clone())?;
        let copies = max.unwrap_or(min.max(1));
        let positions = body.positions.saturating_mul(copies.into()).max(1);
        if positions > limits::POSITIONS && copies > 1 {
            return Err(too_many_positions("this repeat", positions).at(self.pattern, place));
        }
        let growth = positions.saturating_sub(body.positions);
        if growth > self.heaviest_repeat.as_ref().map_or(0, |heaviest| heaviest.0) {
            self.heaviest_repeat = Some((growth, (self.pattern, place)));
        }
        let node = Node::repeat(Repeat { body: body.node, min, max, lazy });
        Ok(Part { node, positions, written: body.written, height })
    }

    pub fn finish(self, root: Part) -> Result<Tree, Error> {
        if root.positions.saturating_sub(root.written) <= limits::POSITIONS {
            let tree = Tree { root: root.node, group_names: self.group_names };
            let Some(group) = duplicate_names::first_clash(&tree) else { return Ok(tree) };
            let (text, place) = self.name_places[group - 1].clone();
            let error = Error::new(
                "an earlier group has this name, and both can take part in one match",
                "rename one of the two; only groups in different branches of a `|` can share a name",
            );
            return Err(error.at(text, place));
        }
        let error = too_many_positions("the pattern", root.positions);
        Err(match self.heaviest_repeat {
            Some((_, (text, place))) => error.at(text, place),
            None => Error::new(error.problem, "split it into several patterns"),
        })
    }

    fn check_nesting(&self, depth: u32, place: Range<usize>) -> Result<(), Error> {
        let limit = limits::NESTING;
        if depth <= limit {
            return Ok(());
        }
        let problem =
            format!("groups, repeats and classes nest {depth} deep here, and the limit is {limit}");
        let remedy = "remove the groups and repeats that add nothing, or split the pattern";
        Err(Error::new(problem, remedy).at(self.pattern, place))
    }
}

fn too_many_positions(subject: &str, need: u64) -> Error {
    let limit = limits::POSITIONS;
    Error::new(
        format!("{subject} unrolls to {need} positions, and the limit is {limit}"),
        "lower the counts, or repeat with `*` or `+` and check the length after the match",
    )
}
