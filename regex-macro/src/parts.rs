//! `let name = "pattern";`, which declares a part for the patterns after it.

use proc_macro2::{Ident, TokenStream};
use regex_compiler::options::{NamedPart, NamedParts, Options};
use regex_compiler::syntax::declare_part;
use regex_compiler::util::error::Error as Refusal;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Token};

use crate::literal::Literal;
use crate::tokens::take_until;
use crate::{compile, diagnostics};

/// The parts that a macro call has declared so far.
#[derive(Default)]
pub struct Parts {
    compiled: NamedParts,
    /// Each with its literal, or with the error that was given in place of one.
    written: Vec<(String, syn::Result<Literal>)>,
}

impl Parts {
    /// Reads the declarations at the front of `input`. Gives the items that they expand to, which
    /// include their errors.
    pub fn read(&mut self, root: &TokenStream, input: ParseStream) -> syn::Result<TokenStream> {
        let mut items = TokenStream::new();
        while starts_part(input) {
            let declaration = take_until(input, Token![;])?;
            let declared = (|input: ParseStream| self.declare(root, input)).parse2(declaration);
            items.extend(declared.unwrap_or_else(diagnostics::report));
        }
        Ok(items)
    }

    pub fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    /// The default options for a pattern that may use these parts.
    pub fn options(&self) -> Options {
        Options { parts: self.compiled.clone(), ..crate::opt_level::default_options() }
    }

    /// Points the `refusal` of `pattern` at the text that it is about, which may be a part's. Each
    /// use of a bad part gives the very same error, and rustc shows that once.
    pub fn blame(&self, pattern: &Literal, refusal: Refusal) -> Error {
        let text =
            refusal.place.as_ref().map(|(text, _)| text).filter(|&text| *text != pattern.text);
        let inside = |(name, written): &(String, syn::Result<Literal>)| match written {
            Ok(part) if Some(&part.text) == text => Some(part.error(&refusal)),
            Err(error) if refusal == unreadable(name) => Some(error.clone()),
            _ => None,
        };
        self.written.iter().find_map(inside).unwrap_or_else(|| pattern.error(&refusal))
    }

    fn declare(&mut self, root: &TokenStream, input: ParseStream) -> syn::Result<TokenStream> {
        let attributes = input.call(Attribute::parse_outer)?;
        input.parse::<Token![let]>()?;
        let ident = input.call(Ident::parse_any)?;
        let name = ident.unraw().to_string();
        if self.compiled.get(&name).is_some() {
            let message = format!("a part is already named `{name}`\nhelp: rename one of the two");
            return Err(Error::new(ident.span(), message));
        }
        let literal = definition(&attributes, input);
        let part = match &literal {
            Ok(Literal { text, is_bytes, .. }) => {
                let (name, earlier) = (name.as_str(), &self.compiled);
                compile::isolated(|| declare_part(name, text, *is_bytes, earlier))?
            }
            Err(_) => {
                let expanded_bytes = Err(unreadable(&name));
                NamedPart {
                    name: name.clone(),
                    text: String::new(),
                    is_bytes: false,
                    expanded_bytes,
                }
            }
        };
        let items = match (&literal, &part.expanded_bytes) {
            (Err(error), _) => Err(error.clone()),
            (Ok(literal), Err(refusal)) => Err(self.blame(literal, refusal.clone())),
            (Ok(literal), Ok(_)) => Ok(literal.dependencies(root)),
        };
        self.compiled.push(part);
        self.written.push((name, literal));
        items
    }
}

/// Whether a part's declaration is next.
fn starts_part(input: ParseStream) -> bool {
    let ahead = input.fork();
    ahead.call(Attribute::parse_outer).is_ok() && ahead.peek(Token![let])
}

/// Reads `= "pattern"`.
fn definition(attributes: &[Attribute], input: ParseStream) -> syn::Result<Literal> {
    if let Some(attribute) = attributes.iter().find(|one| !one.path().is_ident("doc")) {
        let message = "a part takes no attributes\nhelp: put it on the patterns that use the part";
        return Err(Error::new_spanned(attribute, message));
    }
    input.parse::<Token![=]>()?;
    let literal: Literal = input.parse()?;
    literal.check_text()?;
    // The pattern that uses it may allow comments.
    literal.check_comments()?;
    if !input.is_empty() {
        return Err(input.error(
            "expected `;`: a part takes no options, and is read under those of the pattern that uses it\n\
            help: write flags inside it, as in `(?i)`",
        ));
    }
    Ok(literal)
}

/// Stands for the error of a part that has no literal.
fn unreadable(name: &str) -> Refusal {
    Refusal::new(format!("the part `{name}` could not be read"), "mend its declaration")
}
