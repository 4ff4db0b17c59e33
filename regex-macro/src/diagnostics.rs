//! Errors as tokens, in forms that rustc and rust-analyzer both show once, with no errors following.

use proc_macro::{Literal, Span, TokenStream, TokenTree};

use crate::tokens::error::{Error, Message};
use crate::tokens::quote::{quote, quote_spanned};

/// Whether the macro runs in a rust-analyzer that knows no source files. rustc has a name for every
/// source, even for one that is no file.
pub fn is_editor() -> bool {
    Span::call_site().file().is_empty()
}

/// Stops an expansion without a message, where an editor cannot do what rustc will.
pub fn unreported() -> Error {
    Error::new(Span::call_site(), "")
}

/// Items or statements that report `error`, which may be several.
pub fn report(error: Error) -> TokenStream {
    calls(error).collect()
}

/// Items that report `error`, and declare `__Refused` as a type about whose uses nothing is said.
pub fn refused_type(error: Error) -> TokenStream {
    if is_editor() {
        // It says nothing of a type that it cannot resolve.
        let report = report(error);
        return quote!(#report pub type __Refused = __Unresolved;);
    }
    // rustc would read a failed macro in the place of a type as `()`, so it stands for a length.
    let mut calls = calls(error);
    let length = calls.next();
    let others: TokenStream = calls.collect();
    quote!(pub type __Refused = [(); { #length }]; #others)
}

/// Statements that report `error`, and end in a value about whose uses nothing is said.
pub fn refused_value(root: &TokenStream, error: Error) -> TokenStream {
    // To rustc, a failed macro is such a value.
    let value = is_editor().then(|| quote!(<__Unresolved as #root::__private::Default>::default()));
    let report = report(error);
    quote!(#report #value)
}

/// A `compile_error!` for each message. It has no path: that would have the span of the user's tokens,
/// so in edition 2015 `::core` would be looked for in their crate.
fn calls(error: Error) -> impl Iterator<Item = TokenStream> {
    // rustc points from the first token of a call to the last.
    let call = |Message { text, ends: [first, last] }| {
        let mut text = TokenTree::from(Literal::string(&text));
        text.set_span(last);
        let (name, arguments) =
            (quote_spanned!(first=> compile_error!), quote_spanned!(last=> { #text }));
        quote!(#name #arguments)
    };
    error.0.into_iter().filter(|message| !message.text.is_empty()).map(call)
}
