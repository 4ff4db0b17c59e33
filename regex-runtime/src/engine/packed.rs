//! Tagged DFAs packed for size, and the one interpreter that runs them all.
//!
//! A table is a stream of integers (see `format`). It reads *units*: a byte or an ASCII
//! character is itself, the edge of the haystack is [`END`], and the other characters are mapped
//! to the numbers above it. In UTF-8 it starts with the intervals of that map. Then come sets, actions
//! and rows.
//!
//! A row is a list of transitions, tried in order, each `set, target[, action]`:
//! - `set` below 128 is that unit. Any other is 128 more than `offset << 1 | has_unit_0`. At that
//!   offset is a list of lengths, which alternate between units inside the set and outside it. Zero
//!   never ends.
//! - `target` is `place << 2 | has_action << 1 | last_in_row`. `place` is one of the `TO_*`
//!   constants or the offset of a row.
//!
//! The first row reads the unit *behind* the start, for the sake of assertions. An action accepts
//! by setting the slot of the end.

use super::Outcome;
use crate::format::action::{self, Offset, UNSET};
use crate::format::{Reader, interval_value, read, slot, utf8};

/// The unit before the start of the haystack and after its end.
pub const END: u32 = 256;
/// The target of a transition that ends the search.
pub const TO_DEAD: u32 = 0;
/// The target of a transition that stays in its row.
pub const TO_SAME: u32 = 1;
/// The target of a row's last transition that leads to the next row.
pub const TO_NEXT: u32 = 2;

/// A packed table.
#[derive(Clone, Copy, Debug)]
pub struct Packed<'a> {
    /// The integers.
    pub bytes: &'a [u8],
    /// The offset of the first row.
    pub first_row: usize,
}

/// Gives the unit of a table at an offset of a haystack, and its width. Passed by pointer, so that a program without
/// string patterns links no UTF-8 decoder and one with both kinds links one interpreter.
type ReadUnit = fn(&[u8], &[u8], usize) -> (u32, usize);

fn read_byte(_: &[u8], haystack: &[u8], at: usize) -> (u32, usize) {
    (haystack.get(at).map_or(END, |&byte| u32::from(byte)), 1)
}

fn read_char(table: &[u8], haystack: &[u8], at: usize) -> (u32, usize) {
    match haystack.get(at) {
        Some(&lead) if lead >= 0x80 => {
            let (code_point, width) = utf8::decode(haystack, at, lead);
            (unit_of_multi_byte(table, code_point), width)
        }
        _ => read_byte(table, haystack, at),
    }
}

/// Whether `unit` is in `set`. Moves `reader`.
#[inline(always)]
fn contains(reader: &mut Reader<'_>, set: u32, mut unit: u32) -> bool {
    let Some(list) = set.checked_sub(128) else { return set == unit };
    let mut inside = list & 1 == 0;
    reader.at = (list >> 1) as usize;
    loop {
        // A length of zero wraps, and so holds every unit.
        let length = reader.next();
        let holds = unit <= length.wrapping_sub(1);
        // With its test last, the loop is in the form that the optimiser would copy code to reach.
        (unit, inside) = (unit.wrapping_sub(length), !inside);
        if holds {
            return inside;
        }
    }
}

/// See [`Packed::step`]. One reader serves for rows, sets and actions, since setting one up takes
/// flash.
#[inline(always)]
fn step<O: Offset>(
    reader: &mut Reader<'_>,
    row: usize,
    unit: u32,
    at: O,
    registers: &mut [O],
) -> usize {
    let mut after = row;
    loop {
        reader.at = after;
        let (set, target) = (reader.next(), reader.next());
        // Past the end lies an empty action. A test for one would have the optimiser copy what follows.
        let action = if target & 2 != 0 { reader.next() as usize } else { usize::MAX };
        after = reader.at;
        if contains(reader, set, unit) {
            reader.at = action;
            action::apply_from(0, reader, at, registers);
            return match target >> 2 {
                TO_SAME => row,
                TO_NEXT => after,
                place => place as usize,
            };
        }
        if target & 1 != 0 {
            return 0;
        }
    }
}

/// Runs from `row` at `at`, which follows the unit `behind`, and gives the offset at which it stopped.
///
/// It takes no [`Packed`], which would be passed as a pointer into a program's constants, and so link
/// them all.
#[inline(never)]
fn run(
    table: &[u8],
    read: ReadUnit,
    mut row: usize,
    haystack: &[u8],
    mut at: usize,
    behind: u32,
    registers: &mut [usize],
) -> usize {
    let (reader, mut unit, mut width) = (&mut Reader { bytes: table, at: 0 }, behind, 0);
    loop {
        row = step(reader, row, unit, at, registers);
        if row == 0 {
            return at;
        }
        at = at.wrapping_add(width);
        (unit, width) = read(table, haystack, at);
    }
}

/// The unit of a non-ASCII code point, or of [`utf8::INVALID`].
pub(crate) fn unit_of_multi_byte(table: &[u8], code_point: u32) -> u32 {
    let intervals = Reader { bytes: table, at: 0 };
    interval_value(intervals, code_point.wrapping_sub(0x80)).wrapping_add(END + 1)
}

impl Packed<'_> {
    /// The same as [`unit_of_multi_byte`], by a binary search of `index`. For every few intervals,
    /// that has the first code point and the offset in the table, in four bytes each.
    #[inline]
    pub(crate) fn unit_by_index(self, index: &[u8], code_point: u32) -> u32 {
        let entries = index.as_chunks::<8>().0;
        let after = entries.partition_point(|entry| read::<4>(entry, 0) as u32 <= code_point);
        let Some(entry) = entries.get(after.wrapping_sub(1)) else {
            return unit_of_multi_byte(self.bytes, code_point);
        };
        let reader = Reader { bytes: self.bytes, at: read::<4>(entry, 1) };
        interval_value(reader, code_point - read::<4>(entry, 0) as u32).wrapping_add(END + 1)
    }

    /// Each interval of the map from multi-byte characters: its first code point, and its offset.
    pub fn intervals(self) -> impl Iterator<Item = [u32; 2]> {
        let (mut reader, mut first) = (Reader { bytes: self.bytes, at: 0 }, Some(0x80));
        core::iter::from_fn(move || {
            let (interval, length) = ([first?, reader.at as u32], reader.next());
            reader.next();
            first = (length > 0).then_some(interval[0] + length);
            Some(interval)
        })
    }

    /// Takes the transition of `row` on `unit`, which lies at `at`. Gives the next row, or 0.
    #[inline]
    pub(crate) fn step<O: Offset>(
        self,
        row: usize,
        unit: u32,
        at: O,
        registers: &mut [O],
    ) -> usize {
        step(&mut Reader { bytes: self.bytes, at: 0 }, row, unit, at, registers)
    }

    /// Whether `row` does the same whatever comes next, and then ends the search.
    #[inline]
    pub(crate) fn is_decided(self, row: usize) -> bool {
        let mut reader = Reader { bytes: self.bytes, at: row };
        let (set, target) = (reader.next(), reader.next());
        let list = (set as usize).wrapping_sub(128);
        let everything = set >= 128 && list & 1 == 1 && self.bytes.get(list >> 1) == Some(&0);
        everything && target >> 2 == TO_DEAD
    }

    /// The earliest start of the anchored searches that are under way in `row`, or else `at`.
    ///
    /// `starts` is a stream of integers. It has, for each row with such anchored searches: the row;
    /// the most bytes that one has read, of those whose start is in no register; each register that
    /// holds a start, plus one; and zero. A last zero ends it.
    pub(crate) fn earliest_start(starts: &[u8], row: usize, at: u64, registers: &[u64]) -> u64 {
        let mut reader = Reader { bytes: starts, at: 0 };
        while let entry @ 1.. = reader.next() {
            let mut earliest = at.less(reader.next());
            while let Some(register) = reader.next().checked_sub(1) {
                earliest = earliest.min(registers.get(register as usize).copied().unwrap_or(at));
            }
            if entry as usize == row {
                return earliest;
            }
        }
        at
    }

    /// Runs from `at`, with the end unset in `registers`. `utf8` tells whether the table reads characters.
    #[inline(always)]
    pub fn search(
        self,
        utf8: bool,
        haystack: &[u8],
        at: usize,
        registers: &mut [usize],
    ) -> Outcome {
        let read: ReadUnit = if utf8 { read_char } else { read_byte };
        let behind = match at.checked_sub(1) {
            None => END,
            Some(last) if utf8 => read(self.bytes, haystack, utf8::unit_around(haystack, last).0).0,
            Some(last) => read(self.bytes, haystack, last).0,
        };
        debug_assert_eq!(slot::get(registers, slot::END), UNSET);
        let stop = run(self.bytes, read, self.first_row, haystack, at, behind, registers);
        Outcome { matched: slot::get(registers, slot::END) != UNSET, stop }
    }
}
