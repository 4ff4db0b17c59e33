//! Messages, each with the tokens that it is about.

use std::fmt::Display;

use proc_macro::{Span, TokenStream};

use super::quote::ToTokens;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One message or more.
#[derive(Clone)]
pub struct Error(pub Vec<Message>);

#[derive(Clone)]
pub struct Message {
    pub text: String,
    /// The first token that it is about, and the last.
    pub ends: [Span; 2],
}

impl Error {
    /// An error about one token.
    pub fn new(span: Span, text: impl Display) -> Self {
        Self(vec![Message { text: text.to_string(), ends: [span; 2] }])
    }

    /// An error about all of `tokens`.
    pub fn about(tokens: &dyn ToTokens, text: impl Display) -> Self {
        Self(vec![Message { text: text.to_string(), ends: ends(tokens.to_tokens()) }])
    }
}

fn ends(tokens: TokenStream) -> [Span; 2] {
    let mut tokens = tokens.into_iter();
    let first = tokens.next().map_or_else(Span::call_site, |token| token.span());
    [first, tokens.last().map_or(first, |token| token.span())]
}
