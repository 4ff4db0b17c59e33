//! A short printed form that shows a tree's whole shape.

use posix_regex_aot_compiler::hir::{Class, Look, Node};

/// `(a b)` is a concatenation, `(a|b)` an alternation, `1<a>` a group, `()` the empty node and `?=a`
/// a look-ahead.
pub fn node(tree: &Node) -> String {
    let list = |parts: &[Node], separator| {
        format!("({})", parts.iter().map(node).collect::<Vec<_>>().join(separator))
    };
    match tree {
        Node::Empty => "()".to_owned(),
        Node::Class(members) => class(members),
        Node::Look(Look::Word { edge, words }) => format!("{words:?}{edge:?}"),
        Node::Look(Look::Around(around)) => {
            let (side, sign) =
                (if around.behind { "<" } else { "" }, if around.negated { '!' } else { '=' });
            format!("?{side}{sign}{}", node(&around.body))
        }
        Node::Look(look) => format!("{look:?}"),
        Node::Group(number, body) => format!("{number}<{}>", node(body)),
        Node::Concat(parts) => list(parts, " "),
        Node::Alternate(branches) => list(branches, "|"),
        Node::Repeat(repeat) => {
            let max = repeat.max.map(|max| max.to_string()).unwrap_or_default();
            let lazy = if repeat.lazy { "?" } else { "" };
            format!("{}{{{},{max}}}{lazy}", node(&repeat.body), repeat.min)
        }
    }
}

fn class(class: &Class) -> String {
    let range = |&(start, end): &(u32, u32)| {
        if start == end { unit(start) } else { format!("{}-{}", unit(start), unit(end)) }
    };
    match class.ranges() {
        [(start, end)] if start == end => unit(*start),
        ranges => format!("[{}]", ranges.iter().map(range).collect::<Vec<_>>().join(" ")),
    }
}

/// Anything but visible ASCII is `#` and its hexadecimal code.
fn unit(code: u32) -> String {
    char::from_u32(code).filter(char::is_ascii_graphic).map_or(format!("#{code:X}"), String::from)
}
