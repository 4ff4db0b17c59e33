//! The code that runs a set's callbacks.

use proc_macro::{Ident, Span, TokenStream};

use super::input::{Action, LexerTypes, Set, Variant};
use super::{choose, is_any_of};
use crate::record;
use crate::tokens::quote::{quote, quote_spanned};
use crate::tokens::start_of;

/// The functions of `Lexable` that run callbacks on text that lives for `life`. None if there are none.
pub fn functions(
    (root, life): (&TokenStream, &TokenStream),
    set: &Set,
    (actions, types): (&[Action], &LexerTypes),
) -> Option<TokenStream> {
    let private = quote!(#root::__private);
    let [index, lexer] = ["__index", "__lexer"].map(|name| Ident::new(name, Span::mixed_site()));
    let errors = if types.error.is_some() { "ErrorIsConverted" } else { "ErrorIsDropped" };
    let arm = |(number, (variant, action)): (usize, (&Variant, &Action))| {
        let call = call(&private, variant, (&lexer, errors), action.callback.as_ref()?);
        let value = match action.skip {
            true => quote!({ #call; #private::None }),
            false => quote!(#private::Some(#call)),
        };
        Some((number, value))
    };
    let arms: Vec<_> = set.variants.iter().zip(actions).enumerate().filter_map(arm).collect();
    if arms.is_empty() {
        return None;
    }
    let has_callback = is_any_of(&index, arms.iter().map(|&(number, _)| number));
    let value = choose(&index, arms);
    Some(quote! {
        #[inline]
        fn has_callback(#index: #private::usize) -> #private::bool {
            #has_callback
        }
        #[inline]
        fn call_back(
            #index: #private::usize,
            #lexer: &mut #root::Lexer<#life, Self>,
        ) -> #private::Result<#private::Option<Self>, <Self as #private::set::Set>::LexerError> {
            use #private::callback as __callback;
            #private::Ok(#value)
        }
    })
}

/// An expression of `variant`, filled by `callback`. That gives several fields as a tuple.
fn call(
    private: &TokenStream,
    Variant { head, fields, .. }: &Variant,
    (lexer, errors): (&Ident, &str),
    callback: &TokenStream,
) -> TokenStream {
    let (members, labels): (Vec<_>, Vec<_>) =
        fields.all.iter().enumerate().map(|(index, field)| record::member(index, field)).unzip();
    let local = |index| Ident::new(&format!("__field_{index}"), Span::mixed_site());
    let locals: Vec<_> = (0..fields.all.len()).map(local).collect();
    let types: Vec<_> = fields.all.iter().map(|field| &field.ty).collect();
    let (data, pattern, field) = match &labels[..] {
        [only] => (quote!(#(#types)*), quote!(#(#locals)*), quote!(#private::Some(#only))),
        _ => (quote!((#(#types),*)), quote!((#(#locals),*)), quote!(#private::None)),
    };
    let (name, at) = (&head.name, Span::call_site().located_at(start_of(callback)));
    // An error about a path that starts with `$crate` would point at the whole macro.
    let errors = Ident::new(errors, at);
    let call = quote_spanned!(at=> __callback::call::<Self, #data, __callback::#errors, _>(#lexer, #field, #callback)?);
    quote!({ let #pattern = #call; Self::#name { #(#members: #locals),* } })
}
