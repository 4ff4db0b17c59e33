//! Groups of one name must lie in different branches, so that the name has one text in a match.

use crate::hir::{Node, Tree};
use crate::util::sort;
use crate::util::sorted::SortedMap;

/// The number of a group that can match together with an earlier one of its name, if there is any.
pub fn first_clash(tree: &Tree) -> Option<usize> {
    let mut names: Vec<_> = tree.group_names.iter().flatten().collect();
    sort::ascending(&mut names);
    let has_duplicate_names = names.windows(2).any(|pair| pair[0] == pair[1]);
    if has_duplicate_names { names_in(&tree.root, tree).err() } else { None }
}

/// The names in `node`, each with the number of its first group.
fn names_in<'t>(node: &Node, tree: &'t Tree) -> Result<SortedMap<&'t str, usize>, usize> {
    let mut names = SortedMap::new();
    if let &Node::Group(number, _) = node {
        let number = number as usize;
        names.extend(tree.group_names[number].as_deref().map(|name| (name, number)));
    }
    for child in node.written_children() {
        for (name, number) in names_in(child, tree)? {
            if *names.get_or_insert_with(name, || number) != number
                && !matches!(node, Node::Alternate(_))
            {
                return Err(number);
            }
        }
    }
    Ok(names)
}
