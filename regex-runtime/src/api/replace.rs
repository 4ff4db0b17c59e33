//! Replacing matches. Everything is written to a [`Sink`], so only the `Cow` results need a heap.

#[cfg(feature = "alloc")]
use alloc::borrow::Cow;
#[cfg(feature = "alloc")]
use core::borrow::Borrow;
use core::fmt;
use core::ops::ControlFlow;

use super::captures::Captures;
use super::erased::AnyRegex;
#[cfg(feature = "alloc")]
use super::haystack::bytes;
use super::haystack::{Haystack, tail};
use super::matched::Match;
use super::pattern::Pattern;
use super::regex::Regex;
use super::replacer::Replacer;
use super::sink::Sink;

/// A regex, as replacing sees it. Each method calls `read` on the first `limit` matches, at least one,
/// and stops at its first error.
trait Searcher<H: Haystack + ?Sized> {
    fn each_match(
        self,
        haystack: &H,
        limit: usize,
        read: impl FnMut(Match<'_, H>) -> fmt::Result,
    ) -> fmt::Result;
    fn each_captures(
        self,
        haystack: &H,
        limit: usize,
        read: impl FnMut(&Captures<'_, H>) -> fmt::Result,
    ) -> fmt::Result;
}

impl<P: Pattern<Haystack = H>, H: Haystack + ?Sized> Searcher<H> for Regex<P> {
    #[inline]
    fn each_match(
        self,
        haystack: &H,
        limit: usize,
        read: impl FnMut(Match<'_, H>) -> fmt::Result,
    ) -> fmt::Result {
        self.find_iter(haystack).take(limit).try_for_each(read)
    }

    #[inline]
    fn each_captures(
        self,
        haystack: &H,
        limit: usize,
        mut read: impl FnMut(&Captures<'_, H>) -> fmt::Result,
    ) -> fmt::Result {
        self.captures_iter(haystack).take(limit).try_for_each(|groups| read(&groups.erase()))
    }
}

impl<H: Haystack + ?Sized> Searcher<H> for AnyRegex<H> {
    fn each_match(
        self,
        haystack: &H,
        limit: usize,
        read: impl FnMut(Match<'_, H>) -> fmt::Result,
    ) -> fmt::Result {
        self.with_matches(haystack, |matches| matches.take(limit).try_for_each(read))
    }

    fn each_captures(
        self,
        haystack: &H,
        mut limit: usize,
        mut read: impl FnMut(&Captures<'_, H>) -> fmt::Result,
    ) -> fmt::Result {
        let flow = self.try_for_each_captures(haystack, |groups| {
            limit -= 1;
            match read(groups) {
                Ok(()) if limit > 0 => ControlFlow::Continue(()),
                last => ControlFlow::Break(last),
            }
        });
        flow.break_value().unwrap_or(Ok(()))
    }
}

/// The methods that both kinds of regex have.
macro_rules! methods {
    ($haystack:ty) => {
        /// `haystack` with its leftmost match replaced. It is borrowed if nothing matches.
        ///
        /// ```
        /// # use posix_regex_aot::posix_regex;
        /// assert_eq!(posix_regex!("[0-9]+").replace("1 22", "<$0>"), "<1> 22");
        /// ```
        #[cfg(feature = "alloc")]
        #[must_use]
        pub fn replace<'h>(
            self,
            haystack: &'h $haystack,
            replacer: impl Replacer<$haystack>,
        ) -> Cow<'h, $haystack> {
            replaced(self, haystack, 1, replacer)
        }

        /// `haystack` with every match replaced. It is borrowed if nothing matches.
        ///
        /// ```
        /// # use posix_regex_aot::{Captures, posix_regex};
        /// let doubled = |groups: &Captures| groups[0].repeat(2);
        /// assert_eq!(posix_regex!("[0-9]+").replace_all("1 23", doubled), "11 2323");
        /// ```
        #[cfg(feature = "alloc")]
        #[must_use]
        pub fn replace_all<'h>(
            self,
            haystack: &'h $haystack,
            replacer: impl Replacer<$haystack>,
        ) -> Cow<'h, $haystack> {
            replaced(self, haystack, usize::MAX, replacer)
        }

        /// `haystack` with its first `limit` matches replaced, or all of them if `limit` is 0.
        ///
        /// ```
        /// # use posix_regex_aot::posix_regex;
        /// assert_eq!(posix_regex!(",").replacen("a,b,c,d", 2, ";"), "a;b;c,d");
        /// ```
        #[cfg(feature = "alloc")]
        #[must_use]
        pub fn replacen<'h>(
            self,
            haystack: &'h $haystack,
            limit: usize,
            replacer: impl Replacer<$haystack>,
        ) -> Cow<'h, $haystack> {
            replaced(self, haystack, if limit == 0 { usize::MAX } else { limit }, replacer)
        }

        /// Writes `haystack` to `out` with every match replaced. Needs no heap.
        ///
        /// For strings, `out` is any [`core::fmt::Write`]. See [`Sink`] for bytes.
        ///
        /// ```
        /// # use posix_regex_aot::posix_regex;
        /// let mut buffer = [0; 5];
        /// posix_regex!(br"\r\n").replace_all_to(&mut &mut buffer[..], b"a\r\nb\r\nc", b"\n").unwrap();
        /// assert_eq!(&buffer, b"a\nb\nc");
        /// ```
        ///
        /// # Errors
        ///
        /// Stops at the first error of the sink or of the replacer.
        pub fn replace_all_to<S: Sink<$haystack> + ?Sized>(
            self,
            out: &mut S,
            haystack: &$haystack,
            replacer: impl Replacer<$haystack>,
        ) -> fmt::Result {
            let mut copied = 0;
            replace_up_to_tail(self, out, haystack, usize::MAX, replacer, &mut copied, |_| ())?;
            out.put(tail(haystack, copied))
        }
    };
}

impl<P: Pattern> Regex<P> {
    methods!(P::Haystack);
}

impl<H: Haystack + ?Sized> AnyRegex<H> {
    methods!(H);
}

#[cfg(feature = "alloc")]
fn replaced<H: Haystack + ?Sized>(
    regex: impl Searcher<H>,
    haystack: &H,
    limit: usize,
    replacer: impl Replacer<H>,
) -> Cow<'_, H> {
    let (mut out, mut copied) =
        (Deferred::<H> { buffer: None, room: bytes(haystack).len(), kept: 0 }, 0);
    let result =
        replace_up_to_tail(regex, &mut out, haystack, limit, replacer, &mut copied, Deferred::keep);
    let Some(mut buffer) = out.buffer else { return Cow::Borrowed(haystack) };
    // Appending to a `String` or a `Vec` cannot fail, but a user's replacer may give up.
    if result.is_err() {
        H::truncate(&mut buffer, out.kept);
    }
    let _ = buffer.put(tail(haystack, copied));
    Cow::Owned(buffer)
}

/// Writes everything up to the end of the last match. `copied` follows how much of the haystack
/// the output stands for, and `before_replacer` is called whenever the replacer is about to be.
fn replace_up_to_tail<H: Haystack + ?Sized, S: Sink<H> + ?Sized>(
    regex: impl Searcher<H>,
    out: &mut S,
    haystack: &H,
    limit: usize,
    mut replacer: impl Replacer<H>,
    copied: &mut usize,
    before_replacer: impl Fn(&mut S),
) -> fmt::Result {
    if let Some(replacement) = replacer.no_expansion() {
        return regex.each_match(haystack, limit, |found| {
            out.put(haystack.between(core::mem::replace(copied, found.end()), found.start()))?;
            out.put(replacement)
        });
    }
    regex.each_captures(haystack, limit, |groups| {
        let found = groups.get_match();
        out.put(haystack.between(core::mem::replace(copied, found.start()), found.start()))?;
        before_replacer(out);
        replacer.replace_to(groups, out)?;
        *copied = found.end();
        Ok(())
    })
}

/// A buffer that is allocated when it is first written to, even with empty text.
#[cfg(feature = "alloc")]
struct Deferred<H: Haystack + ?Sized> {
    buffer: Option<H::Owned>,
    room: usize,
    /// The bytes that stay if the replacer now at work fails.
    kept: usize,
}

#[cfg(feature = "alloc")]
impl<H: Haystack + ?Sized> Deferred<H> {
    #[inline]
    fn keep(&mut self) {
        self.kept = self.buffer.as_ref().map_or(0, |buffer| bytes::<H>(buffer.borrow()).len());
    }
}

#[cfg(feature = "alloc")]
impl<H: Haystack + ?Sized> Sink<H> for Deferred<H> {
    #[inline]
    fn put(&mut self, text: &H) -> fmt::Result {
        self.buffer.get_or_insert_with(|| H::buffer(self.room)).put(text)
    }
}
