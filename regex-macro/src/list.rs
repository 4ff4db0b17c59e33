//! `posix_regex_list!`.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use regex_compiler::list::{self, Rule};
use regex_compiler::options::Options;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Token, bracketed, parenthesized, token};

use crate::literal::Literal;
use crate::parts::Parts;
use crate::tokens::take_until;
use crate::{compile, diagnostics, options, warnings};

/// Expands `["pattern", ("pattern", options), ...], options`, and any parts before that.
pub fn expand(root: &TokenStream, input: ParseStream) -> syn::Result<TokenStream> {
    let mut parts = Parts::default();
    let items = parts.read(root, input)?;
    let list = list(root, input, &parts).unwrap_or_else(|errors| {
        let _ = input.parse::<TokenStream>();
        diagnostics::refused_value(root, errors)
    });
    Ok(quote!({ #items #list }))
}

fn list(root: &TokenStream, input: ParseStream, parts: &Parts) -> syn::Result<TokenStream> {
    if !input.peek(token::Bracket) {
        return Err(input.error("expected the rules in brackets, as in `[\"a+\", \"b+\"]`"));
    }
    let (body, mut written) = (bracketed_body(input)?, Vec::new());
    while !body.is_empty() {
        if body.peek(Token![,]) {
            let error = body.error("expected a rule before this `,`");
            body.parse::<TokenStream>()?;
            return Err(error);
        }
        written.push(take_until(&body, Token![,])?);
    }
    let mut shared = parts.options();
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
        options::apply(input, &mut shared)?;
    }
    let whole = |error| Error::new(Span::call_site(), error);
    list::check(written.len(), &shared).map_err(whole)?;

    let (mut literals, mut rules, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for tokens in written {
        match (|input: ParseStream| rule(input, &shared)).parse2(tokens) {
            Ok((literal, rule)) => {
                literals.push(literal);
                rules.push(rule);
            }
            Err(error) => errors.push(error),
        }
    }
    let expansion = compile::isolated(|| list::expand(&rules))?.map_err(|refusals| {
        errors.extend(
            refusals.into_iter().map(|(index, error)| parts.blame(&literals[index], error)),
        );
    });
    let combined = errors.into_iter().reduce(|mut all, next| {
        all.combine(next);
        all
    });
    let (None, Ok(expansion)) = (&combined, expansion) else {
        return Err(combined.expect("a refusal has an error"));
    };
    let haystack = options::haystack(root, rules.first().map_or(&shared, |rule| &rule.options));
    let name = format_ident!("__posix_regex_list");
    let files = literals.iter().map(|literal| literal.dependencies(root));
    let module =
        compile::module(root, &name, &expansion.rust, &quote!(type Text = #haystack; #(#files)*))?;
    let warnings =
        warnings::items(literals.iter().zip(rules.iter().map(|rule| &rule.options)), parts)?;
    Ok(quote!(#module #warnings #name::LIST.handle()))
}

fn bracketed_body(input: ParseStream<'_>) -> syn::Result<syn::parse::ParseBuffer<'_>> {
    let body;
    bracketed!(body in input);
    Ok(body)
}

/// Reads `"pattern"` or `("pattern", options)`.
fn rule(input: ParseStream, shared: &Options) -> syn::Result<(Literal, Rule)> {
    let mut options = shared.clone();
    let literal: Literal = if input.peek(token::Paren) {
        let inside;
        parenthesized!(inside in input);
        let literal = inside.parse()?;
        if !inside.is_empty() {
            inside.parse::<Token![,]>()?;
            options::apply(&inside, &mut options)?;
        }
        literal
    } else {
        input.parse()?
    };
    if !input.is_empty() {
        return Err(input.error("expected `,` after the rule"));
    }
    list::check_rule(&options, shared).map_err(|error| literal.error(error))?;
    options.byte_pattern = literal.is_bytes;
    let pattern = literal.text_under(&options)?.into();
    Ok((literal, Rule { pattern, options }))
}
