//! The methods of [`AnyRegex`] that need a heap.

use super::AnyRegex;
use super::iter::{AnyCaptureMatches, AnyMatches, AnySplit, AnySplitN};
use super::owned::AnyCaptures;
use crate::api::haystack::Haystack;
#[cfg(doc)]
use crate::api::regex::Regex;
use crate::api::split::Pieces;

impl<H: Haystack + ?Sized> AnyRegex<H> {
    /// As [`Regex::find_iter`], with one allocation. [`with_matches`](Self::with_matches) has none.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("[0-9]+").erase().find_iter("1 22").count(), 2);
    /// ```
    pub fn find_iter(self, haystack: &H) -> AnyMatches<'_, H> {
        AnyMatches { regex: self, haystack, next: (self.0.methods.find_iter)(self.0) }
    }

    /// See [`Regex::captures`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(&posix_regex!("([a-z])=").erase().captures("a=1").unwrap()[1], "a");
    /// ```
    #[inline]
    #[must_use]
    pub fn captures(self, haystack: &H) -> Option<AnyCaptures<'_, H>> {
        self.captures_at(haystack, 0)
    }

    /// See [`Regex::captures_at`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(&posix_regex!("([a-z])=").erase().captures_at("a=1 b=2", 1).unwrap()[1], "b");
    /// ```
    #[inline]
    #[must_use]
    pub fn captures_at(self, haystack: &H, start: usize) -> Option<AnyCaptures<'_, H>> {
        let mut found = None;
        (self.0.methods.with_slots_at)(self.0, haystack, start, &mut |slots| {
            found = Some(AnyCaptures::of(haystack, slots, self.0.names));
        });
        found
    }

    /// As [`Regex::captures_iter`], with one allocation.
    /// [`for_each_captures`](Self::for_each_captures) has none.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(&posix_regex!("([a-z])=").erase().captures_iter("a=1 b=2").last().unwrap()[1], "b");
    /// ```
    pub fn captures_iter(self, haystack: &H) -> AnyCaptureMatches<'_, H> {
        AnyCaptureMatches { regex: self, haystack, next: (self.0.methods.captures_iter)(self.0) }
    }

    /// As [`Regex::split`], with one allocation.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!(", *").erase().split("a, b").eq(["a", "b"]));
    /// ```
    pub fn split(self, haystack: &H) -> AnySplit<'_, H> {
        AnySplit { matches: self.find_iter(haystack), pieces: Pieces::new(haystack) }
    }

    /// As [`Regex::splitn`], with one allocation.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!(",").erase().splitn("a,b,c", 2).eq(["a", "b,c"]));
    /// ```
    pub fn splitn(self, haystack: &H, limit: usize) -> AnySplitN<'_, H> {
        AnySplitN { all: self.split(haystack), left: limit }
    }
}
