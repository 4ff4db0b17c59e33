//! Leftmost-first matching with the `regex` crate's results: a backtracker over a Thompson program.
//!
//! Nothing here tests for an empty iteration. A path dies when it reaches an instruction at a place
//! where that instruction was already tried, so the *shape* of a loop decides which empty iterations
//! survive. [`Program::repeat`] therefore gives each kind of loop the shape that `regex` gives it.

use regex_compiler::hir::{Class, Look, Node, Repeat};

use crate::bits::Bits;
use crate::program::Event;
use crate::text::Text;

/// An index into [`Program::code`].
type Label = usize;

enum Instruction {
    Accept,
    Class(Class, Label),
    Look(Look, Label),
    Open(Label),
    Close(usize, Label),
    /// Tries each in turn.
    Fork(Vec<Label>),
}

pub(crate) struct Program {
    /// The last is the entry.
    code: Vec<Instruction>,
}

impl Program {
    pub(crate) fn new(root: &Node) -> Self {
        let mut program = Self { code: Vec::new() };
        let accept = program.add(Instruction::Accept);
        program.group(0, root, accept);
        program
    }

    fn add(&mut self, instruction: Instruction) -> Label {
        self.code.push(instruction);
        self.code.len() - 1
    }

    /// Adds code that matches `node` and goes on to `next`.
    fn compile(&mut self, node: &Node, next: Label) -> Label {
        match node {
            Node::Empty => next,
            Node::Class(class) => self.add(Instruction::Class(class.clone(), next)),
            Node::Look(look) => self.add(Instruction::Look(look.clone(), next)),
            Node::Group(number, body) => self.group(*number as usize, body, next),
            Node::Concat(parts) => parts.iter().rfold(next, |next, part| self.compile(part, next)),
            Node::Alternate(branches) => {
                let entries = branches.iter().map(|branch| self.compile(branch, next)).collect();
                self.add(Instruction::Fork(entries))
            }
            Node::Repeat(repeat) => self.repeat(repeat, next),
        }
    }

    fn group(&mut self, number: usize, body: &Node, next: Label) -> Label {
        let close = self.add(Instruction::Close(number, next));
        let body = self.compile(body, close);
        self.add(Instruction::Open(body))
    }

    fn repeat(&mut self, repeat: &Repeat, exit: Label) -> Label {
        let Repeat { body, min, max, lazy } = repeat;
        let or_exit =
            |more| Instruction::Fork(if *lazy { vec![exit, more] } else { vec![more, exit] });
        let (tail, copies) = if let Some(max) = max {
            // `x{2,4}` is `xx(?:xx?)?`.
            let optional = (*min..*max).fold(exit, |next, _| {
                let more = self.compile(body, next);
                self.add(or_exit(more))
            });
            (optional, *min)
        } else {
            let again = self.add(Instruction::Fork(Vec::new()));
            let more = self.compile(body, again);
            self.code[again] = or_exit(more);
            match min {
                // `x*` is `(?:x+)?` if `x` can be empty, and otherwise is entered at its fork.
                0 if can_be_empty(body) => (self.add(or_exit(more)), 0),
                0 => (again, 0),
                // `x{3,}` is `xxx+`.
                _ => (more, min - 1),
            }
        };
        (0..copies).fold(tail, |next, _| self.compile(body, next))
    }
}

/// Assertions are taken to hold.
fn can_be_empty(node: &Node) -> bool {
    match node {
        Node::Class(_) => false,
        Node::Alternate(branches) => branches.iter().any(can_be_empty),
        Node::Repeat(repeat) if repeat.min == 0 => true,
        _ => node.children().iter().all(can_be_empty),
    }
}

pub(crate) struct Matcher<'a> {
    code: &'a [Instruction],
    text: &'a Text,
    /// Pairs of label and place. What a failed search tried leads to no match, so it stays.
    tried: Bits,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(program: &'a Program, text: &'a Text) -> Self {
        Self { code: &program.code, text, tried: Bits::new(program.code.len() * text.places()) }
    }

    /// The first path from `start` that accepts.
    pub(crate) fn match_at(&mut self, start: usize) -> Option<Vec<Event>> {
        let mut path = Vec::new();
        let mut choices = vec![(self.code.len() - 1, start, 0)];
        while let Some((label, place, depth)) = choices.pop() {
            if !self.tried.insert(label * self.text.places() + place) {
                continue;
            }
            path.truncate(depth);
            path.push((label, place));
            let mut go = |next: &Label, place| choices.push((*next, place, depth + 1));
            match &self.code[label] {
                Instruction::Class(class, _) if !self.text.reads(class, place) => {}
                Instruction::Look(look, _) if !self.text.holds(look, place) => {}
                Instruction::Class(_, next) => go(next, place + 1),
                Instruction::Look(_, next)
                | Instruction::Open(next)
                | Instruction::Close(_, next) => go(next, place),
                Instruction::Fork(nexts) => nexts.iter().rev().for_each(|next| go(next, place)),
                Instruction::Accept => {
                    self.tried = Bits::new(self.code.len() * self.text.places());
                    return Some(self.captures(&path));
                }
            }
        }
        None
    }

    /// No group is ever unset: one that the last iteration did not use keeps an older span.
    fn captures(&self, path: &[(Label, usize)]) -> Vec<Event> {
        let mut open = Vec::new();
        let mut events = Vec::new();
        for &(label, place) in path {
            match self.code[label] {
                Instruction::Open(_) => open.push(place),
                Instruction::Close(group, _) => {
                    events.push(Event::Capture(group, open.pop().expect("groups nest")..place));
                }
                _ => {}
            }
        }
        events
    }
}
