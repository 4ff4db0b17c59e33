//! The working memory of a plan: the sizes of its buffers, and the stack that they add up to.

use regex_runtime::engine::backtrack::STACK_WORDS;
use regex_runtime::engine::bit_parallel::WORKING_SETS;
use regex_runtime::engine::look_around::Answers;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::engine::nfa::order::Thread;
use regex_runtime::search::blocks::Blocks;
use regex_runtime::search::look_around_groups::{BodyStart, LookAroundGroups};
use regex_runtime::search::program::{Fallback, Matcher, Parts, Reports, Scan, Strategy};
use regex_runtime::stream::StreamEngine;
use regex_runtime::tuning::{LONG_BLOCK, PIECES, STACK_CACHE_ENTRIES, TRAIL};

use super::Plan;
use super::stream::Streams;

// Call frames in an optimised build, in words. `scripts/check-firmware` tests these allowances.
/// Return addresses, saved registers and the iterator.
const FRAME_WORDS: usize = 80;
/// More for a prefilter's kernel, or for the automaton that takes over from it.
const KERNEL_FRAME_WORDS: usize = 64;
/// More for the position automaton's matcher.
const NFA_FRAME_WORDS: usize = 160;
/// More for a backtracker, beside its stack of choices.
const BACKTRACKER_FRAME_WORDS: usize = 280;
/// More for a lazy DFA, with its cache of four-byte entries.
const LAZY_DFA_WORDS: usize = 320 + 4 * STACK_CACHE_ENTRIES / size_of::<usize>();
/// Bytes of the transitions and states that it notes to find groups, with the frames of those pieces.
const TRAIL_BYTES: usize = 4 * (TRAIL + 3 * PIECES) + 1024;
/// More for a lexer that searches in a copy of its iteration.
const LEXER_FRAME_WORDS: usize = 128;
/// Bytes that reading a block adds, with its copy of the text and an entry for each byte.
const BLOCK_FRAME_BYTES: usize = 5 * LONG_BLOCK + 2048;
/// More for each look-around that is being evaluated, beside its sets of states.
const LOOK_AROUND_FRAME_WORDS: usize = 80;
/// What a scanner adds to the stream or the search that it calls: `push`, and the report of a match.
const SCANNER_FRAME_WORDS: usize = 80;
/// Bytes of a stream beside its buffers.
const STREAM_HEADER_BYTES: usize = 56;

/// Bytes of stack, which depend on the width of the target's pointers.
#[derive(Clone, Copy, Debug)]
pub struct StackBytes {
    /// Where they have 32 bits or fewer.
    pub on_32_bits: usize,
    /// Where they have 64.
    pub on_64_bits: usize,
}

/// What evaluating a pattern's look-arounds can add to the stack.
#[derive(Clone, Copy, Debug, Default)]
pub struct LookAroundStack {
    /// How many can be open at once.
    pub depth: usize,
    /// The most 32-bit words in the sets of states of one.
    pub set_words: usize,
    /// There is a cache of their answers.
    pub remembers: bool,
    /// Some keep checkpoints.
    pub has_checkpoints: bool,
}

impl LookAroundStack {
    /// What serves for these look-arounds and for the `other` ones.
    pub fn or(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            set_words: self.set_words.max(other.set_words),
            remembers: self.remembers || other.remembers,
            has_checkpoints: self.has_checkpoints || other.has_checkpoints,
        }
    }

    /// Its bytes, where a pointer has `word` bytes.
    pub fn bytes(self, word: usize) -> usize {
        let frames = if self.has_checkpoints { 2 } else { 1 };
        let level = frames * LOOK_AROUND_FRAME_WORDS * word + self.set_words * size_of::<u32>();
        // The level that sets up the cache has a second frame.
        self.depth * level + if self.remembers { level + Answers::BYTES } else { 0 }
    }
}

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
    /// Memos of a backtracker.
    pub memos: usize,
    /// Whether there is a lazy DFA, which may have its cache on the stack.
    pub has_lazy_dfa: bool,
    /// Whether the bodies of look-arounds are searched for their groups.
    pub has_bodies: bool,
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
        let mut buffers = Self {
            slots: parts.reports.slots(),
            registers: parts.registers,
            has_lazy_dfa: parts.lazy.is_some(),
            ..Self::of_nfa(parts.nfa)
        };
        let state_words = |parts: &Parts<'_>| parts.nfa.map_or(0, |nfa| parts.state_words(nfa));
        buffers.states = state_words(parts);
        buffers.offsets = buffers.offsets.min(buffers.threads * buffers.slots);
        if let Matcher::Backtracker(backtracker) = parts.matcher {
            buffers.memos = backtracker.memos;
        }
        match (parts.matcher, parts.strategy) {
            (Matcher::Bits(bits), _)
            | (_, Strategy::Scan(&Scan { fallback: Fallback::Bits(bits), .. })) => {
                buffers.words = WORKING_SETS * bits.words;
            }
            // The iterator keeps the set of failed states of the search for spans.
            (_, Strategy::SpanFirst) => buffers.states = buffers.states.max(state_words(spans)),
            _ => {}
        }
        for &LookAroundGroups { start, body, .. } in parts.look_around_groups {
            buffers = Self { has_bodies: true, ..buffers.or(Self::of_search(body, body)) };
            buffers.registers = parts.registers;
            if let BodyStart::Earliest(reversed) = start {
                buffers.states = buffers.states.max(body.state_words(reversed));
            }
        }
        buffers
    }

    /// Buffers that serve for these and for `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            slots: self.slots.max(other.slots),
            registers: self.registers.max(other.registers),
            threads: self.threads.max(other.threads),
            states: self.states.max(other.states),
            offsets: self.offsets.max(other.offsets),
            words: self.words.max(other.words),
            memos: self.memos.max(other.memos),
            has_lazy_dfa: self.has_lazy_dfa || other.has_lazy_dfa,
            has_bodies: self.has_bodies || other.has_bodies,
        }
    }

    /// Bytes of stack for a search by any rule of a list that has these buffers, where a pointer has
    /// `word` bytes.
    pub fn bytes_of_rules(self, word: usize) -> usize {
        let (held, call) = self.search_bytes(word, true, true);
        FRAME_WORDS * word + held + call
    }

    /// Bytes that a search keeps in its caller's frame, and bytes that its deepest call adds.
    fn search_bytes(self, word: usize, has_kernel: bool, backtracks: bool) -> (usize, usize) {
        // An iterator makes copies of the slots and of the set of failed states. An anchored search
        // and the fallback each have their own working sets.
        let held = (3 * self.slots + self.registers + 4 * self.memos) * word
            + 2 * self.states * size_of::<u32>()
            + 2 * self.words * size_of::<u64>();
        let frames = self.nfa_frame_words() + if has_kernel { KERNEL_FRAME_WORDS } else { 0 };
        let held = if self.has_bodies { 2 * held + FRAME_WORDS * word } else { held };
        let backtracker =
            if backtracks || self.has_bodies { BACKTRACKER_FRAME_WORDS + STACK_WORDS } else { 0 };
        let lazy = if self.has_lazy_dfa { LAZY_DFA_WORDS } else { 0 };
        // For groups, the lazy DFA has threads too, and its trail in place of their offsets.
        let trail = if self.has_lazy_dfa && self.slots > 2 { TRAIL_BYTES / word } else { 0 };
        let nfa = Self { offsets: self.offsets.max(trail), ..self }.nfa_bytes(word);
        (held, (frames * word + nfa).max(backtracker.max(lazy) * word))
    }

    /// The buffers of a stream.
    pub fn of_stream(engine: StreamEngine<'_>) -> Self {
        match engine {
            StreamEngine::Packed(_, registers) => Self { registers, ..Self::default() },
            StreamEngine::Nfa(nfa, _) => Self { registers: nfa.slots, ..Self::of_nfa(Some(nfa)) },
        }
    }

    /// The buffers of a scanner's end finder, which tracks only spans.
    pub fn of_end_finder(nfa: &Nfa<'_>) -> Self {
        let buffers = Self::of_nfa(Some(nfa));
        Self { offsets: 2 * buffers.threads, ..buffers }
    }

    /// Bytes of the position automaton's memory, given the bytes in an offset.
    pub(super) fn nfa_bytes(self, offset: usize) -> usize {
        self.threads * size_of::<Thread>() + self.states * size_of::<u32>() + self.offsets * offset
    }

    /// Words of the frames that the position automaton's matcher adds.
    fn nfa_frame_words(self) -> usize {
        if self.threads > 0 { NFA_FRAME_WORDS } else { 0 }
    }
}

fn search_bytes(parts: &Parts<'_>, spans: &Parts<'_>, word: usize) -> (usize, usize) {
    let has_kernel = matches!(parts.strategy, Strategy::Scan(_) | Strategy::Runs(_));
    let backtracks = matches!(parts.matcher, Matcher::Backtracker(_));
    let buffers = Buffers::of_search(parts, spans);
    let (held, call) = buffers.search_bytes(word, has_kernel, backtracks);
    // Checkpoints make a set of states so long that it shows when an iterator is moved once more.
    let is_long = parts.nfa.is_some_and(|nfa| parts.state_words(nfa) > nfa.states.div_ceil(32));
    (held + if is_long { buffers.states * size_of::<u32>() } else { 0 }, call)
}

fn stream_bytes(engine: StreamEngine<'_>, word: usize) -> usize {
    let (buffers, offset) = (Buffers::of_stream(engine), size_of::<u64>());
    let stream = STREAM_HEADER_BYTES + buffers.registers * offset + buffers.nfa_bytes(offset);
    // Beside its owner's copy, a new stream may be built in one place and moved through another.
    3 * stream + buffers.nfa_frame_words() * word
}

impl Plan<'_> {
    /// The most stack that a search or a stream needs.
    pub fn stack_bytes(&self) -> StackBytes {
        StackBytes { on_32_bits: self.stack_with(4), on_64_bits: self.stack_with(8) }
    }

    /// The most that those or a scanner need. The scanner itself, with its buffer, is its owner's.
    pub fn stack_bytes_with_scanner(&self) -> StackBytes {
        let with = |word: usize| {
            let Some(Streams { engine, safe_end, end_finder, .. }) = self.stream else { return 0 };
            let stream = stream_bytes(engine, word);
            let bulk_search = safe_end.map_or(0, |_| self.searches_with(word));
            // Its memory is held while the stream reads each match.
            let end_finder = end_finder.map_or(0, |(nfa, _)| {
                let buffers = Buffers::of_end_finder(nfa);
                buffers.nfa_bytes(word)
                    + 2 * buffers.states * size_of::<u32>()
                    + (buffers.nfa_frame_words() + SCANNER_FRAME_WORDS) * word
            });
            let slots = self.groups_or_spans().parts.reports.slots();
            (FRAME_WORDS + SCANNER_FRAME_WORDS + 3 * slots) * word
                + bulk_search.max(end_finder + stream)
        };
        let StackBytes { on_32_bits, on_64_bits } = self.stack_bytes();
        StackBytes { on_32_bits: on_32_bits.max(with(4)), on_64_bits: on_64_bits.max(with(8)) }
    }

    /// [`Self::stack_bytes`], where a pointer has `word` bytes.
    fn stack_with(&self, word: usize) -> usize {
        let stream = self.stream.map_or(0, |streams| stream_bytes(streams.engine, word));
        FRAME_WORDS * word + self.searches_with(word).max(stream) + self.look_arounds.bytes(word)
    }

    /// What the searches add to the first frame.
    fn searches_with(&self, word: usize) -> usize {
        let (spans, groups) = (&self.spans, self.groups_or_spans());
        let [(spans_held, spans_call), (groups_held, groups_call)] =
            [spans, groups].map(|search| search_bytes(&search.parts, &spans.parts, word));
        // Only a 64-bit target reads blocks. An iterator may be built in one place and moved to another.
        let (spans_held, spans_call) = match spans.transducer.filter(|_| word == 8) {
            Some(_) => (spans_held + 2 * size_of::<Blocks>(), spans_call.max(BLOCK_FRAME_BYTES)),
            None => (spans_held, spans_call),
        };
        let searches = match groups.parts.strategy {
            // One frame holds both searches, whose calls come one after the other.
            Strategy::SpanFirst => spans_held + groups_held + spans_call.max(groups_call),
            _ => (spans_held + spans_call).max(groups_held + groups_call),
        };
        let lexer = match spans.parts {
            Parts { reports: Reports::Variant, strategy: Strategy::Scan(_), nfa, .. }
                if spans.has_many_candidates =>
            {
                LEXER_FRAME_WORDS * word
                    + nfa.map_or(0, |nfa| spans.parts.state_words(nfa) * size_of::<u32>())
            }
            _ => 0,
        };
        searches + lexer
    }
}
