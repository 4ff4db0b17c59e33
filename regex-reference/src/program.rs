//! An anchored search under either policy, with the groups inside look-arounds.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use regex_compiler::hir::{Around, Look, Node, groups};
use regex_compiler::options::Policy;

use crate::text::Text;
use crate::{around, greedy, posix};

/// A step in a match. A match is a list of them, which ends with group 0.
pub(crate) enum Event {
    /// A group has matched between two places.
    Capture(usize, Range<usize>),
    /// A group loses its span, because an iteration around it begins.
    Unset(usize),
}

/// Finds the match that begins at a place.
type AnchoredSearch<'a> = Box<dyn FnMut(usize) -> Option<Vec<Event>> + 'a>;

/// A pattern, or the body of a look-around.
pub(crate) struct Program {
    matcher: Matcher,
    /// The look-arounds in it that have groups, by the first of those.
    look_arounds: BTreeMap<usize, (Rc<Around>, Program)>,
}

enum Matcher {
    Posix(posix::Program),
    Greedy(greedy::Program),
}

impl Program {
    pub(crate) fn new(root: &Node, policy: Policy) -> Self {
        let mut look_arounds = BTreeMap::new();
        root.walk(&mut |node| {
            if let [Node::Group(first, _), Node::Look(Look::Around(around))] = node.children()
                && let Some(body) = &around.with_groups
            {
                let varies = around.behind && body.characters().fixed().is_none();
                let program = Self::new(body, if varies { Policy::Posix } else { policy });
                look_arounds.insert(*first as usize, (around.clone(), program));
            }
        });
        let matcher = match policy {
            Policy::Posix => Matcher::Posix(posix::Program::new(root)),
            Policy::Greedy => Matcher::Greedy(greedy::Program::new(root)),
        };
        Self { matcher, look_arounds }
    }

    pub(crate) fn anchored_search<'a>(&'a self, text: &'a Text) -> AnchoredSearch<'a> {
        let mut search: AnchoredSearch<'a> = match &self.matcher {
            Matcher::Posix(program) => {
                let mut matcher = posix::Matcher::new(program, text);
                Box::new(move |start| matcher.match_at(start))
            }
            Matcher::Greedy(program) => {
                let mut matcher = greedy::Matcher::new(program, text);
                Box::new(move |start| matcher.match_at(start))
            }
        };
        Box::new(move |start| search(start).map(|events| self.with_look_arounds(text, events)))
    }

    /// `events`, with those of a look-around's body wherever the match passes one that has groups.
    fn with_look_arounds(&self, text: &Text, events: Vec<Event>) -> Vec<Event> {
        let expand = |event: Event| {
            let (Event::Capture(group, _) | Event::Unset(group)) = event;
            let Some((around, body)) = self.look_arounds.get(&group) else { return vec![event] };
            let numbers = around
                .with_groups
                .iter()
                .flat_map(|it| groups::occurrences(it).into_iter().map(|(number, _)| number));
            let mut all: Vec<_> = numbers.map(|number| Event::Unset(number as usize)).collect();
            if let Event::Capture(_, span) = event {
                all.extend(body.body_events(around, text, span.end));
                all.pop();
            }
            all
        };
        events.into_iter().flat_map(expand).collect()
    }

    /// The match of this body of `around`, which holds at `place`. A look-behind's is its longest.
    fn body_events(&self, around: &Around, text: &Text, place: usize) -> Vec<Event> {
        let start = if around.behind { around::earliest_start(around, text, place) } else { place };
        match &self.matcher {
            Matcher::Posix(program) if around.behind => {
                let events = posix::Matcher::new(program, text).match_between(start, place);
                self.with_look_arounds(text, events)
            }
            _ => self.anchored_search(text)(start).expect("the look-around holds"),
        }
    }
}
