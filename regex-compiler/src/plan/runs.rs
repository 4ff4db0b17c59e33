//! Bit masks, for a pattern that is a run of one class, alone or between assertions that hold only
//! at its ends, such as word boundaries.

use regex_runtime::engine::runs::{MultiByteRuns, Runs, Sides};
use regex_runtime::search::program::Strategy;

use crate::alphabet::guard::{Guard, Kinds};
use crate::alphabet::{Alphabet, ClassInfo};
use crate::analysis::Analysis;
use crate::hir::{Class, Look, Node};
use crate::options::Technique;
use crate::pat::Report;
use crate::util::byte_set::ByteSet;
use crate::util::reasons::{Declined, Described, HAS_LOOK_AROUND, require};

pub fn build<'a>(analysis: &Analysis<'a, '_>, report: Report) -> Described<Strategy<'a>> {
    const NO_RUN: Declined = Declined("the pattern is not a run of one class");
    // Any other assertion is rare enough for a prefilter to do better.
    let is_edge = |look: &Look| match look {
        Look::Around(around) => around.negated,
        look => matches!(look, Look::Word { .. }),
    };
    let (node, edges) = match analysis.root.parts()[..] {
        [node] => (node, None),
        [Node::Look(before), node, Node::Look(after)] if is_edge(before) && is_edge(after) => {
            (node, Some([before, after].map(|look| analysis.alphabet.guard(look))))
        }
        _ => return Err(NO_RUN),
    };
    let (class, repeat) = node.repeated_class().ok_or(NO_RUN)?;
    require(repeat.min > 0 && !repeat.lazy, "the run can be empty, or is lazy")?;
    require(report == Report::Span, "they tell only spans")?;
    analysis.permit(Technique::Shortcut)?;

    let info = analysis.alphabet.class(analysis.alphabet.id(class));
    let sides = edges.map_or(Ok(Sides::Free), |edges| sides(&analysis.alphabet, info, edges))?;
    let (members, multi_byte) = tests(analysis, info)?;
    let max = repeat.max.map_or(usize::MAX, |max| max as usize);
    let runs =
        analysis.arena.alloc(Runs { members, multi_byte, min: repeat.min as usize, max, sides });
    Ok((Strategy::Runs(runs), "by bit masks, since the pattern is a run of one class".to_owned()))
}

/// What the guards before and after a run of `class` require of its sides.
fn sides(
    alphabet: &Alphabet,
    class: &ClassInfo,
    [before, after]: [Guard; 2],
) -> Result<Sides, Declined> {
    require(alphabet.look_arounds.is_empty(), HAS_LOOK_AROUND)?;
    let (guards, members) = (&alphabet.guards, alphabet.kinds_of(&class.symbols));
    let in_use = alphabet.kinds.iter().fold(0, |all: Kinds, kind| all | 1 << kind);
    // The kinds that a guard allows beyond a member.
    let beyond = |guard: Guard| {
        let kinds = guards.ahead_of_any(guard, members) & in_use;
        let is_same =
            |&symbol: &u32| guards.ahead(guard, alphabet.kinds[symbol as usize]) & in_use == kinds;
        require(
            kinds & members == 0 && class.symbols.iter().all(is_same),
            "an assertion can hold inside the run",
        )
        .map(|()| kinds)
    };
    let (before, after) = (beyond(guards.reversed(before))?, beyond(after)?);
    let is_alone = alphabet.kinds.iter().filter(|&kind| members >> kind & 1 != 0).count()
        == class.symbols.len();
    let is_outside = is_alone && before == after && before | members == in_use;
    Ok(if is_outside { Sides::Outside(members) } else { Sides::Kinds(before, after) })
}

fn tests<'a>(
    analysis: &Analysis<'a, '_>,
    info: &ClassInfo,
) -> Result<(&'a [u8; 32], Option<MultiByteRuns<'a>>), Declined> {
    let test = |set: ByteSet| &*analysis.arena.alloc(set.to_runtime());
    let single_byte = analysis.alphabet.single_bytes(&info.symbols);
    if analysis.alphabet.multi_byte_count(&info.symbols) == 0 {
        return Ok((test(single_byte), None));
    }
    let (whole, mixed) = lead_bytes(&info.class);
    let symbols = crate::util::tables::symbol_bits(analysis.arena, &info.symbols);
    Ok((test(single_byte | whole), Some(MultiByteRuns { mixed: test(mixed), symbols })))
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
