//! A pattern as it is written: a literal, a file, or a `concat!` of them.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use regex_compiler::options::Options;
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

/// What to say of a string with a `suffix`, as in `"abc"i`.
fn suffixed(suffix: &str) -> String {
    let is_flags = suffix.chars().all(|flag| "imsxRUu".contains(flag));
    let flags = if is_flags { suffix } else { "i" };
    format!(
        "a pattern takes no flags after its closing quote\n\
        help: start the pattern with them, as in `(?{flags})`, or give options such as `case_insensitive`"
    )
}

/// A float as rustc's `concat!` gives it: as written, without its underscores and its suffix.
fn as_written(number: &impl Display, suffix: &str) -> String {
    let text = number.to_string();
    text.strip_suffix(suffix).unwrap_or(&text).replace('_', "")
}

/// Whether `text` has what looks like the flag `x`, under which `#` starts a comment.
fn may_allow_comments(text: &str) -> bool {
    let has_flag =
        |rest: &str| rest.chars().take_while(char::is_ascii_alphabetic).any(|c| c == 'x');
    text.split("(?").skip(1).any(has_flag)
}

/// The text of a pattern.
#[derive(Default)]
pub struct Literal {
    /// For a byte string, each byte as the `char` of that value.
    pub text: String,
    /// Whether it is a byte string.
    pub is_bytes: bool,
    /// `text`, with nothing dropped from what `include_bytes!` gave.
    exact: String,
    /// Why one of its files cannot be read as text, so that only `exact` is of use.
    binary: Option<Error>,
    /// The paths of the files that it was read from.
    files: Vec<String>,
    /// The environment variables in those paths.
    variables: Vec<String>,
    /// The use of a file at its end, which may end in a comment.
    last_comment: Option<TokenStream>,
    /// That of one with more text after it, which the comment would take in.
    open_comment: Option<TokenStream>,
    /// Where errors point.
    tokens: TokenStream,
}

impl Literal {
    /// An error that points at this pattern.
    pub fn error(&self, message: impl Display) -> Error {
        Error::new_spanned(&self.tokens, message)
    }

    /// The pattern, as `options` are to read it.
    pub fn text_under(&self, options: &Options) -> syn::Result<&str> {
        if options.literal {
            return Ok(&self.exact);
        }
        self.check_text()?;
        if options.ignore_whitespace || may_allow_comments(&self.text) {
            self.check_comments()?;
        }
        Ok(&self.text)
    }

    /// Refuses a pattern with a file that only the option `literal` can take.
    pub fn check_text(&self) -> syn::Result<()> {
        self.binary.clone().map_or(Ok(()), Err)
    }

    /// Refuses a pattern of which a piece would be lost, if `#` started a comment.
    pub fn check_comments(&self) -> syn::Result<()> {
        let message = "this file's last line may end in a comment, which would take in the text after it\n\
            help: make the file a part with `let`, or write `\\#` where `#` starts no comment";
        self.open_comment.as_ref().map_or(Ok(()), |file| Err(Error::new_spanned(file, message)))
    }

    /// Items that make Cargo build the crate again when one of its files changes, or a path does.
    pub fn dependencies(&self, root: &TokenStream) -> TokenStream {
        let (files, private) = (&self.files, quote!(#root::__private));
        let variables = &self.variables;
        quote! {
            #(const _: &[#private::u8] = #private::include_bytes!(#files);)*
            #(const _: &[#private::u8] = #private::env!(#variables).as_bytes();)*
        }
    }

    fn piece(input: ParseStream) -> syn::Result<Self> {
        if !input.peek(Lit) {
            return Self::call(input);
        }
        let literal: Lit = input.parse()?;
        let (text, is_bytes): (String, bool) = match &literal {
            Lit::Str(text) if text.suffix().is_empty() => (text.value(), false),
            Lit::ByteStr(bytes) if bytes.suffix().is_empty() => {
                (bytes.value().into_iter().map(char::from).collect(), true)
            }
            Lit::Str(_) | Lit::ByteStr(_) => {
                return Err(Error::new_spanned(&literal, suffixed(literal.suffix())));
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
        let (exact, tokens) = (text.clone(), literal.into_token_stream());
        Ok(Self { text, exact, is_bytes, tokens, ..Self::default() })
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
        let include::File { path, text, exact, binary, variables, may_end_in_comment } =
            include::read(&call, name, is_bytes)?;
        let (files, tokens) = (vec![path], quote!(#call));
        let last_comment = may_end_in_comment.then(|| tokens.clone());
        Ok(Self {
            text,
            exact,
            binary,
            is_bytes,
            files,
            variables,
            last_comment,
            open_comment: None,
            tokens,
        })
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
        let mut all = Self { is_bytes, tokens: quote!(#call), ..Self::default() };
        for piece in pieces {
            let open = all.last_comment.take().filter(|_| !piece.text.starts_with('\n'));
            all.open_comment = all.open_comment.or(open).or(piece.open_comment);
            all.last_comment = piece.last_comment;
            all.text += &piece.text;
            all.exact += &piece.exact;
            all.binary = all.binary.or(piece.binary);
            all.files.extend(piece.files);
            all.variables.extend(piece.variables);
        }
        Ok(all)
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
