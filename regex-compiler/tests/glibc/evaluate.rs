//! Our side of the comparison: the leftmost-longest match, read straight off the tree.

use std::ops::Range;

use posix_regex_aot_compiler::options::Options;
use posix_regex_aot_compiler::syntax::parse;
use posix_regex_aot_compiler::tree::{Look, Node, WordEdge};

/// A set of offsets, one bit each.
type Offsets = u64;

/// The whole match of a valid pattern in ASCII `input` of under 64 bytes.
pub fn whole_match(pattern: &str, options: &Options, input: &str) -> Option<Range<usize>> {
    let tree = parse(pattern, options).unwrap();
    (0..=input.len()).find_map(|start| {
        let last = ends(&tree.root, input.as_bytes(), 1 << start).checked_ilog2()?;
        Some(start..last as usize)
    })
}

/// Where `node` can end if it begins at one of `starts`.
fn ends(node: &Node, input: &[u8], starts: Offsets) -> Offsets {
    let starts_where = |test: &dyn Fn(usize) -> bool| {
        starts & (0..=input.len()).filter(|&at| test(at)).fold(0, |set, at| set | 1 << at)
    };
    match node {
        Node::Empty => starts,
        Node::Class(class) => {
            starts_where(&|at| input.get(at).is_some_and(|&byte| class.contains(byte.into()))) << 1
        }
        Node::Look(look) => starts_where(&|at| holds(*look, input, at)),
        Node::Group(_, body) => ends(body, input, starts),
        Node::Concat(parts) => parts.iter().fold(starts, |set, part| ends(part, input, set)),
        Node::Alternate(all) => all.iter().fold(0, |set, branch| set | ends(branch, input, starts)),
        Node::Repeat(repeat) => {
            let mut reached = (0..repeat.min).fold(starts, |set, _| ends(&repeat.body, input, set));
            for _ in repeat.min..repeat.max.unwrap_or(u32::MAX) {
                let new = ends(&repeat.body, input, reached) & !reached;
                if new == 0 {
                    break;
                }
                reached |= new;
            }
            reached
        }
    }
}

fn holds(look: Look, input: &[u8], at: usize) -> bool {
    let (before, after) = (input[..at].last(), input.get(at));
    let is_word = |side: Option<&u8>| side.is_some_and(|&b| b.is_ascii_alphanumeric() || b == b'_');
    match look {
        Look::TextStart => before.is_none(),
        Look::TextEnd => after.is_none(),
        Look::LineStart => matches!(before, None | Some(b'\n')),
        Look::LineEnd => matches!(after, None | Some(b'\n')),
        Look::Word { edge: WordEdge::Either, .. } => is_word(before) != is_word(after),
        Look::Word { edge: WordEdge::Neither, .. } => is_word(before) == is_word(after),
        Look::Word { edge: WordEdge::Start, .. } => !is_word(before) && is_word(after),
        Look::Word { edge: WordEdge::End, .. } => is_word(before) && !is_word(after),
        _ => panic!("{look:?} has no POSIX spelling"),
    }
}
