//! A pattern as it is written: a literal, a file, or a `concat!` of them.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, Lit, Macro, Token};

use crate::include;

const EXPECTED: &str = "expected a pattern: a string literal, a byte string, `include_str!`, or `concat!` of them\n\
    help: the pattern is compiled with the program, so it cannot come from a variable, a constant \
    or another macro";

/// The suffixes that an integer may have.
const INTEGERS: [&str; 13] =
    ["", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

fn is_float(suffix: &str) -> bool {
    matches!(suffix, "" | "f16" | "f32" | "f64" | "f128")
}

/// A float as rustc's `concat!` gives it: as written, without its underscores and its suffix.
fn as_written(number: &impl Display, suffix: &str) -> String {
    let text = number.to_string();
    text.strip_suffix(suffix).unwrap_or(&text).replace('_', "")
}

/// The text of a pattern.
pub struct Literal {
    /// For a byte string, each byte as the `char` of that value.
    pub text: String,
    /// Whether it is a byte string.
    pub is_bytes: bool,
    /// The paths of the files that it was read from.
    files: Vec<String>,
    /// Where errors point.
    tokens: TokenStream,
}

impl Literal {
    /// An error that points at this pattern.
    pub fn error(&self, message: impl Display) -> Error {
        Error::new_spanned(&self.tokens, message)
    }

    /// Items that make Cargo build the crate again when one of its files changes.
    pub fn dependencies(&self, root: &TokenStream) -> TokenStream {
        let (files, private) = (&self.files, quote!(#root::__private));
        quote!(#(const _: &[#private::u8] = #private::include_bytes!(#files);)*)
    }

    fn piece(input: ParseStream) -> syn::Result<Self> {
        if !input.peek(Lit) {
            return Self::call(input);
        }
        let literal: Lit = input.parse()?;
        let (text, is_bytes) = match &literal {
            Lit::Str(text) if text.suffix().is_empty() => (text.value(), false),
            Lit::ByteStr(bytes) if bytes.suffix().is_empty() => {
                (bytes.value().into_iter().map(char::from).collect(), true)
            }
            Lit::Char(character) if character.suffix().is_empty() => {
                (character.value().into(), false)
            }
            Lit::Byte(byte) if byte.suffix().is_empty() => (char::from(byte.value()).into(), true),
            Lit::Int(number) if INTEGERS.contains(&number.suffix()) => {
                (number.base10_digits().into(), false)
            }
            Lit::Int(number) if is_float(number.suffix()) => {
                (as_written(number, number.suffix()), false)
            }
            Lit::Float(number) if is_float(number.suffix()) => {
                (as_written(number, number.suffix()), false)
            }
            Lit::Bool(flag) => (flag.value.to_string(), false),
            _ => return Err(Error::new_spanned(literal, EXPECTED)),
        };
        Ok(Self { text, is_bytes, files: Vec::new(), tokens: literal.into_token_stream() })
    }

    fn call(input: ParseStream) -> syn::Result<Self> {
        let expected = input.error(EXPECTED);
        let call: Macro = input.parse().map_err(|_| expected.clone())?;
        let (name, is_bytes) = match call.path.segments.last().map(|last| &last.ident) {
            Some(name) if name == "concat" => return Self::concatenation(&call),
            Some(name) if name == "include_str" => (name, false),
            Some(name) if name == "include_bytes" => (name, true),
            _ => return Err(expected),
        };
        let include::File { path, text } = include::read(&call, name, is_bytes)?;
        Ok(Self { text, is_bytes, files: vec![path], tokens: quote!(#call) })
    }

    fn concatenation(call: &Macro) -> syn::Result<Self> {
        let pieces = call.parse_body_with(|body: ParseStream| {
            Punctuated::<_, Token![,]>::parse_terminated_with(body, Self::piece)
        })?;
        let is_bytes = pieces.first().is_some_and(|piece| piece.is_bytes);
        if let Some(odd) = pieces.iter().find(|piece| piece.is_bytes != is_bytes) {
            return Err(odd.error(
                "this pattern mixes strings and byte strings\nhelp: write every piece the same way",
            ));
        }
        let text = pieces.iter().map(|piece| piece.text.as_str()).collect();
        let files = pieces.into_iter().flat_map(|piece| piece.files).collect();
        Ok(Self { text, is_bytes, files, tokens: quote!(#call) })
    }
}

impl Parse for Literal {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Lit) && !input.peek(syn::LitStr) && !input.peek(syn::LitByteStr) {
            return Err(input.error(EXPECTED));
        }
        Self::piece(input)
    }
}
