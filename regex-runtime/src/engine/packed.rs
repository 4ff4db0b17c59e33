//! Tagged DFAs packed for size, and the one interpreter that runs them all.
//!
//! A table is a stream of integers (see `format`). It reads *units*: a byte or an ASCII
//! character is itself, the edge of the haystack is [`END`], and the other characters are mapped
//! to the numbers above it. It starts with the offset of the first row, and in UTF-8 the intervals of
//! that map follow. Then come sets, actions and rows.
//!
//! A row is a list of transitions, tried in order, each `set, target[, action]`:
//! - `set` below 128 is that unit. Any other is 128 more than the offset of a list of lengths,
//!   which alternate between units inside the set and outside it. The first is stored plus one,
//!   and zero never ends.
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
}

/// Gives the unit at an offset, and its width. Passed by pointer, so that a program without
/// string patterns links no UTF-8 decoder and one with both kinds links one interpreter.
pub(crate) type ReadUnit = fn(Packed<'_>, &[u8], usize) -> (u32, usize);

pub(crate) fn read_byte(_: Packed<'_>, haystack: &[u8], at: usize) -> (u32, usize) {
    (haystack.get(at).map_or(END, |&byte| u32::from(byte)), 1)
}

pub(crate) fn read_char(table: Packed<'_>, haystack: &[u8], at: usize) -> (u32, usize) {
    match haystack.get(at) {
        Some(&lead) if lead >= 0x80 => {
            let (code_point, width) = utf8::decode(haystack, at, lead);
            (table.unit_of_multi_byte(code_point), width)
        }
        _ => read_byte(table, haystack, at),
    }
}

/// Whether `unit` is in `set`. Moves `reader`.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn contains(reader: &mut Reader<'_>, set: u32, mut unit: u32) -> bool {
    let Some(list) = set.checked_sub(128) else { return set == unit };
    let mut inside = true;
    (reader.at, unit) = (list as usize, unit.wrapping_add(1));
    loop {
        // A length of zero wraps, and so holds every unit.
        let last = reader.next().wrapping_sub(1);
        if unit <= last {
            return inside;
        }
        unit -= last + 1;
        inside = !inside;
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
        let action = if target & 2 != 0 { reader.next() } else { 0 };
        after = reader.at;
        if contains(reader, set, unit) {
            reader.at = action as usize;
            if action != 0 {
                action::apply_from(0, reader, at, registers);
            }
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

impl Packed<'_> {
    /// The unit of a non-ASCII code point, or of [`utf8::INVALID`].
    pub(crate) fn unit_of_multi_byte(self, code_point: u32) -> u32 {
        let mut reader = Reader { bytes: self.bytes, at: 0 };
        reader.next();
        interval_value(reader, code_point.wrapping_sub(0x80)).wrapping_add(END + 1)
    }

    /// The same as [`Self::unit_of_multi_byte`], by a binary search of `index`. For every few intervals,
    /// that has the first code point and the offset in the table, in four bytes each.
    #[inline]
    pub(crate) fn unit_by_index(self, index: &[u8], code_point: u32) -> u32 {
        let entries = index.as_chunks::<8>().0;
        let after = entries.partition_point(|entry| read::<4>(entry, 0) as u32 <= code_point);
        let Some(entry) = entries.get(after.wrapping_sub(1)) else {
            return self.unit_of_multi_byte(code_point);
        };
        let reader = Reader { bytes: self.bytes, at: read::<4>(entry, 1) };
        interval_value(reader, code_point - read::<4>(entry, 0) as u32).wrapping_add(END + 1)
    }

    /// Each interval of the map from multi-byte characters: its first code point, and its offset.
    pub fn intervals(self) -> impl Iterator<Item = [u32; 2]> {
        let (mut reader, mut first) = (Reader { bytes: self.bytes, at: 0 }, Some(0x80));
        reader.next();
        core::iter::from_fn(move || {
            let (interval, length) = ([first?, reader.at as u32], reader.next());
            reader.next();
            first = (length > 0).then_some(interval[0] + length);
            Some(interval)
        })
    }

    /// The row that reads the unit behind the start.
    #[inline]
    pub(crate) fn first_row(self) -> usize {
        Reader { bytes: self.bytes, at: 0 }.next() as usize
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
    pub(crate) fn is_decided(self, row: usize) -> bool {
        let mut reader = Reader { bytes: self.bytes, at: row };
        let (set, target) = (reader.next(), reader.next());
        let everything = set >= 128 && self.bytes.get(set as usize - 128) == Some(&0);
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

    /// Runs from `at`, which follows the unit `behind`, and gives the offset at which it stopped.
    #[inline(never)]
    fn run(
        self,
        read: ReadUnit,
        haystack: &[u8],
        mut at: usize,
        behind: u32,
        registers: &mut [usize],
    ) -> usize {
        let reader = &mut Reader { bytes: self.bytes, at: 0 };
        let (mut row, mut unit, mut width) = (reader.next() as usize, behind, 0);
        loop {
            row = step(reader, row, unit, at, registers);
            if row == 0 {
                return at;
            }
            at = at.wrapping_add(width);
            (unit, width) = read(self, haystack, at);
        }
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
            Some(last) if utf8 => read(self, haystack, utf8::unit_around(haystack, last).0).0,
            Some(last) => read(self, haystack, last).0,
        };
        debug_assert_eq!(slot::get(registers, slot::END), UNSET);
        let stop = self.run(read, haystack, at, behind, registers);
        Outcome { matched: slot::get(registers, slot::END) != UNSET, stop }
    }
}
