//! Recognises patterns whose groups follow from the span of the match, as those of `(.*)=(..)` do.

use regex_runtime::search::program::Fixed;

use super::Planner;
use crate::tree::Node;

impl<'a> Planner<'a, '_> {
    /// Where each slot lies, if all lie at a fixed distance from one end of the match.
    pub(super) fn fixed_slots(&self, slots: usize) -> Option<&'a [Fixed]> {
        let mut places = vec![None; slots];
        (places[0], places[1]) = (Some(Fixed::AfterStart(0)), Some(Fixed::BeforeEnd(0)));
        self.measure(self.root, true, &mut Some(0), &mut places);
        self.measure(self.root, false, &mut Some(0), &mut places);
        Some(self.arena.alloc_slice_copy(&places.into_iter().collect::<Option<Vec<_>>>()?))
    }

    /// Walks from one end of the match for as long as the `distance` from it is known.
    fn measure(
        &self,
        node: &Node,
        forward: bool,
        distance: &mut Option<usize>,
        places: &mut [Option<Fixed>],
    ) {
        let place = if forward { Fixed::AfterStart } else { Fixed::BeforeEnd };
        match node {
            _ if distance.is_none() => {}
            Node::Group(group, body) => {
                let near = 2 * *group as usize + usize::from(!forward);
                places[near] = distance.map(place);
                self.measure(body, forward, distance, places);
                places[near ^ 1] = places[near ^ 1].or(distance.map(place));
            }
            Node::Concat(parts) if forward => {
                parts.iter().for_each(|part| self.measure(part, true, distance, places))
            }
            Node::Concat(parts) => {
                parts.iter().rev().for_each(|part| self.measure(part, false, distance, places))
            }
            _ => {
                let lengths = self.alphabet.lengths(node);
                *distance = distance
                    .filter(|_| lengths.max == Some(lengths.min))
                    .map(|known| known + lengths.min);
            }
        }
    }
}
