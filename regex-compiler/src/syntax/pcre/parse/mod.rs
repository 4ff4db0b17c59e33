//! Reads PCRE2's notation by recursive descent. This file has alternations, sequences and repeats.

mod class;
mod escape;
mod group;
mod property;

use std::ops::Range;

use self::escape::Escape;
use super::ast::{Ast, Kind};
use super::errors;
use crate::hir::{Class, Look, WordEdge, Words};
use crate::options::Options;
use crate::syntax::build::{Builder, Count, Place};
use crate::syntax::classes::{Case, Classes};
use crate::syntax::unsupported;
use crate::util::error::Error;
use crate::util::sorted::SortedMap;

/// The greatest count that PCRE2 takes.
const MOST_REPEATS: u32 = 65_535;

/// Gives the pattern, and the group that each of its back-references names.
pub fn pattern<'p>(
    text: &'p str,
    options: &'p Options,
    builder: &mut Builder<'p>,
    classes: &mut Classes,
) -> Result<(Ast<'p>, Vec<u32>), Error> {
    let mut parser = Parser::new(text, options, builder, classes);
    let ast = parser.whole()?;
    let (mut known, mut groups) = (SortedMap::new(), Vec::new());
    for (target, (text, range)) in &parser.references {
        let group = known.get_or_insert_with(target, || parser.group_of(target)).clone();
        groups.push(group.map_err(|error| error.at(text, range.clone()))?);
    }
    Ok((ast, groups))
}

/// The length of `text` with the named parts that it uses.
pub fn bytes_read(text: &str, options: &Options) -> Result<usize, Error> {
    let (mut builder, mut classes) = (Builder::new(text), Classes::new(options.byte_pattern));
    let mut parser = Parser::new(text, options, &mut builder, &mut classes);
    parser.whole().map(|_| parser.bytes_read)
}

/// The flags in force at one point. Only the end of a group restores them, not a `|`.
#[derive(Clone, Copy, Default)]
struct Flags {
    case_insensitive: bool,
    multi_line: bool,
    dot_matches_new_line: bool,
    ignore_whitespace: bool,
    /// `xx`: blanks are ignored in a class too.
    ignore_blanks_in_classes: bool,
    /// `n`: only named groups capture.
    no_auto_capture: bool,
    /// `U`
    swap_greed: bool,
    /// `J`
    duplicate_names: bool,
}

/// What a back-reference names.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Target<'p> {
    Number(u32),
    Name(&'p str),
}

struct Parser<'p, 'b> {
    /// The pattern, or the named part of it that is being read.
    text: &'p str,
    at: usize,
    options: &'p Options,
    flags: Flags,
    /// PCRE2's option `UCP`: `\w`, `\b` and the like follow Unicode.
    unicode: bool,
    /// Between `\Q` and `\E`.
    is_quoted: bool,
    builder: &'b mut Builder<'p>,
    classes: &'b mut Classes,
    /// The number of the last group to open. A branch reset lowers it.
    last_group: u32,
    /// The name of each group so far, from group 1.
    names: Vec<Option<&'p str>>,
    references: Vec<(Target<'p>, Place<'p>)>,
    /// Bracket classes and properties, by their text, case and flag `xx`.
    written: SortedMap<(&'p str, Case, bool), Class>,
    bytes_read: usize,
}

impl<'p, 'b> Parser<'p, 'b> {
    fn new(
        text: &'p str,
        options: &'p Options,
        builder: &'b mut Builder<'p>,
        classes: &'b mut Classes,
    ) -> Self {
        let flags = Flags {
            case_insensitive: options.case_insensitive,
            multi_line: options.multi_line,
            dot_matches_new_line: options.dot_matches_new_line,
            ignore_whitespace: options.ignore_whitespace,
            ..Flags::default()
        };
        Self {
            text,
            at: 0,
            options,
            flags,
            unicode: options.unicode.unwrap_or(!options.byte_pattern),
            is_quoted: false,
            builder,
            classes,
            last_group: 0,
            names: Vec::new(),
            references: Vec::new(),
            written: SortedMap::new(),
            bytes_read: text.len(),
        }
    }

    /// Reads to the end of the text.
    fn whole(&mut self) -> Result<Ast<'p>, Error> {
        let ast = self.alternation(false)?;
        let start = self.at;
        if self.eat(")") { Err(self.blame(errors::unopened_group(), start)) } else { Ok(ast) }
    }

    /// Reads up to a `)` or the end. If it `resets`, each branch numbers its groups from the same start.
    fn alternation(&mut self, resets: bool) -> Result<Ast<'p>, Error> {
        let (start, first_group) = (self.at, self.last_group);
        let mut branches = vec![self.sequence()?];
        let mut last_group = self.last_group;
        while self.eat("|") {
            if resets {
                self.last_group = first_group;
            }
            branches.push(self.sequence()?);
            last_group = last_group.max(self.last_group);
        }
        self.last_group = last_group;
        Ok(self.node(Kind::Alternate(branches), start))
    }

    fn sequence(&mut self) -> Result<Ast<'p>, Error> {
        let (start, mut parts) = (self.at, Vec::new());
        self.skip_ignored()?;
        while self.peek().is_some_and(|c| self.is_quoted || !matches!(c, '|' | ')')) {
            let item_start = self.at;
            let (item, can_repeat) = self.item()?;
            self.skip_ignored()?;
            parts.push(if can_repeat { self.repeats(item, item_start)? } else { item });
        }
        Ok(self.node(Kind::Concat(parts), start))
    }

    /// Reads one item, and tells whether a repeat may follow it.
    fn item(&mut self) -> Result<(Ast<'p>, bool), Error> {
        let start = self.at;
        if !self.is_quoted && self.count()?.is_some() {
            return Err(self.blame(errors::nothing_to_repeat(), start));
        }
        let kind = match self.next().unwrap_or_default() {
            c if self.is_quoted => self.literal(c),
            '(' => return self.group(start),
            '[' if self.eat("[:<:]]") => self.word_edge(WordEdge::Start),
            '[' if self.eat("[:>:]]") => self.word_edge(WordEdge::End),
            '[' => Kind::Class(self.bracket(start)?),
            '.' if self.flags.dot_matches_new_line => Kind::Class(self.classes.any_but("")),
            '.' => Kind::Class(self.classes.any_but("\n")),
            '^' if self.flags.multi_line => Kind::LineStart,
            '^' => Kind::Look(Look::TextStart),
            '$' if self.flags.multi_line => Kind::Look(Look::LineEnd),
            '$' => Kind::LastLineEnd,
            '\\' => match self.escape(start, false)? {
                Escape::Literal(c) => self.literal(c),
                Escape::Class(class) => Kind::Class(class),
                Escape::Other(kind) => kind,
            },
            c => self.literal(c),
        };
        let is_assertion = matches!(kind, Kind::Look(_) | Kind::LineStart | Kind::LastLineEnd);
        Ok((self.node(kind, start), !is_assertion))
    }

    /// `body`, which began at `start`, with the repeat that follows it, if one does.
    fn repeats(&mut self, body: Ast<'p>, start: usize) -> Result<Ast<'p>, Error> {
        let Some(count) = (if self.is_quoted { None } else { self.count()? }) else {
            return Ok(body);
        };
        let mut end = self.at;
        self.skip_ignored()?;
        let modifier = self.peek().filter(|c| !self.is_quoted && matches!(c, '?' | '+'));
        if modifier.is_some() {
            self.at += 1;
            end = self.at;
            self.skip_ignored()?;
        }
        let lazy = modifier != Some('+') && (modifier == Some('?')) != self.flags.swap_greed;
        let repeat = Ast::new(Kind::Repeat { body, count, lazy }, (self.text, start..end));
        Ok(if modifier == Some('+') { repeat.with(Kind::Atomic(repeat.clone())) } else { repeat })
    }

    /// Reads `*`, `+`, `?` or a count in braces, if one is next. Any other brace is a literal.
    fn count(&mut self) -> Result<Option<Count>, Error> {
        let start = self.at;
        for (operator, count) in [("*", Count::STAR), ("+", Count::PLUS), ("?", Count::OPTIONAL)] {
            if self.eat(operator) {
                return Ok(Some(count));
            }
        }
        let Some(inside) = counts_in_braces(self.rest()) else { return Ok(None) };
        self.at += inside.len() + "{}".len();
        if inside.starts_with(',') || inside.contains([' ', '\t']) {
            return Err(self.blame(errors::disputed_count(inside), start));
        }
        let number = |digits: &str| {
            let number = digits.parse().ok().filter(|&number| number <= MOST_REPEATS);
            number.ok_or_else(|| self.blame(unsupported::huge_count(), start))
        };
        let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
        let (min, max) = (number(min)?, if max.is_empty() { None } else { Some(number(max)?) });
        if max.is_some_and(|max| max < min) {
            return Err(self.blame(unsupported::backward_count(), start));
        }
        Ok(Some(Count { min, max }))
    }

    /// Passes `\Q`, `\E`, comments, and white space where that is ignored.
    fn skip_ignored(&mut self) -> Result<(), Error> {
        loop {
            self.skip_quote_marks();
            let (start, is_extended) = (self.at, self.flags.ignore_whitespace);
            match self.peek() {
                _ if self.is_quoted => return Ok(()),
                Some('(') if self.eat("(?#") => match self.rest().find(')') {
                    Some(length) => self.at += length + 1,
                    None => return Err(self.blame(errors::unclosed("comment", ")"), start)),
                },
                Some('#') if is_extended => {
                    self.take_while(|c| c != '\n');
                }
                Some(c) if is_extended && is_pattern_space(c) => self.at += c.len_utf8(),
                _ => return Ok(()),
            }
        }
    }

    fn skip_quote_marks(&mut self) {
        while self.peek() == Some('\\') {
            if self.eat(r"\E") {
                self.is_quoted = false;
            } else if !self.is_quoted && self.eat(r"\Q") {
                self.is_quoted = true;
            } else {
                return;
            }
        }
    }

    /// With PCRE2's option `UTF`, folding follows Unicode even where `\w` does not.
    fn case(&self) -> Case {
        Case::new(self.flags.case_insensitive, !self.options.byte_pattern)
    }

    fn literal(&mut self, c: char) -> Kind<'p> {
        Kind::Class(self.classes.literal(c, self.case()))
    }

    fn word_edge(&self, edge: WordEdge) -> Kind<'p> {
        let words = if self.unicode { Words::LettersAndNumbers } else { Words::Ascii };
        Kind::Look(Look::Word { edge, words })
    }

    fn rest(&self) -> &'p str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        self.at += if is_next { prefix.len() } else { 0 };
        is_next
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'p str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn since(&self, start: usize) -> Range<usize> {
        start..self.at
    }

    /// A part whose text runs from `start` to here.
    fn node(&self, kind: Kind<'p>, start: usize) -> Ast<'p> {
        Ast::new(kind, (self.text, self.since(start)))
    }

    /// Blames the text from `start` to here, unless `error` has a place already.
    fn blame(&self, error: Error, start: usize) -> Error {
        if error.place.is_some() { error } else { error.at(self.text, self.since(start)) }
    }
}

/// What is between the braces that `text` starts with, if some release of PCRE2 reads it as a count.
fn counts_in_braces(text: &str) -> Option<&str> {
    let text = text.strip_prefix('{')?;
    let length = text.find(|c| !matches!(c, '0'..='9' | ',' | ' ' | '\t'))?;
    let (inside, after) = text.split_at(length);
    let is_number = |side: &str| side.trim().bytes().all(|byte| byte.is_ascii_digit());
    let (min, max) = inside.split_once(',').unwrap_or((inside, ""));
    let has_number = inside.contains(|c: char| c.is_ascii_digit());
    (after.starts_with('}') && has_number && is_number(min) && is_number(max)).then_some(inside)
}

/// Unicode's `Pattern_White_Space`.
fn is_pattern_space(c: char) -> bool {
    matches!(c, '\t'..='\r' | ' ' | '\u{85}' | '\u{200E}' | '\u{200F}' | '\u{2028}' | '\u{2029}')
}
