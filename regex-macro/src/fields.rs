//! The `Pattern` implementation, and with it the type that `fields` gives.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use regex_compiler::pipeline::Group;

/// The words that cannot be raw identifiers.
const RESERVED: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// Implements `Pattern` for `Generated`, inside its module. `groups` starts at group 1.
pub fn pattern_impl(haystack: &TokenStream, groups: &[Group]) -> TokenStream {
    let is_struct = groups.iter().any(|group| group.name.is_some());
    let chosen = (1usize..).zip(groups).filter(|(_, group)| !is_struct || group.name.is_some());
    let (types, values): (Vec<_>, Vec<_>) = chosen
        .map(|(number, group)| match group.optional {
            true => (quote!(Option<&'h #haystack>), quote!(optional_field(_captures, #number))),
            false => (quote!(&'h #haystack), quote!(required_field(_captures, #number))),
        })
        .unzip();

    let (definition, fields, value) = if is_struct {
        let names: Vec<_> = groups.iter().filter_map(|group| group.name.as_deref()).collect();
        let names = field_names(&names);
        let definition = quote! {
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct Fields<'h> { #(pub #names: #types,)* }
        };
        (definition, quote!(Fields<'h>), quote!(Fields { #(#names: #values,)* }))
    } else if groups.is_empty() {
        // Clippy objects to a body of `()`, even in another crate's macro.
        (TokenStream::new(), quote!(()), TokenStream::new())
    } else {
        (TokenStream::new(), quote!((#(#types,)*)), quote!((#(#values,)*)))
    };
    let required = groups.iter().filter(|group| !group.optional).count();
    quote! {
        #definition
        impl Pattern for Generated {
            type Haystack = #haystack;
            type Fields<'h> = #fields;
            const REQUIRED_GROUPS: usize = #required;
            #[inline]
            fn fields<'h>(_captures: &Captures<'h, Self>) -> Self::Fields<'h> {
                #value
            }
        }
    }
}

/// A distinct field for each group name, by the rules in the documentation of `Regex::fields`.
fn field_names(names: &[&str]) -> Vec<Ident> {
    let mut taken: HashSet<String> = names.iter().chain(&RESERVED).map(|&n| n.into()).collect();
    let field = |&name: &&str| {
        let mut field = as_identifier(name);
        if field != name || RESERVED.contains(&name) {
            while !taken.insert(field.clone()) {
                field.push('_');
            }
        }
        Ident::new_raw(&field, Span::call_site())
    };
    names.iter().map(field).collect()
}

fn as_identifier(name: &str) -> String {
    let fits = |at, c| match at {
        0 => unicode_ident::is_xid_start(c),
        _ => unicode_ident::is_xid_continue(c),
    };
    name.char_indices().map(|(at, c)| if fits(at, c) { c } else { '_' }).collect()
}
