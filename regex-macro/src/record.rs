//! Fills a user's struct or variant from the groups of a match.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use regex_compiler::pipeline::Group;
use syn::ext::IdentExt;
use syn::{Error, Field, Fields};

use crate::conversion;
use crate::fields::{self, Source};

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
) -> syn::Result<(TokenStream, Reads)> {
    let sources = match fields {
        _ if fields.is_empty() => return Ok((quote!(#path {}), Reads::Nothing)),
        Fields::Named(_) => by_name(fields, groups)?,
        _ if groups.is_empty() && fields.len() == 1 => vec![None],
        _ => by_number(name, fields, groups)?,
    };
    let (convert, input) = (quote!(#root::__private::convert), input());
    let mut values = TokenStream::new();
    for (index, (field, source)) in fields.iter().zip(&sources).enumerate() {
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
    match &field.ident {
        Some(ident) => (ident.to_token_stream(), ident.unraw().to_string()),
        None => (Literal::usize_unsuffixed(index).into_token_stream(), index.to_string()),
    }
}

fn by_name(fields: &Fields, groups: &[Group]) -> syn::Result<Vec<Option<Source>>> {
    let named = fields::named(groups);
    let source = |ident: &Ident| {
        let name = ident.unraw();
        let found = named.iter().find(|(field, _)| field.unraw() == name);
        found.map(|(_, source)| Some(source.clone())).ok_or_else(|| {
            let help = format!("help: write `(?<{name}>...)` in the pattern, or rename the field");
            Error::new(ident.span(), format!("the pattern has no group named `{name}`\n{help}"))
        })
    };
    fields.iter().filter_map(|field| field.ident.as_ref()).map(source).collect()
}

fn by_number(name: &Ident, fields: &Fields, groups: &[Group]) -> syn::Result<Vec<Option<Source>>> {
    if let Some(field) = fields.iter().nth(groups.len()) {
        let problem =
            format!("this field takes group {}, which the pattern lacks", groups.len() + 1);
        let help = "help: put parentheses around its text in the pattern, or remove the field";
        return Err(Error::new_spanned(&field.ty, format!("{problem}\n{help}")));
    }
    // A group left over at the top is likely to mean that the others are not the ones intended.
    let mut left_over = (1..).zip(groups).skip(fields.len());
    if let Some((number, _)) = left_over.find(|(_, group)| group.parent == 0) {
        let help = "help: add a field for it, or write `(?:...)` where a group is not to capture";
        return Err(Error::new(
            name.span(),
            format!("`{name}` has no field for group {number}\n{help}"),
        ));
    }
    Ok(fields::numbered(groups).into_iter().take(fields.len()).map(Some).collect())
}
