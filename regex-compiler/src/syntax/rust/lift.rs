//! Gets past regex-syntax what it refuses: look-around, `(?&name)`, and a name on several groups.
//!
//! Each such *opening* is written over with that of a plain group, and of the same length, so that
//! all offsets stay. But the same text can stand in a class or a comment, or after a backslash.
//! A first parse, with a stand-in that is harmless in all those places, tells which open groups.
//!
//! A `{` that starts a look-around's body and no count is a literal, as in the engines that have
//! look-around: `(?<={)` can mean nothing else. It too gets a stand-in, [`FILLER`].

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast};

use crate::util::sorted::{SortedMap, SortedSet};

/// What a group is that regex-syntax took for a plain one.
#[derive(Clone, Copy, Debug)]
pub enum Opening<'p> {
    /// A look-around. The group's flags mean nothing.
    Around { behind: bool, negated: bool },
    /// `(?&name)`. The group's body is the name.
    Part,
    /// A group with the `name` of an earlier one. Its body starts with a [`FILLER`] for each of the
    /// opening's `bytes` but the first.
    Duplicate { name: &'p str, bytes: usize },
}

const OPENINGS: [(&str, Opening<'_>); 5] = [
    ("(?=", Opening::Around { behind: false, negated: false }),
    ("(?!", Opening::Around { behind: false, negated: true }),
    ("(?<=", Opening::Around { behind: true, negated: false }),
    ("(?<!", Opening::Around { behind: true, negated: true }),
    ("(?&", Opening::Part),
];

/// A literal that stands in the syntax tree for other text.
pub const FILLER: char = '_';

/// Openings, by offset.
type Openings<'p> = SortedMap<usize, Opening<'p>>;

/// A parsed pattern.
pub struct Lifted<'p> {
    pub ast: Ast,
    pub openings: Openings<'p>,
}

impl Lifted<'_> {
    /// Whether offset `at` lies inside the opening of a namesake.
    pub fn is_filler(&self, at: usize) -> bool {
        matches!(self.openings.before(&at),
            Some((start, Opening::Duplicate { bytes, .. })) if at < start + bytes)
    }
}

pub fn parse(pattern: &str, ignore_whitespace: bool) -> Result<Lifted<'_>, Box<ast::Error>> {
    let opening_at = |(at, _)| {
        Some((at, OPENINGS.into_iter().find(|(text, _)| pattern[at..].starts_with(text))?.1))
    };
    let mut candidates: Openings<'_> = pattern.match_indices("(?").filter_map(opening_at).collect();
    match parse_with(pattern, ignore_whitespace, candidates.clone()) {
        Err(error) if matches!(error.kind(), ast::ErrorKind::GroupNameDuplicate { .. }) => {
            candidates.extend(duplicate_names(pattern));
            parse_with(pattern, ignore_whitespace, candidates)
        }
        outcome => outcome,
    }
}

fn parse_with<'p>(
    pattern: &str,
    ignore_whitespace: bool,
    candidates: Openings<'p>,
) -> Result<Lifted<'p>, Box<ast::Error>> {
    // regex-syntax parses and drops without recursion, and counts depth in its own way.
    // The limit on nesting is left to the builder.
    let mut builder = ast::parse::ParserBuilder::new();
    builder.nest_limit(u32::MAX).ignore_whitespace(ignore_whitespace);
    if candidates.is_empty() {
        return Ok(Lifted { ast: builder.build().parse(pattern)?, openings: candidates });
    }
    let trial = builder.build().parse(&written_over(pattern, &candidates, true))?;
    let Ok(openings) = ast::visit(&trial, Finder { candidates, found: Openings::new() });
    Ok(Lifted { ast: builder.build().parse(&written_over(pattern, &openings, false))?, openings })
}

/// Whatever reads like the opening of a named group, with a name that has been seen before.
fn duplicate_names(pattern: &str) -> impl Iterator<Item = (usize, Opening<'_>)> {
    let mut seen = SortedSet::new();
    pattern.match_indices("(?").filter_map(move |(at, _)| {
        let rest = &pattern[at + 2..];
        let rest = rest.strip_prefix('<').or(rest.strip_prefix("P<"))?;
        let length = rest.find(|c: char| !c.is_alphanumeric() && !"_.[]".contains(c))?;
        let (name, body) = (&rest[..length], rest[length..].strip_prefix('>')?);
        let bytes = pattern.len() - body.len() - at;
        (!seen.insert(name)).then_some((at, Opening::Duplicate { name, bytes }))
    })
}

fn written_over(pattern: &str, openings: &Openings<'_>, is_trial: bool) -> String {
    let (mut changed, filler) = (pattern.to_owned(), FILLER.to_string());
    let mut write = |at: usize, text: &str| changed.replace_range(at..at + text.len(), text);
    for &(at, opening) in openings {
        match opening {
            Opening::Duplicate { bytes, .. } => write(at + 1, &filler.repeat(bytes - 1)),
            _ if is_trial => write(at + 1, &filler),
            Opening::Around { behind: true, .. } => write(at, "(?i:"),
            _ => write(at, "(?:"),
        }
        if let Opening::Around { behind, .. } = opening {
            let body = at + "(?=".len() + usize::from(behind);
            if is_brace(pattern, body) {
                write(body, &filler);
            }
        }
    }
    changed
}

/// Whether what stands at `at`, first in a body, is a literal `{`.
fn is_brace(pattern: &str, at: usize) -> bool {
    let rest = pattern[at..].strip_prefix('{').map(str::trim_start);
    rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit() || c == ','))
}

/// Finds the candidates at which a group starts.
struct Finder<'p> {
    candidates: Openings<'p>,
    found: Openings<'p>,
}

impl<'p> ast::Visitor for Finder<'p> {
    type Output = Openings<'p>;
    type Err = Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(group) = ast {
            let at = group.span.start.offset;
            self.found.extend(self.candidates.get(&at).map(|&opening| (at, opening)));
        }
        Ok(())
    }

    fn finish(self) -> Result<Openings<'p>, Infallible> {
        Ok(self.found)
    }
}
