//! Tells which groups take part in every match.

use crate::tree::{Node, Tree};

/// A capture group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// A match can leave it out.
    pub optional: bool,
}

/// The groups of `tree`, from group 1.
pub fn describe(tree: &Tree) -> Vec<Group> {
    let named = |name: &Option<String>| Group { name: name.clone(), optional: true };
    let mut groups: Vec<Group> = tree.group_names.iter().skip(1).map(named).collect();
    mark_needed(&tree.root, &mut groups);
    groups
}

/// Marks the groups that take part whenever `node` does.
fn mark_needed(node: &Node, groups: &mut [Group]) {
    match node {
        Node::Alternate(_) => return,
        Node::Repeat(repeat) if repeat.max == Some(0) => return,
        // A body that can always be empty matches once even where it is not needed.
        Node::Repeat(repeat)
            if repeat.min == 0 && (repeat.lazy || !can_always_be_empty(&repeat.body)) =>
        {
            return;
        }
        Node::Group(number, _) => groups[*number as usize - 1].optional = false,
        _ => {}
    }
    node.children().iter().for_each(|child| mark_needed(child, groups));
}

fn can_always_be_empty(node: &Node) -> bool {
    match node {
        Node::Class(_) | Node::Look(_) => false,
        Node::Alternate(branches) => branches.iter().any(can_always_be_empty),
        Node::Repeat(repeat) if repeat.min == 0 => true,
        _ => node.children().iter().all(can_always_be_empty),
    }
}

/// A range of groups that holds every one in `node` that a match of `node` may leave out.
pub fn optional_within(node: &Node) -> Option<std::ops::Range<u32>> {
    let join =
        |a: std::ops::Range<u32>, b: std::ops::Range<u32>| a.start.min(b.start)..a.end.max(b.end);
    match node {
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
