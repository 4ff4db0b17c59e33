//! The enum that `posix_regex_set!` is given.

use proc_macro::{Group, Ident, TokenStream};
use regex_compiler::options::Options;
use regex_compiler::pipeline;

use crate::literal::Literal;
use crate::tokens::error::{Error, Result};
use crate::tokens::input::Input;
use crate::tokens::items::{self, Attribute, Field, Fields, Generics};
use crate::tokens::quote::{ToTokens, quote};
use crate::tokens::unraw;
use crate::{attributes, conversion, options};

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
    pub visibility: TokenStream,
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
    pub lexer: LexerTypes,
    /// One for each variant.
    pub actions: Vec<Action>,
}

/// The types that the enum's options name.
#[derive(Default)]
pub struct LexerTypes {
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
}

/// What a variant's options have a lexer do with its tokens.
#[derive(Default)]
pub struct Action {
    pub skip: bool,
    pub callback: Option<TokenStream>,
}

impl LexerTypes {
    /// Applies an option, and tells whether it is one of these.
    fn take(&mut self, name: &Ident, value: &TokenStream) -> Result<bool> {
        let (slot, example) = match name.to_string().as_str() {
            "extras" => (&mut self.extras, "MyState"),
            "error" => (&mut self.error, "MyError"),
            _ => return Ok(false),
        };
        *slot = Some(options::code(name, value, example)?);
        Ok(true)
    }
}

impl Action {
    /// Applies an option, and tells whether it is one of these.
    fn take(&mut self, name: &Ident, value: &TokenStream) -> Result<bool> {
        match name.to_string().as_str() {
            "skip" => self.skip = options::switch(value)?,
            "callback" => self.callback = Some(options::code(name, value, "my_function")?),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Head {
    fn new(attributes: Vec<Attribute>, name: Ident) -> Self {
        let (options, attributes) =
            attributes.into_iter().partition(|attribute| attribute.meta.name == "options");
        Self { attributes, options, name }
    }

    /// The attributes for the declaration. One that hides options is refused, and left out.
    pub fn passed_on(&self) -> Vec<&Attribute> {
        let hides_options =
            |one| !attributes::named(std::slice::from_ref(one), "options").is_empty();
        self.attributes.iter().filter(|one| !hides_options(one)).collect()
    }

    /// `base`, with this name's options on top. `take` deals with those that the compiler has no part in.
    fn options(&self, mut base: Options, take: options::Visitor<'_, bool>) -> Result<Options> {
        if let Some(hidden) = attributes::named(&self.attributes, "options").first() {
            let message = "options cannot be conditional, since the macro cannot evaluate a `cfg`\n\
                help: put `#[cfg]` on the enum, and declare it once for each case";
            return Err(Error::about(hidden.written, message));
        }
        if let Some(second) = self.options.get(1) {
            let message = "`#[options]` is given twice\nhelp: put all the options in one list";
            return Err(Error::about(second, message));
        }
        if let Some(list) = self.options.first() {
            options::apply_with(&mut list.arguments()?, &mut base, take)?;
        }
        Ok(base)
    }

    /// Reads `= "pattern"`.
    fn pattern(&self, input: &mut Input) -> Result<Literal> {
        let name = &self.name;
        if let Some(condition) = attributes::named(&self.attributes, "cfg").first() {
            let message = "a variant cannot be conditional, since all are compiled together\n\
                help: put `#[cfg]` on the enum, and declare it once for each case";
            return Err(Error::about(condition.written, message));
        }
        if !input.eat('=') {
            let message = format!(
                "`{name}` has no pattern\n\
                help: write `{name} = \"pattern\"`; options go before a variant, in `#[options(...)]`"
            );
            return Err(Error::new(name.span(), message));
        }
        let literal = Literal::take(input)?;
        input.finish().map(|()| literal)
    }
}

impl Variant {
    /// Its fields for the declaration, without their `#[pattern]`.
    pub fn declared_fields(&self) -> TokenStream {
        let declared = |Field { attributes, visibility, name, ty }: &Field| {
            let kept: Vec<_> =
                attributes.iter().filter(|one| !conversion::has_pattern(one)).collect();
            let name = name.as_ref().map(|name| quote!(#name:));
            quote!(#kept #visibility #name #ty)
        };
        let fields: Vec<_> = self.fields.all.iter().map(declared).collect();
        let group = self.fields.group.as_ref();
        group.map(|group| Group::new(group.delimiter(), quote!(#(#fields),*))).to_tokens()
    }

    /// Refuses what does not fit its fields.
    fn check(&self, action: &Action, options: &Options) -> Result<()> {
        let fields = &self.fields.all;
        let mut conditions =
            fields.iter().flat_map(|field| attributes::named(&field.attributes, "cfg"));
        if let Some(condition) = conditions.next() {
            let message = "a field cannot be conditional, since the macro cannot evaluate a `cfg`\n\
                help: put `#[cfg]` on the enum, and declare it once for each case";
            return Err(Error::about(condition.written, message));
        }
        if action.skip && !fields.is_empty() {
            let message =
                "a token that is skipped holds no data\nhelp: remove the fields, or `skip`";
            return Err(Error::about(&self.fields.group, message));
        }
        let Some(callback) = &action.callback else { return Ok(()) };
        let mut attributes = fields.iter().flat_map(|field| &field.attributes);
        if let Some(conversion) = attributes.find(|one| conversion::has_pattern(one)) {
            let message = "this field is not converted, since the callback gives its value\n\
                help: remove this attribute, or the callback";
            return Err(Error::about(conversion, message));
        }
        if options.streaming {
            let message = "a scanner has no lexer to give a callback\n\
                help: remove `streaming`, or convert a field with `#[pattern(with = function)]`";
            return Err(Error::about(callback, message));
        }
        Ok(())
    }
}

impl Set {
    /// Takes one.
    pub fn take(input: &mut Input) -> Result<Self> {
        let (attributes, visibility) = (Attribute::take_all(input)?, items::visibility(input));
        input.word("enum")?;
        let (head, generics) = (Head::new(attributes, input.ident()?), Generics::take(input)?);
        let (body, mut variants) = (&mut items::braced(input)?, Vec::new());
        while !body.is_empty() {
            let items::Variant { attributes, name, fields } = items::Variant::take(body)?;
            let (head, rest) = (Head::new(attributes, name), body.take_until(','));
            variants.push(Variant { head, fields, rest });
        }
        Ok(Self { head, visibility, generics, variants })
    }

    /// Whether any variant has fields.
    pub fn has_data(&self) -> bool {
        self.variants.iter().any(|variant| !variant.fields.all.is_empty())
    }

    /// That of the haystack, if the enum borrows from it.
    pub fn lifetime(&self) -> Option<&TokenStream> {
        self.generics.lifetimes().first().copied()
    }

    /// Reads the patterns, and the options on top of `base`.
    pub fn patterns(&self, base: Options) -> Result<Patterns> {
        if let Some(extra) = self.generics.parameters.get(usize::from(self.lifetime().is_some())) {
            let message = "a set has no parameter but one lifetime, that of the haystack\nhelp: remove this one";
            return Err(Error::about(&extra.declared, message));
        }
        let literal =
            |Variant { head, rest, .. }: &Variant| head.pattern(&mut Input::new(rest.clone()));
        let literals = self.variants.iter().map(literal).collect::<Result<Vec<_>>>()?;
        let Some(byte_pattern) = literals.first().map(|literal| literal.is_bytes) else {
            let message = "this set has no variants\nhelp: add one, as in `Word = \"[a-z]+\"`";
            return Err(Error::new(self.head.name.span(), message));
        };
        if let Some(odd) = literals.iter().find(|literal| literal.is_bytes != byte_pattern) {
            return Err(odd.error(
                "this set mixes strings and byte strings\nhelp: write every pattern the same way",
            ));
        }
        let mut lexer = LexerTypes::default();
        let base = Options { byte_pattern, ..base };
        let options = self.head.options(base, &mut |name, value| lexer.take(name, value))?;
        let (mut variants, mut actions) = (Vec::new(), Vec::new());
        for (variant, literal) in self.variants.iter().zip(&literals) {
            let (name, mut action) = (unraw(&variant.head.name), Action::default());
            let own = variant
                .head
                .options(options.clone(), &mut |name, value| action.take(name, value))?;
            let pattern = literal.text_under(&own)?.into();
            variant.check(&action, &options)?;
            let role = match action {
                Action { callback: None, skip: true } => pipeline::Role::Skipped,
                Action { callback: None, .. } if variant.fields.all.is_empty() => {
                    pipeline::Role::Plain
                }
                _ => pipeline::Role::Data,
            };
            variants.push(pipeline::Variant { name, pattern, options: own, role });
            actions.push(action);
        }
        Ok(Patterns { options, variants, literals, lexer, actions })
    }
}
