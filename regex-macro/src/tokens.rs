//! Token handling that the macros share.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Peek};

/// Takes the tokens before the next `separator`, and the separator if there is one.
///
/// Each declaration is cut out like this before it is read, so that a mistake inside one does not
/// lose its name or the declarations after it.
pub fn take_until(input: ParseStream, separator: impl Peek) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() {
        let is_separator = input.peek(separator);
        let token: TokenTree = input.parse()?;
        if is_separator {
            break;
        }
        tokens.extend([token]);
    }
    Ok(tokens)
}

/// `tokens`, which mean the same, but whose errors point at `place`.
pub fn shown_at(tokens: &TokenStream, place: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.clone().into_iter().map(moved).collect()
}
