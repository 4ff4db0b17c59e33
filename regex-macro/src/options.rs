//! Lists of options: `multi_line, engine = nfa`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use regex_compiler::options::{Encoding, Options};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitBool, LitInt, LitStr, Token};

use crate::tokens::take_value;

/// Applies the options in `input`, which runs to the end of the list, on top of `options`.
pub fn apply(input: ParseStream, options: &mut Options) -> syn::Result<()> {
    apply_with(input, options, &mut |_, _| Ok(false))
}

/// Is shown the name and the value of an option. The value is empty if there is no `=`.
pub type Visitor<'v, T> = &'v mut dyn FnMut(&Ident, &TokenStream) -> syn::Result<T>;

/// The same, where `take` is first shown each option, and tells whether it has dealt with it.
pub fn apply_with(
    input: ParseStream,
    options: &mut Options,
    take: Visitor<'_, bool>,
) -> syn::Result<()> {
    for_each(input, &mut |name, value| {
        if take(name, value)? {
            return Ok(());
        }
        let text = (!value.is_empty()).then(|| value_text(value));
        options
            .set(&name.to_string(), text.as_deref())
            .map_err(|error| Error::new_spanned(quote!(#name #value), error))
    })
}

/// Calls `visit` with each `name` or `name = value` in `input`.
pub fn for_each(input: ParseStream, visit: Visitor<'_, ()>) -> syn::Result<()> {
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
        let value = take_value(input)?;
        if has_value && value.is_empty() {
            return Err(Error::new(name.span(), format!("expected a value after `{name} =`")));
        }
        visit(&name, &value)?;
        seen.push(name);
    }
    Ok(())
}

/// Whether a switch with this `value` is on.
pub fn switch(value: &TokenStream) -> syn::Result<bool> {
    Ok(value.is_empty() || syn::parse2::<LitBool>(value.clone())?.value)
}

/// The `value` of an option that holds Rust, as in the `example`.
pub fn code(name: &Ident, value: &TokenStream, example: &str) -> syn::Result<TokenStream> {
    if syn::parse2::<LitStr>(value.clone()).is_ok() {
        let message = format!(
            "`{name}` takes no string\nhelp: remove the quotes, as in `{name} = {example}`"
        );
        return Err(Error::new_spanned(value, message));
    }
    if value.is_empty() {
        let message = format!("`{name}` needs a value\nhelp: write it as in `{name} = {example}`");
        return Err(Error::new(name.span(), message));
    }
    Ok(value.clone())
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
