//! Turns what a lexer's callback returns into a variant's data, or an error.

use crate::api::set::{LexError, Lexer, Set};

/// A set with the option `error`: a callback's error is converted to that type.
pub enum ErrorIsConverted {}
/// A set without: a [`LexError`] takes the place of any error.
pub enum ErrorIsDropped {}

/// What the callback of a variant whose data is `T` may return, where a lexer's errors are `E`.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, and its variant holds `{T}`",
    note = "return `{T}`, or an `Option` or a `Result` of it; a variant with no data takes a `bool` too",
    note = "the error of a `Result` must convert to the type that the set's option `error` names"
)]
pub trait Returned<T, E, Errors> {
    /// The data, or the callback's error if it has one to give.
    fn data(self) -> Result<T, Option<E>>;
}

#[diagnostic::do_not_recommend]
impl<T, E, Errors> Returned<T, E, Errors> for T {
    #[inline(always)]
    fn data(self) -> Result<T, Option<E>> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<E, Errors> Returned<(), E, Errors> for bool {
    #[inline(always)]
    fn data(self) -> Result<(), Option<E>> {
        self.then_some(()).ok_or(None)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, Errors> Returned<T, E, Errors> for Option<T> {
    #[inline(always)]
    fn data(self) -> Result<T, Option<E>> {
        self.ok_or(None)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, Own: Into<E>> Returned<T, E, ErrorIsConverted> for Result<T, Own> {
    #[inline(always)]
    fn data(self) -> Result<T, Option<E>> {
        self.map_err(|error| Some(error.into()))
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, Own> Returned<T, E, ErrorIsDropped> for Result<T, Own> {
    #[inline(always)]
    fn data(self) -> Result<T, Option<E>> {
        self.map_err(|_| None)
    }
}

/// Runs `callback` on a `lexer` that has just read its token. `field` is the variant's only one.
#[inline(always)]
pub fn call<'h, S: Set, T, Errors, R: Returned<T, S::LexerError, Errors>>(
    lexer: &mut Lexer<'h, S>,
    field: Option<&'static str>,
    callback: impl FnOnce(&mut Lexer<'h, S>) -> R,
) -> Result<T, S::LexerError> {
    let start = lexer.span().start;
    let (returned, end) = (callback(lexer), lexer.span().end);
    let refused = || LexError::new(start.min(end)..end, field).into();
    returned.data().map_err(|own| own.unwrap_or_else(refused))
}
