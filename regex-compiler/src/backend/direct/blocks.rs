//! Turns the states of a DFA into blocks: a *chain* for a row of states that each have one way on,
//! and a *branch* for any other that reads. Each way out of a branch is an *arm*.

use regex_runtime::format::alphabet::kind;

use super::Style;
use crate::alphabet::{Alphabet, Symbol};
use crate::byte_set::ByteSet;
use crate::dfa::{Dfa, StateId, Step};
use crate::frequency::Frequencies;
use crate::ops::{Op, Ops};

/// The most bytes under one length check. A longer chain is cut, so that failures report progress.
const LONGEST_CHAIN: usize = 64;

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
pub enum Wide {
    /// Their bytes are among those of the arms, or are skipped, or end the attempt.
    AsBytes,
    /// All take this exit.
    Uniform(Exit),
    /// They are decoded.
    Decoded(Vec<(Vec<Symbol>, Exit)>),
}

/// One byte of a chain.
#[derive(Clone, Debug)]
pub struct Link {
    /// What it must be.
    pub bytes: ByteSet,
    /// What reading it does.
    pub ops: Vec<Op>,
}

#[derive(Clone, Debug)]
pub enum Block {
    /// A fixed number of bytes.
    Chain(Vec<Link>, Exit),
    /// Asks a question, and takes the first exit on a no and the second on a yes.
    Ask(usize, [Exit; 2]),
    /// Skips the bytes of `stay`, and branches on the next. Any byte not named ends the attempt.
    Branch { stay: ByteSet, arms: Vec<(ByteSet, Exit)>, wide: Wide, end: Exit },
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
            Block::Chain(_, exit) => vec![exit],
            Block::Ask(_, exits) => exits.iter().collect(),
            Block::Branch { arms, wide, end, .. } => {
                let wide: Vec<&Exit> = match wide {
                    Wide::AsBytes => Vec::new(),
                    Wide::Uniform(exit) => vec![exit],
                    Wide::Decoded(arms) => arms.iter().map(|arm| &arm.1).collect(),
                };
                arms.iter().map(|arm| &arm.1).chain(wide).chain([end]).collect()
            }
        }
    }
}

struct Builder<'a> {
    dfa: &'a Dfa,
    alphabet: &'a Alphabet,
    style: Style,
    arms: Vec<Vec<(Step, Vec<Symbol>)>>,
    /// How many arms and starts lead to each state.
    entries: Vec<usize>,
    /// The first state of each block, in order of discovery.
    heads: Vec<StateId>,
}

impl Graph {
    pub fn new(dfa: &Dfa, alphabet: &Alphabet, style: Style) -> Self {
        let arms: Vec<_> =
            (0..dfa.states.len() as u32).map(|state| dfa.arms(StateId(state))).collect();
        let mut entries = vec![0; arms.len()];
        let targets = arms.iter().flatten().map(|arm| arm.0.next).chain(dfa.starts.clone());
        targets.flatten().for_each(|state| entries[state.0 as usize] += 1);
        let mut builder = Builder { dfa, alphabet, style, arms, entries, heads: Vec::new() };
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
            let block = builder.ask(head).or_else(|| builder.chain(head));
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

    pub fn arm_count(&self) -> usize {
        self.blocks.iter().map(|block| block.exits().len()).sum()
    }

    /// Whether much of an attempt would go on choices among three or more ways, with no loop to make up
    /// for them. Each such choice is likely to be mispredicted, and a table has none.
    pub fn is_erratic(&self, states: usize) -> bool {
        let mut choices = 0;
        for block in &self.blocks {
            match block {
                Block::Branch { stay, .. } if !stay.is_empty() => return false,
                Block::Branch { arms, .. } => {
                    choices +=
                        usize::from(arms.iter().filter(|arm| arm.1.next.is_some()).count() >= 3);
                }
                Block::Chain(..) | Block::Ask(..) => {}
            }
        }
        choices >= 4 && 4 * choices >= states
    }

    /// Whether the code would read the alphabet's tables.
    pub fn needs_tables(&self) -> bool {
        !self.starts_by_edge
            || self
                .blocks
                .iter()
                .any(|block| matches!(block, Block::Branch { wide: Wide::Decoded(_), .. }))
    }

    /// How many compares and stores the code has.
    pub fn step_count(&self) -> usize {
        let exit =
            |exit: &Exit| exit.moves.len() + exit.accept.as_ref().map_or(0, |ops| ops.len() + 1);
        let block = |block: &Block| match block {
            Block::Chain(links, _) => {
                1 + links
                    .iter()
                    .map(|link| link.bytes.ranges().len() + link.ops.len())
                    .sum::<usize>()
            }
            Block::Ask(..) => 1,
            Block::Branch { arms, .. } => {
                2 + arms.iter().map(|arm| arm.0.ranges().len()).sum::<usize>()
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

    fn ask(&mut self, state: StateId) -> Option<Block> {
        let (state, mut exits) = (self.dfa.state(state), <[Exit; 2]>::default());
        let question = state.asks?;
        for &(answer, step) in &state.steps {
            exits[answer as usize] = self.exit(state.sure, step);
        }
        Some(Block::Ask(question as usize, exits))
    }

    /// The only step of `state`, if it reads one byte and just moves on.
    fn link(&self, state: StateId) -> Option<(ByteSet, Step)> {
        let [(step, symbols)] = &self.arms[state.0 as usize][..] else { return None };
        let narrow = symbols.iter().all(|&symbol| symbol < self.alphabet.wide.start);
        (narrow && step.accept.is_none() && self.dfa.state(state).asks.is_none())
            .then(|| (self.alphabet.narrow_bytes(symbols), *step))
    }

    fn chain(&mut self, head: StateId) -> Option<Block> {
        let (mut links, mut link) = (Vec::new(), self.link(head)?);
        loop {
            let (bytes, step) = link;
            links.push(Link { bytes, ops: self.dfa.ops.get(step.moves).to_vec() });
            let next = step
                .next
                .filter(|next| self.entries[next.0 as usize] == 1 && links.len() < LONGEST_CHAIN);
            match next.and_then(|next| self.link(next)) {
                Some(next) => link = next,
                None => {
                    return Some(Block::Chain(
                        links,
                        self.exit(false, Step { moves: Ops::NONE, ..step }),
                    ));
                }
            }
        }
    }

    /// The bytes that the block of `state` skips before it branches: those on which it does nothing
    /// but stay as it is. They include all that are not ASCII only if every wide character stays.
    fn stay(&self, state: StateId) -> ByteSet {
        let idle = Step { accept: None, moves: Ops::NONE, next: Some(state) };
        match self.arms[state.0 as usize]
            .iter()
            .find(|arm| arm.0 == idle && self.style != Style::Small)
        {
            Some((_, symbols)) if self.alphabet.has_all_wide(symbols) => {
                self.alphabet.any_bytes(symbols)
            }
            Some((_, symbols)) => self.alphabet.narrow_bytes(symbols),
            None => ByteSet::EMPTY,
        }
    }

    fn branch(&mut self, state: StateId) -> Block {
        let (alphabet, stay, sure) = (self.alphabet, self.stay(state), self.dfa.state(state).sure);
        let (mut arms, mut decoded, mut wide, mut end) =
            (Vec::new(), Vec::new(), Wide::AsBytes, Exit::default());
        for (step, symbols) in self.arms[state.0 as usize].clone() {
            let exit = self.exit(sure, step);
            let mut bytes = alphabet.narrow_bytes(&symbols);
            let others: Vec<Symbol> = symbols
                .iter()
                .copied()
                .filter(|symbol| (alphabet.wide.start..alphabet.end).contains(symbol))
                .collect();
            let all_others =
                !others.is_empty() && others.len() as u32 == alphabet.end - alphabet.wide.start;
            // The width is of no matter if the attempt ends, or goes on to skip the rest of the character.
            if all_others && step.next.is_none_or(|next| self.stay(next).contains(0x80)) {
                bytes = bytes | ByteSet::HIGH;
            } else if alphabet.has_all_wide(&symbols) {
                wide = Wide::Uniform(exit.clone());
            } else if !others.is_empty() {
                decoded.push((others, exit.clone()));
            }
            if symbols.contains(&alphabet.end) {
                end = exit.clone();
            }
            if !(bytes & !stay).is_empty() {
                arms.push((bytes & !stay, exit));
            }
        }
        Block::Branch {
            stay,
            arms,
            wide: if decoded.is_empty() { wide } else { Wide::Decoded(decoded) },
            end,
        }
    }
}
