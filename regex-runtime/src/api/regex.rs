//! The value that the macro gives, and its searches.

use core::fmt;
use core::marker::PhantomData;

use super::captures::Captures;
use super::haystack::bytes;
use super::iter::{CaptureMatches, CaptureNames, FieldMatches, Matches};
use super::matched::Match;
use super::pattern::Pattern;
use super::plan::Plan;
use crate::search;
use crate::search::program::Program;

/// A regular expression that was compiled with the program. `posix_regex!` makes one.
///
/// It has no size and no state: the matcher is in the type `P`. A search takes time linear in the
/// haystack, allocates nothing and cannot panic.
///
/// Each regex has a type of its own. To keep several in an array or a field, call
/// [`erase`](Self::erase).
///
/// The `_at` methods start at a byte offset, while assertions such as `^` and `\b` still see the
/// whole haystack. An offset past the end finds nothing. One inside a character moves to the next.
#[derive(Clone, Copy)]
pub struct Regex<P>(PhantomData<P>);

impl<P: Pattern> Regex<P> {
    /// The regex of the pattern `P`, for code that has only the type.
    ///
    /// ```
    /// # use posix_regex_aot::{Regex, posix_regex};
    /// posix_regex! { static DIGITS: Digits = "[0-9]+"; }
    /// assert!(Regex::<Digits>::new().is_match("42"));
    /// ```
    #[inline(always)]
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    /// Whether the pattern matches anywhere in `haystack`. The quickest search.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let year = posix_regex!(r"\b[0-9]{4}\b");
    /// assert!(year.is_match("since 1988") && !year.is_match("19880"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(self, haystack: &P::Haystack) -> bool {
        search::is_match(P::SEARCHES.spans, bytes(haystack), 0)
    }

    /// Whether a match starts at `start` or later.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!("cat").is_match_at("bobcat", 3));
    /// assert!(!posix_regex!(r"\bcat").is_match_at("bobcat", 3));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match_at(self, haystack: &P::Haystack, start: usize) -> bool {
        search::is_match(P::SEARCHES.spans, bytes(haystack), start)
    }

    /// The leftmost match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("<|<=").find("a <= b").unwrap().range(), 2..4);
    /// ```
    #[inline]
    #[must_use]
    pub fn find(self, haystack: &P::Haystack) -> Option<Match<'_, P::Haystack>> {
        Self::span_from(haystack, 0)
    }

    /// The leftmost match that starts at `start` or later.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("[0-9]+").find_at("1 22", 1).unwrap().as_str(), "22");
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(self, haystack: &P::Haystack, start: usize) -> Option<Match<'_, P::Haystack>> {
        Self::span_from(haystack, start)
    }

    /// The match that starts exactly at `start`. There is none inside a character.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let number = posix_regex!("[0-9]+");
    /// assert_eq!(number.match_at("a 22", 2).unwrap().as_str(), "22");
    /// assert_eq!(number.match_at("a 22", 1), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn match_at(self, haystack: &P::Haystack, start: usize) -> Option<Match<'_, P::Haystack>> {
        let spans = P::SEARCHES.spans;
        let mut slots = search::slots(spans);
        search::match_at(spans, bytes(haystack), start, &mut slots)
            .then(|| Match::whole(haystack, &slots))
    }

    /// Every match, left to right, without overlap. The whole iteration takes linear time.
    ///
    /// An empty match is skipped if it touches the end of the match before it.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let runs = posix_regex!("a*").find_iter("baac").map(|found| found.range());
    /// assert!(runs.eq([0..0, 1..3, 4..4]));
    /// ```
    #[inline]
    pub fn find_iter(self, haystack: &P::Haystack) -> Matches<'_, P> {
        Matches::new(haystack)
    }

    /// The groups of the leftmost match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let groups = posix_regex!("(?<key>[a-z]+)=([0-9]+)").captures("baud=9600").unwrap();
    /// assert_eq!((&groups["key"], &groups[2]), ("baud", "9600"));
    /// ```
    #[inline]
    #[must_use]
    pub fn captures(self, haystack: &P::Haystack) -> Option<Captures<'_, P>> {
        Self::groups_from(haystack, 0)
    }

    /// The groups of the leftmost match that starts at `start` or later.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(&posix_regex!("([a-z])=").captures_at("a=1 b=2", 1).unwrap()[1], "b");
    /// ```
    #[inline]
    #[must_use]
    pub fn captures_at(self, haystack: &P::Haystack, start: usize) -> Option<Captures<'_, P>> {
        Self::groups_from(haystack, start)
    }

    /// The groups of each match that [`find_iter`](Self::find_iter) gives.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let all = posix_regex!("([a-z])=").captures_iter("a=1 b=2");
    /// assert!(all.map(|groups| groups.get(1).unwrap().as_str()).eq(["a", "b"]));
    /// ```
    #[inline]
    pub fn captures_iter(self, haystack: &P::Haystack) -> CaptureMatches<'_, P> {
        CaptureMatches::new(haystack)
    }

    /// The groups of the leftmost match, in a form that the compiler checks.
    ///
    /// That is a struct of the named groups if there are any, and otherwise a tuple of all groups
    /// from 1 on. A group that takes part in every match is `&str` (or `&[u8]`), and any other is
    /// an `Option` of that.
    ///
    /// | group name | field |
    /// |---|---|
    /// | a keyword, such as `type` | `r#type` |
    /// | `self`, `Self`, `super`, `crate`, `_` | the same with `_` after it |
    /// | with characters that no identifier has: `a.b`, `a[0]` | `_` for each: `a_b`, `a_0_` |
    ///
    /// A changed name that is already taken gains a further `_` until it is not.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let address = posix_regex!("(?<host>[a-z]+)(?::(?<port>[0-9]+))?").fields("localhost").unwrap();
    /// assert_eq!((address.host, address.port), ("localhost", None));
    /// ```
    #[inline]
    #[must_use]
    pub fn fields(self, haystack: &P::Haystack) -> Option<P::Fields<'_>> {
        self.captures(haystack).map(|captures| captures.fields())
    }

    /// The [`fields`](Self::fields) of each match that [`find_iter`](Self::find_iter) gives.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!("([a-z])=([0-9])").fields_iter("a=1 b=2").eq([("a", "1"), ("b", "2")]));
    /// ```
    #[inline]
    pub fn fields_iter(self, haystack: &P::Haystack) -> FieldMatches<'_, P> {
        FieldMatches(self.captures_iter(haystack))
    }

    /// The pattern as it was written.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("a+", case_insensitive).as_str(), "a+");
    /// ```
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        P::SOURCE
    }

    /// How many groups there are, counting group 0.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)(?:b)(c)?").captures_len(), 3);
    /// ```
    #[must_use]
    pub const fn captures_len(self) -> usize {
        P::NAMES.len()
    }

    /// How many groups take part in every match, counting group 0, if the pattern's shape shows
    /// that it is always as many: `Some(2)` for `(a)|(b)`, and `None` for `(a)?`.
    ///
    /// As in the `regex` crate, only the last iteration of a repeat is counted. Under `policy = greedy`
    /// groups keep their spans from earlier ones, so a match of `(?:(a)|(b))+` can have more.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)|(b)").static_captures_len(), Some(2));
    /// ```
    #[must_use]
    pub const fn static_captures_len(self) -> Option<usize> {
        self.plan().taking_part()
    }

    /// The name of each group in order, with `None` for group 0 and the others that have none.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert!(posix_regex!("(a)(?<last>b)").capture_names().eq([None, None, Some("last")]));
    /// ```
    pub fn capture_names(self) -> CaptureNames {
        P::NAMES.iter().copied()
    }

    /// What the compiler built for this pattern, and what it costs.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let plan = posix_regex!("[a-z]+@[a-z]+").plan().to_string();
    /// assert!(plan.contains("bytes of tables"), "{plan}");
    /// ```
    #[must_use]
    pub const fn plan(self) -> Plan {
        Plan::of::<P>()
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn span_from(haystack: &P::Haystack, start: usize) -> Option<Match<'_, P::Haystack>> {
        let spans = P::SEARCHES.spans;
        let (start, mut slots) =
            (search::origin(spans.parts(), bytes(haystack), start)?, search::slots(spans));
        search::find(spans, spans, bytes(haystack), start, &mut slots)
            .then(|| Match::whole(haystack, &slots))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn groups_from(haystack: &P::Haystack, start: usize) -> Option<Captures<'_, P>> {
        // In an unoptimised build patterns share programs, and so one copy of `search::groups`. A closure
        // would be compiled anew for each pattern.
        #[allow(clippy::manual_map)]
        if cfg!(unoptimized) {
            return match search::groups(P::SEARCHES, bytes(haystack), start) {
                Some(store) => Some(Captures { haystack, store, borrowed: &() }),
                None => None,
            };
        }
        let groups = P::SEARCHES.groups;
        let start = search::origin(groups.parts(), bytes(haystack), start)?;
        // Filled in place, since moving the slots would link `memcpy` into firmware.
        let mut found = Some(Captures::new(haystack, search::slots(groups)));
        if let Some(Captures { store, .. }) = &mut found
            && !search::find(P::SEARCHES.spans, groups, bytes(haystack), start, store)
        {
            found = None;
        }
        found
    }
}

impl<P: Pattern> Default for Regex<P> {
    fn default() -> Self {
        Self::new()
    }
}

/// Shows the pattern.
impl<P: Pattern> fmt::Display for Regex<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(P::SOURCE)
    }
}

impl<P: Pattern> fmt::Debug for Regex<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&P::SOURCE).finish()
    }
}
