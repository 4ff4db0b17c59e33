//! Reads the user's attributes. rustc has not yet expanded `#[cfg_attr]` when a macro sees them.

use proc_macro::{Group, TokenStream};

use crate::tokens::ident;
use crate::tokens::input::Input;
use crate::tokens::items::{Attribute, Meta};
use crate::tokens::quote::quote;

/// An attribute that applies, whether written alone or inside `#[cfg_attr]`.
pub struct Applied<'a> {
    /// The attribute that holds it.
    pub written: &'a Attribute,
    /// The predicates of the `cfg_attr`s around it, all of which must hold.
    predicates: Vec<TokenStream>,
    /// What is between its parentheses.
    pub arguments: TokenStream,
}

impl Applied<'_> {
    /// The `cfg` predicate under which it applies.
    pub fn predicate(&self) -> TokenStream {
        let predicates = &self.predicates;
        quote!(all(#(#predicates),*))
    }
}

/// Every attribute called `name` among `attributes`. Malformed ones are left for rustc to report.
pub fn named<'a>(attributes: &'a [Attribute], name: &str) -> Vec<Applied<'a>> {
    let mut found = Vec::new();
    for written in attributes {
        visit(&written.meta, name, &[], &mut |predicates, arguments| {
            found.push(Applied { written, predicates: predicates.to_vec(), arguments });
        });
    }
    found
}

/// Calls `found` with the predicates and arguments of each attribute called `name` in `meta`.
fn visit(
    meta: &Meta,
    name: &str,
    predicates: &[TokenStream],
    found: &mut dyn FnMut(&[TokenStream], TokenStream),
) {
    let arguments = meta.list.as_ref().map(Group::stream).unwrap_or_default();
    if meta.name == name {
        found(predicates, arguments);
    } else if meta.name == "cfg_attr" {
        let mut items = split(arguments).into_iter();
        let predicates: Vec<_> = predicates.iter().cloned().chain(items.next()).collect();
        for inner in items {
            visit(&Meta::new(inner), name, &predicates, found);
        }
    }
}

/// The items of a list with commas between them.
pub fn split(list: TokenStream) -> Vec<TokenStream> {
    let (input, mut items) = (&mut Input::new(list), Vec::new());
    while !input.is_empty() {
        items.push(input.take_until(','));
    }
    items
}

/// Each attribute called `name`, on its own.
fn copies(attributes: &[Attribute], name: &str) -> TokenStream {
    let copy = |one: &Applied<'_>| {
        let (predicate, name, arguments) = (one.predicate(), ident(name), &one.arguments);
        quote!(#[cfg_attr(#predicate, #name(#arguments))])
    };
    named(attributes, name).iter().map(copy).collect()
}

/// The `#[cfg]`s of an item, which what is generated beside it must share.
pub fn conditions(attributes: &[Attribute]) -> TokenStream {
    copies(attributes, "cfg")
}

/// The `#[allow]`s of an item, for a name that the user declares along with it, and for its warnings.
pub fn allowances(attributes: &[Attribute]) -> TokenStream {
    copies(attributes, "allow")
}

/// Lets generated impls name whatever is deprecated by one of these lists of attributes. Only then is
/// the lint allowed, since that is an error in a crate that forbids it.
pub fn allow_deprecated<'a>(lists: impl IntoIterator<Item = &'a [Attribute]>) -> TokenStream {
    let marks = lists.into_iter().flat_map(|attributes| named(attributes, "deprecated"));
    let predicates: Vec<_> = marks.map(|mark| mark.predicate()).collect();
    quote!(#[cfg_attr(any(#(#predicates),*), allow(deprecated))])
}

/// An attribute that derives the trait `name`, found at `path`, wherever `attributes` do not.
pub fn derive_unless_derived(
    attributes: &[Attribute],
    name: &str,
    path: &TokenStream,
) -> TokenStream {
    let is_trait = |item: TokenStream| {
        let path = Input::new(item).path();
        path.is_ok_and(|path| path.names.last().is_some_and(|last| last.to_string() == name))
    };
    let derives = named(attributes, "derive");
    let own =
        derives.iter().filter(|derive| split(derive.arguments.clone()).into_iter().any(is_trait));
    let predicates: Vec<_> = own.map(Applied::predicate).collect();
    quote!(#[cfg_attr(not(any(#(#predicates),*)), derive(#path))])
}
