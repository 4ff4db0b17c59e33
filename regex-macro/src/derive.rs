//! `#[derive(FromMatch)]`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use regex_compiler::options::Options;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Data, DataEnum, DeriveInput, Error, Fields, Path, Token};

use crate::diagnostics::refused_type;
use crate::literal::Literal;
use crate::parts::Parts;
use crate::pattern::{self, Compiled};
use crate::record::{self, Reads};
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
    let written_root = |input: ParseStream| {
        let attributes = input.call(Attribute::parse_outer)?;
        input.parse::<TokenStream>()?;
        let lists = attributes::named(&attributes, "pattern").into_iter();
        let mut options = lists.flat_map(|list| attributes::split(list.arguments));
        Ok(options.find_map(|option| crate_option.parse2(option).ok()))
    };
    let root = written_root.parse2(item.clone()).ok().flatten();
    let root = root.map_or(quote!(::posix_regex_aot), |path| quote!(#path));
    quote!(#root::__private::derive_from_match! { #item })
}

/// Reads `crate = path`.
fn crate_option(input: ParseStream) -> syn::Result<Path> {
    input.parse::<Token![crate]>()?;
    input.parse::<Token![=]>()?;
    input.parse()
}

pub fn expand(root: &TokenStream, input: &DeriveInput) -> TokenStream {
    let written = read(&input.attrs, crate::opt_level::default_options(), Place::Type);
    let header = |name| header(root, input, &format_ident!("{name}"));
    let (from_match, from_captures) = (header("FromMatch"), header("FromCaptures"));
    let convert = quote!(#root::__private::convert);
    let cases = written.and_then(|written| match &input.data {
        Data::Struct(data) => {
            Ok(vec![case(root, (&quote!(Self), &input.ident), &data.fields, written, 0)?])
        }
        Data::Enum(data) => variants(root, &input.ident, data, written),
        Data::Union(data) => Err(Error::new(
            data.union_token.span,
            "a union cannot derive `FromMatch`\nhelp: use an enum",
        )),
    });
    let warnings = cases.iter().flatten().map(|case| case.pattern.warnings.clone()).collect();
    let warnings = warnings::under(&input.attrs, warnings);
    let is_struct = matches!(input.data, Data::Struct(_));
    let (haystack, found) = (Ident::new("__haystack", Span::mixed_site()), record::input());
    let (items, text, body, groups, fill) = match cases {
        Ok(cases) => {
            let (modules, first) = (cases.iter().map(|case| &case.pattern.module), &cases[0]);
            let tries = cases.iter().map(|case| attempt(root, case, &haystack));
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
fn header(root: &TokenStream, input: &DeriveInput, name: &Ident) -> TokenStream {
    let (ident, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    // Without the `<` that they start with, if there are any.
    let parameters: TokenStream = quote!(#parameters).into_iter().skip(1).collect();
    let parameters = if parameters.is_empty() { quote!(>) } else { parameters };
    let lifetimes = input.generics.lifetimes().map(|parameter| &parameter.lifetime);
    quote! {
        #[automatically_derived]
        impl<'__h: #(#lifetimes +)*, #parameters #root::#name<'__h> for #ident #arguments #bounds
    }
}

fn allow_deprecated(input: &DeriveInput) -> TokenStream {
    let mut all = vec![&input.attrs[..]];
    match &input.data {
        Data::Struct(data) => all.extend(data.fields.iter().map(|field| &field.attrs[..])),
        Data::Enum(data) => {
            for variant in &data.variants {
                all.push(&variant.attrs);
                all.extend(variant.fields.iter().map(|field| &field.attrs[..]));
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
    data: &DataEnum,
    shared: Written,
) -> syn::Result<Vec<Case>> {
    if let Some(literal) = shared.literal {
        return Err(
            literal.error("an enum has no pattern of its own\nhelp: put one on each variant")
        );
    }
    let mut cases: Vec<Case> = Vec::new();
    for (index, variant) in data.variants.iter().enumerate() {
        let (ident, written) =
            (&variant.ident, read(&variant.attrs, shared.options.clone(), Place::Variant)?);
        let mut case = case(root, (&quote!(Self::#ident), ident), &variant.fields, written, index)?;
        case.pattern.warnings = warnings::under(&variant.attrs, case.pattern.warnings);
        let text = |case: &Case| case.pattern.haystack.to_string();
        if cases.first().is_some_and(|first| text(first) != text(&case)) {
            let message = "this variant searches another kind of haystack than the first does\n\
                help: write all patterns as strings or all as byte strings, and give `bytes` to the enum";
            return Err(Error::new(ident.span(), message));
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
) -> syn::Result<Case> {
    let Some(literal) = literal else {
        let message =
            format!("`{name}` has no pattern\nhelp: put `#[pattern(r\"...\")]` before it");
        return Err(Error::new(name.span(), message));
    };
    let module = format_ident!("__posix_regex_{index}");
    let pattern = pattern::compile(root, &module, &literal, options, &Parts::default())?;
    let (value, reads) =
        record::constructor((root, &pattern.haystack), (path, name), fields, &pattern.groups)?;
    Ok(Case { pattern, value: quote!(#root::__private::Ok(#value)), reads })
}

fn is_pattern(attribute: &&Attribute) -> bool {
    attribute.path().is_ident("pattern")
}

/// Reads the `#[pattern(...)]` among `attributes`, with its options on top of `options`.
fn read(attributes: &[Attribute], mut options: Options, place: Place) -> syn::Result<Written> {
    let mut all = attributes.iter().filter(is_pattern);
    let Some(attribute) = all.next() else { return Ok(Written { literal: None, options }) };
    let literal = attribute.parse_args_with(|input: ParseStream| {
        let is_option = |input: ParseStream| {
            input.cursor().ident().is_some() && !input.peek2(Token![!]) && !input.peek2(Token![::])
        };
        let literal = (!is_option(input)).then(|| input.parse::<Literal>()).transpose()?;
        if literal.is_some() && !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        options::apply_with(input, &mut options, &mut |name, value| {
            let is_root = place == Place::Type && name == "crate";
            if is_root {
                syn::parse2::<Path>(value.clone())?;
            }
            Ok(is_root)
        })?;
        Ok(literal)
    })?;
    if let Some(second) = all.next() {
        let message = "`#[pattern]` is given twice\nhelp: join the two, with `|` between patterns";
        return Err(Error::new_spanned(second, message));
    }
    Ok(Written { literal, options })
}
