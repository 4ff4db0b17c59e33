//! The `Pattern` implementation, and with it the type that `fields` gives.

use proc_macro::{Ident, Span, TokenStream};
use regex_compiler::pipeline::Group;
use regex_compiler::util::sorted::SortedSet;

use crate::tokens::quote::quote;

/// The words that cannot be raw identifiers.
const RESERVED: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// The groups that a field is made from: one, or all that have its name.
#[derive(Clone)]
pub struct Source {
    groups: Vec<usize>,
    /// A match can leave them all out.
    pub optional: bool,
}

impl Source {
    /// An expression for its `Match` in `captures`, in an `Option` if it is optional. `convert` is the
    /// path of that module of the runtime.
    pub fn read(&self, convert: &TokenStream, captures: &Ident) -> TokenStream {
        let (groups, function) =
            (&self.groups, if self.optional { quote!(optional) } else { quote!(required) });
        quote!(#convert::#function(#captures, &[#(#groups),*]))
    }
}

/// A source for each of `groups`, which start at group 1.
pub fn numbered(groups: &[Group]) -> Vec<Source> {
    let source =
        |(number, group): (_, &Group)| Source { groups: vec![number], optional: group.optional };
    (1..).zip(groups).map(source).collect()
}

/// A field and its source for each distinct name.
pub fn named(groups: &[Group]) -> Vec<(Ident, Source)> {
    let (mut names, mut sources) = (Vec::new(), Vec::<Source>::new());
    for (number, group) in (1..).zip(groups) {
        let Some(name) = group.name.as_deref() else { continue };
        match names.iter().position(|&known| known == name) {
            Some(index) => sources[index].groups.push(number),
            None => {
                names.push(name);
                sources.push(Source { groups: vec![number], optional: group.name_optional });
            }
        }
    }
    field_names(&names).into_iter().zip(sources).collect()
}

/// Implements `Pattern` for `Generated`, inside its module. `groups` starts at group 1.
pub fn pattern_impl(haystack: &TokenStream, groups: &[Group]) -> TokenStream {
    let (names, sources): (Vec<_>, Vec<_>) = named(groups).into_iter().unzip();
    let (is_struct, captures) = (!names.is_empty(), Ident::new("_captures", Span::call_site()));
    let field = |source: Source| match (source.optional, source.read(&quote!(convert), &captures)) {
        (true, found) => (quote!(Option<&'h #haystack>), quote!(convert::text(#found))),
        (false, found) => (quote!(&'h #haystack), quote!(#found.text())),
    };
    let sources = if is_struct { sources } else { numbered(groups) };
    let (types, values): (Vec<_>, Vec<_>) = sources.into_iter().map(field).unzip();

    let (definition, fields, value) = if is_struct {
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
    let mut taken: SortedSet<String> = names.iter().chain(&RESERVED).map(|&n| n.into()).collect();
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
