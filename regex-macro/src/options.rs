//! Lists of options: `multi_line, engine = nfa`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use regex_compiler::options::{Encoding, Options};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitInt, Token};

use crate::tokens::take_until;

/// Applies the options in `input`, which runs to the end of the list, on top of `options`.
pub fn apply(input: ParseStream, options: &mut Options) -> syn::Result<()> {
    apply_with(input, options, &mut |_, _| Ok(false))
}

/// The same, where `take` is first shown each name and value, and tells whether it has dealt with them.
pub fn apply_with(
    input: ParseStream,
    options: &mut Options,
    take: &mut dyn FnMut(&Ident, &TokenStream) -> syn::Result<bool>,
) -> syn::Result<()> {
    let mut seen = Vec::new();
    while !input.is_empty() {
        let expected = input.error("expected an option, such as `multi_line` or `engine = nfa`");
        let name = input.call(Ident::parse_any).map_err(|_| expected)?;
        if seen.contains(&name) {
            let message = format!("the option `{name}` is given twice\nhelp: remove one of them");
            return Err(Error::new(name.span(), message));
        }
        let has_value = input.parse::<Option<Token![=]>>()?.is_some();
        if !has_value && !input.is_empty() && !input.peek(Token![,]) {
            return Err(input.error(format!("expected `,` or `=` after `{name}`")));
        }
        let value = take_until(input, Token![,])?;
        let text = has_value.then(|| value_text(&value));
        if has_value && value.is_empty() {
            return Err(Error::new(name.span(), format!("expected a value after `{name} =`")));
        }
        if !take(&name, &value)? {
            options
                .set(&name.to_string(), text.as_deref())
                .map_err(|error| Error::new_spanned(quote!(#name #value), error))?;
        }
        seen.push(name);
    }
    Ok(())
}

/// A value as the compiler reads it: a number in any of Rust's notations becomes decimal.
fn value_text(value: &TokenStream) -> String {
    let number = syn::parse2::<LitInt>(value.clone()).map(|number| number.base10_digits().into());
    let word = || Ident::parse_any.parse2(value.clone()).map(|word| word.to_string());
    number.or_else(|_| word()).unwrap_or_else(|_| value.to_string())
}

/// The type that a pattern with these options searches.
pub fn haystack(root: &TokenStream, options: &Options) -> TokenStream {
    match options.encoding() {
        Encoding::Str => quote!(#root::__private::str),
        Encoding::Bytes | Encoding::LossyUtf8 => quote!([#root::__private::u8]),
    }
}
