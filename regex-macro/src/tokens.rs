//! Token handling that the macros share.

use proc_macro2::{Punct, Spacing, Span, TokenStream, TokenTree};
use syn::Token;
use syn::parse::discouraged::Speculative;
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

/// Takes a type or an expression, and the comma after it. A comma between `<` and `>` is part of it.
pub fn take_value(input: ParseStream) -> syn::Result<TokenStream> {
    let mut tokens = take_until(input, Token![,])?;
    // A `<` that nothing closes is a comparison.
    let (ahead, mut more) = (input.fork(), tokens.clone());
    while has_open_bracket(&more) && !ahead.is_empty() {
        more.extend([TokenTree::from(Punct::new(',', Spacing::Alone))]);
        more.extend(take_until(&ahead, Token![,])?);
        if !has_open_bracket(&more) {
            input.advance_to(&ahead);
            tokens = more.clone();
        }
    }
    Ok(tokens)
}

/// Whether `tokens` have a `<` with no `>` after it. That of `->` does not count.
fn has_open_bracket(tokens: &TokenStream) -> bool {
    let (mut depth, mut previous) = (0_usize, ' ');
    for token in tokens.clone() {
        let mark = if let TokenTree::Punct(mark) = token { mark.as_char() } else { ' ' };
        match mark {
            '<' => depth += 1,
            '>' if previous != '-' => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous = mark;
    }
    depth > 0
}

/// `tokens`, which mean the same, but whose errors point at `place`.
pub fn shown_at(tokens: &TokenStream, place: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.clone().into_iter().map(moved).collect()
}
