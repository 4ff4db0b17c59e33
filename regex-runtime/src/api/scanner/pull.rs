//! A scanner's matches, one at a time.

use core::marker::PhantomData;
use core::mem::replace;
use core::ops::Range;
#[cfg(feature = "std")]
use std::io::{self, BufRead, ErrorKind};

use super::{Groups, Scannable, Scanner, ScannerFull, State};
use crate::api::pattern::Slots;
use crate::format::excerpt::Excerpt;
use crate::search::compiled::{Compiled, Searches};
use crate::stream::scanner::Task;

/// A match, or with no slots a gap between a set's tokens. It borrows nothing, so a loop can return it.
struct Item<P: Scannable> {
    span: Range<u64>,
    slots: Option<Slots<Groups<P>>>,
}

impl<P: Scannable, const N: usize> Scanner<P, N> {
    /// Takes from `input` only what decides the next match, and gives that match with its offset. `None`
    /// means that all of `input` has been taken. Calls of this and of [`push`](Self::push) can be mixed.
    ///
    /// It reads a byte at a time, so `push` is quicker on long pieces.
    ///
    /// ```
    /// use posix_regex_aot::{Scanner, posix_regex};
    ///
    /// posix_regex! { static REPLY: Reply = "(OK|ERROR)\r", streaming; }
    /// let (mut scanner, mut input) = (Scanner::<Reply, 8>::new(), &b"..OK\rERR"[..]);
    /// let (start, groups) = scanner.pull(&mut input).unwrap().unwrap();
    /// assert_eq!((start, &groups[1], input), (2, "OK", &b"ERR"[..]));
    /// assert!(scanner.pull(&mut input).unwrap().is_none());
    /// ```
    ///
    /// # Errors
    ///
    /// As `push`, but at once. Call it again to go on with what is left of `input`.
    #[inline]
    pub fn pull(&mut self, input: &mut &[u8]) -> Result<Option<(u64, P::Pulled<'_>)>, ScannerFull> {
        Ok(self.decide(input, false)?.and_then(|item| self.lend(item)))
    }

    /// As [`pull`](Self::pull), from a reader, in which all that follows stays. At the reader's end it gives
    /// the matches that this decides, then `None`, and [resets](Self::reset) the scanner.
    ///
    /// ```
    /// use posix_regex_aot::{Scanner, posix_regex};
    ///
    /// posix_regex! { static NUMBER: Number = "[0-9]+", streaming; }
    /// let (mut scanner, mut sum) = (Scanner::<Number, 16>::new(), 0);
    /// let mut reader = std::io::BufReader::new("1, 20 and 300".as_bytes());
    /// while let Some((_, groups)) = scanner.pull_from(&mut reader)? {
    ///     sum += groups[0].parse::<u32>().unwrap();
    /// }
    /// assert_eq!(sum, 321);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Passes on the reader's, but tries an interrupted read again. A [`ScannerFull`] comes inside one of
    /// the kind `InvalidData`. After either, scanning can go on.
    #[cfg(feature = "std")]
    pub fn pull_from(
        &mut self,
        reader: &mut (impl BufRead + ?Sized),
    ) -> io::Result<Option<(u64, P::Pulled<'_>)>> {
        // A read can block, so none is made while what is held decides a match, or after the end.
        let mut outcome = self.decide(&mut &[][..], self.state.search.has_ended);
        while matches!(outcome, Ok(None)) && !self.state.search.has_ended {
            let mut input = match reader.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                input => input?,
            };
            let length = input.len();
            self.state.search.has_ended = length == 0;
            outcome = self.decide(&mut input, length == 0);
            let taken = length - input.len();
            reader.consume(taken);
        }
        match outcome.map_err(|full| io::Error::new(ErrorKind::InvalidData, full))? {
            Some(item) => Ok(self.lend(item)),
            None => {
                self.reset();
                Ok(None)
            }
        }
    }

    /// Passes over so many bytes after the last match, whether the scanner holds them or they are yet to
    /// come. No match starts in them, and they take no room. Calls add up.
    ///
    /// For a string pattern, it goes on to the end of a character. What the scanner holds beyond those
    /// bytes is read again.
    ///
    /// ```
    /// use posix_regex_aot::{Scanner, posix_regex};
    ///
    /// posix_regex! { static HEADER: Header = "([0-9]+):", streaming; }
    /// let (mut scanner, mut input) = (Scanner::<Header, 8>::new(), &b"4:1:2:0:"[..]);
    /// let length = scanner.pull(&mut input).unwrap().unwrap().1[1].parse().unwrap();
    /// scanner.skip(length);
    /// assert_eq!(scanner.pull(&mut input).unwrap().unwrap().0, 6);
    /// ```
    #[inline]
    pub fn skip(&mut self, bytes: usize) {
        let State { search, covered } = &mut self.state;
        *covered = search.skip(&self.buffer, bytes).max(*covered);
    }

    /// Takes from `input` what decides the next item. With `is_last`, the input has ended.
    fn decide(&mut self, input: &mut &[u8], is_last: bool) -> Result<Option<Item<P>>, ScannerFull> {
        let (State { search, covered }, buffer) = (&mut self.state, &mut self.buffer);
        let Searches { spans, groups } = P::Automaton::SEARCHES;
        loop {
            if let Some(offset) = search.pull(buffer, input, is_last, spans) {
                return Err(ScannerFull { offset });
            }
            let span = search.decided_match();
            // A match that is lost is part of the gap before the next.
            let gap_end = match &span {
                Some(span) => search.held_from(buffer, span.start).map(|_| span.start),
                None => is_last.then(|| search.offset()),
            };
            if let Some(end) = gap_end.filter(|&end| end > *covered && P::pulled_gap(0).is_some()) {
                return Ok(Some(Item { span: replace(covered, end)..end, slots: None }));
            }
            let (Some(span), mut slots) = (span, None) else { return Ok(None) };
            let found = |_, _: &[u8], found| (slots, *covered) = (Some(found), span.end);
            search
                .report_decided(buffer, &mut Task { spans, groups, found, haystack: PhantomData });
            if slots.as_ref().is_some_and(|slots| !P::is_passed_over(slots)) {
                return Ok(Some(Item { span, slots }));
            }
        }
    }

    /// `item`, with its text from the buffer.
    #[inline]
    fn lend(&self, Item { span, slots }: Item<P>) -> Option<(u64, P::Pulled<'_>)> {
        let length = span.end - span.start;
        let Some(slots) = slots else { return Some((span.start, P::pulled_gap(length)?)) };
        let text = self.state.search.held_from(&self.buffer, span.start)?.get(..length as usize)?;
        Some((span.start, P::pulled(Excerpt::at_start_of(text), slots)))
    }
}
