//! An early end of the leftmost match, found by matching again with the haystack cut short.

use super::erased::AnyRegex;
use super::haystack::Haystack;
use super::matched::Match;
use super::pattern::Pattern;
use super::plan::Plan;
use super::regex::Regex;

/// The cut moves out by doubling, and then closes in by halving, so many times. A bound keeps the
/// work linear in the match.
const HALVINGS: usize = 8;

impl<P: Pattern> Regex<P> {
    /// An offset at which a match ends, if there is any match.
    ///
    /// That match starts where [`find`](Self::find)'s does, and may end sooner: `a+` gives 1 in
    /// `aaaa`. As in the `regex` crate, it need not be the shortest. This is no quicker than `find`.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("a+").shortest_match("baaa"), Some(2));
    /// ```
    #[must_use]
    pub fn shortest_match(self, haystack: &P::Haystack) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// As [`shortest_match`](Self::shortest_match), for a match that starts at `start` or later.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("a+").shortest_match_at("abaa", 1), Some(3));
    /// ```
    #[must_use]
    pub fn shortest_match_at(self, haystack: &P::Haystack, start: usize) -> Option<usize> {
        let found = self.find_at(haystack, start)?;
        Some(early_end(self.plan(), haystack, found, &|head, at| self.match_at(head, at)))
    }
}

impl<H: Haystack + ?Sized> AnyRegex<H> {
    /// See [`Regex::shortest_match`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("a+").erase().shortest_match("baaa"), Some(2));
    /// ```
    #[must_use]
    pub fn shortest_match(self, haystack: &H) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// See [`Regex::shortest_match_at`].
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("a+").erase().shortest_match_at("abaa", 1), Some(3));
    /// ```
    #[must_use]
    pub fn shortest_match_at(self, haystack: &H, start: usize) -> Option<usize> {
        let found = self.find_at(haystack, start)?;
        Some(early_end(self.plan(), haystack, found, &|head, at| self.match_at(head, at)))
    }
}

fn early_end<'h, H: Haystack + ?Sized>(
    plan: Plan,
    haystack: &'h H,
    found: Match<'h, H>,
    match_at: &dyn Fn(&'h H, usize) -> Option<Match<'h, H>>,
) -> usize {
    // A match ends at `end`, and none before `least`.
    let (mut least, mut end) = (found.start(), found.end());
    let (mut stride, mut halvings) = (0_usize, 0);
    while plan.0.facts.blind_ahead && least < end && halvings < HALVINGS {
        let half = (end - least) / 2;
        halvings += usize::from(half < stride);
        let cut = haystack.cut_from(least + stride.min(half));
        let cut = if cut < end { cut } else { least };
        match match_at(haystack.between(0, cut), found.start()) {
            Some(shorter) => end = shorter.end(),
            None => least = haystack.cut_from(cut + 1),
        }
        stride = stride.saturating_mul(2) | 1;
    }
    end
}
