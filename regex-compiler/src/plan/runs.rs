//! Recognises patterns that are a run of one class, alone or between word boundaries.

use regex_runtime::filter::probes::Test;
use regex_runtime::search::runs::{Runs, Sides, WideRuns};
use regex_runtime::table::alphabet::kind;

use super::Planner;
use super::candidates::flatten;
use crate::alphabet::ClassInfo;
use crate::byte_set::ByteSet;
use crate::filter::exact_test;
use crate::options::Encoding;
use crate::tables;
use crate::tree::{Class, Look, Node, Repeat, WordEdge};

/// The class that `node` repeats, if that is all it does.
pub(super) fn repeated_class(node: &Node) -> Option<(&Class, &Repeat)> {
    let Node::Repeat(repeat) = node else { return None };
    let mut parts = Vec::new();
    flatten(&repeat.body, &mut parts);
    match parts[..] {
        [Node::Class(class)] => Some((class, repeat)),
        _ => None,
    }
}

/// The lead bytes of which `class` has every character, and those of which it has only some.
fn lead_bytes(class: &Class) -> (ByteSet, ByteSet) {
    let (mut whole, mut mixed) = (ByteSet::EMPTY, ByteSet::EMPTY);
    for lead in 0xc2..=0xf4u8 {
        let (bits, shift, least) = match lead {
            ..0xe0 => (lead & 0x1f, 6, 0x80),
            0xe0..0xf0 => (lead & 0x0f, 12, 0x800),
            _ => (lead & 0x07, 18, 0x1_0000),
        };
        let first = (u32::from(bits) << shift).max(least);
        let last = (((u32::from(bits) + 1) << shift) - 1).min(if lead == 0xed {
            0xd7ff
        } else {
            0x10_ffff
        });
        match class.ranges().get(class.ranges().partition_point(|range| range.1 < first)) {
            Some(range) if range.0 <= first && last <= range.1 => whole.insert(lead),
            Some(range) if range.0 <= last => mixed.insert(lead),
            _ => {}
        }
    }
    (whole, mixed)
}

impl<'a> Planner<'a, '_> {
    pub(super) fn runs(&self) -> Option<&'a Runs<'a>> {
        use WordEdge::{Either, End, EndHalf, Start, StartHalf};
        let mut parts = Vec::new();
        flatten(self.root, &mut parts);
        let (node, bounded) = match parts[..] {
            [node] => (node, false),
            [
                &Node::Look(Look::Word { edge: Either | Start | StartHalf, unicode }),
                node,
                &Node::Look(Look::Word { edge: Either | End | EndHalf, unicode: other }),
            ] if unicode == other => (node, true),
            _ => return None,
        };
        let (class, repeat) =
            repeated_class(node).filter(|(_, repeat)| repeat.min > 0 && !repeat.lazy)?;
        let info = self.alphabet.class(self.alphabet.id(class));
        let is_word = |kind: &u8| matches!(*kind, kind::ASCII_WORD | kind::WIDE_WORD);
        let sides = if !bounded {
            Sides::Free
        } else if !info.symbols.iter().all(|&symbol| is_word(&self.alphabet.kinds[symbol as usize]))
        {
            return None;
        } else if self.alphabet.kinds.iter().filter(|kind| is_word(kind)).count()
            == info.symbols.len()
        {
            Sides::Outside
        } else {
            Sides::NotWord
        };
        let (members, wide) = self.run_tests(info)?;
        let max = repeat.max.map_or(usize::MAX, |max| max as usize);
        Some(self.arena.alloc(Runs { members, wide, min: repeat.min as usize, max, sides }))
    }

    fn run_tests(&self, info: &ClassInfo) -> Option<(Test, Option<WideRuns<'a>>)> {
        let narrow = self.alphabet.narrow_bytes(&info.symbols);
        if self.alphabet.wide_count(&info.symbols) == 0 {
            return Some((exact_test(narrow)?, None));
        }
        if self.alphabet.encoding != Encoding::Str {
            return None;
        }
        let (whole, mixed) = lead_bytes(&info.class);
        let wide = WideRuns {
            mixed: exact_test(mixed)?,
            symbols: tables::symbol_bits(self.arena, &info.symbols),
        };
        Some((exact_test(narrow | whole)?, Some(wide)))
    }
}
