//! The enum that `posix_regex_set!` is given.

use proc_macro2::{Ident, TokenStream};
use regex_compiler::options::Options;
use regex_compiler::pipeline;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Error, Fields, Generics, Lifetime, Token, Visibility, token};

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
    pub generics: Generics,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub head: Head,
    pub fields: Fields,
    /// The tokens after those.
    rest: TokenStream,
}

/// What the compiler is given, and the literals that its errors point at.
pub struct Patterns {
    pub options: Options,
    pub variants: Vec<pipeline::Variant>,
    pub literals: Vec<Literal>,
    /// The numbers of the variants that have `skip`.
    pub skipped: Vec<usize>,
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

    /// `base`, with this name's options on top. Only where there is a `skip` to set may they have that.
    fn options(&self, mut base: Options, mut skip: Option<&mut bool>) -> syn::Result<Options> {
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
            let mut take = |name: &Ident, value: &TokenStream| {
                let Some(skip) = skip.as_deref_mut().filter(|_| name == "skip") else {
                    return Ok(false);
                };
                *skip = value.is_empty() || syn::parse2::<syn::LitBool>(value.clone())?.value;
                Ok(true)
            };
            list.parse_args_with(|input: ParseStream| {
                options::apply_with(input, &mut base, &mut take)
            })?;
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
        let generics = input.parse()?;
        let body;
        syn::braced!(body in input);
        let mut variants = Vec::new();
        while !body.is_empty() {
            let head = Head::new(body.call(Attribute::parse_outer)?, body.parse()?);
            let fields = if body.peek(token::Paren) {
                Fields::Unnamed(body.parse()?)
            } else if body.peek(token::Brace) {
                Fields::Named(body.parse()?)
            } else {
                Fields::Unit
            };
            variants.push(Variant { head, fields, rest: take_until(&body, Token![,])? });
        }
        Ok(Self { head, visibility, generics, variants })
    }
}

impl Set {
    /// Whether any variant has fields.
    pub fn has_data(&self) -> bool {
        self.variants.iter().any(|variant| !variant.fields.is_empty())
    }

    /// That of the haystack, if the enum borrows from it.
    pub fn lifetime(&self) -> Option<&Lifetime> {
        self.generics.lifetimes().next().map(|parameter| &parameter.lifetime)
    }

    /// Reads the patterns, and the options on top of `base`.
    pub fn patterns(&self, base: Options) -> syn::Result<Patterns> {
        if let Some(extra) = self.generics.params.iter().nth(usize::from(self.lifetime().is_some()))
        {
            let message = "a set has no parameter but one lifetime, that of the haystack\nhelp: remove this one";
            return Err(Error::new_spanned(extra, message));
        }
        let literal = |Variant { head, rest, .. }: &Variant| {
            (|input: ParseStream| head.pattern(input)).parse2(rest.clone())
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
        let options = self.head.options(Options { byte_pattern, ..base }, None)?;
        let (mut variants, mut skipped) = (Vec::new(), Vec::new());
        for (Variant { head, fields, .. }, literal) in self.variants.iter().zip(&literals) {
            let (name, mut skip) = (head.name.unraw().to_string(), false);
            let options = head.options(options.clone(), Some(&mut skip))?;
            let pattern = literal.text_under(&options)?.into();
            let mut conditions =
                fields.iter().flat_map(|field| attributes::named(&field.attrs, "cfg"));
            if let Some(condition) = conditions.next() {
                let message = "a field cannot be conditional, since the macro cannot evaluate a `cfg`\n\
                    help: put `#[cfg]` on the enum, and declare it once for each case";
                return Err(Error::new_spanned(condition.written, message));
            }
            if skip && !fields.is_empty() {
                let message =
                    "a token that is skipped holds no data\nhelp: remove the fields, or `skip`";
                return Err(Error::new_spanned(fields, message));
            }
            skipped.extend(skip.then_some(variants.len()));
            let role = match (skip, fields.is_empty()) {
                (true, _) => pipeline::Role::Skipped,
                (false, true) => pipeline::Role::Plain,
                (false, false) => pipeline::Role::Data,
            };
            variants.push(pipeline::Variant { name, pattern, options, role });
        }
        Ok(Patterns { options, variants, literals, skipped })
    }
}
