//! One type for all patterns.
//!
//! What keeps an iteration linear is a set whose size depends on the pattern, so an erased
//! iterator cannot hold it. It lives on the heap, or in a frame that calls back into the user.

#[cfg(feature = "alloc")]
mod heap;
#[cfg(feature = "alloc")]
pub mod iter;
#[cfg(feature = "alloc")]
pub mod owned;
pub mod rules;
pub mod table;

use core::fmt;
use core::ops::ControlFlow;

use self::table::Table;
use super::captures::{Captures, group};
use super::haystack::Haystack;
use super::iter::CaptureNames;
use super::matched::Match;
use super::pattern::Pattern;
use super::plan::Plan;
use super::regex::Regex;

impl<P: Pattern> Regex<P> {
    const TABLE: &'static Table<P::Haystack> = &Table::of::<P>();

    /// This regex under a type that all patterns on the same kind of haystack share.
    ///
    /// ```
    /// # use posix_regex_aot::{AnyRegex, posix_regex};
    /// static KINDS: [AnyRegex; 2] = [posix_regex!("[0-9]").erase(), posix_regex!("[a-z]").erase()];
    /// assert_eq!(KINDS.iter().position(|kind| kind.is_match("x")), Some(1));
    /// ```
    #[must_use]
    pub const fn erase(self) -> AnyRegex<P::Haystack> {
        AnyRegex(Self::TABLE)
    }
}

/// A [`Regex`] whose type does not name its pattern, for tables and struct fields.
///
/// It is one pointer, and each search is one indirect call. Erasing a regex links all of the
/// searches below, called or not.
pub struct AnyRegex<H: Haystack + ?Sized = str>(pub(super) &'static Table<H>);

impl<H: Haystack + ?Sized> AnyRegex<H> {
    /// See [`Regex::is_match`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!("cat").erase().is_match("bobcat"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// See [`Regex::is_match_at`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(!posix_regex!("cat").erase().is_match_at("bobcat", 4));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match_at(self, haystack: &H, start: usize) -> bool {
        (self.0.methods.is_match_at)(self.0, haystack, start)
    }

    /// See [`Regex::find`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("[0-9]+").erase().find("a 22").unwrap().range(), 2..4);
    /// ```
    #[inline]
    #[must_use]
    pub fn find(self, haystack: &H) -> Option<Match<'_, H>> {
        self.find_at(haystack, 0)
    }

    /// See [`Regex::find_at`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("[0-9]+").erase().find_at("1 22", 1).unwrap().as_str(), "22");
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(self, haystack: &H, start: usize) -> Option<Match<'_, H>> {
        (self.0.methods.find_at)(self.0, haystack, start)
    }

    /// See [`Regex::match_at`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("[0-9]+").erase().match_at("a 22", 1), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn match_at(self, haystack: &H, start: usize) -> Option<Match<'_, H>> {
        (self.0.methods.match_at)(self.0, haystack, start)
    }

    /// Finds the leftmost match, and puts group `i` in `groups[i]`.
    ///
    /// The slice may have any length. Every entry is overwritten, with `None` if its group is unset
    /// or missing, or if nothing matches.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut groups = [None; 2];
    /// posix_regex!("([a-z])=").erase().captures_read(&mut groups, "a=1");
    /// assert_eq!(groups[1].unwrap().as_str(), "a");
    /// ```
    #[inline]
    pub fn captures_read<'h>(
        self,
        groups: &mut [Option<Match<'h, H>>],
        haystack: &'h H,
    ) -> Option<Match<'h, H>> {
        self.captures_read_at(groups, haystack, 0)
    }

    /// As [`captures_read`](Self::captures_read), for a match that starts at `start` or later.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut groups = [None; 2];
    /// posix_regex!("([a-z])=").erase().captures_read_at(&mut groups, "a=1 b=2", 1);
    /// assert_eq!(groups[1].unwrap().as_str(), "b");
    /// ```
    #[inline]
    pub fn captures_read_at<'h>(
        self,
        groups: &mut [Option<Match<'h, H>>],
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H>> {
        let mut whole = None;
        groups.fill(None);
        (self.0.methods.with_slots_at)(self.0, haystack, start, &mut |slots| {
            whole = group(haystack, slots, 0);
            for (index, entry) in groups.iter_mut().enumerate() {
                *entry = group(haystack, slots, index);
            }
        });
        whole
    }

    /// Lends `read` the iterator of [`Regex::find_iter`], and returns what it returns.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("[0-9]+").erase().with_matches("1 22", |matches| matches.count()), 2);
    /// ```
    pub fn with_matches<'h, R>(
        self,
        haystack: &'h H,
        read: impl FnOnce(&mut dyn Iterator<Item = Match<'h, H>>) -> R,
    ) -> R {
        let (mut read, mut result) = (Some(read), None);
        // The table calls back exactly once, which a loop can rely on without a path that panics.
        loop {
            (self.0.methods.with_matches)(self.0, haystack, &mut |all| {
                result = read.take().map(|read| read(all))
            });
            if let Some(result) = result {
                return result;
            }
        }
    }

    /// Calls `read` with the groups of each match, until it breaks. Returns its last result.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let first_long = posix_regex!("[0-9]+").erase().try_for_each_captures("1 22 333", |groups| {
    ///     if groups[0].len() > 1 { Break(groups.get_match().start()) } else { Continue(()) }
    /// });
    /// assert_eq!(first_long, Break(2));
    /// ```
    pub fn try_for_each_captures<B>(
        self,
        haystack: &H,
        mut read: impl FnMut(&Captures<'_, H>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut flow = ControlFlow::Continue(());
        let _ = (self.0.methods.for_each_captures)(self.0, haystack, &mut |groups| {
            read(groups).map_break(|value| flow = ControlFlow::Break(value))
        });
        flow
    }

    /// Calls `read` with the groups of each match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut keys = String::new();
    /// posix_regex!("([a-z])=").erase().for_each_captures("a=1 b=2", |groups| keys += &groups[1]);
    /// assert_eq!(keys, "ab");
    /// ```
    pub fn for_each_captures(self, haystack: &H, mut read: impl FnMut(&Captures<'_, H>)) {
        let _ = (self.0.methods.for_each_captures)(self.0, haystack, &mut |groups| {
            read(groups);
            ControlFlow::Continue(())
        });
    }

    /// See [`Regex::as_str`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("a+").erase().as_str(), "a+");
    /// ```
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        self.0.source()
    }

    /// See [`Regex::captures_len`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)(b)?").erase().captures_len(), 3);
    /// ```
    #[must_use]
    pub const fn captures_len(self) -> usize {
        self.0.names.len()
    }

    /// See [`Regex::static_captures_len`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)(b)?").erase().static_captures_len(), None);
    /// ```
    #[must_use]
    pub const fn static_captures_len(self) -> Option<usize> {
        self.0.plan().taking_part()
    }

    /// See [`Regex::capture_names`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!("(?<only>a)").erase().capture_names().eq([None, Some("only")]));
    /// ```
    pub fn capture_names(self) -> CaptureNames {
        self.0.names.iter().copied()
    }

    /// See [`Regex::plan`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let regex = posix_regex!("[a-z]+");
    /// assert_eq!(regex.erase().plan().table_bytes(), regex.plan().table_bytes());
    /// ```
    #[must_use]
    pub const fn plan(self) -> Plan {
        self.0.plan()
    }
}

impl<P: Pattern> From<Regex<P>> for AnyRegex<P::Haystack> {
    fn from(regex: Regex<P>) -> Self {
        regex.erase()
    }
}

impl<H: Haystack + ?Sized> Clone for AnyRegex<H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: Haystack + ?Sized> Copy for AnyRegex<H> {}

/// Shows the pattern.
impl<H: Haystack + ?Sized> fmt::Display for AnyRegex<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.source())
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for AnyRegex<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AnyRegex").field(&self.0.source()).finish()
    }
}
