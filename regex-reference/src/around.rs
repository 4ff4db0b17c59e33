//! Look-around: whether a body matches any text that starts, or ends, at a place.

use std::collections::BTreeSet;

use regex_compiler::hir::{Around, Node};

use crate::text::Text;

type Places = BTreeSet<usize>;

pub(crate) fn holds(around: &Around, text: &Text, place: usize) -> bool {
    let matches = if around.behind {
        ends(&around.body, text, (0..=place).collect()).contains(&place)
    } else {
        !ends(&around.body, text, [place].into()).is_empty()
    };
    matches != around.negated
}

/// The first place from which the body of a look-behind matches up to `place`.
pub(crate) fn earliest_start(around: &Around, text: &Text, place: usize) -> usize {
    let reaches = |&start: &usize| ends(&around.body, text, [start].into()).contains(&place);
    (0..place).find(reaches).unwrap_or(place)
}

/// The places where `node` can end if it begins at one of `starts`.
fn ends(node: &Node, text: &Text, mut starts: Places) -> Places {
    match node {
        Node::Class(class) => starts
            .into_iter()
            .filter(|&start| text.reads(class, start))
            .map(|start| start + 1)
            .collect(),
        Node::Look(look) => starts.into_iter().filter(|&start| text.holds(look, start)).collect(),
        Node::Alternate(branches) => {
            branches.iter().flat_map(|branch| ends(branch, text, starts.clone())).collect()
        }
        Node::Repeat(repeat) => {
            for _ in 0..repeat.min {
                starts = ends(&repeat.body, text, starts);
            }
            // More iterations from a place that was reached with fewer can lead nowhere new.
            let (mut all, mut count) = (starts.clone(), repeat.min);
            while !starts.is_empty() && repeat.max.is_none_or(|max| count < max) {
                starts = ends(&repeat.body, text, starts);
                starts.retain(|&end| all.insert(end));
                count += 1;
            }
            all
        }
        _ => node.children().iter().fold(starts, |starts, part| ends(part, text, starts)),
    }
}
