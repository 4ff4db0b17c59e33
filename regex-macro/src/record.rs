//! Fills a user's struct or variant from the groups of a match.

use proc_macro::{Ident, Literal, Span, TokenStream, TokenTree};
use regex_compiler::pipeline::Group;

use crate::conversion;
use crate::fields::{self, Source};
use crate::tokens::error::{Error, Result};
use crate::tokens::items::{Field, Fields};
use crate::tokens::quote::{ToTokens, quote};
use crate::tokens::unraw;

/// What a constructor reads from the local [`input`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reads {
    /// It has no fields.
    Nothing,
    /// A `Match` of the whole.
    Span,
    /// A reference to `Captures`.
    Groups,
}

/// The local that a constructor reads.
pub fn input() -> Ident {
    Ident::new("__found", Span::mixed_site())
}

/// An expression for the value at `path`, which has these `fields`. It leaves by `?` with a
/// `FromMatchError`. `groups` starts at group 1, and errors about them all point at `name`.
pub fn constructor(
    (root, haystack): (&TokenStream, &TokenStream),
    (path, name): (&TokenStream, &Ident),
    fields: &Fields,
    groups: &[Group],
) -> Result<(TokenStream, Reads)> {
    let sources = match fields.all.len() {
        0 => return Ok((quote!(#path {}), Reads::Nothing)),
        _ if fields.are_named() => by_name(fields, groups)?,
        1 if groups.is_empty() => vec![None],
        _ => by_number(name, fields, groups)?,
    };
    let (convert, input) = (quote!(#root::__private::convert), input());
    let mut values = TokenStream::new();
    for (index, (field, source)) in fields.all.iter().zip(&sources).enumerate() {
        let (member, label) = member(index, field);
        let group = conversion::Group {
            found: source.as_ref().map_or(quote!(#input), |source| source.read(&convert, &input)),
            is_optional: source.as_ref().is_some_and(|source| source.optional),
        };
        let value = conversion::value((&convert, haystack), (field, &label), group)?;
        values.extend(quote!(#member: #value,));
    }
    let reads = if groups.is_empty() { Reads::Span } else { Reads::Groups };
    Ok((quote!(#path { #values }), reads))
}

/// How the field at `index` is named in a constructor, and in an error.
pub fn member(index: usize, field: &Field) -> (TokenStream, String) {
    match &field.name {
        Some(ident) => (ident.to_tokens(), unraw(ident)),
        None => (TokenTree::from(Literal::usize_unsuffixed(index)).into(), index.to_string()),
    }
}

fn by_name(fields: &Fields, groups: &[Group]) -> Result<Vec<Option<Source>>> {
    let named = fields::named(groups);
    let source = |ident: &Ident| {
        let name = unraw(ident);
        let found = named.iter().find(|(field, _)| unraw(field) == name);
        found.map(|(_, source)| Some(source.clone())).ok_or_else(|| {
            let help = format!("help: write `(?<{name}>...)` in the pattern, or rename the field");
            Error::new(ident.span(), format!("the pattern has no group named `{name}`\n{help}"))
        })
    };
    fields.all.iter().filter_map(|field| field.name.as_ref()).map(source).collect()
}

fn by_number(name: &Ident, fields: &Fields, groups: &[Group]) -> Result<Vec<Option<Source>>> {
    if let Some(field) = fields.all.get(groups.len()) {
        let problem =
            format!("this field takes group {}, which the pattern lacks", groups.len() + 1);
        let help = "help: put parentheses around its text in the pattern, or remove the field";
        return Err(Error::about(&field.ty, format!("{problem}\n{help}")));
    }
    // A group left over at the top is likely to mean that the others are not the ones intended.
    let mut left_over = (1..).zip(groups).skip(fields.all.len());
    if let Some((number, _)) = left_over.find(|(_, group)| group.parent == 0) {
        let help = "help: add a field for it, or write `(?:...)` where a group is not to capture";
        return Err(Error::new(
            name.span(),
            format!("`{name}` has no field for group {number}\n{help}"),
        ));
    }
    Ok(fields::numbered(groups).into_iter().take(fields.all.len()).map(Some).collect())
}
