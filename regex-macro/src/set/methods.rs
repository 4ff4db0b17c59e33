//! The functions of a set's enum. They name its haystack as `__Haystack`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Lifetime;

/// The names of the functions' parameters.
const PARAMETERS: [&str; 8] =
    ["haystack", "start", "end", "text", "slots", "covered", "reader", "found"];

/// `impls`, in a block where none of the [`PARAMETERS`] is a user's constant, static or unit struct.
///
/// Such an item would turn a parameter into a pattern, and hygiene does not cover items. A function of
/// the same name hides it, and can itself be shadowed. Unlike a prefix, this does not show in rustdoc.
pub fn shielded(root: &TokenStream, impls: &TokenStream) -> TokenStream {
    let names = PARAMETERS.map(|name| format_ident!("{name}"));
    quote!(const _: () = { use #root::__private::set::{#(parameter as #names),*}; #impls };)
}

/// `lifetime` is the enum's, if it has one.
pub fn inherent(root: &TokenStream, lifetime: Option<&Lifetime>, has_data: bool) -> TokenStream {
    let private = quote!(#root::__private);
    let life = lifetime.map_or(quote!('_), |lifetime| quote!(#lifetime));
    let text = quote!(&#lifetime __Haystack);
    let (token, typed, all) = if has_data {
        let token = quote!(#private::set::Lexed<#life, Self>);
        let all = quote! {
            pub fn find_iter(haystack: #text) -> impl #private::set::FusedIterator<Item = #token> + #private::Clone + #private::Debug {
                #private::set::find_iter_with_data::<Self>(haystack)
            }
        };
        (token, quote!(with_data), all)
    } else {
        let all = quote! {
            pub fn find_iter(haystack: #text) -> #root::SetMatches<'_, Self> {
                #private::set::find_iter(haystack)
            }

            /// Each variant that matches anywhere, even where another would win, in declared order.
            #[inline]
            pub fn matching(haystack: #text) -> #root::Matching<Self> {
                #private::set::matching(haystack)
            }
        };
        (quote!((Self, #root::Match<'_, __Haystack>)), quote!(without_data), all)
    };
    let search = |name: TokenStream, start: TokenStream| quote!(#private::set::#typed::<Self>(haystack, #private::set::#name::<Self>(haystack, #start)));
    let find = search(quote!(find_at), quote!(0));
    let [find_at, match_at] =
        [quote!(find_at), quote!(match_at)].map(|name| search(name, quote!(start)));
    quote! {
        /// Cuts all of `haystack` into tokens. Each part in which none starts is one `Err`.
        #[inline]
        pub fn lex(haystack: #text) -> #root::Lexer<#life, Self> {
            #private::set::lex(haystack)
        }

        /// Every token from left to right, passing over text that no variant matches.
        #[inline]
        #all

        /// The leftmost token.
        #[inline]
        #[must_use]
        pub fn find(haystack: #text) -> #private::Option<#token> {
            #find
        }

        /// The leftmost token that starts at `start` or later.
        #[inline]
        #[must_use]
        pub fn find_at(haystack: #text, start: #private::usize) -> #private::Option<#token> {
            #find_at
        }

        /// The token that starts exactly at `start`, even one that is skipped.
        #[inline]
        #[must_use]
        pub fn match_at(haystack: #text, start: #private::usize) -> #private::Option<#token> {
            #match_at
        }

        /// Whether any variant matches anywhere.
        #[inline]
        #[must_use]
        pub fn is_match(haystack: &__Haystack) -> #private::bool {
            #private::set::is_match::<Self>(haystack)
        }

        /// What the compiler built for this set, and what it costs.
        #[inline]
        #[must_use]
        pub const fn plan() -> #root::Plan {
            #private::set::plan::<Self>()
        }
    }
}

/// A `scan` for the enum `name` without `streaming`, whose use is an error that names the option.
///
/// The impl's bound never holds, so a `scan` of the user's neither clashes with it nor is hidden by it.
/// Without the `for`, rustc would refuse such a bound.
pub fn no_scanning(root: &TokenStream, name: &syn::Ident, has_lifetime: bool) -> TokenStream {
    let lifetime = has_lifetime.then(|| quote!(<'_>));
    quote! {
        #[doc(hidden)]
        impl #name #lifetime where for<'__any> Self: #root::__private::set::NeedsTheOptionStreaming {
            pub fn scan() {}
        }
    }
}

/// What `streaming` adds to the enum `name`.
pub fn scanning(root: &TokenStream, name: &syn::Ident, has_lifetime: bool) -> TokenStream {
    let private = quote!(#root::__private);
    let (any, borrowing) = if has_lifetime {
        (quote!(#name<'_>), quote!(#name<'h>))
    } else {
        (quote!(#name), quote!(#name))
    };
    let sink = quote!(impl #private::FnMut(#private::u64, <Self as #root::Scannable>::Found<'_>));
    let offset = quote!(#private::u64);
    quote! {
        impl #root::Scannable for #any {
            type Found<'h> = #private::set::Lexed<'h, #borrowing>;
            type Scanned = __Haystack;
            type Automaton = __Automaton;
            #[inline]
            fn report(
                start: #offset,
                text: &__Haystack,
                slots: #private::set::ScannedSlots<Self>,
                covered: &mut #offset,
                found: &mut #sink,
            ) {
                #private::set::report(start, text, &slots, covered, found);
            }
            #[inline]
            fn report_gap(start: #offset, end: #offset, found: &mut #sink) {
                #private::set::report_gap(start, end, found);
            }
        }
        #private::__posix_regex_if_std! {
            impl #any {
                /// Calls `found` with the offset of each item that `lex` would give for all that
                /// `reader` gives, and with the item. Its ranges count from that offset.
                ///
                /// # Errors
                ///
                /// Stops at the reader's first error. An interrupted read is tried again.
                pub fn scan(reader: impl #private::io::Read, found: #sink) -> #private::io::Result<()> {
                    #private::scan::<Self>(reader, found)
                }
            }
        }
    }
}
