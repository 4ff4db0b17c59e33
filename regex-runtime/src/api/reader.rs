//! Every match of what a reader gives.

use std::io::{self, ErrorKind, Read};
use std::vec::Vec;

use super::captures::Captures;
use super::pattern::{Pattern, Streaming};
use super::regex::Regex;
use super::scanner::{Scannable, State};

/// The most bytes that one read is asked for, unless more than so many are undecided.
const READ_BYTES: usize = 64 << 10;
/// Reads start on a multiple of this, as the data of a file or a large allocation does. Some
/// processors copy several times slower where the destination is a few bytes further into its page.
const PAGE_BYTES: usize = 4 << 10;

impl<P: Pattern> Regex<P> {
    /// Calls `found` with each match of all that `reader` gives, as a
    /// [`Scanner`](super::scanner::Scanner) does. Needs the `streaming` option.
    ///
    /// It does its own buffering, and its buffer grows to hold whatever is undecided.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let (log, mut offsets) = ("ok\nerror\nok\nerror\n".as_bytes(), Vec::new());
    /// posix_regex!("error", streaming).scan(log, |start, _| offsets.push(start)).unwrap();
    /// assert_eq!(offsets, [3, 12]);
    /// ```
    ///
    /// # Errors
    ///
    /// Stops at the reader's first error, and gives that. An interrupted read is tried again.
    pub fn scan(self, reader: impl Read, found: impl FnMut(u64, &Captures<'_, P>)) -> io::Result<()>
    where
        P: Streaming,
    {
        let mut found = found;
        scan::<P>(reader, |start, groups| found(start, groups))
    }
}

/// The same for a pattern or a set.
pub fn scan<P: Scannable>(
    mut reader: impl Read,
    mut found: impl FnMut(u64, P::Found<'_>),
) -> io::Result<()> {
    let (mut state, mut memory) = (State::<P, { usize::MAX }>::FRESH, Vec::new());
    // The part of `memory` that is the search's buffer.
    let mut buffer = 0..0;
    loop {
        if buffer.len() - state.search.filled() < READ_BYTES / 2 {
            state.search.compact(&mut memory[buffer.clone()]);
            // With as much room as is kept, moving that takes linear time in all.
            let kept = state.search.filled();
            let length = kept + kept.max(READ_BYTES);
            memory.resize(memory.len().max(length + PAGE_BYTES), 0);
            let start = memory[kept..].as_ptr().align_offset(PAGE_BYTES) % PAGE_BYTES;
            memory.copy_within(buffer.start..buffer.start + kept, start);
            buffer = start..start + length;
        }
        let buffer = &mut memory[buffer.clone()];
        let room = &mut buffer[state.search.filled()..];
        let count = match reader.read(room) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            outcome => outcome?.min(room.len()),
        };
        state.take(buffer, count, count == 0, &mut found);
        if count == 0 {
            return Ok(());
        }
    }
}
