//! Cuts an extended or basic regular expression into tokens that mean the same in both.
//!
//! Every rule by which context makes a special character ordinary is here.

use std::ops::Range;

use super::bracket::{self, Bracket};
use super::errors;
use crate::hir::WordEdge;
use crate::syntax::build::Count;
use crate::syntax::classes::Shorthand;
use crate::syntax::unsupported;
use crate::util::error::Error;

pub enum Token {
    Literal(char),
    Dot,
    Bracket(Bracket),
    Shorthand { shorthand: Shorthand, negated: bool },
    Caret,
    Dollar,
    TextStart,
    TextEnd,
    Word(WordEdge),
    Repeat(Count),
    Open,
    Close,
    Bar,
    End,
}

/// What the current branch holds so far. It decides `^` and `*` in a basic expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Empty,
    OnlyCaret,
    More,
}

pub struct Lexer<'p> {
    pattern: &'p str,
    /// The unread end of `pattern`.
    rest: &'p str,
    basic: bool,
    branch: Branch,
    open_groups: usize,
}

impl<'p> Lexer<'p> {
    pub fn new(pattern: &'p str, basic: bool) -> Self {
        Self { pattern, rest: pattern, basic, branch: Branch::Empty, open_groups: 0 }
    }

    /// The next token and its place. At the end of the pattern it is `End`, again and again.
    pub fn next_token(&mut self) -> Result<(Token, Range<usize>), Error> {
        let start = self.offset();
        let token = self.token().map_err(|error| match error.place {
            Some(_) => error,
            None => error.at(self.pattern, start..self.offset()),
        })?;
        self.branch = match token {
            Token::Open | Token::Bar => Branch::Empty,
            Token::Caret => Branch::OnlyCaret,
            _ => Branch::More,
        };
        Ok((token, start..self.offset()))
    }

    fn offset(&self) -> usize {
        self.pattern.len() - self.rest.len()
    }

    fn next_char(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let c = chars.next();
        self.rest = chars.as_str();
        c
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn token(&mut self) -> Result<Token, Error> {
        let Some(c) = self.next_char() else { return Ok(Token::End) };
        Ok(match c {
            '\\' => self.escape()?,
            '.' => Token::Dot,
            '[' => {
                let (bracket, end) = bracket::parse(self.pattern, self.offset() - 1)?;
                self.rest = &self.pattern[end..];
                Token::Bracket(bracket)
            }
            '^' if !self.basic || self.branch == Branch::Empty => Token::Caret,
            '$' if !self.basic || self.at_end_of_basic_branch() => Token::Dollar,
            '*' if !self.basic || self.branch == Branch::More => Token::Repeat(Count::STAR),
            _ if !self.basic => self.operator(c)?,
            _ => Token::Literal(c),
        })
    }

    fn at_end_of_basic_branch(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(r"\)") || self.rest.starts_with(r"\|")
    }

    fn escape(&mut self) -> Result<Token, Error> {
        let c = self.next_char().ok_or_else(errors::trailing_backslash)?;
        Ok(match c {
            'w' | 'W' => Token::Shorthand { shorthand: Shorthand::Word, negated: c == 'W' },
            's' | 'S' => Token::Shorthand { shorthand: Shorthand::Space, negated: c == 'S' },
            'b' => Token::Word(WordEdge::Either),
            'B' => Token::Word(WordEdge::Neither),
            '<' => Token::Word(WordEdge::Start),
            '>' => Token::Word(WordEdge::End),
            '`' => Token::TextStart,
            '\'' => Token::TextEnd,
            '1'..='9' => return Err(unsupported::back_reference()),
            _ if c.is_ascii_alphanumeric() => return Err(errors::undefined_escape(c)),
            _ if self.basic => self.operator(c)?,
            _ => Token::Literal(c),
        })
    }

    /// The characters that are special bare in an extended expression, and escaped in a basic one.
    fn operator(&mut self, c: char) -> Result<Token, Error> {
        Ok(match c {
            '|' => Token::Bar,
            '+' => Token::Repeat(Count::PLUS),
            '?' => Token::Repeat(Count::OPTIONAL),
            '{' => Token::Repeat(self.interval()?),
            '(' if !self.basic && self.eat("?") => return Err(errors::perl_group(self.rest)),
            '(' => {
                self.open_groups += 1;
                Token::Open
            }
            ')' if self.basic || self.open_groups > 0 => {
                self.open_groups = self.open_groups.saturating_sub(1);
                Token::Close
            }
            _ => Token::Literal(c),
        })
    }

    /// Reads what follows an opening brace. A missing minimum is 0, as in GNU's tools.
    fn interval(&mut self) -> Result<Count, Error> {
        let min = self.number()?;
        let has_comma = self.eat(",");
        let max = if has_comma { self.number()? } else { min };
        let closed = self.eat(if self.basic { r"\}" } else { "}" });
        if !closed || (min.is_none() && !has_comma) {
            return Err(errors::bad_interval(self.basic));
        }
        let min = min.unwrap_or(0);
        if max.is_some_and(|max| max < min) {
            return Err(unsupported::backward_count());
        }
        Ok(Count { min, max })
    }

    fn number(&mut self) -> Result<Option<u32>, Error> {
        let len = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let digits;
        (digits, self.rest) = self.rest.split_at(len);
        if digits.is_empty() {
            return Ok(None);
        }
        digits.parse().map(Some).map_err(|_| unsupported::huge_count())
    }
}
