//! Every match of input that arrives in pieces.

mod pull;

use core::fmt;
use core::marker::PhantomData;

use super::captures::Captures;
use super::haystack::Haystack;
use super::pattern::{Pattern, Slots, Streaming};
use crate::search::compiled::{Compiled, Searches};
use crate::stream::scanner::{ScannerState, Task};

/// What a [`Scanner`] can look for: a pattern or a set that was compiled with `streaming`.
#[diagnostic::on_unimplemented(
    message = "this type is not a pattern or a set that was compiled for scanners",
    note = "add the `streaming` option after a pattern, or `#[options(streaming)]` to a set",
    note = "if it derives `FromMatch`: for a struct, scan for `<{Self} as FromCaptures>::Pattern`; \
            for an enum, declare it with `posix_regex_set!` instead"
)]
pub trait Scannable {
    /// What the closure gets beside an offset. For a pattern `P`, that is `&Captures<'h, P>`. For a
    /// set, it is what its `lex` gives. Ranges count from that offset.
    type Found<'h>;

    /// What [`Scanner::pull`] gives beside an offset: the same, but `Captures` by value.
    type Pulled<'h>;

    #[doc(hidden)]
    type Scanned: Haystack + ?Sized;

    #[doc(hidden)]
    type Automaton: Streaming;

    /// Reports the match of `text` at `start`. What lies before `covered` has been reported.
    #[doc(hidden)]
    fn report(
        start: u64,
        text: &Self::Scanned,
        slots: Slots<Groups<Self>>,
        covered: &mut u64,
        found: &mut impl FnMut(u64, Self::Found<'_>),
    );

    /// Reports that nothing matched from `start` to `end`.
    #[doc(hidden)]
    #[inline(always)]
    fn report_gap(_start: u64, _end: u64, _found: &mut impl FnMut(u64, Self::Found<'_>)) {}

    /// The match of `text`.
    #[doc(hidden)]
    fn pulled(text: &Self::Scanned, slots: Slots<Groups<Self>>) -> Self::Pulled<'_>;

    /// What tells that nothing matched for `length` bytes, if that is told.
    #[doc(hidden)]
    #[inline(always)]
    fn pulled_gap<'h>(_length: u64) -> Option<Self::Pulled<'h>> {
        None
    }

    /// Whether the match with these slots is passed over.
    #[doc(hidden)]
    #[inline(always)]
    fn is_passed_over(_slots: &Slots<Groups<Self>>) -> bool {
        false
    }
}

type Spans<P> = <<P as Scannable>::Automaton as Compiled>::Spans;
/// The program that reports a match of `P`.
pub type Groups<P> = <<P as Scannable>::Automaton as Compiled>::Groups;

#[diagnostic::do_not_recommend]
impl<P: Pattern + Streaming> Scannable for P {
    type Found<'h> = &'h Captures<'h, P>;
    type Pulled<'h> = Captures<'h, P>;
    type Scanned = P::Haystack;
    type Automaton = P;

    #[inline(always)]
    fn report(
        start: u64,
        text: &P::Haystack,
        slots: Slots<P::Groups>,
        _: &mut u64,
        found: &mut impl FnMut(u64, Self::Found<'_>),
    ) {
        found(start, &Captures::new(text, slots));
    }

    #[inline(always)]
    fn pulled(text: &P::Haystack, slots: Slots<P::Groups>) -> Captures<'_, P> {
        Captures::new(text, slots)
    }
}

/// All of a scan but its buffer, which has at most `N` bytes.
pub(super) struct State<P: Scannable, const N: usize> {
    pub search: ScannerState<'static, <P::Automaton as Streaming>::Stream, N>,
    /// The end of a set's last token.
    covered: u64,
}

impl<P: Scannable, const N: usize> State<P, N> {
    pub const FRESH: Self = Self { search: ScannerState::new(P::Automaton::FRESH), covered: 0 };

    /// Reads `count` more bytes of `buffer`. With `is_last`, the input ends there.
    #[inline]
    pub fn take(
        &mut self,
        buffer: &[u8],
        count: usize,
        is_last: bool,
        found: &mut impl FnMut(u64, P::Found<'_>),
    ) {
        self.search.take(buffer, count, is_last, &mut task::<P>(&mut self.covered, found));
        if is_last {
            P::report_gap(self.covered, self.search.offset(), found);
        }
    }
}

#[inline(always)]
#[expect(clippy::type_complexity, reason = "the closure's type has no name")]
fn task<P: Scannable>(
    covered: &mut u64,
    found: &mut impl FnMut(u64, P::Found<'_>),
) -> Task<Spans<P>, Groups<P>, P::Scanned, impl FnMut(u64, &P::Scanned, Slots<Groups<P>>)> {
    let found = |start, text: &P::Scanned, slots| P::report(start, text, slots, covered, found);
    let Searches { spans, groups } = P::Automaton::SEARCHES;
    Task { spans, groups, found, haystack: PhantomData }
}

/// Finds every match in input that arrives in pieces, with its text and no heap.
///
/// However the input is cut, even inside a character, the matches are those of
/// [`captures_iter`](super::regex::Regex::captures_iter) on the whole. For a string pattern, a byte
/// that is not UTF-8 matches nothing.
///
/// Only undecided input is kept, in a buffer of `N` bytes, which must be at least 4. That is a
/// match and as much after it as shows that it is over: one character for `[0-9]+`, none for
/// `[0-9]+;`. Text that could have begun a match counts too, until it fails.
pub struct Scanner<P: Scannable, const N: usize> {
    state: State<P, N>,
    buffer: [u8; N],
}

impl<P: Scannable, const N: usize> Scanner<P, N> {
    /// A scanner that has read nothing.
    ///
    /// ```
    /// # use posix_regex_aot::{Scanner, posix_regex};
    /// posix_regex! { static REPLY: Reply = b"OK|ERROR", streaming; }
    /// static SCANNER: std::sync::Mutex<Scanner<Reply, 16>> = std::sync::Mutex::new(Scanner::new());
    /// assert_eq!(SCANNER.lock().unwrap().offset(), 0);
    /// ```
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        const { assert!(N >= 4, "a scanner's buffer needs at least 4 bytes") };
        Self { state: State::FRESH, buffer: [0; N] }
    }

    /// Reads the next piece. Calls `found` with the offset of each match that this decides, counted
    /// from the start of the input, and with groups whose ranges count from that offset.
    ///
    /// ```
    /// # use posix_regex_aot::{Scanner, posix_regex};
    /// posix_regex! { static NUMBER: Number = "[0-9]+", streaming; }
    /// let (mut scanner, mut found) = (Scanner::<Number, 16>::new(), Vec::new());
    /// for piece in [&b"a 1"[..], b"2 b"] {
    ///     scanner.push(piece, |start, groups| found.push((start, groups[0].to_owned()))).unwrap();
    /// }
    /// assert_eq!(found, [(2, "12".to_owned())]);
    /// ```
    ///
    /// # Errors
    ///
    /// Tells where the first possible match started that outgrew the buffer in this piece. All of
    /// the piece has been read even so, and scanning can go on.
    ///
    /// It is followed to its end without its text, and is told of once. If it is a match, it
    /// is passed over whole. Other matches that start in the text which it read may be missing;
    /// and where they are, the tail of one may be reported as a match.
    #[inline]
    pub fn push(
        &mut self,
        piece: &[u8],
        mut found: impl FnMut(u64, P::Found<'_>),
    ) -> Result<(), ScannerFull> {
        let State { search, covered } = &mut self.state;
        match search.push(&mut self.buffer, piece, &mut task::<P>(covered, &mut found)) {
            Some(offset) => Err(ScannerFull { offset }),
            None => Ok(()),
        }
    }

    /// Ends the input, reports the matches that this decides, and [resets](Self::reset) the scanner.
    ///
    /// ```
    /// # use posix_regex_aot::{Scanner, posix_regex};
    /// posix_regex! { static NUMBER: Number = "[0-9]+", streaming; }
    /// let (mut scanner, mut length) = (Scanner::<Number, 16>::new(), 0);
    /// scanner.push(b"12", |_, _| unreachable!("more digits may follow")).unwrap();
    /// scanner.finish(|_, groups| length = groups[0].len()).unwrap();
    /// assert_eq!(length, 2);
    /// ```
    ///
    /// # Errors
    ///
    /// None, since the end takes no room. The type is that of [`push`](Self::push), so that the two
    /// can be chained.
    #[inline]
    pub fn finish(&mut self, mut found: impl FnMut(u64, P::Found<'_>)) -> Result<(), ScannerFull> {
        let State { search, covered } = &mut self.state;
        search.catch_up(&mut self.buffer, &mut &[][..], &mut task::<P>(covered, &mut found));
        self.state.take(&self.buffer, 0, true, &mut found);
        self.reset();
        Ok(())
    }

    /// Forgets the input so far. Offsets count from 0 again.
    ///
    /// ```
    /// # use posix_regex_aot::{Scanner, posix_regex};
    /// posix_regex! { static REPLY: Reply = "OK", streaming; }
    /// let mut scanner = Scanner::<Reply, 16>::new();
    /// scanner.push(b"O", |_, _| ()).unwrap();
    /// scanner.reset();
    /// assert!(scanner.pull(&mut &b"K"[..]).unwrap().is_none());
    /// ```
    #[inline]
    pub fn reset(&mut self) {
        self.state = State::FRESH;
    }

    /// How many bytes have been pushed or taken.
    ///
    /// ```
    /// # use posix_regex_aot::{Scanner, posix_regex};
    /// posix_regex! { static REPLY: Reply = "OK", streaming; }
    /// let mut scanner = Scanner::<Reply, 16>::new();
    /// scanner.push(b"noise", |_, _| ()).unwrap();
    /// assert_eq!(scanner.offset(), 5);
    /// ```
    #[inline]
    pub fn offset(&self) -> u64 {
        self.state.search.offset()
    }
}

impl<P: Scannable, const N: usize> Default for Scanner<P, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Scannable, const N: usize> Clone for Scanner<P, N> {
    fn clone(&self) -> Self {
        let state = State { search: self.state.search.clone(), covered: self.state.covered };
        Self { state, buffer: self.buffer }
    }
}

impl<P: Scannable, const N: usize> fmt::Debug for Scanner<P, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

/// A [`Scanner`] needed more than its buffer to decide a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScannerFull {
    offset: u64,
}

impl ScannerFull {
    /// Where that match would have started, counted from the start of the input.
    ///
    /// ```
    /// # use posix_regex_aot::{Scanner, posix_regex};
    /// posix_regex! { static NUMBER: Number = "[0-9]+", streaming; }
    /// let full = Scanner::<Number, 4>::new().push(b"1 23456789", |_, _| ()).unwrap_err();
    /// assert_eq!(full.offset(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub fn offset(&self) -> u64 {
        self.offset
    }
}

impl fmt::Display for ScannerFull {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the scanner's buffer is too small for the text at offset {}", self.offset)
    }
}

impl core::error::Error for ScannerFull {}
