//! The procedural macros of `posix-regex-aot`. Depend on that crate instead.
//!
//! Its `macro_rules!` wrappers put `$crate` before the user's tokens, so that the expansion finds
//! the runtime under any name. Going through them also gives every token made here that crate's
//! edition, and marks it as foreign code, which most lints pass over.
//!
//! A refusal is a `compile_error!` that stands for the regex, or inside its type. rustc reports
//! nothing more about such a value, whatever is done with it, so one mistake makes one error.
#![forbid(unsafe_code)]

mod attributes;
mod compile;
mod conversion;
mod derive;
mod diagnostics;
mod fields;
mod include;
mod list;
mod literal;
mod locate;
mod opt_level;
mod options;
mod parts;
mod pattern;
mod record;
mod set;
mod template;
mod tokens;
mod warnings;

use proc_macro::TokenStream;

use crate::tokens::error::Result;
use crate::tokens::input::Input;
use crate::tokens::items::Item;
use crate::tokens::quote::ToTokens;

/// The body of `posix_regex!`.
#[proc_macro]
pub fn pattern(input: TokenStream) -> TokenStream {
    run(input, pattern::expand)
}

/// The body of `posix_regex_set!`.
#[proc_macro]
pub fn pattern_set(input: TokenStream) -> TokenStream {
    run(input, set::expand)
}

/// The body of `posix_regex_list!`.
#[proc_macro]
pub fn pattern_list(input: TokenStream) -> TokenStream {
    run(input, list::expand)
}

/// The body of `posix_template!`.
#[proc_macro]
pub fn template(input: TokenStream) -> TokenStream {
    run(input, template::expand)
}

#[expect(missing_docs, reason = "rustdoc would append them to those of the root package")]
#[proc_macro_derive(FromMatch, attributes(pattern))]
pub fn from_match(input: TokenStream) -> TokenStream {
    derive::forward(input)
}

/// The body of `#[derive(FromMatch)]`.
#[proc_macro]
pub fn derived(input: TokenStream) -> TokenStream {
    run(input, |root, input| Ok(derive::expand(root, &Item::take(input)?)))
}

/// Calls `expand` with the path of the root package, and the user's tokens.
fn run(
    tokens: TokenStream,
    expand: fn(&TokenStream, &mut Input) -> Result<TokenStream>,
) -> TokenStream {
    let input = &mut Input::new(tokens);
    expand(&input.next().to_tokens(), input).unwrap_or_else(diagnostics::report)
}
