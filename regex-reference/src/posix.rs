//! The POSIX rules of `docs/matching-rules.md` as a memoised recursion.
//!
//! [`Matcher::ends`] tells where a term can end. With that known, [`Matcher::decide`] fixes the
//! inside of a match from the top down and never has to undo a choice.

use std::rc::Rc;

use regex_compiler::hir::{Class, Look, Node, Repeat};

use crate::bits::Bits;
use crate::program::Event;
use crate::text::Text;

/// An index into [`Program::terms`].
type TermId = usize;

/// A node, or what is left of one after some of its parts or iterations.
enum Term {
    Empty,
    Class(Class),
    Look(Look),
    Group(usize, TermId),
    /// A first part and the rest.
    Concat(TermId, TermId),
    Alternate(Vec<TermId>),
    /// An iteration and the ones after it. `groups` are those inside `body`.
    Iterate {
        kind: Iteration,
        body: TermId,
        rest: TermId,
        groups: Rc<[usize]>,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Iteration {
    /// Within the minimum count. It may be empty.
    Mandatory,
    /// The first, with a minimum of 0. It may be empty only if the whole repetition is.
    First,
    /// Any other. It may not be empty.
    Later,
}

pub(crate) struct Program {
    /// The last is the whole pattern.
    terms: Vec<Term>,
}

impl Program {
    pub(crate) fn new(root: &Node) -> Self {
        let mut program = Self { terms: Vec::new() };
        let root = program.lower(root);
        program.add(Term::Group(0, root));
        program
    }

    fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        self.terms.len() - 1
    }

    fn lower(&mut self, node: &Node) -> TermId {
        let parts: Vec<TermId> = node.children().iter().map(|part| self.lower(part)).collect();
        match node {
            Node::Empty => self.add(Term::Empty),
            Node::Class(class) => self.add(Term::Class(class.clone())),
            Node::Look(look) => self.add(Term::Look(look.clone())),
            Node::Group(number, _) => self.add(Term::Group(*number as usize, parts[0])),
            Node::Alternate(_) => self.add(Term::Alternate(parts)),
            Node::Repeat(repeat) => self.lower_repeat(repeat, parts[0]),
            Node::Concat(_) => {
                let nest = |rest, first| self.add(Term::Concat(first, rest));
                parts.into_iter().rev().reduce(nest).expect("a concatenation has parts")
            }
        }
    }

    /// One term for each count of iterations done. Without a maximum, the last is its own rest.
    fn lower_repeat(&mut self, repeat: &Repeat, body: TermId) -> TermId {
        let mut groups = Vec::new();
        repeat.body.walk(&mut |node| {
            if let Node::Group(number, _) = node {
                groups.push(*number as usize);
            }
        });
        let groups: Rc<[usize]> = groups.into();
        let iterate = |kind, rest| Term::Iterate { kind, body, rest, groups: groups.clone() };
        let mut rest = self.add(match repeat.max {
            Some(_) => Term::Empty,
            None => iterate(Iteration::Later, self.terms.len()),
        });
        for done in (0..repeat.max.unwrap_or(repeat.min.max(1))).rev() {
            let kind = match done {
                _ if done < repeat.min => Iteration::Mandatory,
                0 => Iteration::First,
                _ => Iteration::Later,
            };
            rest = self.add(iterate(kind, rest));
        }
        rest
    }
}

pub(crate) struct Matcher<'a> {
    terms: &'a [Term],
    text: &'a Text,
    /// The results of `ends`, by term and start. A term's row is made on first use.
    memo: Vec<Vec<Option<Rc<Bits>>>>,
    nowhere: Rc<Bits>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(program: &'a Program, text: &'a Text) -> Self {
        let memo = vec![Vec::new(); program.terms.len()];
        Self { terms: &program.terms, text, memo, nowhere: Rc::new(Bits::new(text.places())) }
    }

    /// The longest match from `start`.
    pub(crate) fn match_at(&mut self, start: usize) -> Option<Vec<Event>> {
        let root = self.terms.len() - 1;
        let end = self.ends(root, start).descending().next()?;
        Some(self.match_between(start, end))
    }

    /// The match from `start` to `end`, which is known to exist.
    pub(crate) fn match_between(&mut self, start: usize, end: usize) -> Vec<Event> {
        let mut events = Vec::new();
        self.decide(self.terms.len() - 1, start, end, &mut events);
        events
    }

    /// The places where `term` can end if it begins at `start`.
    fn ends(&mut self, term: TermId, start: usize) -> Rc<Bits> {
        self.memo[term].resize(self.text.places(), None);
        if let Some(known) = &self.memo[term][start] {
            return known.clone();
        }
        let mut ends = self.nowhere.clone();
        match &self.terms[term] {
            Term::Class(class) if !self.text.reads(class, start) => {}
            Term::Look(look) if !self.text.holds(look, start) => {}
            Term::Class(_) => _ = Rc::make_mut(&mut ends).insert(start + 1),
            Term::Empty | Term::Look(_) => _ = Rc::make_mut(&mut ends).insert(start),
            Term::Group(_, body) => ends = self.ends(*body, start),
            Term::Alternate(branches) => {
                for &branch in branches {
                    Rc::make_mut(&mut ends).insert_all(&self.ends(branch, start));
                }
            }
            &(Term::Concat(first, rest)
            | Term::Iterate { kind: Iteration::Mandatory, body: first, rest, .. }) => {
                for middle in self.ends(first, start).descending() {
                    Rc::make_mut(&mut ends).insert_all(&self.ends(rest, middle));
                }
            }
            &Term::Iterate { body, rest, .. } => {
                Rc::make_mut(&mut ends).insert(start);
                for middle in self.ends(body, start).descending().filter(|&end| end > start) {
                    Rc::make_mut(&mut ends).insert_all(&self.ends(rest, middle));
                }
            }
        }
        self.memo[term][start] = Some(ends.clone());
        ends
    }

    fn spans(&mut self, term: TermId, start: usize, end: usize) -> bool {
        self.ends(term, start).contains(end)
    }

    /// Records how `term` matches `start..end`, given that it does.
    fn decide(&mut self, term: TermId, start: usize, end: usize, events: &mut Vec<Event>) {
        match &self.terms[term] {
            Term::Empty | Term::Class(_) | Term::Look(_) => {}
            Term::Group(number, body) => {
                self.decide(*body, start, end, events);
                events.push(Event::Capture(*number, start..end));
            }
            Term::Concat(first, rest) => self.split(*first, *rest, start, end, events),
            Term::Alternate(branches) => {
                let first = branches.iter().find(|&&branch| self.spans(branch, start, end));
                self.decide(*first.expect("a branch has this span"), start, end, events);
            }
            Term::Iterate { kind, body, rest, groups } => {
                let iterates = match kind {
                    Iteration::Mandatory => true,
                    Iteration::First => start < end || self.spans(*body, start, end),
                    Iteration::Later => start < end,
                };
                if iterates {
                    events.extend(groups.iter().copied().map(Event::Unset));
                    self.split(*body, *rest, start, end, events);
                }
            }
        }
    }

    /// Makes `first` as long as it can be while `rest` still reaches `end`.
    fn split(
        &mut self,
        first: TermId,
        rest: TermId,
        start: usize,
        end: usize,
        events: &mut Vec<Event>,
    ) {
        let middles = self.ends(first, start);
        let middle = middles.descending().find(|&middle| self.spans(rest, middle, end));
        let middle = middle.expect("the two parts have this span");
        self.decide(first, start, middle, events);
        self.decide(rest, middle, end, events);
    }
}
