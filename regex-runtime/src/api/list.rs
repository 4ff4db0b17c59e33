//! Many independent patterns that are searched together.

use core::fmt;
use core::iter::FusedIterator;

use super::erased::AnyRegex;
#[cfg(feature = "alloc")]
use super::erased::owned::AnyCaptures;
use super::erased::table::Table;
use super::haystack::{Haystack, bytes};
use super::plan::Plan;
use crate::prefilter::multi_literal::MultiLiteral;
use crate::search::compiled::Summary;
use crate::search::program::Buffer;
use crate::search::rule::{RuleMemory, may_match};

/// How many matching rules one pass finds, for [`RegexList::matching`].
const BATCH: usize = 32;

/// Is given a rule that may match, and tells whether to stop.
type Visitor<'a, H> = dyn FnMut(usize, AnyRegex<H>) -> bool + 'a;

/// All that is built for a list.
pub struct List<H: Haystack + ?Sized> {
    rules: &'static [Table<H>],
    multi_literal: &'static MultiLiteral<'static>,
    plan: Plan,
    /// Visits the rules from a number on that may match, in order.
    visit: fn(&Self, &[u8], usize, &mut Visitor<'_, H>),
}

impl<H: Haystack + ?Sized> List<H> {
    /// The list of `rules`, whose buffers are those of `R`.
    pub const fn new<R: RuleMemory>(
        rules: &'static [Table<H>],
        multi_literal: &'static MultiLiteral<'static>,
        summary: Summary,
    ) -> Self {
        Self { rules, multi_literal, plan: Plan(summary), visit: Self::visit::<R> }
    }

    /// The value that users hold.
    pub const fn handle(&'static self) -> RegexList<H> {
        RegexList(self)
    }

    fn visit<R: RuleMemory>(&self, haystack: &[u8], mut from: usize, visitor: &mut Visitor<'_, H>) {
        let mut marks = R::Marks::filled(0, self.multi_literal.words());
        let candidates = self.multi_literal.scan(haystack, marks.as_mut());
        while let Some(number) = candidates.next(from)
            && let Some(rule) = self.rules.get(number)
        {
            if rule.parts.is_none_or(|parts| may_match(parts, haystack))
                && visitor(number, AnyRegex(rule))
            {
                return;
            }
            from = number + 1;
        }
    }
}

/// Many independent patterns, the *rules*, that are searched together. `posix_regex_list!` makes one.
///
/// One pass over the haystack finds the literals of all rules, and only those that may match are run.
/// A search takes time linear in the haystack. It is one pointer, and needs no work at start-up.
pub struct RegexList<H: Haystack + ?Sized = str>(&'static List<H>);

impl<H: Haystack + ?Sized> RegexList<H> {
    /// The number of the earliest rule that matches anywhere, and the groups of its leftmost match.
    ///
    /// Without a heap, use [`matching`](Self::matching) and [`AnyRegex::captures_read`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_list;
    /// let (rule, groups) = posix_regex_list!(["^/users/([0-9]+)", "^/"]).first("/users/7").unwrap();
    /// assert_eq!((rule, &groups[1]), (0, "7"));
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn first(self, haystack: &H) -> Option<(usize, AnyCaptures<'_, H>)> {
        let mut found = None;
        (self.0.visit)(self.0, bytes(haystack), 0, &mut |number, AnyRegex(rule)| {
            (rule.methods.with_slots_at)(rule, haystack, 0, &mut |slots| {
                found = Some((number, AnyCaptures::of(haystack, slots, rule.names)));
            });
            found.is_some()
        });
        found
    }

    /// The number of each rule that matches anywhere, in order. Needs no heap.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_list;
    /// assert!(posix_regex_list!(["disk", "net", "full"]).matching("disk full").eq([0, 2]));
    /// ```
    pub fn matching(self, haystack: &H) -> MatchingRules<'_, H> {
        MatchingRules { list: self, haystack, found: [0; BATCH], unread: 0..0, from: 0 }
    }

    /// Whether any rule matches anywhere.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_list;
    /// assert!(posix_regex_list!(["disk", "net"]).is_match("no network"));
    /// ```
    #[must_use]
    pub fn is_match(self, haystack: &H) -> bool {
        let mut found = false;
        (self.0.visit)(self.0, bytes(haystack), 0, &mut |_, rule| {
            found = rule.is_match(haystack);
            found
        });
        found
    }

    /// The rule of this number, from 0, as a regex of its own.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_list;
    /// let rules = posix_regex_list!(["disk", "[0-9]+%"]);
    /// assert_eq!(rules.get(1).unwrap().find("at 93%").unwrap().as_str(), "93%");
    /// ```
    #[must_use]
    pub const fn get(self, rule: usize) -> Option<AnyRegex<H>> {
        if rule < self.len() { Some(AnyRegex(&self.0.rules[rule])) } else { None }
    }

    /// How many rules there are.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_list;
    /// assert_eq!(posix_regex_list!(["disk", "net"]).len(), 2);
    /// ```
    #[must_use]
    pub const fn len(self) -> usize {
        self.0.rules.len()
    }

    /// Whether there are none.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_list;
    /// assert!(!posix_regex_list!(["disk"]).is_empty());
    /// ```
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// What was built for the list.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_list;
    /// assert!(posix_regex_list!(["disk", "net"], size_limit = 65_536).plan().table_bytes() <= 65_536);
    /// ```
    #[must_use]
    pub const fn plan(self) -> Plan {
        self.0.plan
    }
}

impl<H: Haystack + ?Sized> Clone for RegexList<H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: Haystack + ?Sized> Copy for RegexList<H> {}

impl<H: Haystack + ?Sized> fmt::Debug for RegexList<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("RegexList")?;
        f.debug_list().entries(self.0.rules.iter().map(Table::source)).finish()
    }
}

/// The iterator of [`RegexList::matching`].
#[must_use = "iterators are lazy"]
pub struct MatchingRules<'h, H: Haystack + ?Sized = str> {
    list: RegexList<H>,
    haystack: &'h H,
    /// A list may be of any length, so the rules are found a few at a time.
    found: [u16; BATCH],
    unread: core::ops::Range<usize>,
    /// The first rule that has not been looked at.
    from: usize,
}

impl<H: Haystack + ?Sized> MatchingRules<'_, H> {
    fn refill(&mut self) {
        let (list, haystack, mut count) = (self.list.0, self.haystack, 0);
        let from = core::mem::replace(&mut self.from, list.rules.len());
        (list.visit)(list, bytes(haystack), from, &mut |number, rule| {
            if rule.is_match(haystack) {
                self.found[count % BATCH] = number as u16;
                count += 1;
            }
            if count == BATCH {
                self.from = number + 1;
            }
            count == BATCH
        });
        self.unread = 0..count;
    }
}

impl<H: Haystack + ?Sized> Iterator for MatchingRules<'_, H> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.unread.is_empty() && self.from < self.list.len() {
            self.refill();
        }
        self.unread.next().map(|index| self.found[index % BATCH].into())
    }
}

impl<H: Haystack + ?Sized> FusedIterator for MatchingRules<'_, H> {}

impl<H: Haystack + ?Sized> Clone for MatchingRules<'_, H> {
    fn clone(&self) -> Self {
        Self { unread: self.unread.clone(), ..*self }
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for MatchingRules<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
