//! How one field is made from its group, which the field's `#[pattern(...)]` can change.

use proc_macro::{Ident, Span, TokenStream, TokenTree};

use crate::tokens::error::{Error, Result};
use crate::tokens::items::{Attribute, Field};
use crate::tokens::quote::{quote, quote_spanned};
use crate::tokens::{shown_at, start_of};
use crate::{attributes, options};

/// What a field is made from.
pub struct Group {
    /// An expression for its `Match`, in an `Option` if it is optional.
    pub found: TokenStream,
    /// A match can leave it out.
    pub is_optional: bool,
}

/// How text becomes a value.
#[derive(Default)]
enum Method {
    /// The field's type decides.
    #[default]
    ByType,
    Radix(u32),
    With(TokenStream),
    /// The value tells whether the group took part. Errors point at this word.
    Present(Ident),
}

/// What the attribute says.
#[derive(Default)]
struct Conversion {
    method: Method,
    empty_is_none: bool,
}

/// An expression for `field`, which leaves by `?` with an error that names it as `label`. `convert` is
/// the path of that module of the runtime.
pub fn value(
    (convert, haystack): (&TokenStream, &TokenStream),
    (field, label): (&Field, &str),
    Group { found, is_optional }: Group,
) -> Result<TokenStream> {
    let Conversion { method, empty_is_none } = read(&field.attributes)?;
    let (ty, at) = (&field.ty, Span::call_site().located_at(start_of(&field.ty)));
    let [convert, haystack, mut found] = [convert, haystack, &found].map(|part| shown_at(part, at));
    let option = quote_spanned!(at=> <#ty as #convert::OptionalField>);
    if empty_is_none {
        found = quote_spanned!(at=> #convert::unless_empty::<#haystack>(#found));
    }
    Ok(match (method, is_optional || empty_is_none) {
        (Method::Present(_), true) => quote_spanned!(at=> #convert::present::<#ty, _>(#found)),
        (Method::Present(word), false) => {
            let message = "this group takes part in every match, so the field would always be true\n\
                help: make the group optional, as in `(!)?` for `(!?)`, or add `empty_is_none`";
            return Err(Error::new(word.span(), message));
        }
        (Method::ByType, true) => {
            quote_spanned!(at=> #option::convert::<#haystack, _>(#found, #label)?)
        }
        (Method::ByType, false) => {
            quote_spanned!(at=> <#ty as #convert::Field<'_, #haystack, _>>::convert(#found, #label)?)
        }
        (Method::Radix(radix), true) => {
            quote_spanned!(at=> #option::convert_digits(#found, #label, #radix)?)
        }
        (Method::Radix(radix), false) => {
            quote_spanned!(at=> <#ty as #convert::Integer>::convert(#found, #label, #radix)?)
        }
        (Method::With(function), true) => {
            quote_spanned!(at=> #option::of(#convert::with_optional(#found, #label, #function)?))
        }
        (Method::With(function), false) => {
            quote_spanned!(at=> <#ty as #convert::Holds<_, _>>::hold(#convert::with(#found, #label, #function)?))
        }
    })
}

/// Whether `attribute` is, or holds in a `cfg_attr`, a `#[pattern]`.
pub fn has_pattern(attribute: &Attribute) -> bool {
    attribute.meta.name == "pattern"
        || !attributes::named(std::slice::from_ref(attribute), "pattern").is_empty()
}

fn read(attributes: &[Attribute]) -> Result<Conversion> {
    let (mut all, mut conversion) =
        (attributes.iter().filter(|one| has_pattern(one)), Conversion::default());
    let Some(attribute) = all.next() else { return Ok(conversion) };
    let refuse = |at: &Attribute, message: &str| Err(Error::about(at, message));
    if let Some(second) = all.next() {
        return refuse(
            second,
            "`#[pattern]` is given twice\nhelp: put all the options in one list",
        );
    }
    if attribute.meta.name != "pattern" {
        return refuse(
            attribute,
            "a conversion cannot be conditional, since the macro cannot evaluate a `cfg`\n\
            help: use `with`, and put the `cfg` on its function",
        );
    }
    let no_pattern =
        "a field has no pattern of its own\nhelp: make it a group of the pattern above it";
    if attribute.meta.list.is_none() {
        return refuse(attribute, no_pattern);
    }
    let input = &mut attribute.arguments()?;
    if matches!(input.peek(0), Some(TokenTree::Literal(_))) || input.is_punct(1, '!') {
        return refuse(attribute, no_pattern);
    }
    options::for_each(input, &mut |name, value| conversion.set(name, value))?;
    Ok(conversion)
}

impl Conversion {
    /// Applies one option.
    fn set(&mut self, name: &Ident, value: &TokenStream) -> Result<()> {
        let refuse = |message: &str| Error::about(&quote!(#name #value), message);
        let method = match name.to_string().as_str() {
            "empty_is_none" => {
                self.empty_is_none = options::switch(value)?;
                return Ok(());
            }
            "present" if !options::switch(value)? => return Ok(()),
            "present" => Method::Present(name.clone()),
            "with" => Method::With(options::code(name, value, "my_function")?),
            "radix" => match options::value_text(value).parse() {
                Ok(radix @ 2..=36) => Method::Radix(radix),
                _ => {
                    return Err(refuse(
                        "a radix is a number from 2 to 36\nhelp: write it as in `radix = 16`",
                    ));
                }
            },
            _ => {
                return Err(refuse(&format!(
                    "`{name}` is not an option of a field\n\
                    help: those are radix, present, empty_is_none and with"
                )));
            }
        };
        match std::mem::replace(&mut self.method, method) {
            Method::ByType => Ok(()),
            _ => Err(refuse(
                "a field takes only one of `radix`, `present` and `with`\nhelp: remove one of them",
            )),
        }
    }
}
