//! Replacing matches. Everything is written to a [`Sink`], so only the `Cow` results need a heap.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String, vec::Vec};
#[cfg(feature = "alloc")]
use core::borrow::Borrow;
use core::fmt;

use super::captures::Captures;
#[cfg(feature = "alloc")]
use super::haystack::{Growable, bytes};
use super::haystack::{Haystack, Text, tail};
use super::pattern::Pattern;
use super::regex::Regex;
use super::sink::Sink;
use super::template;

/// What takes the place of a match.
///
/// - A string, or a byte string for a pattern on bytes, is a template: `$1` and `${name}` stand for
///   groups and `$$` for a dollar sign, as [`Captures::expand_to`] reads them.
/// - [`NoExpand`] is taken as it stands.
/// - A closure gets the groups and returns the text: `|groups: &Captures| groups[1].to_uppercase()`.
///   For bytes its argument is `&Captures<[u8]>`.
pub trait Replacer<H: Haystack + ?Sized = str> {
    /// Writes the replacement for one match.
    ///
    /// # Errors
    ///
    /// Passes on the sink's error, or fails for a reason of its own. Either ends the replacing:
    /// [`Regex::replace_all_to`] returns the error, and the methods that return text leave this
    /// match and all that follows it as they were.
    fn replace_to<S>(&mut self, groups: &Captures<'_, H>, out: &mut S) -> fmt::Result
    where
        S: Sink<H> + ?Sized;

    /// The replacement, if it is the same for every match. The search then skips the groups.
    fn no_expansion(&mut self) -> Option<&H> {
        None
    }

    /// Lends this replacer to one call, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

macro_rules! templates {
    ($haystack:ty: $($(const $length:ident in)? ($template:ty)),*) => {$(
        impl<$(const $length: usize)?> Replacer<$haystack> for $template {
            fn replace_to<S>(&mut self, groups: &Captures<'_, $haystack>, out: &mut S) -> fmt::Result
            where
                S: Sink<$haystack> + ?Sized,
            {
                template::expand(AsRef::<$haystack>::as_ref(self), groups, out)
            }

            fn no_expansion(&mut self) -> Option<&$haystack> {
                Some(AsRef::<$haystack>::as_ref(self)).filter(|&text| template::is_literal(text))
            }
        }
    )*};
}
templates!(str: (&str));
templates!([u8]: (&[u8]), const N in ([u8; N]), const N in (&[u8; N]));
#[cfg(feature = "alloc")]
templates!(str: (String), (&String), (Cow<'_, str>), (&Cow<'_, str>));
#[cfg(feature = "alloc")]
templates!([u8]: (Vec<u8>), (&Vec<u8>), (Cow<'_, [u8]>), (&Cow<'_, [u8]>));

impl<H, F, T> Replacer<H> for F
where
    H: Haystack + ?Sized,
    F: FnMut(&Captures<'_, H>) -> T,
    T: AsRef<H>,
{
    fn replace_to<S>(&mut self, groups: &Captures<'_, H>, out: &mut S) -> fmt::Result
    where
        S: Sink<H> + ?Sized,
    {
        out.put(self(groups).as_ref())
    }
}

/// A replacement in which `$` has no meaning.
#[derive(Debug)]
pub struct NoExpand<'t, T: ?Sized = str>(pub &'t T);

impl<T: ?Sized> NoExpand<'_, T> {
    /// As [`Replacer::by_ref`]. A string can replace both text and bytes, so the trait's method
    /// would need to be told which.
    pub fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

impl<T: ?Sized> Clone for NoExpand<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for NoExpand<'_, T> {}

impl<H: Haystack + ?Sized, T: AsRef<H> + ?Sized> Replacer<H> for NoExpand<'_, T> {
    fn replace_to<S>(&mut self, _: &Captures<'_, H>, out: &mut S) -> fmt::Result
    where
        S: Sink<H> + ?Sized,
    {
        out.put(self.0.as_ref())
    }

    fn no_expansion(&mut self) -> Option<&H> {
        Some(self.0.as_ref())
    }
}

/// The replacer of [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'r, R: ?Sized>(&'r mut R);

impl<R: ?Sized> ReplacerRef<'_, R> {
    /// As [`Replacer::by_ref`], whatever kinds of haystack the replacer serves.
    pub fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

impl<H: Haystack + ?Sized, R: Replacer<H> + ?Sized> Replacer<H> for ReplacerRef<'_, R> {
    fn replace_to<S>(&mut self, groups: &Captures<'_, H>, out: &mut S) -> fmt::Result
    where
        S: Sink<H> + ?Sized,
    {
        self.0.replace_to(groups, out)
    }

    fn no_expansion(&mut self) -> Option<&H> {
        self.0.no_expansion()
    }
}

impl<P: Pattern> Regex<P> {
    /// `haystack` with its leftmost match replaced. It is borrowed if nothing matches.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn replace<'h>(
        self,
        haystack: &'h P::Haystack,
        replacer: impl Replacer<P::Haystack>,
    ) -> Cow<'h, P::Haystack> {
        self.replacen(haystack, 1, replacer)
    }

    /// `haystack` with every match replaced. It is borrowed if nothing matches.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn replace_all<'h>(
        self,
        haystack: &'h P::Haystack,
        replacer: impl Replacer<P::Haystack>,
    ) -> Cow<'h, P::Haystack> {
        self.replacen(haystack, 0, replacer)
    }

    /// `haystack` with its first `limit` matches replaced, or all of them if `limit` is 0.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn replacen<'h>(
        self,
        haystack: &'h P::Haystack,
        limit: usize,
        replacer: impl Replacer<P::Haystack>,
    ) -> Cow<'h, P::Haystack> {
        let mut out =
            Deferred::<P::Haystack> { buffer: None, room: bytes(haystack).len(), kept: 0 };
        let limit = if limit == 0 { usize::MAX } else { limit };
        let mut copied = 0;
        let result = self.replace_up_to_tail(
            &mut out,
            haystack,
            limit,
            replacer,
            &mut copied,
            Deferred::keep,
        );
        let Some(mut buffer) = out.buffer else { return Cow::Borrowed(haystack) };
        // Appending to a `String` or a `Vec` cannot fail, but a user's replacer may give up.
        if result.is_err() {
            P::Haystack::truncate(&mut buffer, out.kept);
        }
        let _ = buffer.put(tail(haystack, copied));
        Cow::Owned(buffer)
    }

    /// Writes `haystack` to `out` with every match replaced. Needs no heap.
    ///
    /// For strings, `out` is any [`core::fmt::Write`]. See [`Sink`] for bytes.
    ///
    /// # Errors
    ///
    /// Stops at the first error of the sink or of the replacer.
    pub fn replace_all_to<S: Sink<P::Haystack> + ?Sized>(
        self,
        out: &mut S,
        haystack: &P::Haystack,
        replacer: impl Replacer<P::Haystack>,
    ) -> fmt::Result {
        let mut copied = 0;
        self.replace_up_to_tail(out, haystack, usize::MAX, replacer, &mut copied, |_| ())?;
        out.put(tail(haystack, copied))
    }

    /// Writes everything up to the end of the last match. `copied` follows how much of the haystack
    /// the output stands for, and `before_replacer` is called whenever the replacer is about to be.
    fn replace_up_to_tail<S: Sink<P::Haystack> + ?Sized>(
        self,
        out: &mut S,
        haystack: &P::Haystack,
        limit: usize,
        mut replacer: impl Replacer<P::Haystack>,
        copied: &mut usize,
        before_replacer: impl Fn(&mut S),
    ) -> fmt::Result {
        if let Some(replacement) = replacer.no_expansion() {
            for found in self.find_iter(haystack).take(limit) {
                out.put(haystack.between(core::mem::replace(copied, found.end()), found.start()))?;
                out.put(replacement)?;
            }
            return Ok(());
        }
        for groups in self.captures_iter(haystack).take(limit) {
            let found = groups.get_match();
            out.put(haystack.between(core::mem::replace(copied, found.start()), found.start()))?;
            before_replacer(out);
            replacer.replace_to(&groups.erase(), out)?;
            *copied = found.end();
        }
        Ok(())
    }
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
