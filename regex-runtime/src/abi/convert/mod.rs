//! Converts groups to the fields of a user's type.
//!
//! A macro cannot tell what a type is from its name, so traits decide. Their last parameter only
//! keeps the impls from overlapping, and is inferred: a field's type fits just one.

mod attributes;

use core::str::FromStr;

pub use self::attributes::*;
use crate::api::captures::Captures;
use crate::api::from_match::FromMatchError;
use crate::api::haystack::Haystack;
use crate::api::matched::Match;
use crate::api::pattern::Pattern;

/// What a conversion gives.
pub type Converted<T> = Result<T, FromMatchError>;

/// The error of a haystack that does not match.
pub const NO_MATCH: FromMatchError = FromMatchError::NO_MATCH;

/// The type of a field whose group takes part in every match.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be made from a group",
    label = "this is none of `&str`, the haystack's type, `Match` and a type with `FromStr`",
    note = "change the type, implement `FromStr` for it, or put `#[pattern(with = function)]` on the field"
)]
pub trait Field<'h, H: Haystack + ?Sized, Way>: Sized {
    /// The value of `found`, if it is one.
    fn of(found: Match<'h, H>) -> Option<Self>;

    /// The same, with an error that names the `field`.
    #[inline(always)]
    fn convert(found: Match<'h, H>, field: &'static str) -> Converted<Self> {
        Self::of(found).ok_or_else(|| FromMatchError::in_field(field, found.range()))
    }
}

/// The type of a field whose group can be left out.
#[diagnostic::on_unimplemented(
    message = "a match can leave out this field's group, so `{Self}` cannot always be filled",
    label = "this needs to be an `Option`",
    note = "write `Option<{Self}>`; or make the group take part in every match; or, if another group was meant, write this one as `(?:...)`",
    note = "with `empty_is_none`, an empty group counts as left out"
)]
pub trait OptionalField: Sized {
    /// What it holds.
    type Inner;

    /// An `Option`, as this type.
    fn of(value: Option<Self::Inner>) -> Self;

    /// The value of `found`, or an error that names the `field`.
    #[inline(always)]
    fn convert<'h, H: Haystack + ?Sized, Way>(
        found: Option<Match<'h, H>>,
        field: &'static str,
    ) -> Converted<Self>
    where
        Self::Inner: Field<'h, H, Way>,
    {
        found.map(|found| Self::Inner::convert(found, field)).transpose().map(Self::of)
    }

    /// The same for a field with `radix`.
    #[inline(always)]
    fn convert_digits<H: Haystack + ?Sized>(
        found: Option<Match<'_, H>>,
        field: &'static str,
        radix: u32,
    ) -> Converted<Self>
    where
        Self::Inner: Integer,
    {
        found.map(|found| Integer::convert(found, field, radix)).transpose().map(Self::of)
    }
}

/// The ways to make a field.
pub mod way {
    /// It is the text or the span.
    pub enum AsItIs {}
    /// It is bytes that must be UTF-8.
    pub enum Decoded {}
    /// By `FromStr`.
    pub enum Parsed {}
}

impl<'a, 'h: 'a, H: Haystack + ?Sized> Field<'h, H, way::AsItIs> for &'a H {
    #[inline(always)]
    fn of(found: Match<'h, H>) -> Option<Self> {
        Some(found.text())
    }
}

impl<'a, 'h: 'a, H: Haystack + ?Sized> Field<'h, H, way::AsItIs> for Match<'a, H> {
    #[inline(always)]
    fn of(found: Match<'h, H>) -> Option<Self> {
        Some(found)
    }
}

impl<'a, 'h: 'a> Field<'h, [u8], way::Decoded> for &'a str {
    #[inline(always)]
    fn of(found: Match<'h, [u8]>) -> Option<Self> {
        str::from_utf8(found.text()).ok()
    }
}

#[diagnostic::do_not_recommend]
impl<'h, H: Haystack + ?Sized, T: FromStr> Field<'h, H, way::Parsed> for T {
    #[inline(always)]
    fn of(found: Match<'h, H>) -> Option<Self> {
        found.text().to_str()?.parse().ok()
    }
}

impl<'h, H: Haystack + ?Sized, Way, T: Field<'h, H, Way>> Field<'h, H, (Way,)> for Option<T> {
    #[inline(always)]
    fn of(found: Match<'h, H>) -> Option<Self> {
        T::of(found).map(Some)
    }
}

#[diagnostic::do_not_recommend]
impl<T> OptionalField for Option<T> {
    type Inner = T;

    #[inline(always)]
    fn of(value: Option<T>) -> Self {
        value
    }
}

/// The span of a name that some one of `groups` has in every match.
#[inline(always)]
pub fn required<'h, P: Pattern>(
    captures: &Captures<'h, P>,
    groups: &[usize],
) -> Match<'h, P::Haystack> {
    match *groups {
        [group] => captures.span(group),
        _ => optional(captures, groups).unwrap_or(captures.get_match()),
    }
}

/// The span of a name that `groups` have, if one took part.
#[inline(always)]
pub fn optional<'h, P: Pattern>(
    captures: &Captures<'h, P>,
    groups: &[usize],
) -> Option<Match<'h, P::Haystack>> {
    match *groups {
        [group] => captures.get(group),
        _ => captures.latest(groups.iter().copied()),
    }
}

/// The text of a group that can be left out.
#[inline(always)]
pub fn text<H: Haystack + ?Sized>(found: Option<Match<'_, H>>) -> Option<&H> {
    found.map(|found| found.text())
}
