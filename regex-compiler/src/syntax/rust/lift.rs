//! Gets look-around past regex-syntax, which refuses it.
//!
//! Each opening such as `(?=` is written over with that of a plain group, and of the same length, so
//! that all offsets stay. But the same text can stand in a class or a comment, or after a backslash.
//! A first parse, with a stand-in that is harmless in all those places, tells which open groups.
//!
//! A `{` that starts a body and no count is a literal, as in the engines that have look-around:
//! `(?<={)` can mean nothing else. It too gets a stand-in, [`BRACE`].

use std::collections::BTreeMap;
use std::convert::Infallible;

use regex_syntax::ast::{self, Ast};

/// The opening of a look-around.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub text: &'static str,
    pub behind: bool,
    pub negated: bool,
}

const OPENINGS: [Opening; 4] = [
    Opening { text: "(?=", behind: false, negated: false },
    Opening { text: "(?!", behind: false, negated: true },
    Opening { text: "(?<=", behind: true, negated: false },
    Opening { text: "(?<!", behind: true, negated: true },
];

/// What the syntax tree has in place of such a `{`.
pub const BRACE: char = '_';

/// The openings of a pattern, by offset.
pub type Openings = BTreeMap<usize, Opening>;

/// Parses `pattern`. The groups that start at one of the openings are look-arounds, and their flags
/// mean nothing.
pub fn parse(pattern: &str, ignore_whitespace: bool) -> Result<(Ast, Openings), Box<ast::Error>> {
    // regex-syntax parses and drops without recursion, and counts depth in its own way.
    // The limit on nesting is left to the builder.
    let mut builder = ast::parse::ParserBuilder::new();
    builder.nest_limit(u32::MAX).ignore_whitespace(ignore_whitespace);
    let opening_at = |(at, _)| {
        let mut all = OPENINGS.into_iter();
        Some((at, all.find(|opening| pattern[at..].starts_with(opening.text))?))
    };
    let candidates: Openings = pattern.match_indices("(?").filter_map(opening_at).collect();
    if candidates.is_empty() {
        return Ok((builder.build().parse(pattern)?, candidates));
    }
    let trial = builder.build().parse(&written_over(pattern, &candidates, |_| "(_"))?;
    let Ok(openings) = ast::visit(&trial, Finder { candidates, found: Openings::new() });
    let plain = |opening: Opening| if opening.behind { "(?i:" } else { "(?:" };
    Ok((builder.build().parse(&written_over(pattern, &openings, plain))?, openings))
}

fn written_over(
    pattern: &str,
    openings: &Openings,
    text: impl Fn(Opening) -> &'static str,
) -> String {
    let mut changed = pattern.to_owned();
    for (&at, &opening) in openings {
        changed.replace_range(at..at + text(opening).len(), text(opening));
        let body = at + opening.text.len();
        if is_brace(pattern, body) {
            changed.replace_range(body..body + 1, BRACE.encode_utf8(&mut [0; 1]));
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
struct Finder {
    candidates: Openings,
    found: Openings,
}

impl ast::Visitor for Finder {
    type Output = Openings;
    type Err = Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(group) = ast {
            self.found.extend(self.candidates.remove_entry(&group.span.start.offset));
        }
        Ok(())
    }

    fn finish(self) -> Result<Openings, Infallible> {
        Ok(self.found)
    }
}
