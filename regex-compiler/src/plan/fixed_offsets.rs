//! No matcher at all, where the groups follow from the span of the match, as in `(.*)=(..)`.

use regex_runtime::format::slot;
use regex_runtime::search::program::{Fixed, Matcher};

use crate::alphabet::Alphabet;
use crate::analysis::Analysis;
use crate::hir::{Node, groups};
use crate::util::reasons::{Declined, Described, require};

/// Where each of the `slots` lies.
pub fn build<'a>(analysis: &Analysis<'a, '_>, slots: usize) -> Described<Matcher<'a>> {
    require(!groups::has_copies(analysis.root), "a group stands in several places")?;
    let mut places = vec![None; slots];
    places[slot::START] = Some(Fixed::AfterStart(0));
    places[slot::END] = Some(Fixed::BeforeEnd(0));
    for forward in [true, false] {
        let mut walk = Walk { alphabet: &analysis.alphabet, forward, distance: Some(0) };
        walk.measure(analysis.root, &mut places);
    }
    let places: Option<Vec<_>> = places.into_iter().collect();
    let places = places.ok_or(Declined("a group can move, or be left out"))?;
    let description = "each starts and ends at a fixed distance from an end of the match";
    Ok((Matcher::Fixed(analysis.arena.alloc_slice_copy(&places)), description.to_owned()))
}

/// Walks from one end of the match for as long as the distance from it is known.
struct Walk<'w> {
    alphabet: &'w Alphabet,
    forward: bool,
    distance: Option<usize>,
}

impl Walk<'_> {
    fn measure(&mut self, node: &Node, places: &mut [Option<Fixed>]) {
        let place = if self.forward { Fixed::AfterStart } else { Fixed::BeforeEnd };
        match node {
            _ if self.distance.is_none() => {}
            Node::Group(group, body) => {
                let near = 2 * *group as usize + usize::from(!self.forward);
                places[near] = self.distance.map(place);
                self.measure(body, places);
                places[near ^ 1] = places[near ^ 1].or(self.distance.map(place));
            }
            Node::Concat(parts) if self.forward => {
                parts.iter().for_each(|part| self.measure(part, places))
            }
            Node::Concat(parts) => parts.iter().rev().for_each(|part| self.measure(part, places)),
            _ => {
                let length = self.alphabet.lengths(node).fixed();
                self.distance = self.distance.zip(length).map(|(known, length)| known + length);
            }
        }
    }
}
