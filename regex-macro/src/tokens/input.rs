//! A cursor over the user's tokens.

use std::fmt::Display;

use proc_macro::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use super::error::{Error, Result};
use super::quote::is_punct;

/// Tokens that are being read. What a `macro_rules!` fragment holds stands among them as if it had
/// been written in its place, but is never cut in two.
pub struct Input {
    tokens: Vec<TokenTree>,
    /// For each token, how many belong together from it on: those of a fragment, or else one.
    lengths: Vec<usize>,
    /// The index of the next token. Setting it back looks ahead.
    pub at: usize,
    /// Where an error points if there is no next token.
    end: Span,
}

/// A path, as in `std::concat`.
pub struct Path {
    pub names: Vec<Ident>,
}

/// A macro call.
pub struct Call {
    /// The last name of its path.
    pub name: Ident,
    pub arguments: Group,
    pub tokens: TokenStream,
}

impl Input {
    pub fn new(tokens: TokenStream) -> Self {
        let mut input =
            Self { tokens: Vec::new(), lengths: Vec::new(), at: 0, end: Span::call_site() };
        input.append(tokens);
        input
    }

    /// The tokens inside `group`.
    pub fn inside(group: &Group) -> Self {
        Self { end: group.span_close(), ..Self::new(group.stream()) }
    }

    fn append(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(fragment) if fragment.delimiter() == Delimiter::None => {
                    let start = self.tokens.len();
                    self.append(fragment.stream());
                    if let Some(length) = self.lengths.get_mut(start) {
                        *length = self.tokens.len() - start;
                    }
                }
                token => {
                    self.tokens.push(token);
                    self.lengths.push(1);
                }
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.at == self.tokens.len()
    }

    /// The token that comes so many places `ahead`.
    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub fn is_punct(&self, ahead: usize, mark: char) -> bool {
        self.peek(ahead).is_some_and(|token| is_punct(token, mark))
    }

    pub fn is_ident(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    /// Whether the next token is the keyword or the name `word`.
    pub fn is_word(&self, word: &str) -> bool {
        matches!(self.peek(0), Some(TokenTree::Ident(ident)) if ident.to_string() == word)
    }

    /// Whether `::` comes so many places `ahead`.
    pub fn is_path_separator(&self, ahead: usize) -> bool {
        self.is_punct(ahead, ':') && self.is_joint(ahead) && self.is_punct(ahead + 1, ':')
    }

    fn is_joint(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Punct(mark)) if mark.spacing() == Spacing::Joint)
    }

    /// An error at the next token.
    pub fn error(&self, text: impl Display) -> Error {
        self.error_with(&text.to_string())
    }

    fn error_with(&self, text: &str) -> Error {
        match self.peek(0) {
            Some(TokenTree::Group(group)) => Error::new(group.span_open(), text),
            Some(token) => Error::new(token.span(), text),
            None => Error::new(self.end, format!("unexpected end of input, {text}")),
        }
    }

    /// Refuses any token that is left.
    pub fn finish(&self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { Err(self.error("unexpected token")) }
    }

    pub fn next(&mut self) -> Option<TokenTree> {
        let token = self.peek(0)?.clone();
        self.at += 1;
        Some(token)
    }

    /// Takes `mark` if it is next, and tells whether it was.
    pub fn eat(&mut self, mark: char) -> bool {
        self.is_punct(0, mark) && self.next().is_some()
    }

    pub fn expect(&mut self, mark: char) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.error(format!("expected `{mark}`"))) }
    }

    /// Takes the keyword `word`.
    pub fn word(&mut self, word: &str) -> Result<Ident> {
        if self.is_word(word) {
            self.ident()
        } else {
            Err(self.error(format!("expected `{word}`")))
        }
    }

    /// Takes a name or a keyword.
    pub fn ident(&mut self) -> Result<Ident> {
        let Some(TokenTree::Ident(ident)) = self.peek(0).cloned() else {
            return Err(self.error("expected identifier"));
        };
        self.at += 1;
        Ok(ident)
    }

    /// Takes the next token, if it is a group with this `delimiter`.
    pub fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.peek(0).cloned() else { return None };
        (group.delimiter() == delimiter && self.next().is_some()).then_some(group)
    }

    /// Takes a path that has no generic arguments.
    pub fn path(&mut self) -> Result<Path> {
        let mut names = Vec::new();
        loop {
            if self.is_path_separator(0) {
                self.at += 2;
            } else if !names.is_empty() {
                return Ok(Path { names });
            }
            names.push(self.ident()?);
        }
    }

    /// Takes a macro call, if one is next.
    pub fn call(&mut self) -> Option<Call> {
        let start = self.at;
        if let Some(name) = self.path().ok().and_then(|mut path| path.names.pop())
            && self.eat('!')
            && let Some(TokenTree::Group(arguments)) = self.next()
        {
            return Some(Call { name, arguments, tokens: self.since(start) });
        }
        self.at = start;
        None
    }

    /// The tokens that have been taken from the index `start` on.
    pub fn since(&self, start: usize) -> TokenStream {
        TokenStream::from_iter(self.tokens[start..self.at].to_vec())
    }

    /// Takes all that is left, but for the `last` few.
    pub fn take_all_but(&mut self, last: usize) -> TokenStream {
        self.take_to(self.tokens.len().saturating_sub(last).max(self.at))
    }

    fn take_to(&mut self, end: usize) -> TokenStream {
        let start = std::mem::replace(&mut self.at, end);
        self.since(start)
    }

    /// Takes the tokens before the next `separator`, and the separator if there is one.
    ///
    /// Each declaration is cut out like this before it is read, so that a mistake inside one does not
    /// lose its name or the declarations after it.
    pub fn take_until(&mut self, separator: char) -> TokenStream {
        let mut length = 0;
        while self.peek(length).is_some() && !self.is_punct(length, separator) {
            length += self.lengths[self.at + length];
        }
        let tokens = self.take_to(self.at + length);
        self.eat(separator);
        tokens
    }

    /// Takes the tokens before the first of `marks` that is not between `<` and `>`. It takes none, and
    /// gives none, if a `<` is never closed.
    pub fn take_type(&mut self, marks: &[char]) -> Option<TokenStream> {
        let (mut depth, mut length) = (0_usize, 0);
        while let Some(token) = self.peek(length) {
            let is_arrow = length > 0 && self.is_punct(length - 1, '-') && is_punct(token, '>');
            let together = self.lengths[self.at + length];
            match token {
                TokenTree::Punct(mark) if together == 1 && !is_arrow => match mark.as_char() {
                    mark if depth == 0 && marks.contains(&mark) => break,
                    '<' => depth += 1,
                    '>' => depth = depth.saturating_sub(1),
                    _ => {}
                },
                _ => {}
            }
            length += together;
        }
        (depth == 0).then(|| self.take_to(self.at + length))
    }

    /// Takes a type or an expression, and the comma after it. A `<` that nothing closes is a comparison.
    pub fn take_value(&mut self) -> TokenStream {
        match self.take_type(&[',']) {
            Some(value) if self.eat(',') || self.is_empty() => value,
            _ => self.take_until(','),
        }
    }

    /// Passes over an expression, and the comma after it. A `<` opens generic arguments only where it
    /// follows no operand, or stands in the type of a cast: those of `1 << 2` do not.
    pub fn skip_expression(&mut self) {
        let (mut follows_operand, mut is_in_cast) = (false, false);
        while !self.is_empty() && !self.eat(',') {
            let is_bracket = self.is_punct(0, '<') && (!follows_operand || is_in_cast);
            is_in_cast =
                self.is_word("as") || (is_in_cast && (self.is_ident(0) || self.is_punct(0, ':')));
            if is_bracket {
                self.at += 1;
                self.take_type(&['>']);
                follows_operand = true;
            } else if !(self.is_punct(0, '<') && self.is_joint(0)) {
                follows_operand = !matches!(self.peek(0), Some(TokenTree::Punct(_)));
            }
            self.next();
        }
    }
}
