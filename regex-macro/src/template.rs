//! `posix_template!`. A macro cannot see another's pattern, so constants make the checks.

use proc_macro::{Ident, Span, TokenStream};
use regex_runtime::api::template::reference;

use crate::tokens::error::{Error, Result};
use crate::tokens::input::Input;
use crate::tokens::literal::{Literal, Value};
use crate::tokens::quote::{quote, quote_spanned};
use crate::tokens::{shown_at, start_of};

/// Expands `REGEX, "template"`.
pub fn expand(root: &TokenStream, input: &mut Input) -> Result<TokenStream> {
    let regex = input.take_value();
    let expected = input.error(
        "expected a regex, and a template that is a string literal or a byte string\n\
        help: write it as in `posix_template!(PAIR, \"$2:$1\")`",
    );
    let Some(Literal { value, tokens: literal, .. }) = Literal::take(input) else {
        return Err(expected);
    };
    input.eat(',');
    input.finish()?;
    let template = match value {
        Value::Text(text) => text.into_bytes(),
        Value::Bytes(bytes) => bytes.chars().map(|byte| byte as u8).collect(),
        _ => return Err(expected),
    };
    let at = Span::call_site().located_at(start_of(&literal));
    let private = shown_at(&quote!(#root::__private), at);
    let groups = references(&template).map_err(|message| Error::about(&literal, message))?;
    let check = |name: &str| {
        let group = match name.parse::<u64>() {
            Ok(number) => quote!(Number(#number)),
            Err(_) => quote!(Name(#name)),
        };
        let message = no_such_group(name);
        quote_spanned!(at=> #private::require_group::<__P>(#private::GroupReference::#group, #message);)
    };
    let checks: TokenStream = groups.into_iter().map(check).collect();
    // `cargo check` evaluates an item, but a `const` block is left until code is generated.
    let call = match is_item(&regex) {
        true => quote!(const _: () = __check(&#regex);),
        false => quote!(__check(&#regex);),
    };
    Ok(quote!({
        const fn __check<__P: #root::Pattern>(_: &#root::Regex<__P>) {
            const { #checks }
        }
        #call
        #literal
    }))
}

/// The names and numbers that `template` refers to.
fn references(mut template: &[u8]) -> Result<Vec<&str>, &'static str> {
    let mut names = Vec::new();
    while let Some(dollar) = template.iter().position(|&byte| byte == b'$') {
        let after = &template[dollar + 1..];
        let length = match (reference(after), after) {
            (Some((name, length)), _) => {
                names.push(name);
                length
            }
            (None, [b'{', ..]) => {
                return Err("this template has a `${` with no name and `}` after it\n\
                    help: close the brace, or write `$$` for a dollar sign");
            }
            (None, _) => usize::from(after.starts_with(b"$")),
        };
        template = &after[length..];
    }
    Ok(names)
}

fn no_such_group(name: &str) -> String {
    let (digits, rest) = name.split_at(name.bytes().take_while(u8::is_ascii_digit).count());
    let help = match (digits, rest) {
        (_, "") => "groups count from 1, in the order of their opening parentheses".into(),
        ("", _) => {
            "a name takes in every letter, digit and `_` after it, unless it is in braces".into()
        }
        _ => format!("for group {digits} and then the text `{rest}`, write `${{{digits}}}{rest}`"),
    };
    format!("the pattern has no group `{name}`\nhelp: {help}; `$$` is a dollar sign")
}

/// Whether `regex` is spelled as a `static` or a `const` in some module is.
fn is_item(regex: &TokenStream) -> bool {
    let input = &mut Input::new(regex.clone());
    let Some(path) = input.path().ok().filter(|_| input.is_empty()) else { return false };
    let mut names = path.names.iter().rev().map(Ident::to_string);
    let is_in_capitals =
        |name: String| name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
    names.next().is_some_and(is_in_capitals) && !names.any(|name| name.contains(char::is_uppercase))
}
