//! Values that are made from the groups of a match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::captures::Captures;
use super::haystack::Haystack;
use super::pattern::Pattern;
use super::regex::Regex;

/// A struct or an enum that can be filled from text that lives for `'h`. It is meant to be derived.
pub trait FromMatch<'h>: Sized {
    /// What its patterns search: `str` or `[u8]`.
    type Haystack: Haystack + ?Sized;

    /// The value of the leftmost match. For an enum, that of the earliest variant that matches.
    ///
    /// ```
    /// # use posix_regex_aot::FromMatch;
    /// #[derive(FromMatch)]
    /// #[pattern("([0-9]+)x([0-9]+)")]
    /// struct Size(u16, u16);
    /// assert!(matches!(Size::parse("at 640x480"), Ok(Size(640, 480))));
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if nothing matches, or if a field's text is no value of its type.
    fn parse(haystack: &'h Self::Haystack) -> Result<Self, FromMatchError>;
}

/// What a struct that derives [`FromMatch`] has beside it, since it has one pattern.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a struct that derives `FromMatch`",
    note = "an enum that derives it has only `parse`; `posix_regex_set!` declares one that can be iterated and scanned for"
)]
pub trait FromCaptures<'h>: FromMatch<'h> {
    /// The pattern.
    type Pattern: Pattern<Haystack = Self::Haystack>;

    /// Its regex, for other searches.
    const REGEX: Regex<Self::Pattern> = Regex::new();

    /// The value of a match that [`REGEX`](Self::REGEX) or a scanner has found.
    ///
    /// ```
    /// # use posix_regex_aot::{FromCaptures, FromMatch};
    /// #[derive(FromMatch)]
    /// #[pattern("#([0-9]+)")]
    /// struct Ticket(u32);
    /// let groups = Ticket::REGEX.captures_at("#1 #22", 1).unwrap();
    /// assert_eq!(Ticket::from_captures(&groups).unwrap().0, 22);
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a field's text is no value of its type.
    fn from_captures(groups: &Captures<'h, Self::Pattern>) -> Result<Self, FromMatchError>;

    /// The value of each match, left to right.
    ///
    /// ```
    /// # use posix_regex_aot::{FromCaptures, FromMatch};
    /// #[derive(FromMatch)]
    /// #[pattern("[0-9]+")]
    /// struct Byte(u8);
    /// let all = <Byte as FromCaptures>::parse_iter("7 300").map(|byte| byte.ok().map(|byte| byte.0));
    /// assert!(all.eq([Some(7), None]));
    /// ```
    #[inline]
    fn parse_iter(
        haystack: &'h Self::Haystack,
    ) -> impl FusedIterator<Item = Result<Self, FromMatchError>> + Clone + fmt::Debug + Send + Sync
    {
        Self::REGEX.captures_iter(haystack).map(|groups| Self::from_captures(&groups))
    }
}

/// Why [`FromMatch::parse`] failed: nothing matched, or a field could not be converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FromMatchError {
    field: Option<&'static str>,
    start: usize,
    end: usize,
}

impl FromMatchError {
    pub(crate) const NO_MATCH: Self = Self { field: None, start: 0, end: 0 };

    #[inline]
    pub(crate) fn in_field(field: &'static str, Range { start, end }: Range<usize>) -> Self {
        Self { field: Some(field), start, end }
    }

    /// The name of the field, unless nothing matched. That of an unnamed field is its index.
    ///
    /// ```
    /// # use posix_regex_aot::FromMatch;
    /// #[derive(FromMatch, Debug)]
    /// #[pattern(":(?<port>[0-9]+)")]
    /// struct Address { port: u16 }
    /// assert_eq!(Address::parse(":70000").unwrap_err().field(), Some("port"));
    /// assert_eq!(Address::parse("none").unwrap_err().field(), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        self.field
    }

    /// Where the field's text lies in the haystack, unless nothing matched.
    ///
    /// ```
    /// # use posix_regex_aot::FromMatch;
    /// #[derive(FromMatch, Debug)]
    /// #[pattern(":([0-9]+)")]
    /// struct Port(u16);
    /// assert_eq!(Port::parse(":70000").unwrap_err().range(), Some(1..6));
    /// ```
    #[inline]
    #[must_use]
    pub fn range(&self) -> Option<Range<usize>> {
        self.field.map(|_| self.start..self.end)
    }
}

impl fmt::Display for FromMatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { field: None, .. } => f.write_str("the text does not match the pattern"),
            Self { field: Some(field), start, end } => {
                write!(f, "bytes {start}..{end} are no value of the field `{field}`")
            }
        }
    }
}

impl core::error::Error for FromMatchError {}
