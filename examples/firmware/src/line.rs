//! A stream keeps no input and gives offsets, so a program that wants the text keeps it here.

use core::ops::Range;

/// The start of the current line, with room for the longest NMEA sentence and some noise.
pub struct Line {
    bytes: [u8; 96],
    length: usize,
}

impl Line {
    pub const fn new() -> Self {
        Self { bytes: [0; 96], length: 0 }
    }

    /// Adds a byte, if there is room.
    pub fn push(&mut self, byte: u8) {
        if let Some(slot) = self.bytes.get_mut(self.length) {
            *slot = byte;
            self.length += 1;
        }
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// The text of a group, if it is set and was kept.
    pub fn get(&self, span: Option<Range<u64>>) -> Option<&[u8]> {
        let Range { start, end } = span?;
        self.bytes.get(..self.length)?.get(start.try_into().ok()?..end.try_into().ok()?)
    }
}
