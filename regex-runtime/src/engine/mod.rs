//! The interpreters. Each runs one kind of table, and knows of no other but for [`look_around`]s.
//!
//! The automata look one symbol ahead: whether a match ends at an offset is decided on the transition
//! that reads the symbol after it, which is how assertions see both sides.

pub mod backtrack;
pub mod bit_parallel;
pub mod constant;
pub mod dense;
mod lanes;
pub mod lazy;
pub mod look_around;
pub mod nfa;
pub mod packed;
pub mod runs;
pub mod transducer;

/// How an automaton ended. The offsets of its match are in the caller's slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Whether there is a match.
    pub matched: bool,
    /// The offset at which reading stopped. Re-read budgets are charged by it.
    pub stop: usize,
}

/// What an unanchored automaton learnt of the leftmost match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leftmost {
    /// There is none.
    Absent,
    /// There is one; the caller did not ask where.
    Present,
    /// It starts here.
    StartsAt(usize),
    /// It has this start and end.
    Spans(usize, usize),
    /// It starts no earlier than where reading stopped.
    Later,
}

/// Where an unanchored automaton is to look.
#[derive(Clone, Copy, Debug)]
pub struct Unanchored {
    /// The least start.
    pub from: usize,
    /// Past this offset, give up with [`Leftmost::Later`] as soon as no anchored search is under way.
    pub pause: usize,
    /// [`Leftmost::Present`] is enough.
    pub earliest: bool,
}

/// The offset at which a DFA that began at `from` and stands at `at` is next to look whether it is idle.
/// Past its `pause`, it looks ever less often.
#[inline(always)]
fn next_look(from: usize, pause: usize, at: usize) -> usize {
    pause.max(at + (at - from) / 2).saturating_add(1)
}

/// The offset up to which it then looks after every character. A DFA that is idle only between lines
/// would hardly ever be so at a single offset.
#[inline(always)]
fn keep_looking_to(from: usize, at: usize) -> usize {
    at + ((at - from) / 8).min(crate::tuning::LONGEST_LOOK)
}
