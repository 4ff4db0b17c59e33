//! Cuts all of the input into tokens.

use core::fmt;
use core::iter::FusedIterator;
use core::mem::replace;
use core::ops::Range;

use super::{Lexed, Program, Set, TokenSet, Tokens, Untyped, typed};
use crate::api::haystack::{bytes, tail};
use crate::api::pattern::Queue;
use crate::format::excerpt::Excerpt;
use crate::search;
use crate::search::adjacent::Adjacent;
use crate::search::blocks::{self, Queue as _, Standing};

/// The iterator of a set's `lex`: tokens and errors that, with the tokens that are skipped, cover the
/// whole input.
#[must_use = "iterators are lazy"]
pub struct Lexer<'h, S: Set> {
    tokens: Tokens<'h, S>,
    /// The end of the last item given, or of what `bump` has passed since.
    at: usize,
    adjacent: Adjacent,
    queue: Queue<Program<S>>,
    /// The last token that `tokens` gave. After a gap, it is yet to be reported.
    found: Option<Untyped>,
}

impl<'h, S: Set> Lexer<'h, S> {
    #[inline(always)]
    pub(crate) fn new(haystack: &'h S::Text) -> Self {
        Self {
            tokens: Tokens::new(haystack),
            at: 0,
            adjacent: Adjacent::default(),
            queue: Default::default(),
            found: None,
        }
    }

    /// The input after the last item given.
    #[inline]
    pub fn remainder(&self) -> &'h S::Text {
        tail(self.tokens.haystack, self.at)
    }

    /// Passes over so many bytes of the [remainder](Self::remainder), for text that is read some other
    /// way. It stops at the end of the input, and goes on to the end of a character.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        let at = self.tokens.haystack.cut_from(self.at.saturating_add(bytes));
        self.at = self.tokens.round_up(at);
        if let Some(blocks) = self.queue.blocks().filter(|_| bytes > 0) {
            blocks.discard();
        }
    }

    /// The first token from `at` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn search(&mut self) -> Option<Untyped> {
        if self.found.is_none_or(|token| token.start < self.at) {
            if Adjacent::suits(Program::<S>::default()) {
                // Lending a copy keeps the lexer out of memory on the usual path.
                let mut tokens = self.tokens.clone();
                self.found = search_out_of_line(&mut tokens, self.at);
                self.tokens = tokens;
            } else {
                self.tokens.move_to(self.at);
                self.found = self.tokens.advance();
            }
        }
        self.found
    }
}

#[cold]
#[inline(never)]
fn search_out_of_line<S: Set>(tokens: &mut Tokens<'_, S>, at: usize) -> Option<Untyped> {
    tokens.move_to(at);
    tokens.advance()
}

impl<'h, S: TokenSet<'h>> Iterator for Lexer<'h, S> {
    type Item = Lexed<'h, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (program, haystack) = (Program::<S>::default(), self.tokens.haystack);
        let text = bytes(haystack);
        while self.at < text.len() {
            let mut slots = search::slots(program);
            let standing = Standing { at: self.at, failures: 0 };
            let queued =
                blocks::next(&mut self.queue, program, text, standing, true, |_, _, _| false);
            let token = if let Some((start, end, variant)) = queued {
                Untyped { variant, start, end }
            } else if self.adjacent.token_at(program, text, self.at, &mut slots) {
                Untyped::of(slots.as_ref())
            } else {
                match self.search() {
                    Some(token) if token.start == self.at => token,
                    later => {
                        let end = later.map_or(text.len(), |token| token.start);
                        return Some(Err(LexError::new(replace(&mut self.at, end)..end, None)));
                    }
                }
            };
            self.at = token.end;
            if !S::is_skipped(token.variant) {
                return Some(typed(haystack, token));
            }
        }
        None
    }
}

impl<'h, S: TokenSet<'h>> FusedIterator for Lexer<'h, S> {}

impl<S: Set> Clone for Lexer<'_, S> {
    fn clone(&self) -> Self {
        Self { tokens: self.tokens.clone(), queue: self.queue.clone(), ..*self }
    }
}

impl<S: Set> fmt::Debug for Lexer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("at", &self.at).finish_non_exhaustive()
    }
}

/// A part of the input in which no token starts, or a token whose data could not be converted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LexError {
    start: usize,
    end: usize,
    field: Option<&'static str>,
}

impl LexError {
    #[inline(always)]
    pub(crate) fn new(Range { start, end }: Range<usize>, field: Option<&'static str>) -> Self {
        Self { start, end, field }
    }

    /// Its byte offsets: those of the token, or else up to the next token or the end of the input.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The name of the field that could not be converted, if that is the fault. That of an unnamed
    /// field is its index.
    #[inline]
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        self.field
    }
}

impl fmt::Debug for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("LexError");
        fields.field("start", &self.start).field("end", &self.end);
        self.field.iter().fold(&mut fields, |fields, field| fields.field("field", field)).finish()
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, end, field } = *self;
        match field {
            None => write!(f, "no token matches bytes {start}..{end}"),
            Some(field) => {
                write!(f, "the token at bytes {start}..{end} has no value for its field `{field}`")
            }
        }
    }
}

impl core::error::Error for LexError {}
