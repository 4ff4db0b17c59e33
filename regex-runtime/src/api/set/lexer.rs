//! Cuts all of the input into tokens.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::{LexError, Lexable, Lexed, Program, Set, Tokens, Untyped, program, typed};
use crate::api::haystack::{bytes, tail};
use crate::api::matched::Match;
use crate::api::pattern::Queue;
use crate::format::excerpt::Excerpt;
use crate::search;
use crate::search::adjacent::Adjacent;
use crate::search::blocks::{self, Queue as _, Standing};

/// The iterator of a set's `lex`: tokens and errors that, with the tokens that are skipped, cover the
/// whole input.
#[must_use = "iterators are lazy"]
pub struct Lexer<'h, S: Set> {
    /// State for callbacks and for the caller, of the type that the set's option `extras` names.
    pub extras: S::LexerExtras,
    tokens: Tokens<'h, S>,
    /// The start of the last item given.
    start: usize,
    /// The end of the last item given, or of what `bump` has passed since.
    at: usize,
    adjacent: Adjacent,
    queue: Queue<Program<S>>,
    /// The last token that `tokens` gave. After a gap, it is yet to be reported.
    found: Option<Untyped>,
}

impl<'h, S: Set> Lexer<'h, S> {
    #[inline(always)]
    pub(crate) fn new(haystack: &'h S::Text, extras: S::LexerExtras) -> Self {
        Self {
            extras,
            tokens: Tokens::new(haystack),
            start: 0,
            at: 0,
            adjacent: Adjacent::default(),
            queue: Default::default(),
            found: None,
        }
    }

    /// The range of the last token or error, with what [`bump`](Self::bump) has passed since. It is
    /// empty before the first and after the last.
    ///
    /// ```
    /// # posix_regex_aot::posix_regex_set! { enum Token { Word = "[a-z]+" } }
    /// let mut lexer = Token::lex("one, two");
    /// assert!(lexer.nth(1).unwrap().is_err());
    /// assert_eq!(lexer.span(), 3..5);
    /// ```
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.at
    }

    /// The text of the [span](Self::span).
    ///
    /// ```
    /// # posix_regex_aot::posix_regex_set! { enum Token { Word = "[a-z]+" } }
    /// let mut lexer = Token::lex("one, two");
    /// lexer.next();
    /// assert_eq!(lexer.slice(), "one");
    /// ```
    #[inline]
    pub fn slice(&self) -> &'h S::Text {
        self.tokens.haystack.between(self.start, self.at)
    }

    /// The input after the last item given.
    ///
    /// ```
    /// # posix_regex_aot::posix_regex_set! { enum Token { Word = "[a-z]+" } }
    /// let mut lexer = Token::lex("one, two");
    /// lexer.next();
    /// assert_eq!(lexer.remainder(), ", two");
    /// ```
    #[inline]
    pub fn remainder(&self) -> &'h S::Text {
        tail(self.tokens.haystack, self.at)
    }

    /// Passes over so many bytes of the [remainder](Self::remainder), for text that is read some other
    /// way. It stops at the end of the input, and goes on to the end of a character.
    ///
    /// ```
    /// # posix_regex_aot::posix_regex_set! { enum Token { Length = "[0-9]:" } }
    /// let mut lexer = Token::lex("3:abc0:");
    /// lexer.next();
    /// lexer.bump(3);
    /// assert_eq!((lexer.slice(), lexer.remainder()), ("3:abc", "0:"));
    /// ```
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        let at = self.tokens.haystack.cut_from(self.at.saturating_add(bytes));
        self.at = self.tokens.round_up(at);
        if let Some(blocks) = self.queue.blocks().filter(|_| bytes > 0) {
            blocks.discard();
        }
    }

    /// A lexer of the set `T` that goes on from here, with the same span and extras.
    ///
    /// It knows nothing of what this one has read beyond its token. So where a set reads far past its
    /// tokens, as one with `a|a*b` does, or has an unbounded look-behind, each call can cost that reading again.
    ///
    /// ```
    /// posix_regex_aot::posix_regex_set! {
    ///     enum Key { Name = "[a-z]+=" }
    ///     enum Value { Rest = ".+" }
    /// }
    /// let mut lexer = Key::lex("x=y=z");
    /// lexer.next();
    /// assert_eq!(lexer.morph::<Value>().next().unwrap().unwrap().1.as_str(), "y=z");
    /// ```
    #[inline]
    pub fn morph<T>(self) -> Lexer<'h, T>
    where
        T: Set<Text = S::Text>,
        S::LexerExtras: Into<T::LexerExtras>,
    {
        let fresh = Lexer::<T>::new(self.tokens.haystack, self.extras.into());
        // One set may read bytes, and the other characters.
        Lexer { start: self.start, at: fresh.tokens.round_up(self.at), ..fresh }
    }

    /// The first token from `at` on.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn search(&mut self) -> Option<Untyped> {
        if self.found.is_none_or(|token| token.start < self.at) {
            if Adjacent::suits(program::<S>()) {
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

impl<'h, S: Lexable<'h>> Lexer<'h, S> {
    /// What the callback of the `token` that has just been read makes of it, unless that is skipped.
    #[inline]
    fn call_back(&mut self, token: Untyped) -> Option<Lexed<'h, S>> {
        let value = S::call_back(token.variant, self);
        // The token takes in all that the callback has read, even through this lexer or a morphed one.
        self.start = token.start.min(self.at);
        let found = Match::new(self.tokens.haystack, self.start, self.at);
        value.map(|value| value.map(|value| (value, found))).transpose()
    }
}

impl<'h, S: Lexable<'h>> Iterator for Lexer<'h, S> {
    type Item = Lexed<'h, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let program = program::<S>();
        while self.at < bytes(self.tokens.haystack).len() {
            let (haystack, text) = (self.tokens.haystack, bytes(self.tokens.haystack));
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
                        (self.start, self.at) = (self.at, end);
                        return Some(Err(LexError::new(self.span(), None).into()));
                    }
                }
            };
            (self.start, self.at) = (token.start, token.end);
            if S::has_callback(token.variant) {
                if let item @ Some(_) = self.call_back(token) {
                    return item;
                }
            } else if !S::is_skipped(token.variant) {
                return Some(typed(haystack, token));
            }
        }
        self.start = self.at;
        None
    }
}

impl<'h, S: Lexable<'h>> FusedIterator for Lexer<'h, S> {}

impl<S: Set<LexerExtras: Clone>> Clone for Lexer<'_, S> {
    fn clone(&self) -> Self {
        let extras = self.extras.clone();
        Self { extras, tokens: self.tokens.clone(), queue: self.queue.clone(), ..*self }
    }
}

impl<S: Set> fmt::Debug for Lexer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("at", &self.at).finish_non_exhaustive()
    }
}
