//! Warnings about patterns. A macro cannot give one on stable Rust, so it uses something deprecated.

use proc_macro::TokenStream;
use regex_compiler::options::Options;
use regex_compiler::syntax;

use crate::attributes::{allowances, conditions};
use crate::compile;
use crate::literal::Literal;
use crate::parts::Parts;
use crate::tokens::error::{Error, Message, Result};
use crate::tokens::items::Attribute;
use crate::tokens::quote::{quote, quote_spanned};

/// Items that give the warnings of `patterns`.
pub fn items<'a>(
    patterns: impl IntoIterator<Item = (&'a Literal, &'a Options)>,
    parts: &Parts,
) -> Result<TokenStream> {
    let (literals, texts): (Vec<_>, Vec<_>) =
        patterns.into_iter().map(|(literal, options)| (literal, (&literal.text, options))).unzip();
    let found = compile::isolated(|| {
        Vec::from_iter(texts.iter().map(|(text, options)| syntax::warnings(text, options)))
    })?;
    let mut items = TokenStream::new();
    for (literal, warnings) in literals.into_iter().zip(found) {
        for warning in warnings {
            let statements = deprecation(&parts.blame(literal, warning));
            items.extend(quote!(const _: () = { #statements };));
        }
    }
    Ok(items)
}

/// `warnings`, under the `#[cfg]`s and `#[allow]`s among the `attributes` of the user's item.
pub fn under(attributes: &[Attribute], warnings: TokenStream) -> TokenStream {
    if warnings.is_empty() {
        return warnings;
    }
    let (conditions, allowances) = (conditions(attributes), allowances(attributes));
    quote!(#conditions #allowances const _: () = { #warnings };)
}

/// Statements that have rustc show `warning` at its place. The deprecated thing is a macro, since rustc
/// would print the path of any other item.
fn deprecation(warning: &Error) -> TokenStream {
    let Message { text: note, ends: [start, _] } = &warning.0[0];
    let name = quote_spanned!(*start=> ambiguous_pattern);
    let call = quote_spanned!(*start=> #name!(););
    quote! {
        #[deprecated(note = #note)]
        macro_rules! #name { () => {}; }
        #call
    }
}
