//! Why a lexer has no token to give.

use core::fmt;
use core::ops::Range;

/// A part of the input in which no token starts, or a token that its conversion or its callback refused.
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
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_set;
    /// posix_regex_set! { enum Token { Word = "[a-z]+" } }
    /// assert_eq!(Token::lex("?! a").next().unwrap().unwrap_err().range(), 0..3);
    /// ```
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The name of the field that could not be converted, if that is the fault. That of an unnamed
    /// field is its index.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex_set;
    /// posix_regex_set! { enum Token { Byte { value: u8 } = "(?<value>[0-9]+)" } }
    /// assert_eq!(Token::lex("300").next().unwrap().unwrap_err().field(), Some("value"));
    /// ```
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
