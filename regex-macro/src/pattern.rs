//! `posix_regex!`, as an expression and as items.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use regex_compiler::options::Options;
use regex_compiler::pipeline;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Token, Visibility};

use crate::attributes::conditions;
use crate::literal::Literal;
use crate::tokens::{refused_type, take_until};
use crate::{compile, fields, options};

/// Expands either form.
pub fn expand(root: &TokenTree, input: ParseStream) -> syn::Result<TokenStream> {
    if !starts_item(input) {
        let name = format_ident!("__posix_regex");
        let module = module(root, &name, input)?;
        return Ok(quote!({ #module #root::Regex::<#name::Generated>::new() }));
    }
    let mut items = TokenStream::new();
    while !input.is_empty() {
        match item(root, input) {
            Ok(item) => items.extend(item),
            Err(error) => {
                items.extend(error.into_compile_error());
                take_until(input, Token![;])?;
            }
        }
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

/// Expands `static NAME = "pattern", options;`.
fn item(root: &TokenTree, input: ParseStream) -> syn::Result<TokenStream> {
    let attributes = input.call(Attribute::parse_outer)?;
    let visibility: Visibility = input.parse()?;
    let keyword = match input.parse::<Option<Token![const]>>()? {
        Some(keyword) => quote!(#keyword),
        None => input.parse::<Token![static]>().map(|keyword| quote!(#keyword))?,
    };
    let name: Ident = input.parse()?;
    let module_name = format_ident!("__posix_regex_{}", name, span = Span::call_site());
    let definition = |input: ParseStream| {
        if input.parse::<Token![=]>().is_err() {
            let help = format!("help: write `{keyword} {name} = \"pattern\";`, with no type");
            return Err(Error::new(name.span(), format!("expected `=` after the name\n{help}")));
        }
        module(root, &module_name, input)
    };
    let (module, regex) = match definition.parse2(take_until(input, Token![;])?) {
        Ok(module) => {
            let conditions = conditions(&attributes);
            (quote!(#conditions #module), quote!(#root::Regex<#module_name::Generated>))
        }
        Err(error) => (TokenStream::new(), refused_type(error)),
    };
    Ok(quote! {
        #module
        #(#attributes)*
        #visibility #keyword #name: #regex = #root::Regex::new();
    })
}

/// Compiles `"pattern", options` into a module called `name`.
fn module(root: &TokenTree, name: &Ident, input: ParseStream) -> syn::Result<TokenStream> {
    let literal: Literal = input.parse()?;
    let mut options = Options { byte_pattern: literal.is_bytes, ..Options::default() };
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
        options::apply(input, &mut options)?;
    }
    let text = literal.text.as_str();
    let expansion = compile::isolated(|| pipeline::pattern(text, &options))?
        .map_err(|error| literal.error(error))?;
    let pattern = fields::pattern_impl(&options::haystack(root, &options), &expansion.groups);
    compile::module(root, name, &expansion.rust, &pattern)
}
