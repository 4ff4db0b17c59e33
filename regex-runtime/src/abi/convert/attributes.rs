//! The conversions that a field's `#[pattern(...)]` asks for.

use super::{Converted, way};
use crate::api::from_match::FromMatchError;
use crate::api::haystack::Haystack;
use crate::api::matched::Match;

/// What the function of `with` gives.
#[diagnostic::on_unimplemented(
    message = "the function of `with` gives `{Self}`, and not an `Option` or a `Result`",
    note = "wrap its value in `Some`"
)]
pub trait Fallible {
    /// What it holds on success.
    type Value;

    /// That, if it is there.
    fn value(self) -> Option<Self::Value>;
}

#[diagnostic::do_not_recommend]
impl<T> Fallible for Option<T> {
    type Value = T;

    #[inline(always)]
    fn value(self) -> Option<T> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> Fallible for Result<T, E> {
    type Value = T;

    #[inline(always)]
    fn value(self) -> Option<T> {
        self.ok()
    }
}

/// What `function` makes of the text of `found`, or an error that names the `field`.
#[inline(always)]
pub fn with<'h, H: Haystack + ?Sized, R: Fallible>(
    found: Match<'h, H>,
    field: &'static str,
    function: impl FnOnce(&'h H) -> R,
) -> Converted<R::Value> {
    function(found.text()).value().ok_or_else(|| FromMatchError::in_field(field, found.range()))
}

/// The same for a group that can be left out.
#[inline(always)]
pub fn with_optional<'h, H: Haystack + ?Sized, R: Fallible>(
    found: Option<Match<'h, H>>,
    field: &'static str,
    function: impl FnOnce(&'h H) -> R,
) -> Converted<Option<R::Value>> {
    found.map(|found| with(found, field, function)).transpose()
}

/// The type of a field that can take a `T`.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot hold the `{T}` that the function of `with` gives",
    note = "change the type of one or the other"
)]
pub trait Holds<T, Way> {
    /// `value`, as this type.
    fn hold(value: T) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T> Holds<T, way::AsItIs> for T {
    #[inline(always)]
    fn hold(value: T) -> Self {
        value
    }
}

#[diagnostic::do_not_recommend]
impl<T> Holds<T, (way::AsItIs,)> for Option<T> {
    #[inline(always)]
    fn hold(value: T) -> Self {
        Some(value)
    }
}

/// The type of a field with `radix`.
#[diagnostic::on_unimplemented(
    message = "`radix` needs a field that is a primitive integer, and `{Self}` is none",
    note = "change the type, or use `with = function`"
)]
pub trait Integer: Sized {
    /// The number that `digits` spell, if it fits.
    fn parse(digits: &str, radix: u32) -> Option<Self>;

    /// The same for `found`, with an error that names the `field`.
    #[inline(always)]
    fn convert<H: Haystack + ?Sized>(
        found: Match<'_, H>,
        field: &'static str,
        radix: u32,
    ) -> Converted<Self> {
        with(found, field, |digits| Self::parse(digits.to_str()?, radix))
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $integer {
            #[inline(always)]
            fn parse(digits: &str, radix: u32) -> Option<Self> {
                Self::from_str_radix(digits, radix).ok()
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[diagnostic::do_not_recommend]
impl<T: Integer> Integer for Option<T> {
    #[inline(always)]
    fn parse(digits: &str, radix: u32) -> Option<Self> {
        T::parse(digits, radix).map(Some)
    }
}

/// The type of a field with `present`.
#[diagnostic::on_unimplemented(
    message = "`present` needs a field of type `bool`, and this is `{Self}`",
    note = "change the type, or remove `present`"
)]
pub trait Flag: From<bool> {}

#[diagnostic::do_not_recommend]
impl Flag for bool {}

/// Whether a group took part.
#[inline(always)]
pub fn present<T: Flag, H: ?Sized>(found: Option<Match<'_, H>>) -> T {
    found.is_some().into()
}

/// A group, if it took part and is not empty.
#[inline(always)]
pub fn unless_empty<'h, H: Haystack + ?Sized>(
    found: impl Into<Option<Match<'h, H>>>,
) -> Option<Match<'h, H>> {
    found.into().filter(|found| !found.is_empty())
}
