//! Structs and enums, as far as the macros need to know them.

use proc_macro::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::error::{Error, Result};
use super::input::Input;
use super::quote::{ToTokens, quote};

/// What an attribute says: the tokens between `#[` and `]`.
#[derive(Clone)]
pub struct Meta {
    /// Empty unless its path is one name.
    pub name: String,
    /// The group after that, if it is a list.
    pub list: Option<Group>,
    /// The error for any tokens after that.
    ending: Result<()>,
}

impl Meta {
    pub fn new(tokens: TokenStream) -> Self {
        let input = &mut Input::new(tokens);
        let name = input.ident().ok().filter(|_| !input.is_path_separator(0));
        let list = if let Some(TokenTree::Group(list)) = input.next() { Some(list) } else { None };
        Self {
            name: name.map(|name| name.to_string()).unwrap_or_default(),
            list,
            ending: input.finish(),
        }
    }
}

/// An outer attribute.
#[derive(Clone)]
pub struct Attribute {
    pub meta: Meta,
    tokens: TokenStream,
}

impl Attribute {
    /// Takes all that are next.
    pub fn take_all(input: &mut Input) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        while let start = input.at
            && input.eat('#')
        {
            let body = input.group(Delimiter::Bracket);
            let body = body.ok_or_else(|| input.error("expected square brackets"))?;
            all.push(Self { meta: Meta::new(body.stream()), tokens: input.since(start) });
        }
        Ok(all)
    }

    /// What is in its list.
    pub fn arguments(&self) -> Result<Input> {
        let Meta { name, list, ending } = &self.meta;
        let message = format!("expected attribute arguments in parentheses: #[{name}(...)]");
        let list = list.as_ref().ok_or_else(|| Error::about(self, message))?;
        ending.clone().map(|()| Input::inside(list))
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self) -> TokenStream {
        self.tokens.clone()
    }
}

/// Takes a visibility, which may be empty.
pub fn visibility(input: &mut Input) -> TokenStream {
    let start = input.at;
    if input.word("pub").is_ok()
        && let Some(group) = input.group(Delimiter::Parenthesis)
    {
        // In `pub (crate::A, B)`, the group is a field's type.
        let inside = Input::inside(&group);
        let is_module = ["crate", "self", "super"].iter().any(|word| inside.is_word(word));
        if !(inside.is_word("in") || (is_module && inside.peek(1).is_none())) {
            input.at -= 1;
        }
    }
    input.since(start)
}

/// A generic parameter.
pub struct Parameter {
    /// How a type is given it.
    pub name: TokenStream,
    /// How an impl declares it: with its bounds, and no default.
    pub declared: TokenStream,
    pub is_lifetime: bool,
}

/// The generic parameters of a type.
#[derive(Default)]
pub struct Generics {
    pub parameters: Vec<Parameter>,
    /// As written, with the brackets.
    pub tokens: TokenStream,
}

impl Generics {
    pub fn take(input: &mut Input) -> Result<Self> {
        let (start, mut parameters) = (input.at, Vec::new());
        if !input.eat('<') {
            return Ok(Self::default());
        }
        while !input.eat('>') {
            let first = input.at;
            Attribute::take_all(input)?;
            let _ = input.word("const");
            let (name, is_lifetime) = (input.at, input.eat('\''));
            input.ident()?;
            let name = input.since(name);
            input.take_type(&[',', '>', '=']);
            parameters.push(Parameter { name, declared: input.since(first), is_lifetime });
            input.take_type(&[',', '>']);
            if !input.is_punct(0, '>') {
                input.expect(',')?;
            }
        }
        Ok(Self { parameters, tokens: input.since(start) })
    }

    pub fn lifetimes(&self) -> Vec<&TokenStream> {
        self.parameters.iter().filter(|one| one.is_lifetime).map(|one| &one.name).collect()
    }

    /// The parameters as an impl declares them, each with a comma after it.
    pub fn declared(&self) -> TokenStream {
        let all: Vec<_> = self.parameters.iter().map(|one| &one.declared).collect();
        quote!(#(#all,)*)
    }

    /// The parameters as the type's arguments, in brackets.
    pub fn arguments(&self) -> TokenStream {
        let all: Vec<_> = self.parameters.iter().map(|one| &one.name).collect();
        quote!(<#(#all),*>)
    }
}

pub struct Field {
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Option<Ident>,
    pub ty: TokenStream,
}

/// The fields of a struct or of a variant.
#[derive(Default)]
pub struct Fields {
    pub all: Vec<Field>,
    /// The braces or parentheses that hold them, unless it is a unit.
    pub group: Option<Group>,
}

impl Fields {
    pub fn take(input: &mut Input) -> Result<Self> {
        let group = input.group(Delimiter::Parenthesis).or_else(|| input.group(Delimiter::Brace));
        let Some(mut inside) = group.as_ref().map(Input::inside) else {
            return Ok(Self::default());
        };
        let mut fields = Self { all: Vec::new(), group };
        while !inside.is_empty() {
            let (attributes, visibility) =
                (Attribute::take_all(&mut inside)?, visibility(&mut inside));
            let name = if fields.are_named() { Some(inside.ident()?) } else { None };
            if name.is_some() {
                inside.expect(':')?;
            }
            if inside.is_empty() || inside.is_punct(0, ',') {
                return Err(inside.error("expected a type"));
            }
            fields.all.push(Field { attributes, visibility, name, ty: inside.take_value() });
        }
        Ok(fields)
    }

    pub fn are_named(&self) -> bool {
        self.group.as_ref().is_some_and(|group| group.delimiter() == Delimiter::Brace)
    }
}

pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub fields: Fields,
}

impl Variant {
    /// Takes it as far as its fields.
    pub fn take(input: &mut Input) -> Result<Self> {
        let attributes = Attribute::take_all(input)?;
        Ok(Self { attributes, name: input.ident()?, fields: Fields::take(input)? })
    }
}

pub enum Data {
    Struct(Fields),
    Enum(Vec<Variant>),
    /// With its keyword.
    Union(Ident),
}

/// What a derive macro is given. rustc has parsed it before.
pub struct Item {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub generics: Generics,
    /// Its `where` clause, or nothing.
    pub bounds: TokenStream,
    pub data: Data,
}

impl Item {
    pub fn take(input: &mut Input) -> Result<Self> {
        let attributes = Attribute::take_all(input)?;
        visibility(input);
        let (keyword, name, generics) = (input.ident()?, input.ident()?, Generics::take(input)?);
        // Fields in parentheses come before the `where`. The last token is then a `;`, or else the body.
        let is_tuple =
            matches!(input.peek(0), Some(TokenTree::Group(_))) && input.peek(1).is_some();
        let tuple = if is_tuple { Some(Fields::take(input)?) } else { None };
        let bounds = input.take_all_but(1);
        let data = match (&*keyword.to_string(), tuple) {
            ("struct", Some(fields)) => Data::Struct(fields),
            ("struct", None) => Data::Struct(Fields::take(input)?),
            ("enum", _) => Data::Enum(variants(&mut braced(input)?)?),
            _ => Data::Union(keyword),
        };
        Ok(Self { attributes, name, generics, bounds, data })
    }
}

/// Takes a group in braces, and gives what is inside.
pub fn braced(input: &mut Input) -> Result<Input> {
    let body = input.group(Delimiter::Brace);
    body.as_ref().map(Input::inside).ok_or_else(|| input.error("expected curly braces"))
}

fn variants(input: &mut Input) -> Result<Vec<Variant>> {
    let mut all = Vec::new();
    while !input.is_empty() {
        all.push(Variant::take(input)?);
        input.skip_expression();
    }
    Ok(all)
}
