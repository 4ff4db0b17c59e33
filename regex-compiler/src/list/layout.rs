//! Lays out the rules of a list as the arrays of the runtime's `Rules`.

use regex_runtime::api::erased::rules::ENTRY_BYTES;
use regex_runtime::format::categories::CATEGORIES;
use regex_runtime::search::compiled::Facts;

use super::serialize::Output;
use super::{List, Planned, Rule};
use crate::emit::source;
use crate::options::{Build, Technique};
use crate::thresholds::tuning::list::MOST_CONSTANT_RULES;
use crate::util::sorted::SortedMap;

/// The fields of `Rules`.
#[derive(Default)]
pub struct Layout<'l> {
    pub index: Vec<[u8; ENTRY_BYTES]>,
    pub text: String,
    pub names: Vec<&'l [Option<String>]>,
    pub serialized: Output,
    /// The bytes of tables that each rule adds to those before it.
    pub table_bytes: Vec<usize>,
}

/// Lays out `list`, which was planned from `rules`. `constant` is given each rule that is not
/// serialized, and tells how many bytes of tables it adds.
pub fn layout<'l, 'a>(
    list: &'l List<'a>,
    rules: &[Rule],
    constant: &mut dyn FnMut(&Planned<'a>) -> usize,
) -> Layout<'l> {
    let (mut layout, mut offsets) = (Layout::default(), Vec::new());
    for (planned, Rule { options, .. }) in list.rules.iter().zip(rules) {
        let output = &mut layout.serialized;
        let is_worth_it = options.build == Build::Unoptimized
            || (rules.len() > MOST_CONSTANT_RULES && planned.is_filtered);
        let (before, had_categories) = (output.bytes(), output.has_categories);
        let may_serialize = is_worth_it && options.rules_out(Technique::Serializing).is_none();
        let offset = may_serialize.then(|| output.rule(&planned.plan)).flatten();
        let categories =
            if output.has_categories == had_categories { 0 } else { CATEGORIES.bytes() };
        layout.table_bytes.push(match offset {
            Some(_) => output.bytes() - before + categories,
            None => constant(planned),
        });
        offsets.push(offset);
    }
    let constants = offsets.iter().filter(|offset| offset.is_none()).count();
    let (mut name_lists, mut next_constant) = (SortedMap::new(), 0);
    for (number, (planned, rule)) in list.rules.iter().zip(rules).enumerate() {
        let names = *name_lists.get_or_insert_with(&planned.names, || {
            layout.names.push(&planned.names);
            layout.names.len() - 1
        });
        let parts = offsets[number].map_or(next_constant, |offset| constants + offset);
        next_constant += usize::from(offsets[number].is_none());
        let start = layout.text.len();
        layout.text += &source(&rule.pattern, &rule.options);
        let description = layout.text.len();
        layout.text += &planned.reason;
        let Facts { taking_part, blind_ahead } = planned.facts;
        let facts = 2 * usize::from(taking_part.unwrap_or(0)) + usize::from(blind_ahead);
        let (end, table_bytes) = (layout.text.len(), layout.table_bytes[number]);
        layout.index.push(entry([names, parts, start, description, end, table_bytes, facts]));
    }
    layout
}

/// The entry that has these `fields`, which are in the order of the runtime's `Field`.
fn entry(fields: [usize; ENTRY_BYTES / 4]) -> [u8; ENTRY_BYTES] {
    let mut entry = [0; ENTRY_BYTES];
    for (bytes, field) in entry.as_chunks_mut().0.iter_mut().zip(fields) {
        *bytes = u32::try_from(field).expect("a list has less than 4 GiB").to_le_bytes();
    }
    entry
}
