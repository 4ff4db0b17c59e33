//! Every iteration of every group.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;
use core::slice;

use super::haystack::{Haystack, bytes};
use super::matched::Match;
use super::pattern::{Historic, Names, Pattern, groups_named};
use super::regex::Regex;
use crate::search::program::Program;

impl<P: Pattern> Regex<P> {
    /// Every iteration of every group in the leftmost match. Needs the `history` option.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let path = posix_regex!("(?:/([a-z]+))+", history).history("/usr/bin").unwrap();
    /// assert!(path.iterations(1).map(|part| part.as_str()).eq(["usr", "bin"]));
    /// ```
    #[must_use]
    pub fn history(self, haystack: &P::Haystack) -> Option<History<'_, P::Haystack>>
    where
        P: Historic,
    {
        self.history_at(haystack, 0)
    }

    /// As [`history`](Self::history), for the leftmost match that starts at `start` or later.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let second = posix_regex!("(a)+", history).history_at("a aaa", 1).unwrap();
    /// assert_eq!(second.iterations(1).count(), 3);
    /// ```
    #[must_use]
    pub fn history_at(
        self,
        haystack: &P::Haystack,
        start: usize,
    ) -> Option<History<'_, P::Haystack>>
    where
        P: Historic,
    {
        let whole = self.find_at(haystack, start)?;
        let text = P::SEARCHES.spans.parts().text(bytes(haystack));
        let groups = P::HISTORY.history(text, whole.range());
        Some(History {
            haystack,
            whole,
            names: P::NAMES,
            shared: shared(P::NAMES, &groups),
            groups,
        })
    }
}

/// Each name that several groups have, with the spans of them all in order.
type Shared = Vec<(&'static str, Vec<Range<usize>>)>;

fn shared(names: Names, groups: &[Vec<Range<usize>>]) -> Shared {
    let merged = |(group, name): (usize, &Option<&'static str>)| {
        let name = (*name)?;
        // Its second group stands for the name.
        (groups_named(names, name).nth(1)? == group).then(|| {
            let all = groups_named(names, name).filter_map(|group| groups.get(group));
            let mut spans: Vec<_> = all.flatten().cloned().collect();
            spans.sort_unstable_by_key(|span| (span.start, span.end));
            (name, spans)
        })
    };
    names.iter().enumerate().filter_map(merged).collect()
}

/// One match, with every span that each group had in it and not only the last.
pub struct History<'h, H: ?Sized = str> {
    haystack: &'h H,
    whole: Match<'h, H>,
    names: Names,
    groups: Vec<Vec<Range<usize>>>,
    shared: Shared,
}

impl<'h, H: Haystack + ?Sized> History<'h, H> {
    /// The whole match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)+", history).history("baa").unwrap().get_match().range(), 1..3);
    /// ```
    pub fn get_match(&self) -> Match<'h, H> {
        self.whole
    }

    /// Each time that group `index` matched, in order. Empty if there is no such group.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let list = posix_regex!("(?:([0-9]+),?)+", history).history("1,22").unwrap();
    /// assert!(list.iterations(1).map(|item| item.range()).eq([0..1, 2..4]));
    /// ```
    pub fn iterations(&self, index: usize) -> Iterations<'_, 'h, H> {
        let spans = self.groups.get(index).map(Vec::as_slice).unwrap_or_default();
        Iterations { haystack: self.haystack, spans: spans.iter() }
    }

    /// As [`iterations`](Self::iterations), for the group or groups called `name`.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let flags = posix_regex!("-(?<flag>[a-z])+", history).history("ls -la").unwrap();
    /// assert!(flags.iterations_named("flag").map(|flag| flag.as_str()).eq(["l", "a"]));
    /// ```
    pub fn iterations_named(&self, name: &str) -> Iterations<'_, 'h, H> {
        match self.shared.iter().find(|(shared, _)| *shared == name) {
            Some((_, spans)) => Iterations { haystack: self.haystack, spans: spans.iter() },
            None => self.iterations(groups_named(self.names, name).next().unwrap_or(self.len())),
        }
    }

    /// How many groups the pattern has, counting group 0.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)+", history).history("aaa").unwrap().len(), 2);
    /// ```
    #[expect(clippy::len_without_is_empty, reason = "group 0 is always there")]
    pub fn len(&self) -> usize {
        self.names.len()
    }
}

impl<H: ?Sized> Clone for History<'_, H> {
    fn clone(&self) -> Self {
        Self { groups: self.groups.clone(), shared: self.shared.clone(), ..*self }
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for History<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries((0..self.len()).map(|index| (index, self.iterations(index)))).finish()
    }
}

/// The iterator of [`History::iterations`].
#[must_use = "iterators are lazy"]
pub struct Iterations<'a, 'h, H: ?Sized = str> {
    haystack: &'h H,
    spans: slice::Iter<'a, Range<usize>>,
}

impl<'h, H: Haystack + ?Sized> Iterator for Iterations<'_, 'h, H> {
    type Item = Match<'h, H>;

    fn next(&mut self) -> Option<Self::Item> {
        self.spans.next().map(|span| Match::new(self.haystack, span.start, span.end))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.spans.size_hint()
    }
}

impl<H: Haystack + ?Sized> DoubleEndedIterator for Iterations<'_, '_, H> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.spans.next_back().map(|span| Match::new(self.haystack, span.start, span.end))
    }
}

impl<H: Haystack + ?Sized> ExactSizeIterator for Iterations<'_, '_, H> {}
impl<H: Haystack + ?Sized> FusedIterator for Iterations<'_, '_, H> {}

impl<H: ?Sized> Clone for Iterations<'_, '_, H> {
    fn clone(&self) -> Self {
        Self { haystack: self.haystack, spans: self.spans.clone() }
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for Iterations<'_, '_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
