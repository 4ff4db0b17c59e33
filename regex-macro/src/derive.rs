//! `#[derive(FromMatch)]`.

use proc_macro::{Ident, Span, TokenStream};
use regex_compiler::options::Options;

use crate::diagnostics::refused_type;
use crate::literal::Literal;
use crate::parts::Parts;
use crate::pattern::{self, Compiled};
use crate::record::{self, Reads};
use crate::tokens::error::{Error, Result};
use crate::tokens::ident;
use crate::tokens::input::Input;
use crate::tokens::items::{Attribute, Data, Fields, Item, Variant};
use crate::tokens::quote::quote;
use crate::{attributes, options, warnings};

/// What a `#[pattern(...)]` says.
#[derive(Default)]
struct Written {
    literal: Option<Literal>,
    options: Options,
}

/// What a `#[pattern(...)]` stands on. Only that of the type may have `crate = path`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Type,
    Variant,
}

/// The pattern and the constructor of a struct or a variant.
struct Case {
    pattern: Compiled,
    /// A closure's body, which gives a `Result`.
    value: TokenStream,
    reads: Reads,
}

/// Hands `item` to a `macro_rules!` of the root package, which calls [`expand`] with `$crate`.
///
/// The path that the user gives may be relative, or a name in a block, and would then mean nothing
/// inside the generated modules.
pub fn forward(item: TokenStream) -> TokenStream {
    let attributes = Attribute::take_all(&mut Input::new(item.clone())).unwrap_or_default();
    let lists = attributes::named(&attributes, "pattern").into_iter();
    let root = lists.flat_map(|list| attributes::split(list.arguments)).find_map(crate_option);
    let root = root.unwrap_or_else(|| quote!(::posix_regex_aot));
    quote!(#root::__private::derive_from_match! { #item })
}

/// Reads `crate = path`.
fn crate_option(option: TokenStream) -> Option<TokenStream> {
    let input = &mut Input::new(option);
    input.word("crate").ok().filter(|_| input.eat('='))?;
    let path = input.take_all_but(0);
    check_path(&path).ok().map(|()| path)
}

fn check_path(tokens: &TokenStream) -> Result<()> {
    let input = &mut Input::new(tokens.clone());
    input.path()?;
    input.finish()
}

pub fn expand(root: &TokenStream, input: &Item) -> TokenStream {
    let written = read(&input.attributes, crate::opt_level::default_options(), Place::Type);
    let header = |name| header(root, input, &ident(name));
    let (from_match, from_captures) = (header("FromMatch"), header("FromCaptures"));
    let convert = quote!(#root::__private::convert);
    let cases = written.and_then(|written| match &input.data {
        Data::Struct(fields) => {
            Ok(vec![case(root, (&quote!(Self), &input.name), fields, written, 0)?])
        }
        Data::Enum(all) => variants(root, &input.name, all, written),
        Data::Union(keyword) => {
            Err(Error::new(keyword.span(), "a union cannot derive `FromMatch`\nhelp: use an enum"))
        }
    });
    let warnings = cases.iter().flatten().map(|case| case.pattern.warnings.clone()).collect();
    let warnings = warnings::under(&input.attributes, warnings);
    let is_struct = matches!(input.data, Data::Struct(_));
    let (haystack, found) = (Ident::new("__haystack", Span::mixed_site()), record::input());
    let (items, text, body, groups, fill) = match cases {
        Ok(cases) => {
            let modules: Vec<_> = cases.iter().map(|case| &case.pattern.module).collect();
            let first = &cases[0];
            let tries: Vec<_> = cases.iter().map(|case| attempt(root, case, &haystack)).collect();
            let body = quote!(#(#tries)* #root::__private::Err(#convert::NO_MATCH));
            let span =
                (first.reads == Reads::Span).then(|| quote!(let #found = #found.get_match();));
            let (Compiled { haystack, pattern, .. }, value) = (&first.pattern, &first.value);
            (quote!(#(#modules)*), haystack.clone(), body, pattern.clone(), quote!(#span #value))
        }
        Err(error) => {
            let (name, never) = (quote!(__Refused), quote!(loop {}));
            (refused_type(error), name.clone(), never.clone(), name, never)
        }
    };
    let from_captures = is_struct.then(|| {
        quote! {
            #from_captures {
                type Pattern = #groups;
                #[inline]
                fn from_captures(#found: &#root::Captures<'__h, #groups>) -> #convert::Converted<Self> {
                    #fill
                }
            }
        }
    });
    let allow = allow_deprecated(input);
    quote! {
        #warnings
        #allow
        const _: () = {
            #items
            #from_match {
                type Haystack = #text;
                #[inline]
                fn parse(#haystack: &'__h #text) -> #convert::Converted<Self> {
                    #body
                }
            }
            #from_captures
        };
    }
}

/// The start of an impl of the trait `name`, for text that outlives all the type's lifetimes.
fn header(root: &TokenStream, input: &Item, name: &Ident) -> TokenStream {
    let Item { name: own_name, generics, bounds, .. } = input;
    let (lifetimes, parameters, arguments) =
        (generics.lifetimes(), generics.declared(), generics.arguments());
    quote! {
        #[automatically_derived]
        impl<'__h: #(#lifetimes +)*, #parameters> #root::#name<'__h> for #own_name #arguments #bounds
    }
}

fn allow_deprecated(input: &Item) -> TokenStream {
    let mut all = vec![&input.attributes[..]];
    match &input.data {
        Data::Struct(fields) => all.extend(fields.all.iter().map(|field| &field.attributes[..])),
        Data::Enum(variants) => {
            for variant in variants {
                all.push(&variant.attributes);
                all.extend(variant.fields.all.iter().map(|field| &field.attributes[..]));
            }
        }
        Data::Union(_) => {}
    }
    attributes::allow_deprecated(all)
}

/// Statements that return the value of `case`, if it matches. They run the least search that will do.
fn attempt(root: &TokenStream, case: &Case, haystack: &Ident) -> TokenStream {
    let (pattern, value, found) = (&case.pattern.pattern, &case.value, record::input());
    let (regex, some) = (quote!(#root::Regex::<#pattern>::new()), quote!(#root::__private::Some));
    let condition = match case.reads {
        Reads::Nothing => quote!(#regex.is_match(#haystack)),
        Reads::Span => quote!(let #some(#found) = #regex.find(#haystack)),
        Reads::Groups => quote!(let #some(#found) = &#regex.captures(#haystack)),
    };
    quote!(if #condition { return #value; })
}

fn variants(
    root: &TokenStream,
    name: &Ident,
    variants: &[Variant],
    shared: Written,
) -> Result<Vec<Case>> {
    if let Some(literal) = shared.literal {
        return Err(
            literal.error("an enum has no pattern of its own\nhelp: put one on each variant")
        );
    }
    let mut cases: Vec<Case> = Vec::new();
    for (index, variant) in variants.iter().enumerate() {
        let (name, written) =
            (&variant.name, read(&variant.attributes, shared.options.clone(), Place::Variant)?);
        let mut case = case(root, (&quote!(Self::#name), name), &variant.fields, written, index)?;
        case.pattern.warnings = warnings::under(&variant.attributes, case.pattern.warnings);
        let text = |case: &Case| case.pattern.haystack.to_string();
        if cases.first().is_some_and(|first| text(first) != text(&case)) {
            let message = "this variant searches another kind of haystack than the first does\n\
                help: write all patterns as strings or all as byte strings, and give `bytes` to the enum";
            return Err(Error::new(name.span(), message));
        }
        cases.push(case);
    }
    if cases.is_empty() {
        return Err(Error::new(
            name.span(),
            "this enum has no variants\nhelp: add one, with a `#[pattern]`",
        ));
    }
    Ok(cases)
}

fn case(
    root: &TokenStream,
    (path, name): (&TokenStream, &Ident),
    fields: &Fields,
    Written { literal, options }: Written,
    index: usize,
) -> Result<Case> {
    let Some(literal) = literal else {
        let message =
            format!("`{name}` has no pattern\nhelp: put `#[pattern(r\"...\")]` before it");
        return Err(Error::new(name.span(), message));
    };
    let module = ident(&format!("__posix_regex_{index}"));
    let pattern = pattern::compile(root, &module, &literal, options, &Parts::default())?;
    let (value, reads) =
        record::constructor((root, &pattern.haystack), (path, name), fields, &pattern.groups)?;
    Ok(Case { pattern, value: quote!(#root::__private::Ok(#value)), reads })
}

fn is_pattern(attribute: &&Attribute) -> bool {
    attribute.meta.name == "pattern"
}

/// Reads the `#[pattern(...)]` among `attributes`, with its options on top of `options`.
fn read(attributes: &[Attribute], mut options: Options, place: Place) -> Result<Written> {
    let mut all = attributes.iter().filter(is_pattern);
    let Some(attribute) = all.next() else { return Ok(Written { literal: None, options }) };
    let input = &mut attribute.arguments()?;
    let is_option = input.is_ident(0) && !input.is_punct(1, '!') && !input.is_path_separator(1);
    let literal = if is_option { None } else { Some(Literal::take(input)?) };
    if literal.is_some() && !input.is_empty() {
        input.expect(',')?;
    }
    options::apply_with(input, &mut options, &mut |name, value| {
        let is_root = place == Place::Type && name.to_string() == "crate";
        if is_root {
            check_path(value)?;
        }
        Ok(is_root)
    })?;
    if let Some(second) = all.next() {
        let message = "`#[pattern]` is given twice\nhelp: join the two, with `|` between patterns";
        return Err(Error::about(second, message));
    }
    Ok(Written { literal, options })
}
