//! POSIX extended and basic regular expressions in the POSIX locale, with GNU's escapes.
//!
//! The two notations have one grammar and differ in their spelling, which `lexer` hides. Where the
//! standard defines nothing and tools disagree, the pattern is refused, so that none is misread.

mod bracket;
mod errors;
mod lexer;

use std::mem::{replace, take};
use std::ops::Range;

use self::bracket::Bracket;
use self::lexer::{Lexer, Token};
use super::build::{Builder, Part};
use super::classes::{Case, Classes};
use super::sets;
use crate::hir::{Class, Look, Node, Tree, Words};
use crate::options::{Options, Syntax};
use crate::util::error::Error;

pub fn parse(pattern: &str, options: &Options, classes: &mut Classes) -> Result<Tree, Error> {
    check_options(options)?;
    let basic = options.syntax == Syntax::Bre;
    let unicode = options.unicode == Some(true);
    let mut lexer = Lexer::new(pattern, basic);
    let (token, place) = lexer.next_token()?;
    let mut parser = Parser {
        pattern,
        basic,
        unicode,
        newline: options.multi_line,
        case: Case::new(options.case_insensitive, unicode),
        lexer,
        token,
        place,
        builder: Builder::new(pattern),
        classes,
    };
    let root = parser.expression()?;
    parser.builder.finish(root)
}

fn check_options(options: &Options) -> Result<(), Error> {
    let (name, remedy) = if options.dot_matches_new_line {
        ("dot_matches_new_line", "remove it: `.` matches a line feed unless `multi_line` is set")
    } else if options.ignore_whitespace {
        ("ignore_whitespace", "remove it and lay the pattern out with `concat!`")
    } else if options.crlf {
        ("crlf", "remove it and match the carriage return, or use `syntax = rust`")
    } else {
        return Ok(());
    };
    Err(Error::new(format!("the option `{name}` has no meaning in POSIX syntax"), remedy))
}

/// The inside of a group, or the whole pattern, as far as it has been read.
#[derive(Default)]
struct Alternation {
    branches: Vec<Part>,
    /// The parts of the branch being read.
    parts: Vec<Part>,
}

impl Alternation {
    fn end_branch(&mut self) {
        self.branches.push(Part::concat(take(&mut self.parts)));
    }

    fn finish(mut self) -> Part {
        self.end_branch();
        Part::alternate(self.branches)
    }
}

struct OpenGroup {
    number: u32,
    /// Its opening parenthesis.
    place: Range<usize>,
    /// What it is a part of.
    outer: Alternation,
}

struct Parser<'p> {
    pattern: &'p str,
    basic: bool,
    unicode: bool,
    /// POSIX's `REG_NEWLINE`.
    newline: bool,
    case: Case,
    lexer: Lexer<'p>,
    /// The first token that is not yet consumed, and where it is.
    token: Token,
    place: Range<usize>,
    builder: Builder<'p>,
    classes: &'p mut Classes,
}

impl Parser<'_> {
    /// Consumes the current token.
    fn advance(&mut self) -> Result<Token, Error> {
        let (token, place) = self.lexer.next_token()?;
        self.place = place;
        Ok(replace(&mut self.token, token))
    }

    /// Parses the whole pattern. Open groups wait in a list, so nesting costs no stack.
    fn expression(&mut self) -> Result<Part, Error> {
        let mut open_groups: Vec<OpenGroup> = Vec::new();
        let mut current = Alternation::default();
        loop {
            let place = self.place.clone();
            match self.token {
                Token::Open => {
                    self.builder.enter(place.clone())?;
                    let number = self.builder.number_group(None, place.clone())?;
                    open_groups.push(OpenGroup { number, place, outer: take(&mut current) });
                    self.advance()?;
                }
                Token::Bar => {
                    current.end_branch();
                    self.advance()?;
                }
                Token::Close => {
                    let Some(group) = open_groups.pop() else {
                        return Err(errors::unopened_group().at(self.pattern, place));
                    };
                    self.builder.leave();
                    self.advance()?;
                    let body = replace(&mut current, group.outer).finish();
                    let part = self.builder.group(Some(group.number), body);
                    current.parts.push(self.repeats(part, group.place.start)?);
                }
                Token::End => break,
                _ => current.parts.push(match self.leaf()? {
                    look @ Node::Look(_) => Part::leaf(look),
                    class => self.repeats(Part::leaf(class), place.start)?,
                }),
            }
        }
        match open_groups.pop() {
            Some(group) => Err(errors::unclosed_group(self.basic).at(self.pattern, group.place)),
            None => Ok(current.finish()),
        }
    }

    /// Applies the operators that follow `part`, which began at offset `start`.
    fn repeats(&mut self, mut part: Part, start: usize) -> Result<Part, Error> {
        let mut previous: Option<Range<usize>> = None;
        while let Token::Repeat(count) = self.token {
            if let Some(previous) = previous {
                self.check_stacked(previous)?;
            }
            part = self.builder.repeat(part, count, false, start..self.place.end)?;
            previous = Some(self.place.clone());
            self.advance()?;
        }
        Ok(part)
    }

    /// Refuses the current operator if tools disagree on what it means after the `previous` one.
    fn check_stacked(&self, previous: Range<usize>) -> Result<(), Error> {
        let first = &self.pattern[previous.clone()];
        let error = match &self.pattern[self.place.clone()] {
            second @ ("?" | r"\?") => errors::lazy_or_optional(first, second, self.basic),
            second if self.basic && second != r"\+" => errors::stacked_in_basic(first, second),
            _ => return Ok(()),
        };
        Err(error.at(self.pattern, previous.start..self.place.end))
    }

    /// Consumes a token that stands for a class or an assertion.
    fn leaf(&mut self) -> Result<Node, Error> {
        let (pattern, place) = (self.pattern, self.place.clone());
        let blame = |error: Error| error.at(pattern, place.clone());
        Ok(match self.advance()? {
            Token::Literal(c) => Node::Class(self.classes.literal(c, self.case)),
            // The standard keeps NUL out of `.`, though not out of `[^x]`.
            Token::Dot if self.newline => Node::Class(self.classes.any_but("\0\n")),
            Token::Dot => Node::Class(self.classes.any_but("\0")),
            Token::Bracket(bracket) => Node::Class(self.bracket(bracket).map_err(blame)?),
            Token::Shorthand { shorthand, negated } => {
                Node::Class(self.classes.shorthand(shorthand, self.unicode, negated))
            }
            Token::Caret if self.newline => Node::Look(Look::LineStart),
            Token::Dollar if self.newline => Node::Look(Look::LineEnd),
            Token::Caret | Token::TextStart => Node::Look(Look::TextStart),
            Token::Dollar | Token::TextEnd => Node::Look(Look::TextEnd),
            Token::Word(edge) => Node::Look(Look::Word { edge, words: Words::new(self.unicode) }),
            Token::Repeat(_) | Token::Open | Token::Close | Token::Bar | Token::End => {
                return Err(blame(errors::nothing_to_repeat(self.basic)));
            }
        })
    }

    fn bracket(&mut self, Bracket { mut members, negated }: Bracket) -> Result<Class, Error> {
        if negated && self.newline {
            members = sets::union(&members, &sets::ascii(b"\n\n"));
        }
        let class = self.classes.finish(members, self.case, negated)?;
        Ok(self.classes.share(class))
    }
}
