//! The text that look-around adds to what a prefilter can look for.

use crate::alphabet::{Alphabet, edges};
use crate::hir::{Look, Node};
use crate::thresholds::tuning::literal::{MOST_BYTES_BEHIND, MOST_LOOK_AHEADS};
use crate::util::byte_set::ByteSet;

/// The body of `part`, if that is a look-around that must match, on the side that `behind` names.
fn body(part: &Node, behind: bool) -> Option<&Node> {
    match part {
        Node::Look(Look::Around(around)) if !around.negated && around.behind == behind => {
            Some(&around.body)
        }
        _ => None,
    }
}

/// Rows of parts that all match wherever `parts` do. In each but the first, the body of one
/// look-ahead takes the place of the rest. The first does that if no part after it reads.
pub fn rows<'n>(parts: &[&'n Node]) -> impl Iterator<Item = Vec<&'n Node>> {
    let row = |index: usize| Some([&parts[..index], &body(parts[index], false)?.parts()].concat());
    let reading =
        parts.len() - parts.iter().rev().take_while(|part| matches!(part, Node::Look(_))).count();
    let mut last = (reading..parts.len()).filter_map(row);
    let first = last.next().unwrap_or_else(|| parts.to_vec());
    std::iter::once(first).chain(last.chain((0..reading).filter_map(row)).take(MOST_LOOK_AHEADS))
}

/// The bodies of the look-behinds that must match at the start of `parts`.
pub fn leading_bodies<'n>(parts: &[&'n Node]) -> impl Iterator<Item = &'n Node> {
    let looks = parts.iter().take_while(|part| matches!(part, Node::Look(_)));
    looks.filter_map(|part| body(part, true))
}

/// Parts that lie just before every match of `parts`, and their bytes: always as many, and several.
pub fn text_before<'n>(parts: &[&'n Node], alphabet: &Alphabet) -> Option<(Vec<&'n Node>, usize)> {
    let fixed_end = |body: &'n Node| {
        let (mut row, mut bytes) = (Vec::new(), 0);
        for part in body.parts().into_iter().rev() {
            let lengths = alphabet.lengths(part);
            if lengths.fixed().is_none() || bytes + lengths.min > MOST_BYTES_BEHIND {
                break;
            }
            row.insert(0, part);
            bytes += lengths.min;
        }
        (row, bytes)
    };
    leading_bodies(parts).map(fixed_end).filter(|text| text.1 > 1).max_by_key(|text| text.1)
}

/// Every byte that can lie just before a match of `root`.
pub fn bytes_before(root: &Node, alphabet: &Alphabet) -> ByteSet {
    let last_bytes = |body: &Node| {
        let mut bytes = if alphabet.lengths(body).min == 0 { ByteSet::ALL } else { ByteSet::EMPTY };
        edges::visit_edge(body, true, alphabet, &mut |_, class| {
            bytes = bytes | alphabet.any_bytes(&alphabet.class(alphabet.id(class)).symbols);
        });
        bytes
    };
    let by_kinds = alphabet.bytes_of_kinds(edges::kinds_before(root, alphabet));
    leading_bodies(&root.parts()).map(last_bytes).fold(by_kinds, |all, bytes| all & bytes)
}
