//! The groups of one match.

use core::fmt;
use core::ops::Index;

use super::haystack::{Haystack, Text};
use super::matched::Match;
use super::pattern::{Names, Pattern, Slots, groups_named};
use super::sink::Sink;
use super::sub_captures::SubCaptureMatches;
use super::template;
use crate::format::action::UNSET;
use crate::format::excerpt::Excerpt;
use crate::format::slot;

/// Where [`Captures`] keeps its offsets: inline for a [`Pattern`], borrowed for a [`Haystack`].
///
/// The borrowed form exists for closures. Rust checks a closure's body before it looks at the
/// `Replacer` bound, so the type of its argument must be one that the user can write down.
///
/// No type here has a lifetime, since `Captures` would then be invariant in its own.
pub trait Layout {
    /// The haystack.
    type Text: Haystack + ?Sized;
    /// What `Captures` holds by value.
    type Store: Clone + Send + Sync;
    /// What it borrows beside the haystack: the offsets, or nothing.
    type Borrowed: Sync + ?Sized + 'static;
    /// The least and most groups, group 0 aside, that can take part in a match.
    const TAKING_PART: (usize, usize) = (0, usize::MAX);

    /// Two offsets for each group.
    fn slots<'s>(store: &'s Self::Store, borrowed: &'s Self::Borrowed) -> &'s [usize];
    /// A name for each group.
    fn names(store: &Self::Store) -> Names;
}

impl<P: Pattern> Layout for P {
    type Text = P::Haystack;
    type Store = Slots<P::Groups>;
    type Borrowed = ();
    const TAKING_PART: (usize, usize) = (P::REQUIRED_GROUPS, P::NAMES.len() - 1);

    #[inline(always)]
    fn slots<'s>(store: &'s Self::Store, (): &()) -> &'s [usize] {
        store.as_ref()
    }

    #[inline(always)]
    fn names(_: &Self::Store) -> Names {
        P::NAMES
    }
}

/// The groups of a [`Captures`] that lives elsewhere.
#[derive(Clone, Copy, Debug)]
pub struct Lent<'h> {
    pub(super) slots: &'h [usize],
    pub(super) names: Names,
}

macro_rules! lent_layout {
    ($($haystack:ty),*) => {$(
        impl Layout for $haystack {
            type Text = Self;
            type Store = Names;
            type Borrowed = [usize];

            #[inline(always)]
            fn slots<'s>(_: &Names, slots: &'s [usize]) -> &'s [usize] {
                slots
            }

            #[inline(always)]
            fn names(names: &Names) -> Names {
                names
            }
        }
    )*};
}
lent_layout!(str, [u8]);

/// The groups of one match. Group 0 is the whole match.
///
/// A search gives `Captures<'h, P>`, which holds its offsets inline and needs no heap. Plain
/// `Captures`, or `Captures<[u8]>` for bytes, is a view of any pattern's groups: it is what
/// [`erase`](Self::erase) gives and what a replacement closure receives.
///
/// `captures[1]` and `captures["name"]` give a group's text, and panic if it is missing or unset.
pub struct Captures<'h, P: Layout + ?Sized = str> {
    pub(super) haystack: &'h P::Text,
    pub(super) store: P::Store,
    pub(super) borrowed: &'h P::Borrowed,
}

impl<'h, P: Layout<Borrowed = ()>> Captures<'h, P> {
    #[inline(always)]
    pub(crate) fn new(haystack: &'h P::Text, store: P::Store) -> Self {
        Self { haystack, store, borrowed: &() }
    }
}

impl<'h, P: Layout + ?Sized> Captures<'h, P> {
    /// Group `index`, unless there is none or it took no part in the match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let groups = posix_regex!("(a)|(b)").captures("b").unwrap();
    /// assert_eq!((groups.get(1), groups.get(2).unwrap().range()), (None, 0..1));
    /// ```
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Match<'h, P::Text>> {
        group(self.haystack, P::slots(&self.store, self.borrowed), index)
    }

    /// The whole match.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)b").captures("cab").unwrap().get_match().as_str(), "ab");
    /// ```
    #[inline(always)]
    pub fn get_match(&self) -> Match<'h, P::Text> {
        Match::whole(self.haystack, &P::slots(&self.store, self.borrowed))
    }

    /// The group called `name`, unless there is none or it took no part in the match. If several
    /// have that name, it is the one that matched.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let groups = posix_regex!("(?<size>[0-9]+)px|x(?<size>[0-9]+)").captures("x12").unwrap();
    /// assert_eq!(groups.name("size").unwrap().as_str(), "12");
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h, P::Text>> {
        self.latest(groups_named(P::names(&self.store), name))
    }

    /// Of `groups` that share a name, the one that matched last. More than one is set only in a
    /// repeat under `policy = greedy`.
    #[inline(always)]
    pub(crate) fn latest(&self, groups: impl Iterator<Item = usize>) -> Option<Match<'h, P::Text>> {
        groups.filter_map(|group| self.get(group)).max_by_key(|found| (found.end(), found.start()))
    }

    /// How many groups the pattern has, counting group 0 and any that are unset.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)|(b)").captures("b").unwrap().len(), 3);
    /// ```
    #[inline(always)]
    #[expect(clippy::len_without_is_empty, reason = "group 0 is always there")]
    pub fn len(&self) -> usize {
        P::names(&self.store).len()
    }

    /// Every group in order, with `None` for one that is unset.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let groups = posix_regex!("(a)|(b)").captures("b").unwrap();
    /// assert!(groups.iter().map(|group| group.is_some()).eq([true, false, true]));
    /// ```
    #[inline]
    pub fn iter(&self) -> SubCaptureMatches<'_, 'h, P> {
        SubCaptureMatches::new(self)
    }

    /// The text of the whole match, and of the first `N` groups that took part in it.
    ///
    /// If fewer took part, the rest are empty. An `N` above the number of groups, or below the
    /// number that take part in every match, fails the build.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let (all, [hour, minute]) = posix_regex!("(..):(..)").captures("09:15").unwrap().extract();
    /// assert_eq!((all, hour, minute), ("09:15", "09", "15"));
    /// ```
    #[inline]
    pub fn extract<const N: usize>(&self) -> (&'h P::Text, [&'h P::Text; N]) {
        const {
            let (least, most) = P::TAKING_PART;
            assert!(least <= N && N <= most, "no match of this pattern has that many groups");
        }
        let mut groups = self.iter().skip(1).flatten();
        let empty = self.haystack.between(0, 0);
        (
            self.span(0).text(),
            core::array::from_fn(|_| groups.next().map_or(empty, |group| group.text())),
        )
    }

    /// Appends `template` to `out`, with each reference to a group replaced by its text.
    ///
    /// | written | gives |
    /// |---|---|
    /// | `$2`, `${2}` | group 2 |
    /// | `$name`, `${name}` | the group of that name |
    /// | `$$` | `$` |
    ///
    /// Without braces a reference takes every ASCII letter, digit and `_` that follows, so `$1st`
    /// names a group `1st`; write `${1}st`. A group that is missing or unset gives nothing.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let mut out = String::from("the ");
    /// posix_regex!("#([0-9]+)").captures("#21").unwrap().expand("${1}st", &mut out);
    /// assert_eq!(out, "the 21st");
    /// ```
    #[cfg(feature = "alloc")]
    pub fn expand(&self, template: &P::Text, out: &mut <P::Text as alloc::borrow::ToOwned>::Owned) {
        // Appending to a `String` or a `Vec` cannot fail.
        let _ = self.expand_to(template, out);
    }

    /// As `expand`, into any [`Sink`]. Needs no heap.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// let (groups, mut buffer) = (posix_regex!(b"(.)(.)").captures(b"ab").unwrap(), [0; 2]);
    /// groups.expand_to(b"$2$1", &mut &mut buffer[..]).unwrap();
    /// assert_eq!(&buffer, b"ba");
    /// ```
    ///
    /// # Errors
    ///
    /// Stops at the sink's first error.
    pub fn expand_to<S>(&self, template: &P::Text, out: &mut S) -> fmt::Result
    where
        S: Sink<P::Text> + ?Sized,
    {
        template::expand(template, &self.erase(), out)
    }

    /// A view of these groups whose type does not name the pattern.
    ///
    /// ```
    /// # use posix_regex_aot::{Captures, posix_regex};
    /// fn count(groups: &Captures<'_>) -> usize {
    ///     groups.iter().flatten().count()
    /// }
    /// assert_eq!(count(&posix_regex!("(a)(b)?").captures("a").unwrap().erase()), 2);
    /// ```
    #[inline]
    pub fn erase(&self) -> Captures<'_, P::Text> {
        self.haystack.lend(Lent {
            slots: P::slots(&self.store, self.borrowed),
            names: P::names(&self.store),
        })
    }

    /// A group that is known to be set.
    #[inline(always)]
    pub(crate) fn span(&self, group: usize) -> Match<'h, P::Text> {
        let slots = P::slots(&self.store, self.borrowed);
        Match::new(self.haystack, slot::get(slots, 2 * group), slot::get(slots, 2 * group + 1))
    }
}

impl<'h, P: Pattern> Captures<'h, P> {
    /// The groups as [`Regex::fields`](super::regex::Regex::fields) gives them.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// assert_eq!(posix_regex!("(a)(b)?").captures("a").unwrap().fields(), ("a", None));
    /// ```
    #[inline]
    pub fn fields(&self) -> P::Fields<'h> {
        P::fields(self)
    }
}

impl<P: Layout + ?Sized> Index<usize> for Captures<'_, P> {
    type Output = P::Text;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &P::Text {
        match self.get(index) {
            Some(group) => group.text(),
            None => panic!("this match has no group {index}"),
        }
    }
}

impl<P: Layout + ?Sized> Index<&str> for Captures<'_, P> {
    type Output = P::Text;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &P::Text {
        match self.name(name) {
            Some(group) => group.text(),
            None => panic!("this match has no group named `{name}`"),
        }
    }
}

impl<P: Layout + ?Sized> Clone for Captures<'_, P> {
    #[inline]
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), ..*self }
    }
}

impl<P: Layout + ?Sized> fmt::Debug for Captures<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        for (index, name) in P::names(&self.store).iter().enumerate() {
            match name {
                Some(name) => map.entry(name, &self.get(index)),
                None => map.entry(&index, &self.get(index)),
            };
        }
        map.finish()
    }
}

impl<'c, 'h, P: Layout + ?Sized> IntoIterator for &'c Captures<'h, P> {
    type Item = Option<Match<'h, P::Text>>;
    type IntoIter = SubCaptureMatches<'c, 'h, P>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Group `index`. This is compiled once for all patterns.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn group<'h, H: Haystack + ?Sized>(
    haystack: &'h H,
    slots: &[usize],
    index: usize,
) -> Option<Match<'h, H>> {
    let &[start, end] = slots.as_chunks().0.get(index)?;
    (end != UNSET).then(|| Match::new(haystack, start, end))
}
