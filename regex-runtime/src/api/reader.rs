//! Every match of what a reader gives.

use std::io::{self, ErrorKind, Read};
use std::vec::Vec;

use super::captures::Captures;
use super::pattern::{Pattern, Streaming};
use super::regex::Regex;
use super::scanner::{Scannable, State};

/// The most bytes that one read is asked for, unless more than so many are undecided.
const READ_BYTES: usize = 64 << 10;

impl<P: Pattern> Regex<P> {
    /// Calls `found` with each match of all that `reader` gives, as a [`Scanner`](super::scanner::Scanner)
    /// does. Needs the `streaming` option.
    ///
    /// It does its own buffering, and its buffer grows to hold whatever is undecided.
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
    let (mut state, mut buffer) = (State::<P, { usize::MAX }>::FRESH, Vec::new());
    loop {
        if buffer.len() - state.search.filled() < READ_BYTES / 2 {
            state.search.compact(&mut buffer);
            // With as much room as is kept, moving that takes linear time in all.
            let kept = state.search.filled();
            buffer.resize(buffer.len().max(kept + kept.max(READ_BYTES)), 0);
        }
        let room = &mut buffer[state.search.filled()..];
        let count = match reader.read(room) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            outcome => outcome?.min(room.len()),
        };
        state.take(&buffer, count, count == 0, &mut found);
        if count == 0 {
            return Ok(());
        }
    }
}
