//! The working memory of a plan: the sizes of its buffers, and the stack that they add up to.

use regex_runtime::engine::bits::WORKING_SETS;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::engine::nfa::order::Thread;
use regex_runtime::search::program::{Anchored, Fallback, Parts, Scan, Strategy};
use regex_runtime::search::stream::StreamEngine;

use super::Plan;

/// Words for return addresses, saved registers and the iterator, in an optimised build.
const FRAME_WORDS: usize = 64;
/// The same, for the deeper calls of the position automaton's matcher.
const NFA_FRAME_WORDS: usize = 128;

/// The lengths of a search's buffers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Buffers {
    /// Offsets of the match.
    pub slots: usize,
    /// Offsets of a tagged DFA.
    pub registers: usize,
    /// Threads.
    pub threads: usize,
    /// 32-bit words of a set of states.
    pub states: usize,
    /// Offsets of all threads.
    pub offsets: usize,
    /// 64-bit words of the bit-parallel automaton.
    pub words: usize,
}

impl Buffers {
    fn of_nfa(nfa: Option<&Nfa<'_>>) -> Self {
        nfa.map_or_else(Self::default, |nfa| Self {
            threads: 2 * nfa.threads,
            states: nfa.states.div_ceil(32),
            offsets: 2 * nfa.threads * nfa.slots,
            ..Self::default()
        })
    }

    /// The buffers of `parts`, which may leave finding the span to `spans`.
    pub fn of_search(parts: &Parts<'_>, spans: &Parts<'_>) -> Self {
        let mut buffers =
            Self { slots: parts.slots, registers: parts.registers, ..Self::of_nfa(parts.nfa) };
        match (parts.anchored, parts.strategy) {
            (Anchored::Bits(bits), _)
            | (_, Strategy::Scan(&Scan { fallback: Fallback::Bits(bits), .. })) => {
                buffers.words = WORKING_SETS * bits.words;
            }
            // The iterator keeps the spent set of the search for spans.
            (_, Strategy::SpanFirst) => {
                buffers.states = buffers.states.max(Self::of_nfa(spans.nfa).states)
            }
            _ => {}
        }
        buffers
    }

    /// The buffers of a stream.
    pub fn of_stream(engine: StreamEngine<'_>) -> Self {
        match engine {
            StreamEngine::Packed(_, registers) => Self { registers, ..Self::default() },
            StreamEngine::Nfa(nfa, _) => Self { registers: nfa.slots, ..Self::of_nfa(Some(nfa)) },
        }
    }

    /// Their bytes with the frames around them, given the bytes in a word and in an offset.
    /// Slots and sets of states are counted thrice, for the copies that an iterator makes.
    fn bytes(self, word: usize, offset: usize) -> usize {
        let frames = FRAME_WORDS + if self.threads > 0 { NFA_FRAME_WORDS } else { 0 };
        frames * word
            + (3 * self.slots + self.registers + self.offsets) * offset
            + self.threads * size_of::<Thread>()
            + 3 * self.states * size_of::<u32>()
            + 2 * self.words * size_of::<u64>()
    }
}

impl Plan<'_> {
    /// The most stack that a search or a stream needs, where a pointer has `word` bytes.
    pub fn stack_bytes(&self, word: usize) -> usize {
        let (spans, groups) = self.searches();
        let search = |parts| Buffers::of_search(parts, &spans.parts).bytes(word, word);
        let searches = match groups.parts.strategy {
            Strategy::SpanFirst => search(&spans.parts) + search(&groups.parts),
            _ => search(&spans.parts).max(search(&groups.parts)),
        };
        // A stream is built, moved to its owner, and its spans copied out.
        let stream = self
            .stream
            .map_or(0, |engine| 3 * Buffers::of_stream(engine).bytes(word, size_of::<u64>()));
        searches.max(stream)
    }
}
