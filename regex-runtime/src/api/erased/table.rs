//! What an [`AnyRegex`](super::AnyRegex) points to: a pattern's facts, and its searches as functions.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ops::ControlFlow;

#[cfg(feature = "alloc")]
use super::owned::AnyCaptures;
use crate::api::captures::{Captures, Lent};
use crate::api::haystack::{Haystack, bytes};
use crate::api::matched::Match;
use crate::api::pattern::{Cursor, Names, Pattern, Slots};
use crate::api::plan::Plan;
use crate::search;
use crate::search::program::{Parts, Program};

/// A type that gives the programs of a [`Table`]: those of its one pattern, or those of any rule of
/// its list.
pub trait Programs: 'static {
    /// The program for spans.
    type Spans: Program<'static>;
    /// The program for groups.
    type Groups: Program<'static>;

    /// The programs of the table that has these `parts`.
    fn of(parts: Option<&'static Parts<'static>>) -> Option<(Self::Spans, Self::Groups)>;
}

/// The [`Programs`] of a pattern.
pub(super) struct Of<P>(PhantomData<P>);

impl<P: Pattern> Programs for Of<P> {
    type Spans = P::Spans;
    type Groups = P::Groups;

    #[inline(always)]
    fn of(_: Option<&'static Parts<'static>>) -> Option<(P::Spans, P::Groups)> {
        Some(Default::default())
    }
}

/// One pattern.
pub struct Table<H: Haystack + ?Sized> {
    pub(in crate::api) source: &'static str,
    pub(in crate::api) names: Names,
    pub(in crate::api) plan: Plan,
    /// Those of a rule. The methods of any other pattern know their own.
    pub(in crate::api) parts: Option<&'static Parts<'static>>,
    pub(in crate::api) methods: &'static Methods<H>,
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
    /// The table of a pattern whose programs `P` gives.
    pub(in crate::api) const fn new<P: Programs>(
        source: &'static str,
        names: Names,
        plan: Plan,
        parts: Option<&'static Parts<'static>>,
    ) -> Self {
        Self { source, names, plan, parts, methods: Searches::<P, H>::METHODS }
    }
}

impl<H: Haystack + ?Sized> Clone for Table<H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: Haystack + ?Sized> Copy for Table<H> {}

struct Searches<P, H: ?Sized>(PhantomData<(P, H)>);

impl<P: Programs, H: Haystack + ?Sized> Searches<P, H> {
    const METHODS: &'static Methods<H> = &Methods {
        is_match_at: |table, haystack, start| {
            P::of(table.parts)
                .is_some_and(|(spans, _)| search::is_match(spans, bytes(haystack), start))
        },
        find_at: |table, haystack, start| {
            let ((spans, _), text) = (P::of(table.parts)?, bytes(haystack));
            let (start, mut slots) =
                (search::origin(spans.parts(), text, start)?, search::slots(spans));
            search::find(spans, spans, text, start, &mut slots)
                .then(|| Match::whole(haystack, &slots))
        },
        match_at: |table, haystack, start| {
            let (spans, _) = P::of(table.parts)?;
            let mut slots = search::slots(spans);
            search::match_at(spans, bytes(haystack), start, &mut slots)
                .then(|| Match::whole(haystack, &slots))
        },
        with_slots_at: |table, haystack, start, read| {
            let Some((spans, groups)) = P::of(table.parts) else { return };
            let Some(start) = search::origin(groups.parts(), bytes(haystack), start) else {
                return;
            };
            let mut slots = search::slots(groups);
            if search::find(spans, groups, bytes(haystack), start, &mut slots) {
                read(slots.as_ref());
            }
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
            ControlFlow::Continue(())
        },
        #[cfg(feature = "alloc")]
        find_iter: |table| Box::new(Self::matches(table)),
        #[cfg(feature = "alloc")]
        captures_iter: |table| {
            let mut next = Self::groups(table);
            Box::new(move |haystack| {
                Some(AnyCaptures::of(haystack, next(haystack)?.as_ref(), table.names))
            })
        },
    };

    fn matches(table: &'static Table<H>) -> impl FnMut(&H) -> Option<Match<'_, H>> + Send + Sync {
        let mut cursor = P::of(table.parts).map(|(spans, _)| Cursor::<P::Spans>::new(spans, spans));
        move |haystack| {
            let (spans, _) = P::of(table.parts)?;
            let slots = next(cursor.as_mut()?, spans, spans, bytes(haystack))?;
            Some(Match::whole(haystack, &slots))
        }
    }

    fn groups(
        table: &'static Table<H>,
    ) -> impl FnMut(&H) -> Option<Slots<P::Groups>> + Send + Sync {
        let mut cursor =
            P::of(table.parts).map(|(spans, groups)| Cursor::<P::Groups>::new(spans, groups));
        move |haystack| {
            let (spans, groups) = P::of(table.parts)?;
            next(cursor.as_mut()?, spans, groups, bytes(haystack))
        }
    }
}

/// The next match of an iteration. It is out of line, since two methods share it.
#[inline(never)]
fn next<P: Program<'static>>(
    cursor: &mut Cursor<P>,
    spans: impl Program<'static>,
    program: P,
    haystack: &[u8],
) -> Option<P::Slots> {
    let mut slots = search::slots(program);
    cursor.next(spans, program, haystack, &mut slots).then_some(slots)
}
