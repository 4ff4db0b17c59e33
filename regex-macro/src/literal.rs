//! A pattern as it is written: a literal, a file, or a `concat!` of them.

use std::fmt::Display;

use proc_macro::TokenStream;
use regex_compiler::options::Options;

use crate::include;
use crate::tokens::error::{Error, Result};
use crate::tokens::input::{Call, Input};
use crate::tokens::literal::{self as token, Value};
use crate::tokens::quote::quote;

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
        Error::about(&self.tokens, message)
    }

    /// The pattern, as `options` are to read it.
    pub fn text_under(&self, options: &Options) -> Result<&str> {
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
    pub fn check_text(&self) -> Result<()> {
        self.binary.clone().map_or(Ok(()), Err)
    }

    /// Refuses a pattern of which a piece would be lost, if `#` started a comment.
    pub fn check_comments(&self) -> Result<()> {
        let message = "this file's last line may end in a comment, which would take in the text after it\n\
            help: make the file a part with `let`, or write `\\#` where `#` starts no comment";
        self.open_comment.as_ref().map_or(Ok(()), |file| Err(Error::about(file, message)))
    }

    /// Items that make Cargo build the crate again when one of its files changes, or a path does.
    pub fn dependencies(&self, root: &TokenStream) -> TokenStream {
        if self.files.is_empty() {
            return TokenStream::new();
        }
        let (files, private) = (&self.files, quote!(#root::__private));
        let variables = &self.variables;
        quote! {
            #(const _: &[#private::u8] = #private::include_bytes!(#files);)*
            #(const _: &[#private::u8] = #private::env!(#variables).as_bytes();)*
        }
    }

    /// Takes one.
    pub fn take(input: &mut Input) -> Result<Self> {
        let start = input.at;
        let value = token::Literal::take(input).map(|literal| literal.value);
        input.at = start;
        match value {
            None | Some(Value::Text(_) | Value::Bytes(_)) => Self::piece(input),
            Some(_) => Err(input.error(EXPECTED)),
        }
    }

    /// Takes an argument of `concat!`.
    fn piece(input: &mut Input) -> Result<Self> {
        let Some(token::Literal { value, suffix, tokens }) = token::Literal::take(input) else {
            return Self::call(input);
        };
        let (text, is_bytes) = match (value, suffix.as_str()) {
            (Value::Text(text) | Value::Character(text), "") => (text, false),
            (Value::Bytes(text) | Value::Byte(text), "") => (text, true),
            (Value::Text(_) | Value::Bytes(_), _) => {
                return Err(Error::about(&tokens, suffixed(&suffix)));
            }
            (Value::Integer(digits), suffix) if INTEGERS.contains(&suffix) => (digits, false),
            (Value::Float(digits), suffix) if is_float(suffix) => (digits, false),
            (Value::Bool(flag), _) => (flag.to_string(), false),
            _ => return Err(Error::about(&tokens, EXPECTED)),
        };
        Ok(Self { exact: text.clone(), text, is_bytes, tokens, ..Self::default() })
    }

    fn call(input: &mut Input) -> Result<Self> {
        let expected = input.error(EXPECTED);
        let Some(call) = input.call() else { return Err(expected) };
        let is_bytes = match call.name.to_string().as_str() {
            "concat" => return Self::concatenation(call),
            "include_str" => false,
            "include_bytes" => true,
            _ => return Err(expected),
        };
        let include::File { path, text, exact, binary, variables, may_end_in_comment } =
            include::read(&call, is_bytes)?;
        let (files, tokens) = (vec![path], call.tokens);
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

    fn concatenation(call: Call) -> Result<Self> {
        let (input, mut pieces) = (&mut Input::inside(&call.arguments), Vec::new());
        while !input.is_empty() {
            pieces.push(Self::piece(input)?);
            if !input.is_empty() {
                input.expect(',')?;
            }
        }
        let is_bytes = pieces.first().is_some_and(|piece| piece.is_bytes);
        if let Some(odd) = pieces.iter().find(|piece| piece.is_bytes != is_bytes) {
            return Err(odd.error(
                "this pattern mixes strings and byte strings\nhelp: write every piece the same way",
            ));
        }
        let mut all = Self { is_bytes, tokens: call.tokens, ..Self::default() };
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
