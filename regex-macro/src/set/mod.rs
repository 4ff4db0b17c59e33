//! `posix_regex_set!`: the enum, its automaton and its methods.

mod input;

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use regex_compiler::pipeline;
use syn::Error;
use syn::parse::ParseStream;

use self::input::{Patterns, Set};
use crate::tokens::refused_type;
use crate::{attributes, compile, options};

const DERIVED: [&str; 6] = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];

/// Expands one enum or more.
pub fn expand(root: &TokenTree, input: ParseStream) -> syn::Result<TokenStream> {
    let mut items = set(root, &input.parse()?);
    while !input.is_empty() {
        items.extend(set(root, &input.parse()?));
    }
    Ok(items)
}

fn set(root: &TokenTree, set: &Set) -> TokenStream {
    let Set { head, visibility, variants } = set;
    let (name, attributes) = (&head.name, head.passed_on());
    let derives = DERIVED.map(|name| {
        let name = format_ident!("{name}");
        attributes::derive_unless_derived(&head.attributes, &name, &quote!(#root::__private::#name))
    });
    let variants = variants.iter().map(|(variant, _)| {
        let (attributes, name) = (variant.passed_on(), &variant.name);
        quote!(#(#attributes)* #name)
    });
    let automaton = automaton(root, set).unwrap_or_else(|error| {
        let error = refused_type(error);
        quote! {
            type __Haystack = #error;
            type __Automaton = __Haystack;
        }
    });
    let (conditions, allow) = (attributes::conditions(&head.attributes), allow_deprecated(set));
    let (set_impl, methods) = (set_impl(root, set), methods(root));
    quote! {
        #(#derives)*
        #(#attributes)*
        #visibility enum #name { #(#variants,)* }

        #conditions
        #allow
        const _: () = {
            #automaton
            #set_impl
            impl #name { #methods }
        };
    }
}

/// Lets the generated impls name whatever the user has deprecated. Only then is the lint allowed,
/// since that is an error in a crate that forbids it.
fn allow_deprecated(set: &Set) -> TokenStream {
    let heads = set.variants.iter().map(|(variant, _)| variant).chain([&set.head]);
    let marks = heads.flat_map(|head| attributes::named(&head.attributes, "deprecated"));
    let predicates = marks.map(|mark| mark.predicate());
    quote!(#[cfg_attr(any(#(#predicates),*), allow(deprecated))])
}

/// Compiles the set, and defines the types `__Haystack` and `__Automaton`.
fn automaton(root: &TokenTree, set: &Set) -> syn::Result<TokenStream> {
    let Patterns { options, variants, literals } = set.patterns()?;
    let expansion = compile::isolated(|| pipeline::set(&variants, &options))?.map_err(
        |refusal| match refusal.variant.and_then(|index| literals.get(index)) {
            Some(literal) => literal.error(refusal.error),
            None => Error::new(set.head.name.span(), refusal.error),
        },
    )?;
    let name = format_ident!("__posix_regex");
    let module = compile::module(root, &name, &expansion.rust, &TokenStream::new())?;
    let haystack = options::haystack(root, &options);
    Ok(quote! {
        #module
        type __Haystack = #haystack;
        type __Automaton = #name::Generated;
    })
}

fn set_impl(root: &TokenTree, set: &Set) -> TokenStream {
    let name = &set.head.name;
    let words = set.variants.len().div_ceil(32);
    let mut variants: Vec<_> = set.variants.iter().map(|(variant, _)| &variant.name).collect();
    // Only a set that has been refused is empty.
    let last = variants.pop().map_or(quote!(loop {}), |last| quote!(Self::#last));
    let indices = 0..variants.len();
    quote! {
        impl #root::PatternSet for #name {
            type Haystack = __Haystack;
            type Automaton = __Automaton;
            type VariantBits = [#root::__private::u32; #words];
            #[inline]
            fn from_variant_index(index: #root::__private::usize) -> Self {
                match index {
                    #(#indices => Self::#variants,)*
                    _ => #last,
                }
            }
        }
    }
}

fn methods(root: &TokenTree) -> TokenStream {
    let private = quote!(#root::__private);
    let token = quote!(#private::Option<(Self, #root::Match<'_, __Haystack>)>);
    quote! {
        /// Cuts all of `haystack` into tokens. Each part in which none starts is one `Err`.
        #[inline]
        pub fn lex(haystack: &__Haystack) -> #root::Lexer<'_, Self> {
            #private::set::lex(haystack)
        }

        /// Every token from left to right, passing over text that no variant matches.
        #[inline]
        pub fn find_iter(haystack: &__Haystack) -> #root::SetMatches<'_, Self> {
            #private::set::find_iter(haystack)
        }

        /// The leftmost token.
        #[inline]
        #[must_use]
        pub fn find(haystack: &__Haystack) -> #token {
            #private::set::find_at::<Self>(haystack, 0)
        }

        /// The leftmost token that starts at `start` or later.
        #[inline]
        #[must_use]
        pub fn find_at(haystack: &__Haystack, start: #private::usize) -> #token {
            #private::set::find_at::<Self>(haystack, start)
        }

        /// The token that starts exactly at `start`.
        #[inline]
        #[must_use]
        pub fn match_at(haystack: &__Haystack, start: #private::usize) -> #token {
            #private::set::match_at::<Self>(haystack, start)
        }

        /// Whether any variant matches anywhere.
        #[inline]
        #[must_use]
        pub fn is_match(haystack: &__Haystack) -> #private::bool {
            #private::set::is_match::<Self>(haystack)
        }

        /// Each variant that matches anywhere, even where another would win, in declared order.
        #[inline]
        pub fn matching(haystack: &__Haystack) -> #root::Matching<Self> {
            #private::set::matching(haystack)
        }

        /// What the compiler built for this set, and what it costs.
        #[inline]
        #[must_use]
        pub const fn plan() -> #root::Plan {
            #private::set::plan::<Self>()
        }
    }
}
