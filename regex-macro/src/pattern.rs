//! `posix_regex!`, as an expression and as items.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use regex_compiler::options::Options;
use regex_compiler::pipeline::{self, Group};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Token, Visibility};

use crate::attributes::{allow_deprecated, allowances, conditions};
use crate::diagnostics::{refused_type, refused_value, report};
use crate::literal::Literal;
use crate::parts::Parts;
use crate::tokens::take_until;
use crate::{compile, fields, options, warnings};

/// How the name of a pattern's module starts. Where two regexes are given one type, as in an array,
/// that name is the only part of rustc's error that can carry the remedy.
const MODULE: &str = "__call_erase_to_mix_regexes";

/// A pattern that has been compiled.
pub struct Compiled {
    /// The module that holds it.
    pub module: TokenStream,
    /// Items that give its warnings.
    pub warnings: TokenStream,
    /// Its type.
    pub pattern: TokenStream,
    /// The type that it searches.
    pub haystack: TokenStream,
    /// From group 1.
    pub groups: Vec<Group>,
}

/// Expands either form.
pub fn expand(root: &TokenStream, input: ParseStream) -> syn::Result<TokenStream> {
    let mut parts = Parts::default();
    let mut items = parts.read(root, input)?;
    let has_only_parts = input.is_empty() && !parts.is_empty();
    if !starts_item(input) && !has_only_parts {
        let value = match definition(root, &format_ident!("{MODULE}"), input, &parts) {
            Ok(Compiled { module, warnings, pattern, .. }) => {
                quote!(#module #warnings #root::Regex::<#pattern>::new())
            }
            Err(error) => {
                input.parse::<TokenStream>()?;
                refused_value(root, error)
            }
        };
        return Ok(quote!({ #items #value }));
    }
    while !input.is_empty() {
        match item(root, input, &parts) {
            Ok(item) => items.extend(item),
            Err(error) => {
                items.extend(report(error));
                take_until(input, Token![;])?;
            }
        }
        items.extend(parts.read(root, input)?);
    }
    Ok(items)
}

fn starts_item(input: ParseStream) -> bool {
    let ahead = input.fork();
    input.peek(Token![#])
        || input.peek(Token![pub])
        || ahead.parse::<Visibility>().is_ok()
            && (ahead.peek(Token![static]) || ahead.peek(Token![const]))
}

/// Expands `static NAME = "pattern", options;`, or `static NAME: Type = ...`.
fn item(root: &TokenStream, input: ParseStream, parts: &Parts) -> syn::Result<TokenStream> {
    let attributes = input.call(Attribute::parse_outer)?;
    let visibility: Visibility = input.parse()?;
    let keyword = match input.parse::<Option<Token![const]>>()? {
        Some(keyword) => quote!(#keyword),
        None => input.parse::<Token![static]>().map(|keyword| quote!(#keyword))?,
    };
    let name: Ident = input.parse()?;
    let module_name = format_ident!("{MODULE}_{}", name, span = Span::call_site());
    let mut type_name: Option<Ident> = None;
    let rest = |input: ParseStream| {
        if input.peek(Token![:]) && input.peek2(syn::Ident) && input.peek3(Token![=]) {
            input.parse::<Token![:]>()?;
            type_name = Some(input.parse()?);
        }
        // Code that comes from the `regex` crate has this, and would declare a type of that name.
        if input.parse::<Token![=]>().is_err()
            || type_name.take_if(|name| name == "Regex").is_some()
        {
            let help = format!(
                "help: write `{keyword} {name} = \"pattern\";`, or `{keyword} {name}: NewName = \"pattern\";` \
                to give the pattern's type a name"
            );
            return Err(Error::new(name.span(), format!("expected `=` after the name\n{help}")));
        }
        definition(root, &module_name, input, parts)
    };
    let (conditions, allow) = (conditions(&attributes), allow_deprecated([&attributes[..]]));
    let (module, pattern, regex) = match rest.parse2(take_until(input, Token![;])?) {
        Ok(Compiled { module, warnings, pattern, .. }) => {
            let warnings = warnings::under(&attributes, warnings);
            let named = type_name.as_ref().map_or(pattern.clone(), |name| quote!(#name));
            (quote!(#conditions #module #warnings), pattern, quote!(#root::Regex<#named>))
        }
        Err(error) => {
            let (items, refused) = (refused_type(error), quote!(#module_name::__Refused));
            let named = type_name.as_ref().map_or(refused.clone(), |name| quote!(#name));
            (quote!(#conditions mod #module_name { #items }), refused, named)
        }
    };
    let (about, allowances) = (format!("The pattern of `{name}`."), allowances(&attributes));
    // A program may need only the type, as for a scanner. The item is then no dead code.
    let alias = type_name.map(|type_name| {
        quote! {
            #conditions #allowances #[doc = #about] #visibility type #type_name = #pattern;
            #conditions #allow const _: fn() = || _ = &#name;
        }
    });
    Ok(quote! {
        #module
        #alias
        #(#attributes)*
        #visibility #keyword #name: #regex = #root::Regex::new();
    })
}

/// Compiles `"pattern", options` into a module called `name`.
fn definition(
    root: &TokenStream,
    name: &Ident,
    input: ParseStream,
    parts: &Parts,
) -> syn::Result<Compiled> {
    let (literal, mut options) = (input.parse()?, parts.options());
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
        options::apply(input, &mut options)?;
    }
    compile(root, name, &literal, options, parts)
}

/// Compiles `literal` into a module called `name`.
pub fn compile(
    root: &TokenStream,
    name: &Ident,
    literal: &Literal,
    options: Options,
    parts: &Parts,
) -> syn::Result<Compiled> {
    let (text, options) =
        (literal.text_under(&options)?, Options { byte_pattern: literal.is_bytes, ..options });
    let expansion = compile::isolated(|| pipeline::pattern(text, &options))?
        .map_err(|error| parts.blame(literal, error))?;
    let haystack = options::haystack(root, &options);
    let mut more = fields::pattern_impl(&haystack, &expansion.groups);
    more.extend(literal.dependencies(root));
    let pattern = match options.const_eval {
        true => quote!(#root::__private::ConstEval<#name::Generated, #haystack, { #name::STATES }>),
        false => quote!(#name::Generated),
    };
    let module = compile::module(root, name, &expansion.rust, &more)?;
    let warnings = warnings::items([(literal, &options)], parts)?;
    Ok(Compiled { module, warnings, pattern, haystack, groups: expansion.groups })
}
