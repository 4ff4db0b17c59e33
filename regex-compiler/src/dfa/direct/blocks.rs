//! Turns the states of a DFA into blocks: a *sequence* for a row of states that each have one way on,
//! and a *branch* for any other that reads. Each way out of a branch is a *transition*.

use regex_runtime::format::alphabet::kind;

use super::Style;
use crate::alphabet::frequency::Frequencies;
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::{Dfa, StateId, Step};
use crate::pat::ops::{Op, Ops};
use crate::thresholds::tuning::direct::LONGEST_SEQUENCE;
use crate::util::byte_set::ByteSet;

/// What happens on a symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Exit {
    pub accept: Option<Vec<Op>>,
    pub moves: Vec<Op>,
    /// A block, by index.
    pub next: Option<usize>,
    /// A match is certain from here on, and was not before.
    pub certain: bool,
}

/// How a block treats characters that are not ASCII.
#[derive(Clone, Debug)]
pub enum MultiByte {
    /// Their bytes are among those of the transitions, or are skipped, or end the anchored search.
    AsBytes,
    /// All take this exit.
    Uniform(Exit),
    /// The block skips all that are valid, and an invalid byte takes this exit.
    Skipped(Exit),
    /// They are decoded.
    Decoded(Vec<(Vec<Symbol>, Exit)>),
}

/// One byte of a sequence.
#[derive(Clone, Debug)]
pub struct Element {
    /// What it must be.
    pub bytes: ByteSet,
    /// What reading it does.
    pub ops: Vec<Op>,
}

#[derive(Clone, Debug)]
pub enum Block {
    /// A fixed number of bytes.
    Sequence(Vec<Element>, Exit),
    /// Evaluates a look-around, and takes the second exit if it matches.
    LookAround(usize, [Exit; 2]),
    /// Skips the bytes of `accel`, and branches on the next. Any byte not named ends the anchored
    /// search.
    Branch { accel: ByteSet, transitions: Vec<(ByteSet, Exit)>, multi_byte: MultiByte, end: Exit },
}

#[derive(Clone, Debug)]
pub struct Graph {
    pub blocks: Vec<Block>,
    /// By the kind of the symbol behind.
    pub starts: Vec<Exit>,
    /// Only the haystack's edge differs from the other kinds.
    pub starts_by_edge: bool,
    pub registers: usize,
    pub style: Style,
    pub text: Frequencies,
}

impl Block {
    pub fn exits(&self) -> Vec<&Exit> {
        match self {
            Block::Sequence(_, exit) => vec![exit],
            Block::LookAround(_, exits) => exits.iter().collect(),
            Block::Branch { transitions, multi_byte, end, .. } => {
                let multi_byte: Vec<&Exit> = match multi_byte {
                    MultiByte::AsBytes => Vec::new(),
                    MultiByte::Uniform(exit) | MultiByte::Skipped(exit) => vec![exit],
                    MultiByte::Decoded(transitions) => {
                        transitions.iter().map(|transition| &transition.1).collect()
                    }
                };
                transitions
                    .iter()
                    .map(|transition| &transition.1)
                    .chain(multi_byte)
                    .chain([end])
                    .collect()
            }
        }
    }
}

struct Builder<'a> {
    dfa: &'a Dfa,
    alphabet: &'a Alphabet,
    style: Style,
    transitions: Vec<Vec<(Step, Vec<Symbol>)>>,
    /// How many transitions and starts lead to each state.
    entries: Vec<usize>,
    /// The first state of each block, in order of discovery.
    heads: Vec<StateId>,
}

impl Graph {
    pub fn new(dfa: &Dfa, alphabet: &Alphabet, style: Style) -> Self {
        let transitions: Vec<_> =
            (0..dfa.states.len() as u32).map(|state| dfa.transitions(StateId(state))).collect();
        let mut entries = vec![0; transitions.len()];
        let targets = transitions
            .iter()
            .flatten()
            .map(|transition| transition.0.next)
            .chain(dfa.starts.clone());
        targets.flatten().for_each(|state| entries[state.0 as usize] += 1);
        let mut builder = Builder { dfa, alphabet, style, transitions, entries, heads: Vec::new() };
        let start = |&next| builder.exit(false, Step { accept: None, moves: Ops::NONE, next });
        let mut starts: Vec<_> = dfa.starts.iter().map(start).collect();
        let mut others = alphabet
            .kinds
            .iter()
            .filter(|&&kind| kind != kind::EDGE)
            .map(|&kind| &starts[usize::from(kind)]);
        let usual = others.next().cloned().unwrap_or_default();
        let starts_by_edge = others.all(|start| *start == usual);
        if starts_by_edge {
            starts[1..].fill(usual);
        }
        let mut blocks = Vec::new();
        while let Some(&head) = builder.heads.get(blocks.len()) {
            let block = builder.evaluate(head).or_else(|| builder.sequence(head));
            blocks.push(block.unwrap_or_else(|| builder.branch(head)));
        }
        Self {
            blocks,
            starts,
            starts_by_edge,
            registers: dfa.registers,
            style,
            text: Frequencies::new(alphabet),
        }
    }

    pub fn transition_count(&self) -> usize {
        self.blocks.iter().map(|block| block.exits().len()).sum()
    }

    /// Whether much of an anchored search would go on choices among three or more ways, with no loop
    /// to make up for them. Each such choice is likely to be mispredicted, and a table has none.
    pub fn is_hard_to_predict(&self, states: usize) -> bool {
        let mut choices = 0;
        for block in &self.blocks {
            match block {
                Block::Branch { accel, .. } if !accel.is_empty() => return false,
                Block::Branch { transitions, .. } => {
                    choices += usize::from(
                        transitions.iter().filter(|transition| transition.1.next.is_some()).count()
                            >= 3,
                    );
                }
                Block::Sequence(..) | Block::LookAround(..) => {}
            }
        }
        choices >= 4 && 4 * choices >= states
    }

    /// Whether the code would read the alphabet's tables.
    pub fn needs_tables(&self) -> bool {
        !self.starts_by_edge || self.decode_count() > 0
    }

    /// How many blocks decode multi-byte characters.
    pub fn decode_count(&self) -> usize {
        let decodes = |block: &&Block| {
            matches!(block, Block::Branch { multi_byte: MultiByte::Decoded(_), .. })
        };
        self.blocks.iter().filter(decodes).count()
    }

    /// How many compares and stores the code has.
    pub fn step_count(&self) -> usize {
        let exit =
            |exit: &Exit| exit.moves.len() + exit.accept.as_ref().map_or(0, |ops| ops.len() + 1);
        let block = |block: &Block| match block {
            Block::Sequence(elements, _) => {
                1 + elements
                    .iter()
                    .map(|element| element.bytes.ranges().len() + element.ops.len())
                    .sum::<usize>()
            }
            Block::LookAround(..) => 1,
            Block::Branch { transitions, .. } => {
                2 + transitions.iter().map(|transition| transition.0.ranges().len()).sum::<usize>()
            }
        };
        self.blocks
            .iter()
            .map(|one| block(one) + one.exits().into_iter().map(exit).sum::<usize>())
            .sum()
    }
}

impl Builder<'_> {
    fn exit(&mut self, was_sure: bool, step: Step) -> Exit {
        let next = step.next.map(|next| {
            self.heads.iter().position(|&head| head == next).unwrap_or_else(|| {
                self.heads.push(next);
                self.heads.len() - 1
            })
        });
        Exit {
            accept: step.accept.map(|ops| self.dfa.ops.get(ops).to_vec()),
            moves: self.dfa.ops.get(step.moves).to_vec(),
            next,
            certain: !was_sure
                && (step.accept.is_some()
                    || step.next.is_some_and(|next| self.dfa.state(next).sure)),
        }
    }

    fn evaluate(&mut self, state: StateId) -> Option<Block> {
        let (state, mut exits) = (self.dfa.state(state), <[Exit; 2]>::default());
        let look_around = state.look_around?;
        for &(result, step) in &state.steps {
            exits[result as usize] = self.exit(state.sure, step);
        }
        Some(Block::LookAround(look_around as usize, exits))
    }

    /// The only step of `state`, if it reads one byte and just moves on.
    fn element(&self, state: StateId) -> Option<(ByteSet, Step)> {
        let [(step, symbols)] = &self.transitions[state.0 as usize][..] else { return None };
        let single_byte = symbols.iter().all(|&symbol| symbol < self.alphabet.multi_byte.start);
        (single_byte && step.accept.is_none() && self.dfa.state(state).look_around.is_none())
            .then(|| (self.alphabet.single_bytes(symbols), *step))
    }

    fn sequence(&mut self, head: StateId) -> Option<Block> {
        let (mut elements, mut element) = (Vec::new(), self.element(head)?);
        loop {
            let (bytes, step) = element;
            elements.push(Element { bytes, ops: self.dfa.ops.get(step.moves).to_vec() });
            let next = step.next.filter(|next| {
                self.entries[next.0 as usize] == 1 && elements.len() < LONGEST_SEQUENCE
            });
            match next.and_then(|next| self.element(next)) {
                Some(next) => element = next,
                None => {
                    return Some(Block::Sequence(
                        elements,
                        self.exit(false, Step { moves: Ops::NONE, ..step }),
                    ));
                }
            }
        }
    }

    /// The bytes that the block of `state` skips before it branches: those on which it does nothing
    /// but stay as it is. They include all that are not ASCII only if every multi-byte character stays.
    fn accel(&self, state: StateId) -> ByteSet {
        let idle = Step { accept: None, moves: Ops::NONE, next: Some(state) };
        match self.transitions[state.0 as usize]
            .iter()
            .find(|transition| transition.0 == idle && self.style != Style::Small)
        {
            Some((_, symbols)) if self.alphabet.has_all_multi_byte(symbols) => {
                self.alphabet.any_bytes(symbols)
            }
            Some((_, symbols)) => self.alphabet.single_bytes(symbols),
            None => ByteSet::EMPTY,
        }
    }

    fn branch(&mut self, state: StateId) -> Block {
        let (alphabet, accel, sure) =
            (self.alphabet, self.accel(state), self.dfa.state(state).sure);
        let (mut transitions, mut decoded, mut multi_byte, mut end) =
            (Vec::new(), Vec::new(), MultiByte::AsBytes, Exit::default());
        for (step, symbols) in self.transitions[state.0 as usize].clone() {
            let exit = self.exit(sure, step);
            let mut bytes = alphabet.single_bytes(&symbols);
            let others: Vec<Symbol> = symbols
                .iter()
                .copied()
                .filter(|symbol| (alphabet.multi_byte.start..alphabet.end).contains(symbol))
                .collect();
            let all_others = !others.is_empty()
                && others.len() as u32 == alphabet.end - alphabet.multi_byte.start;
            // The width is of no matter if the anchored search ends, or goes on to skip the rest of
            // the character.
            if all_others && step.next.is_none_or(|next| self.accel(next).contains(0x80)) {
                bytes = bytes | ByteSet::HIGH;
            } else if alphabet.has_all_multi_byte(&symbols) {
                multi_byte = MultiByte::Uniform(exit.clone());
            } else if !others.is_empty() {
                decoded.push((others, exit.clone()));
            }
            if symbols.contains(&alphabet.end) {
                end = exit.clone();
            }
            if !(bytes & !accel).is_empty() {
                transitions.push((bytes & !accel, exit));
            }
        }
        let is_idle = |(step, symbols): &(Step, Vec<Symbol>)| {
            *step == Step { accept: None, moves: Ops::NONE, next: Some(state) }
                && alphabet.has_all_valid(symbols)
        };
        if !accel.is_empty() && self.transitions[state.0 as usize].iter().any(is_idle) {
            let invalid =
                decoded.drain(..).find(|(symbols, _)| symbols.contains(&alphabet.multi_byte.end));
            multi_byte = MultiByte::Skipped(invalid.map(|(_, exit)| exit).unwrap_or_default());
        }
        Block::Branch {
            accel,
            transitions,
            multi_byte: if decoded.is_empty() { multi_byte } else { MultiByte::Decoded(decoded) },
            end,
        }
    }
}
