//! Tells which groups take part in every match.

use regex_runtime::search::compiled::Facts;

use crate::hir::{Node, Tree};
use crate::util::sorted::{SortedMap, SortedSet};

/// A capture group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// A match can leave it out.
    pub optional: bool,
    /// A match can leave out both it and every other group of its name.
    pub name_optional: bool,
    /// The number of the innermost group around it, which may be 0.
    pub parent: usize,
}

/// The groups of `tree`, from group 1.
pub fn describe(tree: &Tree) -> Vec<Group> {
    let named = |name: &Option<String>| Group {
        name: name.clone(),
        optional: true,
        name_optional: true,
        parent: 0,
    };
    let mut groups: Vec<Group> = tree.group_names.iter().skip(1).map(named).collect();
    note_parents(&tree.root, 0, &mut groups);
    for number in needed(&tree.root) {
        let group = &mut groups[number as usize - 1];
        (group.optional, group.name_optional) = (false, false);
    }
    let mut counts = SortedMap::new();
    tree.group_names.iter().flatten().for_each(|name| *counts.get_or_insert_with(name, || 0) += 1);
    for (name, _) in counts.into_iter().filter(|&(_, count)| count > 1) {
        let optional = !always_has(&tree.root, tree, name);
        let duplicate_names = groups.iter_mut().filter(|group| group.name.as_ref() == Some(name));
        duplicate_names.for_each(|group| group.name_optional = optional);
    }
    groups
}

/// Fills in the parents of the groups of `node`, which lies in group `parent`.
fn note_parents(node: &Node, mut parent: usize, groups: &mut [Group]) {
    if let &Node::Group(number, _) = node {
        groups[number as usize - 1].parent = std::mem::replace(&mut parent, number as usize);
    }
    node.written_children().iter().for_each(|child| note_parents(child, parent, groups));
}

/// The groups that take part whenever `node` does.
pub fn needed(node: &Node) -> SortedSet<u32> {
    let each = node.written_children().iter().map(needed);
    match node {
        _ if !node.properties().has_groups => SortedSet::new(),
        Node::Alternate(_) => each
            .reduce(|all, next| all.into_iter().filter(|one| next.contains(one)).collect())
            .unwrap_or_default(),
        Node::Group(number, _) => each.flatten().chain([*number]).collect(),
        _ if needs_children(node) => each.flatten().collect(),
        _ => SortedSet::new(),
    }
}

/// How often each group stands in `node`. Only `syntax = pcre` puts one in several places.
pub fn occurrences(node: &Node) -> SortedMap<u32, usize> {
    let (mut counts, mut open) = (SortedMap::new(), vec![node]);
    while let Some(node) = open.pop() {
        if let Node::Group(number, _) = node {
            *counts.get_or_default(*number) += 1;
        }
        open.extend(node.written_children().iter().filter(|child| child.properties().has_groups));
    }
    counts
}

/// Whether some group stands in several places in `node`.
pub fn has_copies(node: &Node) -> bool {
    occurrences(node).values().any(|&count| count > 1)
}

/// Whether the children of `node` take part whenever it does.
fn needs_children(node: &Node) -> bool {
    match node {
        Node::Alternate(_) => false,
        // A body that can always be empty matches once even where it is not needed.
        Node::Repeat(repeat) if repeat.min == 0 => {
            repeat.max != Some(0) && !repeat.lazy && repeat.body.properties().is_always_nullable
        }
        _ => true,
    }
}

/// Whether a group called `name` takes part whenever `node` does.
fn always_has(node: &Node, tree: &Tree, name: &str) -> bool {
    let has = |child| always_has(child, tree, name);
    match node {
        Node::Group(number, _) if tree.group_names[*number as usize].as_deref() == Some(name) => {
            true
        }
        Node::Alternate(branches) => branches.iter().all(has),
        _ => needs_children(node) && node.written_children().iter().any(has),
    }
}

/// What the runtime is told of the pattern `root`.
pub fn facts(root: &Node) -> Facts {
    let all_needed = || Some(needed(root).len()).filter(|&count| count == occurrences(root).len());
    let taking_part = if has_copies(root) { all_needed() } else { taking_part(root) };
    let taking_part = taking_part.map(|count| count as u16 + 1);
    Facts { taking_part, blind_ahead: !root.properties().sees_ahead }
}

/// How many groups of `node` take part in a match, if its shape shows that to be always the same.
fn taking_part(node: &Node) -> Option<usize> {
    let mut counts = node.written_children().iter().map(taking_part);
    match node {
        Node::Alternate(_) => counts.reduce(|a, b| if a == b { a } else { None })?,
        Node::Repeat(repeat) if repeat.max == Some(0) => Some(0),
        Node::Repeat(repeat) if repeat.min == 0 => counts.next()?.filter(|&count| count == 0),
        Node::Group(..) => Some(counts.next()?? + 1),
        _ => counts.sum(),
    }
}

/// A range of groups that holds every one in `node` that a match of `node` may leave out.
pub fn optional_within(node: &Node) -> Option<std::ops::Range<u32>> {
    let join =
        |a: std::ops::Range<u32>, b: std::ops::Range<u32>| a.start.min(b.start)..a.end.max(b.end);
    match node {
        _ if !node.properties().has_groups => None,
        Node::Repeat(repeat) if repeat.min > 0 => optional_within(&repeat.body),
        Node::Alternate(_) | Node::Repeat(_) => {
            let mut groups = Vec::new();
            node.walk(&mut |node| {
                groups.extend(if let Node::Group(group, _) = node {
                    Some(*group..group + 1)
                } else {
                    None
                })
            });
            groups.into_iter().reduce(join)
        }
        _ => node.children().iter().filter_map(optional_within).reduce(join),
    }
}
