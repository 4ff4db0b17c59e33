//! A span of a haystack.

use core::fmt;
use core::ops::Range;

use super::haystack::{Haystack, bytes};
use crate::format::slot;

/// Where a pattern or one of its groups matched. Offsets count bytes.
#[derive(PartialEq, Eq)]
pub struct Match<'h, H: ?Sized = str> {
    haystack: &'h H,
    start: usize,
    end: usize,
}

impl<'h, H: Haystack + ?Sized> Match<'h, H> {
    #[inline(always)]
    pub(super) const fn new(haystack: &'h H, start: usize, end: usize) -> Self {
        Self { haystack, start, end }
    }

    /// The span in the first two of `slots`.
    #[inline(always)]
    pub(super) fn whole(haystack: &'h H, slots: &impl AsRef<[usize]>) -> Self {
        Self::new(
            haystack,
            slot::get(slots.as_ref(), slot::START),
            slot::get(slots.as_ref(), slot::END),
        )
    }

    #[inline(always)]
    pub(crate) fn haystack(&self) -> &'h H {
        self.haystack
    }

    /// The offset of the first byte.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("b+").find("ébb").unwrap().start(), 2);
    /// ```
    #[inline(always)]
    pub const fn start(&self) -> usize {
        self.start
    }

    /// The offset after the last byte.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("b+").find("ébb").unwrap().end(), 4);
    /// ```
    #[inline(always)]
    pub const fn end(&self) -> usize {
        self.end
    }

    /// `start()..end()`.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("b+").find("abbc").unwrap().range(), 1..3);
    /// ```
    #[inline(always)]
    pub const fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The length in bytes.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!(".").find("é").unwrap().len(), 2);
    /// ```
    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.end.wrapping_sub(self.start)
    }

    /// Whether the length is zero.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!("b*").find("abb").unwrap().is_empty());
    /// ```
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// What matched, as the haystack's own type. For code that serves both `str` and `[u8]`.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("b+").find("abb").unwrap().text(), "bb");
    /// assert_eq!(posix_regex!(b"b+").find(b"abb").unwrap().text(), b"bb");
    /// ```
    #[inline]
    pub fn text(&self) -> &'h H {
        self.haystack.between(self.start, self.end)
    }

    /// What matched, as bytes.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!(".").find("é").unwrap().as_bytes(), [0xc3, 0xa9]);
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        bytes(self.haystack).get(self.range()).unwrap_or_default()
    }
}

impl<'h> Match<'h> {
    /// What matched.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("b+").find("abbc").unwrap().as_str(), "bb");
    /// ```
    #[inline]
    pub const fn as_str(&self) -> &'h str {
        // `get` is not `const`.
        let Some((head, _)) = self.haystack.split_at_checked(self.end) else { return "" };
        let Some((_, text)) = head.split_at_checked(self.start) else { return "" };
        text
    }
}

impl<H: ?Sized> Clone for Match<'_, H> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Match<'_, H> {}

impl<H: Haystack + ?Sized> fmt::Debug for Match<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match").field("range", &self.range()).field("text", &self.text()).finish()
    }
}

impl<'h> From<Match<'h>> for &'h str {
    #[inline]
    fn from(found: Match<'h>) -> Self {
        found.text()
    }
}

impl<'h> From<Match<'h, [u8]>> for &'h [u8] {
    #[inline]
    fn from(found: Match<'h, [u8]>) -> Self {
        found.text()
    }
}

impl<H: Haystack + ?Sized> From<Match<'_, H>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_, H>) -> Self {
        found.range()
    }
}
