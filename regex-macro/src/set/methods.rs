//! The functions of a set's enum. They name its haystack as `__Haystack`.

use proc_macro::{Ident, TokenStream};

use crate::tokens::ident;
use crate::tokens::quote::quote;

/// The names of the functions' parameters.
const PARAMETERS: [&str; 10] =
    ["haystack", "extras", "length", "start", "end", "text", "slots", "covered", "reader", "found"];

/// `impls`, in a block where none of the [`PARAMETERS`] is a user's constant, static or unit struct.
///
/// Such an item would turn a parameter into a pattern, and hygiene does not cover items. A function of
/// the same name hides it, and can itself be shadowed. Unlike a prefix, this does not show in rustdoc.
pub fn shielded(root: &TokenStream, impls: &TokenStream) -> TokenStream {
    let names = Vec::from(PARAMETERS.map(ident));
    quote!(const _: () = { use #root::__private::set::{#(parameter as #names),*}; #impls };)
}

/// What a set's tokens are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tokens {
    /// Variants alone.
    Plain,
    /// Some have fields, whose conversion can fail.
    WithData,
    /// Some have callbacks, so only a lexer can give them.
    WithCallbacks,
}

/// `lifetime` is the enum's, if it has one.
pub fn inherent(
    root: &TokenStream,
    lifetime: Option<&TokenStream>,
    tokens: Tokens,
    has_extras: bool,
) -> TokenStream {
    let private = quote!(#root::__private);
    let life = lifetime.map_or(quote!('_), |lifetime| quote!(#lifetime));
    let (text, lexer) = (quote!(&#lifetime __Haystack), quote!(#root::Lexer<#life, Self>));
    let extras = quote!(<Self as #private::set::Set>::LexerExtras);
    // Without the `for`, rustc would refuse a bound that does not hold, and with it the whole set.
    let bound = has_extras.then(|| quote!(where for<'__any> #extras: #private::Default));
    let with_extras = has_extras.then(|| {
        // An elided lifetime would be ambiguous.
        let (declared, life) = match lifetime {
            Some(lifetime) => (None, quote!(#lifetime)),
            None => (Some(quote!(<'h>)), quote!('h)),
        };
        quote! {
            /// As `lex`, with the first value of the lexer's `extras`.
            #[inline]
            pub fn lex_with_extras #declared(haystack: &#life __Haystack, extras: #extras) -> #root::Lexer<#life, Self> {
                #private::set::lex(haystack, extras)
            }
        }
    });
    let searches = (tokens != Tokens::WithCallbacks)
        .then(|| searches(root, lifetime, tokens == Tokens::WithData));
    quote! {
        /// Cuts all of `haystack` into tokens. Each part in which none starts is one `Err`.
        #[inline]
        pub fn lex(haystack: #text) -> #lexer #bound {
            #private::set::lex(haystack, #private::Default::default())
        }

        #with_extras
        #searches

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

/// The functions that give tokens with no lexer.
fn searches(root: &TokenStream, lifetime: Option<&TokenStream>, has_data: bool) -> TokenStream {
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
    }
}

/// A `scan` for the enum `name` without `streaming`.
pub fn no_scanning(root: &TokenStream, name: &Ident, has_lifetime: bool) -> TokenStream {
    absent(root, (name, has_lifetime), &["scan"], "NeedsTheOptionStreaming")
}

/// The [`searches`] for the enum `name` with callbacks.
pub fn no_searching(root: &TokenStream, name: &Ident, has_lifetime: bool) -> TokenStream {
    let functions = ["find", "find_at", "find_iter", "match_at", "matching"];
    absent(root, (name, has_lifetime), &functions, "NeedsASetWithoutCallbacks")
}

/// `functions` whose use is an error that names the trait `remedy`.
///
/// The impl's bound never holds, so a function of the user's neither clashes with one nor is hidden by it.
fn absent(
    root: &TokenStream,
    (name, has_lifetime): (&Ident, bool),
    functions: &[&str],
    remedy: &str,
) -> TokenStream {
    let (lifetime, remedy) = (has_lifetime.then(|| quote!(<'_>)), ident(remedy));
    let functions: Vec<_> = functions.iter().map(|name| ident(name)).collect();
    quote! {
        #[doc(hidden)]
        impl #name #lifetime where for<'__any> Self: #root::__private::set::#remedy {
            #(pub fn #functions() {})*
        }
    }
}

/// What `streaming` adds to the enum `name`.
pub fn scanning(root: &TokenStream, name: &Ident, has_lifetime: bool) -> TokenStream {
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
            type Pulled<'h> = #private::set::Lexed<'h, #borrowing>;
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
            #[inline]
            fn pulled(text: &__Haystack, slots: #private::set::ScannedSlots<Self>) -> <Self as #root::Scannable>::Pulled<'_> {
                #private::set::scanned(text, &slots)
            }
            #[inline]
            fn pulled_gap<'h>(length: #offset) -> #private::Option<<Self as #root::Scannable>::Pulled<'h>> {
                #private::Some(#private::set::gap(length))
            }
            #[inline]
            fn is_passed_over(slots: &#private::set::ScannedSlots<Self>) -> #private::bool {
                #private::set::is_skipped::<Self>(slots)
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
