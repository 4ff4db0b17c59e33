//! `posix_regex_set!`: the enum, its automaton and its impls.

mod callbacks;
mod input;
mod methods;

use proc_macro::{Ident, Span, TokenStream};
use regex_compiler::pipeline;

use self::input::{Action, LexerTypes, Patterns, Set, Variant};
use self::methods::Tokens;
use crate::diagnostics::refused_type;
use crate::parts::Parts;
use crate::record::{self, Reads};
use crate::tokens::error::{Error, Result};
use crate::tokens::ident;
use crate::tokens::input::Input;
use crate::tokens::quote::quote;
use crate::{attributes, compile, fields, options, warnings};

/// What every enum derives, and what one without data derives too.
const DERIVED: [[&str; 3]; 2] = [["Clone", "Debug", "PartialEq"], ["Copy", "Eq", "Hash"]];

/// What a set's patterns compile to.
struct Compiled {
    /// Items that define the types `__Haystack` and `__Automaton`.
    items: TokenStream,
    /// Items that give the patterns' warnings.
    warnings: TokenStream,
    /// The impls for scanners.
    scanning: TokenStream,
    /// The number of each variant with no callback, and an expression of its value.
    values: Vec<(usize, TokenStream)>,
    lexer: LexerTypes,
    /// One for each variant, or none if the set is refused.
    actions: Vec<Action>,
}

/// Expands one enum or more, and the parts among them.
pub fn expand(root: &TokenStream, input: &mut Input) -> Result<TokenStream> {
    let mut parts = Parts::default();
    let mut items = parts.read(root, input);
    loop {
        items.extend(set(root, &Set::take(input)?, &parts));
        items.extend(parts.read(root, input));
        if input.is_empty() {
            return Ok(items);
        }
    }
}

fn set(root: &TokenStream, set: &Set, parts: &Parts) -> TokenStream {
    let Set { head, visibility, generics, variants } = set;
    let (name, attributes) = (&head.name, head.passed_on());
    let derive = |name: &&str| {
        let (private, own) = (quote!(#root::__private), ident(name));
        attributes::derive_unless_derived(&head.attributes, name, &quote!(#private::#own))
    };
    let derives: TokenStream =
        DERIVED[..if set.has_data() { 1 } else { 2 }].iter().flatten().map(derive).collect();
    let declaration = |variant: &Variant| {
        let (attributes, name, fields) =
            (variant.head.passed_on(), &variant.head.name, variant.declared_fields());
        quote!(#(#attributes)* #name #fields)
    };
    let (declarations, generics) =
        (Vec::from_iter(variants.iter().map(declaration)), &generics.tokens);
    let compiled = compile(root, set, parts).unwrap_or_else(|error| {
        let refused = refused_type(error);
        let items = quote!(#refused type __Haystack = __Refused; type __Automaton = __Refused;);
        // Its options may have asked for these, and their uses are then to give no more errors.
        let mut scanning = TokenStream::new();
        if set.generics.parameters.len() == usize::from(set.lifetime().is_some()) {
            scanning = methods::scanning(root, name, set.lifetime().is_some());
        }
        Compiled {
            items,
            warnings: TokenStream::new(),
            scanning,
            values: Vec::new(),
            lexer: LexerTypes { extras: Some(quote!(__Refused)), error: Some(quote!(__Refused)) },
            actions: Vec::new(),
        }
    });
    let heads = variants.iter().map(|variant| &variant.head).chain([head]);
    let of_fields =
        variants.iter().flat_map(|variant| &variant.fields.all).map(|field| &field.attributes[..]);
    let allow =
        attributes::allow_deprecated(heads.map(|head| &head.attributes[..]).chain(of_fields));
    let warnings = warnings::under(&head.attributes, compiled.warnings.clone());
    let (conditions, impls) =
        (attributes::conditions(&head.attributes), impls(root, set, compiled));
    quote! {
        #derives
        #(#attributes)*
        #visibility enum #name #generics { #(#declarations,)* }

        #warnings

        #conditions
        #allow
        const _: () = {
            #impls
        };
    }
}

fn compile(root: &TokenStream, set: &Set, parts: &Parts) -> Result<Compiled> {
    let Patterns { options, variants, literals, lexer, actions } = set.patterns(parts.options())?;
    let (expansion, groups) = compile::isolated(|| pipeline::set(&variants, &options))?.map_err(
        |refusal| match refusal.variant.and_then(|index| literals.get(index)) {
            Some(literal) => parts.blame(literal, refusal.error),
            None => Error::new(set.head.name.span(), refusal.error),
        },
    )?;
    let (name, haystack) = (ident("__posix_regex"), options::haystack(root, &options));
    let files = literals.iter().map(|literal| literal.dependencies(root)).collect();
    let mut items = compile::module(root, &name, &expansion.rust, &files)?;
    items.extend(quote!(type __Haystack = #haystack; type __Automaton = #name::Generated;));
    let (mut values, mut warnings, found) = (Vec::new(), TokenStream::new(), record::input());
    for (index, variant) in set.variants.iter().enumerate() {
        let own = warnings::items([(&literals[index], &variants[index].options)], parts)?;
        warnings.extend(warnings::under(&variant.head.attributes, own));
        if actions[index].callback.is_some() {
            continue;
        }
        let own_name = &variant.head.name;
        let (mut value, reads) = record::constructor(
            (root, &haystack),
            (&quote!(Self::#own_name), own_name),
            &variant.fields,
            &groups[index],
        )?;
        if reads == Reads::Groups {
            let alone = compile::isolated(|| pipeline::token(&variants[index]))?
                .map_err(|error| parts.blame(&literals[index], error))?;
            let (name, pattern) =
                (ident(&format!("{name}_{index}")), fields::pattern_impl(&haystack, &alone.groups));
            items.extend(compile::module(root, &name, &alone.rust, &pattern)?);
            value = quote!({ let #found = &#root::__private::set::groups::<#name::Generated>(#found); #value });
        }
        values.push((index, value));
    }
    let scanning = if options.streaming { methods::scanning } else { methods::no_scanning };
    let scanning = scanning(root, &set.head.name, set.lifetime().is_some());
    Ok(Compiled { items, warnings, scanning, values, lexer, actions })
}

/// A `match` that gives the one of `values` whose number is in `index`.
fn choose(index: &Ident, mut values: Vec<(usize, TokenStream)>) -> TokenStream {
    let last = values.pop().map(|(_, value)| value);
    let (numbers, values): (Vec<_>, Vec<_>) = values.into_iter().unzip();
    quote!(match #index { #(#numbers => #values,)* _ => #last })
}

/// An expression for whether `index` is one of `numbers`.
fn is_any_of(index: &Ident, numbers: impl Iterator<Item = usize>) -> TokenStream {
    let tests: Vec<_> = numbers.map(|number| quote!(#index == #number)).collect();
    if tests.is_empty() { quote!(false) } else { quote!(#(#tests)||*) }
}

fn impls(
    root: &TokenStream,
    set: &Set,
    Compiled { items, scanning, values, lexer, actions, .. }: Compiled,
) -> TokenStream {
    let (name, private) = (&set.head.name, quote!(#root::__private));
    let (index, found) = (Ident::new("__index", Span::mixed_site()), record::input());
    let (declared, arguments) = (set.generics.declared(), set.generics.arguments());
    let parameters = quote!(<#declared>);
    let (life, with_life) = match set.lifetime() {
        Some(lifetime) => (quote!(#lifetime), quote!(#parameters)),
        None if set.generics.parameters.is_empty() => (quote!('__h), quote!(<'__h>)),
        // It has been refused.
        None => (quote!('static), quote!(#parameters)),
    };
    let callbacks = callbacks::functions((root, &life), set, (&actions, &lexer));
    let tokens = match callbacks {
        Some(_) => Tokens::WithCallbacks,
        None if set.has_data() || !set.generics.parameters.is_empty() => Tokens::WithData,
        None => Tokens::Plain,
    };
    let (never, words) = (values.is_empty(), set.variants.len().div_ceil(32));
    let by_index = if never { quote!(loop {}) } else { choose(&index, values) };
    let (value, plain) = match tokens {
        Tokens::Plain => {
            let plain = quote! {
                impl #private::set::WithoutData for #name {
                    type VariantBits = [#private::u32; #words];
                    #[inline]
                    fn from_variant_index(#index: #private::usize) -> Self {
                        #by_index
                    }
                }
            };
            let value = quote!(#private::set::WithoutData::from_variant_index(#index));
            (quote!(#private::Ok(#value)), Some(plain))
        }
        _ if never => (quote!(#private::Err(#private::convert::NO_MATCH)), None),
        _ => (quote!(#private::Ok(#by_index)), None),
    };
    let skips = actions.iter().any(|action| action.skip);
    let is_skipped = is_any_of(&index, (0..actions.len()).filter(|&number| actions[number].skip));
    let methods = methods::inherent(root, set.lifetime(), tokens, lexer.extras.is_some());
    let absent =
        callbacks.is_some().then(|| methods::no_searching(root, name, set.lifetime().is_some()));
    let extras = lexer.extras.unwrap_or(quote!(()));
    let error = lexer.error.unwrap_or(quote!(#root::LexError));
    // The types of fields stay outside this, since they may name any constant.
    let methods = methods::shielded(
        root,
        &quote!(impl #parameters #name #arguments { #methods } #scanning #absent),
    );
    quote! {
        #items
        impl #parameters #private::set::Set for #name #arguments {
            type Text = __Haystack;
            type LexerExtras = #extras;
            type LexerError = #error;
            type Automaton = __Automaton;
            const SKIPS: #private::bool = #skips;
            #[inline]
            fn is_skipped(#index: #private::usize) -> #private::bool {
                #is_skipped
            }
        }
        impl #with_life #root::Lexable<#life> for #name #arguments {
            #[inline]
            fn token(#index: #private::usize, #found: #root::Match<#life, __Haystack>) -> #private::convert::Converted<Self> {
                #value
            }
            #callbacks
        }
        #plain
        #methods
    }
}
