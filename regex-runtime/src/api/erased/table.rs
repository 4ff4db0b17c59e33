//! What an [`AnyRegex`](super::AnyRegex) points to: a pattern's facts, and its searches as functions.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ops::ControlFlow;

#[cfg(feature = "alloc")]
use super::owned::AnyCaptures;
use super::rules::Rules;
use crate::api::captures::Captures;
use crate::api::haystack::Haystack;
use crate::api::matched::Match;
use crate::api::pattern::{Names, Pattern, Slots};
use crate::api::plan::Plan;
use crate::search::program::{Parts, Program};
use crate::search::{self, Cursor};

/// One pattern.
pub struct Table<H: Haystack + ?Sized> {
    pub(super) about: About,
    pub(in crate::api) names: Names,
    /// Those of a rule, if they are constants. The methods of any other pattern know their own.
    pub(in crate::api) parts: Option<&'static Parts<'static>>,
    pub(in crate::api) methods: &'static Methods<H>,
}

/// Where a pattern's text and its plan are.
#[derive(Clone, Copy)]
pub(super) enum About {
    Pattern(&'static str, &'static Plan),
    /// With those of the other rules of its list.
    Rule(&'static Rules, usize),
}

type Iter<'a, T> = dyn Iterator<Item = T> + 'a;
type Search<H> = for<'h> fn(&Table<H>, &'h H, usize) -> Option<Match<'h, H>>;
type SlotsReader<'a> = dyn FnMut(&[usize]) + 'a;
type MatchesReader<'a, 'h, H> = dyn FnMut(&mut Iter<'_, Match<'h, H>>) + 'a;
type GroupsReader<'a, H> = dyn FnMut(&Captures<'_, H>) -> ControlFlow<()> + 'a;

/// An iteration, which gives its next match when it is shown the haystack again. It borrows nothing,
/// so an iterator that holds it is covariant in the haystack's lifetime.
#[cfg(feature = "alloc")]
pub(super) type NextMatch<H> = Box<dyn FnMut(&H) -> Option<Match<'_, H>> + Send + Sync>;
/// The same for groups.
#[cfg(feature = "alloc")]
pub(super) type NextCaptures<H> = Box<dyn FnMut(&H) -> Option<AnyCaptures<'_, H>> + Send + Sync>;

/// The searches of a pattern, or of all the rules of a list.
pub(in crate::api) struct Methods<H: Haystack + ?Sized> {
    pub is_match_at: fn(&Table<H>, &H, usize) -> bool,
    pub find_at: Search<H>,
    pub match_at: Search<H>,
    /// Lends the slots of the leftmost match, if there is one.
    pub with_slots_at: fn(&Table<H>, &H, usize, &mut SlotsReader<'_>),
    pub with_matches: for<'h> fn(&'static Table<H>, &'h H, &mut MatchesReader<'_, 'h, H>),
    pub for_each_captures: fn(&'static Table<H>, &H, &mut GroupsReader<'_, H>) -> ControlFlow<()>,
    #[cfg(feature = "alloc")]
    pub find_iter: fn(&'static Table<H>) -> NextMatch<H>,
    #[cfg(feature = "alloc")]
    pub captures_iter: fn(&'static Table<H>) -> NextCaptures<H>,
}

impl<H: Haystack + ?Sized> Table<H> {
    /// The table of a pattern.
    pub(super) const fn of<P: Pattern<Haystack = H>>() -> Self {
        let about = About::Pattern(P::SOURCE, const { &Plan::of::<P>() });
        Self { about, names: P::NAMES, parts: None, methods: Own::<P, H>::METHODS }
    }

    pub(in crate::api) const fn source(&self) -> &'static str {
        match self.about {
            About::Pattern(source, _) => source,
            About::Rule(rules, rule) => rules.source(rule),
        }
    }

    pub(super) const fn plan(&self) -> Plan {
        match self.about {
            About::Pattern(_, plan) => *plan,
            About::Rule(rules, rule) => rules.plan(rule),
        }
    }
}

impl<H: Haystack + ?Sized> Clone for Table<H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: Haystack + ?Sized> Copy for Table<H> {}

/// Defines `METHODS`, in an impl that has a function `with_programs`. That is given a table and a
/// closure, and calls it with the programs for spans and for groups, of which the second has `$slots`.
/// It is no trait's method, since only some programs borrow from its frame.
macro_rules! methods {
    ($slots:ty) => {
        const METHODS: &'static $crate::api::erased::table::Methods<H> = {
            use $crate::api::captures::Lent;
            use $crate::api::haystack::bytes;
            use $crate::api::matched::Match;
            use $crate::search::{self, program::Program};
            &$crate::api::erased::table::Methods {
                is_match_at: |table, haystack, start| {
                    let text = bytes(haystack);
                    Self::with_programs(table, |spans, _| search::is_match(spans, text, start))
                        == Some(true)
                },
                find_at: |table, haystack, start| {
                    let text = bytes(haystack);
                    Self::with_programs(table, |spans, _| {
                        let start = search::origin(spans.parts(), text, start)?;
                        let mut slots = search::slots(spans);
                        search::find(spans, spans, text, start, &mut slots)
                            .then(|| Match::whole(haystack, &slots))
                    })?
                },
                match_at: |table, haystack, start| {
                    Self::with_programs(table, |spans, _| {
                        let mut slots = search::slots(spans);
                        search::match_at(spans, bytes(haystack), start, &mut slots)
                            .then(|| Match::whole(haystack, &slots))
                    })?
                },
                with_slots_at: |table, haystack, start, read| {
                    let text = bytes(haystack);
                    Self::with_programs(table, |spans, groups| {
                        let Some(start) = search::origin(groups.parts(), text, start) else {
                            return;
                        };
                        let mut slots = search::slots(groups);
                        if search::find(spans, groups, text, start, &mut slots) {
                            read(slots.as_ref());
                        }
                    });
                },
                with_matches: |table, haystack, read| {
                    let mut next = Self::matches(table);
                    read(&mut core::iter::from_fn(move || next(haystack)));
                },
                for_each_captures: |table, haystack, read| {
                    let mut next = Self::groups(table);
                    while let Some(slots) = next(haystack) {
                        read(&haystack.lend(Lent { slots: slots.as_ref(), names: table.names }))?;
                    }
                    core::ops::ControlFlow::Continue(())
                },
                #[cfg(feature = "alloc")]
                find_iter: |table| alloc::boxed::Box::new(Self::matches(table)),
                #[cfg(feature = "alloc")]
                captures_iter: |table| {
                    use $crate::api::erased::owned::AnyCaptures;
                    let mut next = Self::groups(table);
                    alloc::boxed::Box::new(move |haystack| {
                        Some(AnyCaptures::of(haystack, next(haystack)?.as_ref(), table.names))
                    })
                },
            }
        };

        fn matches(
            table: &'static Table<H>,
        ) -> impl FnMut(&H) -> Option<$crate::api::matched::Match<'_, H>> + Send + Sync {
            use $crate::api::{erased::table::next, haystack::bytes, matched::Match};
            let mut cursor =
                Self::with_programs(table, |spans, _| $crate::search::Cursor::new(spans, spans));
            move |haystack| {
                let (cursor, text) = (cursor.as_mut()?, bytes(haystack));
                let slots = Self::with_programs(table, |spans, _| next(cursor, spans, spans, text));
                Some(Match::whole(haystack, &slots??))
            }
        }

        fn groups(table: &'static Table<H>) -> impl FnMut(&H) -> Option<$slots> + Send + Sync {
            use $crate::api::{erased::table::next, haystack::bytes};
            let mut cursor = Self::with_programs(table, |spans, groups| {
                $crate::search::Cursor::new(spans, groups)
            });
            move |haystack| {
                let (cursor, text) = (cursor.as_mut()?, bytes(haystack));
                Self::with_programs(table, |spans, groups| next(cursor, spans, groups, text))?
            }
        }
    };
}
pub(super) use methods;

/// The methods of a pattern that has its own type.
struct Own<P, H: ?Sized>(PhantomData<(P, H)>);

impl<P: Pattern, H: Haystack + ?Sized> Own<P, H> {
    #[inline(always)]
    fn with_programs<T>(_: &Table<H>, run: impl FnOnce(P::Spans, P::Groups) -> T) -> Option<T> {
        Some(run(P::SEARCHES.spans, P::SEARCHES.groups))
    }

    methods!(Slots<P::Groups>);
}

/// The next match of an iteration. It is out of line, since two methods share it.
#[inline(never)]
pub(super) fn next<'a, P: Program<'a>>(
    cursor: &mut Cursor<P::States, P::Memos>,
    spans: impl Program<'a>,
    program: P,
    haystack: &[u8],
) -> Option<P::Slots> {
    let mut slots = search::slots(program);
    cursor.next(spans, program, haystack, &mut slots).then_some(slots)
}
