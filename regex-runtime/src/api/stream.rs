//! Searching input that arrives in pieces.

use core::fmt;
use core::ops::Range;

use super::pattern::{Pattern, Streaming, groups_named};
use super::regex::Regex;
use crate::format::action::Offset;
use crate::search::program::Buffer;
use crate::stream::{StreamProgram, StreamState};

type Registers<P> = <<P as Streaming>::Stream as StreamProgram<'static>>::Registers;

impl<P: Pattern> Regex<P> {
    /// Starts a search of input that arrives in pieces. Needs the `streaming` option.
    ///
    /// ```
    /// # use posix_regex_aot::{Progress, posix_regex};
    /// let mut stream = posix_regex!("OK", streaming).stream();
    /// assert_eq!((stream.push(b"..O"), stream.push(b"K")), (Progress::Pending, Progress::Decided));
    /// ```
    #[inline]
    #[must_use]
    pub const fn stream(self) -> Stream<P>
    where
        P: Streaming,
    {
        Stream::new()
    }
}

/// Whether more input can change a [`Stream`]'s answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Progress {
    /// It can.
    Pending,
    /// It cannot: the match is complete, or none is possible.
    Decided,
}

/// A search for the first match in input that arrives in pieces.
///
/// It has a fixed size and keeps none of the input. However the input is cut, even inside a
/// character, the answer is that of [`Regex::captures`] on the whole. For a string pattern, a byte
/// that is not UTF-8 matches nothing.
#[derive(Clone)]
pub struct Stream<P: Streaming>(StreamState<'static, P::Stream>);

impl<P: Streaming> Stream<P> {
    /// A search that has read nothing, for code that has only the type.
    ///
    /// ```
    /// # use posix_regex_aot::{Progress, Stream, posix_regex};
    /// posix_regex! { static REPLY: Reply = "OK", streaming; }
    /// assert_eq!(Stream::<Reply>::new().push(b"OK"), Progress::Decided);
    /// ```
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self(P::FRESH)
    }

    /// Reads the next piece. Input after the answer is decided is ignored.
    ///
    /// ```
    /// # use posix_regex_aot::{Progress, posix_regex};
    /// let mut stream = posix_regex!("[0-9]+", streaming).stream();
    /// assert_eq!((stream.push(b"12"), stream.push(b";")), (Progress::Pending, Progress::Decided));
    /// ```
    #[inline]
    pub fn push(&mut self, bytes: &[u8]) -> Progress {
        if self.0.push(bytes) { Progress::Decided } else { Progress::Pending }
    }

    /// Ends the input, and gives the match if there is one. Calling it again gives the same.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut stream = posix_regex!("[0-9]+", streaming).stream();
    /// _ = stream.push(b"a 12");
    /// assert_eq!(stream.finish().unwrap().range(), 2..4);
    /// ```
    #[inline]
    pub fn finish(&mut self) -> Option<Spans<P>> {
        let found = self.0.finish()?;
        let mut registers = Registers::<P>::filled(u64::UNSET, found.len());
        registers.as_mut().iter_mut().zip(found).for_each(|(copy, &offset)| *copy = offset);
        Some(Spans(registers))
    }

    /// Starts a new search, with offsets counted from 0 again.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut stream = posix_regex!("OK", streaming).stream();
    /// _ = stream.push(b"OK");
    /// stream.reset();
    /// assert!(stream.finish().is_none());
    /// ```
    #[inline]
    pub fn reset(&mut self) {
        *self = Self::default();
    }
}

impl<P: Streaming> Default for Stream<P> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Streaming> fmt::Debug for Stream<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("pattern", &P::SOURCE).finish_non_exhaustive()
    }
}

/// The groups of a [`Stream`]'s match, as byte offsets from the start of the stream.
#[derive(Clone)]
pub struct Spans<P: Streaming>(Registers<P>);

impl<P: Streaming> Spans<P> {
    /// Group `index`, unless there is none or it took no part in the match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut stream = posix_regex!("=([0-9]+)", streaming).stream();
    /// _ = stream.push(b"a=12");
    /// assert_eq!(stream.finish().unwrap().get(1), Some(2..4));
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<Range<u64>> {
        let &[start, end] = self.0.as_ref().as_chunks().0.get(..self.len())?.get(index)?;
        (end != u64::UNSET).then_some(start..end)
    }

    /// The whole match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut stream = posix_regex!("=([0-9]+)", streaming).stream();
    /// _ = stream.push(b"a=12");
    /// assert_eq!(stream.finish().unwrap().range(), 1..4);
    /// ```
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.get(0).unwrap_or_default()
    }

    /// The group called `name`, unless there is none or it took no part in the match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut stream = posix_regex!("=(?<value>[0-9]+)", streaming).stream();
    /// _ = stream.push(b"a=12");
    /// assert_eq!(stream.finish().unwrap().name("value"), Some(2..4));
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Range<u64>> {
        let spans = groups_named(P::NAMES, name).filter_map(|group| self.get(group));
        spans.max_by_key(|span| (span.end, span.start))
    }

    /// How many groups the pattern has, counting group 0 and any that are unset.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)?", streaming).stream().finish().unwrap().len(), 2);
    /// ```
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "group 0 is always there")]
    pub fn len(&self) -> usize {
        P::NAMES.len()
    }

    /// Every group in order, with `None` for one that is unset.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let spans = posix_regex!("(a)?", streaming).stream().finish().unwrap();
    /// assert!(spans.iter().eq([Some(0..0), None]));
    /// ```
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Range<u64>>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl<P: Streaming> PartialEq for Spans<P> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<P: Streaming> Eq for Spans<P> {}

impl<P: Streaming> fmt::Debug for Spans<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
