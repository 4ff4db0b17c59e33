//! `let name = "pattern";`, which declares a part for the patterns after it.

use proc_macro::TokenStream;
use regex_compiler::options::{NamedPart, NamedParts, Options};
use regex_compiler::syntax::declare_part;
use regex_compiler::util::error::Error as Refusal;

use crate::literal::Literal;
use crate::tokens::error::{Error, Result};
use crate::tokens::input::Input;
use crate::tokens::items::Attribute;
use crate::tokens::unraw;
use crate::{compile, diagnostics};

/// The parts that a macro call has declared so far.
#[derive(Default)]
pub struct Parts {
    compiled: NamedParts,
    /// Each with its literal, or with the error that was given in place of one.
    written: Vec<(String, Result<Literal>)>,
}

impl Parts {
    /// Reads the declarations at the front of `input`. Gives the items that they expand to, which
    /// include their errors.
    pub fn read(&mut self, root: &TokenStream, input: &mut Input) -> TokenStream {
        let mut items = TokenStream::new();
        while starts_part(input) {
            let declared = self.declare(root, &mut Input::new(input.take_until(';')));
            items.extend(declared.unwrap_or_else(diagnostics::report));
        }
        items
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
        let inside = |(name, written): &(String, Result<Literal>)| match written {
            Ok(part) if Some(&part.text) == text => Some(part.error(&refusal)),
            Err(error) if refusal == unreadable(name) => Some(error.clone()),
            _ => None,
        };
        self.written.iter().find_map(inside).unwrap_or_else(|| pattern.error(&refusal))
    }

    fn declare(&mut self, root: &TokenStream, input: &mut Input) -> Result<TokenStream> {
        let attributes = Attribute::take_all(input)?;
        input.word("let")?;
        let ident = input.ident()?;
        let name = unraw(&ident);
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
fn starts_part(input: &mut Input) -> bool {
    let start = input.at;
    let is_part = Attribute::take_all(input).is_ok() && input.is_word("let");
    input.at = start;
    is_part
}

/// Reads `= "pattern"`.
fn definition(attributes: &[Attribute], input: &mut Input) -> Result<Literal> {
    if let Some(attribute) = attributes.iter().find(|one| one.meta.name != "doc") {
        let message = "a part takes no attributes\nhelp: put it on the patterns that use the part";
        return Err(Error::about(attribute, message));
    }
    input.expect('=')?;
    let literal = Literal::take(input)?;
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
