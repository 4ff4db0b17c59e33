//! Bit masks, for a pattern that is a run of one class, alone or between word boundaries.

use regex_runtime::driver::program::{Reports, Strategy};
use regex_runtime::engine::runs::{Runs, Sides, WideRuns};
use regex_runtime::format::alphabet::kind;

use crate::alphabet::{Alphabet, ClassInfo};
use crate::byte_set::ByteSet;
use crate::encode;
use crate::options::{Encoding, Technique};
use crate::plan::reasons::{Declined, Offer, require};
use crate::plan::subject::Subject;
use crate::tree::{Class, Look, Node, WordEdge};

pub const NAME: &str = "by bit masks";

pub fn offer<'a>(subject: &Subject<'a, '_>, reports: Reports) -> Offer<Strategy<'a>> {
    use WordEdge::{Either, End, EndHalf, Start, StartHalf};
    const NO_RUN: Declined = Declined("the pattern is not a run of one class");
    let (node, bounded) = match subject.root.parts()[..] {
        [node] => (node, false),
        [
            &Node::Look(Look::Word { edge: Either | Start | StartHalf, unicode }),
            node,
            &Node::Look(Look::Word { edge: Either | End | EndHalf, unicode: other }),
        ] if unicode == other => (node, true),
        _ => return Err(NO_RUN),
    };
    let (class, repeat) = node.repeated_class().ok_or(NO_RUN)?;
    require(repeat.min > 0 && !repeat.lazy, "the run can be empty, or is lazy")?;
    require(reports == Reports::Span, "they tell only spans")?;
    subject.permit(Technique::Shortcut)?;

    let info = subject.alphabet.class(subject.alphabet.id(class));
    let sides = if bounded { word_sides(&subject.alphabet, info)? } else { Sides::Free };
    let (members, wide) = tests(subject, info)?;
    let max = repeat.max.map_or(usize::MAX, |max| max as usize);
    let runs = subject.arena.alloc(Runs { members, wide, min: repeat.min as usize, max, sides });
    Ok((Strategy::Runs(runs), format!("{NAME}, since the pattern is a run of one class")))
}

/// What word boundaries ask of the sides of a run of `class`.
fn word_sides(alphabet: &Alphabet, class: &ClassInfo) -> Result<Sides, Declined> {
    let is_word = |kind: &u8| matches!(*kind, kind::ASCII_WORD | kind::WIDE_WORD);
    let all_word = class.symbols.iter().all(|&symbol| is_word(&alphabet.kinds[symbol as usize]));
    require(all_word, "a word boundary can lie inside the run")?;
    let word_symbols = alphabet.kinds.iter().filter(|kind| is_word(kind)).count();
    Ok(if word_symbols == class.symbols.len() { Sides::Outside } else { Sides::NotWord })
}

fn tests<'a>(
    subject: &Subject<'a, '_>,
    info: &ClassInfo,
) -> Result<(&'a [u8; 32], Option<WideRuns<'a>>), Declined> {
    let test = |set: ByteSet| &*subject.arena.alloc(set.to_runtime());
    let narrow = subject.alphabet.narrow_bytes(&info.symbols);
    if subject.alphabet.wide_count(&info.symbols) == 0 {
        return Ok((test(narrow), None));
    }
    require(subject.alphabet.encoding == Encoding::Str, "the haystack may not be UTF-8")?;
    let (whole, mixed) = lead_bytes(&info.class);
    let symbols = encode::symbol_bits(subject.arena, &info.symbols);
    Ok((test(narrow | whole), Some(WideRuns { mixed: test(mixed), symbols })))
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
