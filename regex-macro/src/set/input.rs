//! The enum that `posix_regex_set!` is given.

use proc_macro2::{Ident, TokenStream};
use regex_compiler::options::Options;
use regex_compiler::pipeline;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Error, Token, Visibility};

use crate::literal::Literal;
use crate::tokens::take_until;
use crate::{attributes, options};

/// A declared name: the enum's or a variant's.
pub struct Head {
    /// All attributes but `#[options(...)]`.
    pub attributes: Vec<Attribute>,
    /// The `#[options(...)]`.
    options: Vec<Attribute>,
    pub name: Ident,
}

/// An enum whose variants are known, and whose patterns and options have not been read.
pub struct Set {
    pub head: Head,
    pub visibility: Visibility,
    /// Each with the tokens after its name.
    pub variants: Vec<(Head, TokenStream)>,
}

/// What the compiler is given, and the literals that its errors point at.
pub struct Patterns {
    pub options: Options,
    pub variants: Vec<pipeline::Variant>,
    pub literals: Vec<Literal>,
}

impl Head {
    fn new(attributes: Vec<Attribute>, name: Ident) -> Self {
        let (options, attributes) =
            attributes.into_iter().partition(|attribute| attribute.path().is_ident("options"));
        Self { attributes, options, name }
    }

    /// The attributes for the declaration. One that hides options is refused, and left out.
    pub fn passed_on(&self) -> impl Iterator<Item = &Attribute> {
        let hides_options =
            |one| !attributes::named(std::slice::from_ref(one), "options").is_empty();
        self.attributes.iter().filter(move |one| !hides_options(one))
    }

    /// `base`, with this name's options on top.
    fn options(&self, mut base: Options) -> syn::Result<Options> {
        if let Some(hidden) = attributes::named(&self.attributes, "options").first() {
            let message = "options cannot be conditional, since the macro cannot evaluate a `cfg`\n\
                help: put `#[cfg]` on the enum, and declare it once for each case";
            return Err(Error::new_spanned(hidden.written, message));
        }
        if let Some(second) = self.options.get(1) {
            let message = "`#[options]` is given twice\nhelp: put all the options in one list";
            return Err(Error::new_spanned(second, message));
        }
        if let Some(list) = self.options.first() {
            list.parse_args_with(|input: ParseStream| options::apply(input, &mut base))?;
        }
        Ok(base)
    }

    /// Reads `= "pattern"`.
    fn pattern(&self, input: ParseStream) -> syn::Result<Literal> {
        let name = &self.name;
        if let Some(condition) = attributes::named(&self.attributes, "cfg").first() {
            let message = "a variant cannot be conditional, since all are compiled together\n\
                help: put `#[cfg]` on the enum, and declare it once for each case";
            return Err(Error::new_spanned(condition.written, message));
        }
        if input.parse::<Token![=]>().is_err() {
            let message = format!(
                "`{name}` has no pattern\n\
                help: write `{name} = \"pattern\"`; options go before a variant, in `#[options(...)]`"
            );
            return Err(Error::new(name.span(), message));
        }
        input.parse()
    }
}

impl Parse for Set {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        input.parse::<Token![enum]>()?;
        let head = Head::new(attributes, input.parse()?);
        let body;
        syn::braced!(body in input);
        let mut variants = Vec::new();
        while !body.is_empty() {
            let head = Head::new(body.call(Attribute::parse_outer)?, body.parse()?);
            variants.push((head, take_until(&body, Token![,])?));
        }
        Ok(Self { head, visibility, variants })
    }
}

impl Set {
    /// Reads the patterns and options.
    pub fn patterns(&self) -> syn::Result<Patterns> {
        let literal = |(head, tokens): &(Head, TokenStream)| {
            (|input: ParseStream| head.pattern(input)).parse2(tokens.clone())
        };
        let literals = self.variants.iter().map(literal).collect::<syn::Result<Vec<_>>>()?;
        let Some(byte_pattern) = literals.first().map(|literal| literal.is_bytes) else {
            let message = "this set has no variants\nhelp: add one, as in `Word = \"[a-z]+\"`";
            return Err(Error::new(self.head.name.span(), message));
        };
        if let Some(odd) = literals.iter().find(|literal| literal.is_bytes != byte_pattern) {
            return Err(odd.error(
                "this set mixes strings and byte strings\nhelp: write every pattern the same way",
            ));
        }
        let options = self.head.options(Options { byte_pattern, ..Options::default() })?;
        let variant = |((head, _), literal): (&(Head, _), &Literal)| {
            let (name, pattern) = (head.name.unraw().to_string(), literal.text.clone());
            Ok(pipeline::Variant { name, pattern, options: head.options(options.clone())? })
        };
        let variants =
            self.variants.iter().zip(&literals).map(variant).collect::<syn::Result<_>>()?;
        Ok(Patterns { options, variants, literals })
    }
}
