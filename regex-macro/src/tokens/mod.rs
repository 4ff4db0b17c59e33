//! Reads and writes Rust tokens. Nothing here knows of patterns.
//!
//! `syn` and `quote` would do this job, but they took a fifth of a user's cold build. The macros need
//! little of them: types and expressions are passed on unread, for rustc to check.

pub mod error;
pub mod input;
pub mod items;
pub mod literal;
pub mod quote;

use proc_macro::{Ident, Span, TokenStream, TokenTree};

/// The identifier `name`, which the user's code could name too.
pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The name of `ident`, without any `r#`.
pub fn unraw(ident: &Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").unwrap_or(&name).to_owned()
}

/// `tokens`, which mean the same, but whose errors point at `place`.
pub fn shown_at(tokens: &TokenStream, place: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.clone().into_iter().map(moved).collect()
}

/// Where `tokens` start.
pub fn start_of(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}
