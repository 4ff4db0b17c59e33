//! Writes register operations as assignments.

use regex_compiler::pat::ops::{Op, Source};

/// Names registers: the slots after their groups, and the rest by number.
#[derive(Clone, Copy)]
pub struct Registers<'a> {
    /// The groups that have slots, group 0 included.
    pub names: &'a [Option<String>],
}

impl Registers<'_> {
    fn name(self, register: u32) -> String {
        let (group, side) = (register as usize / 2, ["start", "end"][register as usize % 2]);
        match self.names.get(group) {
            Some(Some(name)) => format!("{name}.{side}"),
            Some(None) => format!("{group}.{side}"),
            None => format!("r{}", register as usize - 2 * self.names.len()),
        }
    }

    pub fn assignments(self, ops: &[Op]) -> Vec<String> {
        let assignment = |&(destination, source): &Op| {
            let value = match source {
                Source::Back(0) => "at".to_owned(),
                Source::Back(distance) => format!("at-{distance}"),
                Source::Register(register) => self.name(register),
                Source::Unset => "unset".to_owned(),
                Source::Variant(number) => format!("variant {number}"),
            };
            format!("{} = {value}", self.name(destination))
        };
        ops.iter().map(assignment).collect()
    }
}
