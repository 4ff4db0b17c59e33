//! `posix_regex_list!`.

use proc_macro::{Delimiter, Span, TokenStream};
use regex_compiler::list::{self, Rule};
use regex_compiler::options::Options;

use crate::literal::Literal;
use crate::parts::Parts;
use crate::tokens::error::{Error, Result};
use crate::tokens::ident;
use crate::tokens::input::Input;
use crate::tokens::quote::quote;
use crate::{compile, diagnostics, options, warnings};

/// Expands `["pattern", ("pattern", options), ...], options`, and any parts before that.
pub fn expand(root: &TokenStream, input: &mut Input) -> Result<TokenStream> {
    let mut parts = Parts::default();
    let items = parts.read(root, input);
    let list =
        list(root, input, &parts).unwrap_or_else(|errors| diagnostics::refused_value(root, errors));
    Ok(quote!({ #items #list }))
}

fn list(root: &TokenStream, input: &mut Input, parts: &Parts) -> Result<TokenStream> {
    let Some(body) = input.group(Delimiter::Bracket) else {
        return Err(input.error("expected the rules in brackets, as in `[\"a+\", \"b+\"]`"));
    };
    let (body, mut written) = (&mut Input::inside(&body), Vec::new());
    while !body.is_empty() {
        if body.is_punct(0, ',') {
            return Err(body.error("expected a rule before this `,`"));
        }
        written.push(body.take_until(','));
    }
    let mut shared = parts.options();
    if !input.is_empty() {
        input.expect(',')?;
        options::apply(input, &mut shared)?;
    }
    let whole = |error| Error::new(Span::call_site(), error);
    list::check(written.len(), &shared).map_err(whole)?;

    let (mut literals, mut rules, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for tokens in written {
        match rule(&mut Input::new(tokens), &shared) {
            Ok((literal, rule)) => {
                literals.push(literal);
                rules.push(rule);
            }
            Err(error) => errors.extend(error.0),
        }
    }
    let expansion = compile::isolated(|| list::expand(&rules))?.map_err(|refusals| {
        for (index, error) in refusals {
            errors.extend(parts.blame(&literals[index], error).0);
        }
    });
    let Some(expansion) = expansion.ok().filter(|_| errors.is_empty()) else {
        return Err(Error(errors));
    };
    let haystack = options::haystack(root, rules.first().map_or(&shared, |rule| &rule.options));
    let name = ident("__posix_regex_list");
    let files: TokenStream = literals.iter().map(|literal| literal.dependencies(root)).collect();
    let module =
        compile::module(root, &name, &expansion.rust, &quote!(type Text = #haystack; #files))?;
    let warnings =
        warnings::items(literals.iter().zip(rules.iter().map(|rule| &rule.options)), parts)?;
    Ok(quote!(#module #warnings #name::LIST.handle()))
}

/// Reads `"pattern"` or `("pattern", options)`.
fn rule(input: &mut Input, shared: &Options) -> Result<(Literal, Rule)> {
    let mut options = shared.clone();
    let literal = match input.group(Delimiter::Parenthesis) {
        Some(group) => {
            let inside = &mut Input::inside(&group);
            let literal = Literal::take(inside)?;
            if !inside.is_empty() {
                inside.expect(',')?;
                options::apply(inside, &mut options)?;
            }
            literal
        }
        None => Literal::take(input)?,
    };
    if !input.is_empty() {
        return Err(input.error("expected `,` after the rule"));
    }
    list::check_rule(&options, shared).map_err(|error| literal.error(error))?;
    options.byte_pattern = literal.is_bytes;
    let pattern = literal.text_under(&options)?.into();
    Ok((literal, Rule { pattern, options }))
}
