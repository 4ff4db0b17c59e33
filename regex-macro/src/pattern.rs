//! `posix_regex!`, as an expression and as items.

use proc_macro::{Ident, TokenStream};
use regex_compiler::options::Options;
use regex_compiler::pipeline::{self, Group};

use crate::attributes::{allow_deprecated, allowances, conditions};
use crate::diagnostics::{refused_type, refused_value, report};
use crate::literal::Literal;
use crate::parts::Parts;
use crate::tokens::error::{Error, Result};
use crate::tokens::input::Input;
use crate::tokens::items::{self, Attribute};
use crate::tokens::quote::quote;
use crate::tokens::{ident, unraw};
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
pub fn expand(root: &TokenStream, input: &mut Input) -> Result<TokenStream> {
    let mut parts = Parts::default();
    let mut items = parts.read(root, input);
    let has_only_parts = input.is_empty() && !parts.is_empty();
    if !starts_item(input) && !has_only_parts {
        let value = match definition(root, &ident(MODULE), input, &parts) {
            Ok(Compiled { module, warnings, pattern, .. }) => {
                quote!(#module #warnings #root::Regex::<#pattern>::new())
            }
            Err(error) => refused_value(root, error),
        };
        return Ok(quote!({ #items #value }));
    }
    while !input.is_empty() {
        match item(root, input, &parts) {
            Ok(item) => items.extend(item),
            Err(error) => {
                items.extend(report(error));
                input.take_until(';');
            }
        }
        items.extend(parts.read(root, input));
    }
    Ok(items)
}

fn starts_item(input: &Input) -> bool {
    input.is_punct(0, '#') || ["pub", "static", "const"].iter().any(|word| input.is_word(word))
}

/// Expands `static NAME = "pattern", options;`, or `static NAME: Type = ...`.
fn item(root: &TokenStream, input: &mut Input, parts: &Parts) -> Result<TokenStream> {
    let attributes = Attribute::take_all(input)?;
    let visibility = items::visibility(input);
    let keyword = input.word("const").or_else(|_| input.word("static"))?;
    let name = input.ident()?;
    let module_name = ident(&format!("{MODULE}_{}", unraw(&name)));
    let mut type_name: Option<Ident> = None;
    let mut rest = |input: &mut Input| {
        if input.is_punct(0, ':') && input.is_ident(1) && input.is_punct(2, '=') {
            input.expect(':')?;
            type_name = Some(input.ident()?);
        }
        // Code that comes from the `regex` crate has this, and would declare a type of that name.
        if !input.eat('=') || type_name.take_if(|name| name.to_string() == "Regex").is_some() {
            let help = format!(
                "help: write `{keyword} {name} = \"pattern\";`, or `{keyword} {name}: NewName = \"pattern\";` \
                to give the pattern's type a name"
            );
            return Err(Error::new(name.span(), format!("expected `=` after the name\n{help}")));
        }
        definition(root, &module_name, input, parts)
    };
    let (conditions, allow) = (conditions(&attributes), allow_deprecated([&attributes[..]]));
    let (module, pattern, regex) = match rest(&mut Input::new(input.take_until(';'))) {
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
    input: &mut Input,
    parts: &Parts,
) -> Result<Compiled> {
    let (literal, mut options) = (Literal::take(input)?, parts.options());
    if !input.is_empty() {
        input.expect(',')?;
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
) -> Result<Compiled> {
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
