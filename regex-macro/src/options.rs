//! Lists of options: `multi_line, engine = nfa`.

use proc_macro::{Ident, TokenStream};
use regex_compiler::options::{Encoding, Options};

use crate::tokens::error::{Error, Result};
use crate::tokens::input::Input;
use crate::tokens::literal::{Literal, Value};
use crate::tokens::quote::quote;

/// Applies the options in `input`, which runs to the end of the list, on top of `options`.
pub fn apply(input: &mut Input, options: &mut Options) -> Result<()> {
    apply_with(input, options, &mut |_, _| Ok(false))
}

/// Is shown the name and the value of an option. The value is empty if there is no `=`.
pub type Visitor<'v, T> = &'v mut dyn FnMut(&Ident, &TokenStream) -> Result<T>;

/// The same, where `take` is first shown each option, and tells whether it has dealt with it.
pub fn apply_with(input: &mut Input, options: &mut Options, take: Visitor<'_, bool>) -> Result<()> {
    for_each(input, &mut |name, value| {
        if take(name, value)? {
            return Ok(());
        }
        let text = (!value.is_empty()).then(|| value_text(value));
        options
            .set(&name.to_string(), text.as_deref())
            .map_err(|error| Error::about(&quote!(#name #value), error))
    })
}

/// Calls `visit` with each `name` or `name = value` in `input`.
pub fn for_each(input: &mut Input, visit: Visitor<'_, ()>) -> Result<()> {
    let mut seen = Vec::new();
    while !input.is_empty() {
        let expected = input.error("expected an option, such as `multi_line` or `engine = nfa`");
        let name = input.ident().map_err(|_| expected)?;
        if seen.contains(&name.to_string()) {
            let message = format!("the option `{name}` is given twice\nhelp: remove one of them");
            return Err(Error::new(name.span(), message));
        }
        let has_value = input.eat('=');
        if !has_value && !input.is_empty() && !input.is_punct(0, ',') {
            return Err(input.error(format!("expected `,` or `=` after `{name}`")));
        }
        let value = input.take_value();
        if has_value && value.is_empty() {
            return Err(Error::new(name.span(), format!("expected a value after `{name} =`")));
        }
        visit(&name, &value)?;
        seen.push(name.to_string());
    }
    Ok(())
}

/// Whether a switch with this `value` is on.
pub fn switch(value: &TokenStream) -> Result<bool> {
    match Literal::value_of(value) {
        _ if value.is_empty() => Ok(true),
        Some(Value::Bool(is_on)) => Ok(is_on),
        _ => Err(Error::about(value, "expected boolean literal")),
    }
}

/// The `value` of an option that holds Rust, as in the `example`.
pub fn code(name: &Ident, value: &TokenStream, example: &str) -> Result<TokenStream> {
    if matches!(Literal::value_of(value), Some(Value::Text(_))) {
        let message = format!(
            "`{name}` takes no string\nhelp: remove the quotes, as in `{name} = {example}`"
        );
        return Err(Error::about(value, message));
    }
    if value.is_empty() {
        let message = format!("`{name}` needs a value\nhelp: write it as in `{name} = {example}`");
        return Err(Error::new(name.span(), message));
    }
    Ok(value.clone())
}

/// A value as the compiler reads it: a number in any of Rust's notations becomes decimal.
pub fn value_text(value: &TokenStream) -> String {
    match Literal::value_of(value) {
        Some(Value::Integer(digits)) => digits,
        _ => value.to_string(),
    }
}

/// The type that a pattern with these options searches.
pub fn haystack(root: &TokenStream, options: &Options) -> TokenStream {
    match options.encoding() {
        Encoding::Str => quote!(#root::__private::str),
        Encoding::Bytes | Encoding::LossyUtf8 => quote!([#root::__private::u8]),
    }
}
