//! What can take the place of a match.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt;

use super::captures::Captures;
use super::haystack::Haystack;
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
    /// ```
    /// # use posix_regex_aot::{Captures, Replacer, Sink, posix_regex};
    /// struct Stars;
    /// impl Replacer for Stars {
    ///     fn replace_to<S: Sink + ?Sized>(&mut self, groups: &Captures<'_>, out: &mut S) -> std::fmt::Result {
    ///         groups[0].chars().try_for_each(|_| out.put("*"))
    ///     }
    /// }
    /// assert_eq!(posix_regex!("[0-9]+").replace_all("pin 1234", Stars), "pin ****");
    /// ```
    ///
    /// # Errors
    ///
    /// Passes on the sink's error, or fails for a reason of its own. Either ends the replacing:
    /// [`replace_all_to`](super::regex::Regex::replace_all_to) returns the error, and the methods that
    /// return text leave this match and all that follows it as they were.
    fn replace_to<S>(&mut self, groups: &Captures<'_, H>, out: &mut S) -> fmt::Result
    where
        S: Sink<H> + ?Sized;

    /// The replacement, if it is the same for every match. The search then skips the groups.
    ///
    /// ```
    /// # use posix_regex_aot::Replacer;
    /// assert_eq!(Replacer::no_expansion(&mut "-"), Some("-"));
    /// assert_eq!(Replacer::no_expansion(&mut "$1"), None);
    /// ```
    fn no_expansion(&mut self) -> Option<&H> {
        None
    }

    /// Lends this replacer to one call, so that it can be used again.
    ///
    /// ```
    /// # use posix_regex_aot::{Replacer, posix_regex};
    /// let mut template = String::from("<$0>");
    /// assert_eq!(posix_regex!("a").replace("ab", Replacer::by_ref(&mut template)), "<a>b");
    /// assert_eq!(posix_regex!("b").replace("ab", template), "a<b>");
    /// ```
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
    ///
    /// ```
    /// # use posix_regex_aot::{NoExpand, posix_regex};
    /// assert_eq!(posix_regex!("USD").replace("USD5", NoExpand("$").by_ref()), "$5");
    /// ```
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
    ///
    /// ```
    /// # use posix_regex_aot::{NoExpand, posix_regex};
    /// let mut dollar = NoExpand("$");
    /// let mut lent = dollar.by_ref();
    /// assert_eq!(posix_regex!("USD").replace("USD5", lent.by_ref()), "$5");
    /// ```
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
