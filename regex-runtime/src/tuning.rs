//! The thresholds of a search, with their reasons. None affects an answer.

use crate::budget::Allowance;

// Budgets.

/// For bytes that searches read past the ends of their matches, in a haystack of `length`. What takes
/// over is many times slower and cannot hand back, so only four readings of the whole set it off.
#[inline(always)]
pub(crate) fn read_ahead(length: usize) -> Allowance {
    Allowance { per_byte: 0, credit: length.saturating_mul(4).saturating_add(1), pause: 0 }
}

/// For bytes that are read again, where the fallback is an interpreter: about eight times slower.
pub(crate) const REREADS: Allowance = Allowance { per_byte: 8, credit: 8192, pause: 0 };
/// While a lazy DFA thrashes, the backtracker's code is charged for one in so many. What would take
/// over is its interpreter, which makes the same backtracks more slowly.
pub(crate) const THRASHING_DISCOUNT: usize = 8;
/// The backtracker's code is not charged for so few bytes. Charging would cost more than they do.
pub(crate) const FREE_REREAD: usize = 16;

/// For [failed anchored searches](failure_work), where the fallback is a DFA. That keeps going
/// for a while, since text on which the prefilter is of no use tends to go on.
/// Where any match will do, a short haystack gets less credit, or it would be over before the budget
/// told anything. Otherwise the DFA costs a backward reading too, and is worth putting off.
#[inline(always)]
pub(crate) fn failures(length: usize, earliest: bool) -> Allowance {
    let credit = if earliest { (32 + length / 4).min(1024) } else { 1024 };
    Allowance { per_byte: if length > LONG_FOR_LANES { 2 } else { 4 }, credit, pause: 2048 }
}

/// In a longer haystack the DFA mostly reads in lanes, and so at least twice as fast.
const LONG_FOR_LANES: usize = 4096;

/// The time of an anchored search that failed after `read` bytes, in quarters of what a dense DFA
/// takes for a byte. It costs a mispredicted branch, and only a long one gains from vectors. Its
/// share of a reverse scan costs another.
#[inline(always)]
pub(crate) fn failure_work(read: usize, has_reverse_scan: bool) -> usize {
    (if has_reverse_scan { 28 } else { 12 } + read.min(32)).saturating_add(read)
}

/// In the same unit, the time of the backtracker's code for `read` bytes. Its runs are all vectors,
/// but a loop may take an iteration for every few bytes. `read` counts each backtrack as
/// [`BYTES_IN_BACKTRACK`].
#[inline(always)]
pub(crate) fn code_reading_work(read: usize, has_loop: bool) -> usize {
    let in_loop = if has_loop { read.saturating_sub(SHORT_FAILURE) } else { 0 };
    (read / 2).saturating_add(in_loop.saturating_mul(4))
}

/// Most anchored searches that fail on ordinary text read less.
const SHORT_FAILURE: usize = 64;
/// Code with a loop that fails after more bytes is taken to have given up, so that the next search
/// starts with the DFA.
pub(crate) const LONG_FAILURE: usize = 512;

/// The bytes that the code reads in the time of one backtrack, which is likely to be mispredicted.
pub const BYTES_IN_BACKTRACK: usize = 20;
/// What is charged beside when the code fails, for the candidate and a mispredicted branch. A walk
/// in a trie has several more.
#[inline(always)]
pub(crate) fn code_failure_work(has_trie: bool) -> usize {
    if has_trie { 80 } else { 20 }
}

/// What is charged when it gives up: so much that a few times in a row are an overdraft.
pub(crate) const GIVING_UP_WORK: usize = 256;

/// The steps that the backtracker may take on any haystack. Most lines need fewer.
pub(crate) const FREE_STEPS: usize = 1024;
/// Its steps between two charges, which take the time of a few steps each.
pub(crate) const STEPS_UNCHARGED: usize = 256;
/// The bytes that a vector kernel reads in the time of one step.
pub(crate) const KERNEL_BYTES_IN_STEP: usize = 32;
/// The bytes that a look-around's automaton reads in that time.
pub(crate) const LOOK_AROUND_BYTES_IN_STEP: usize = 4;
/// How far a lazy repeat with no bound reads ahead at a time. More is wasted when its end is near.
pub(crate) const LAZY_STRIDE: usize = 128;

/// So few bytes of UTF-8 are quicker to decode than to validate by vectors.
pub(crate) const FEW_BYTES_TO_VALIDATE: usize = 6;

// Lanes.

/// A DFA reads so many bytes before it starts other lanes. Where it stops sooner, they would not pay.
pub(crate) const FIRST_BYTES_ALONE: usize = 4;
/// A shorter lane saves less than joining it costs, which is about a mispredicted branch.
pub(crate) const SHORTEST_LANE: usize = 16;
/// When one lane stops, the rest of all is read one by one. So they are no longer than this.
pub(crate) const LONGEST_LANE: usize = 128;
/// For so many bytes at most, a DFA reads in one lane to find a place to hand back. Most lines are shorter.
pub(crate) const LONGEST_LOOK: usize = 192;

// Iteration in blocks.

/// The lanes of a block: enough to hide the wait for each look-up, and few enough to stay in registers.
pub(crate) const BLOCK_LANES: usize = 8;
/// The bytes of a block, and so the most matches in the queue. Longer ones save little and take more stack.
pub const LONG_BLOCK: usize = 1024;
/// Those of a first block, which may be in vain, and of the last few.
pub const SHORT_BLOCK: usize = 256;
/// Less of the haystack is as quickly searched.
pub(crate) const SHORTEST_BLOCK: usize = 160;
/// So many ordinary searches come before the first block. They take longer than it does.
pub(crate) const FIRST_SEARCHES: usize = 32;
/// The most that come between blocks that do not pay.
pub(crate) const MOST_SEARCHES: usize = 4096;

// The lazy DFA.

/// The entries of its cache on the stack. With its frames, that is what the backtracker's interpreter
/// takes, so that it adds nothing to the stack that such a pattern states.
pub const STACK_CACHE_ENTRIES: usize = 120 * size_of::<usize>();
/// It reads at least so far before it hands back to a prefilter. That costs about as much as a call.
pub(crate) const LEAST_LAZY_READ: usize = 24;
/// The entries of a cache for each bucket of its hash table: about those of a state, or of two.
pub(crate) const ENTRIES_PER_BUCKET: usize = 64;
/// How often a thread tries the lock of a shared cache. That outlasts adding a large state.
pub(crate) const LOCK_TRIES: usize = 512;
/// A backward reading that has cleared the cache more often is slower than the position automaton.
pub(crate) const MOST_BACKWARD_CLEARS: usize = 2;
/// For groups, the transitions that it notes at a time, of four bytes each. Most lines have fewer.
pub const TRAIL: usize = 512;
/// A longer match is cut into at most so many pieces, and they again. Each level is another reading.
pub const PIECES: usize = 128;
/// The longest match whose groups it finds, which three such levels are enough for.
pub(crate) const LONGEST_TRACED: u64 = 1 << 29;
/// The steps that the interpreter takes in the time that the DFA needs for the groups of so many `bytes`.
/// Unless it `is_preferred`, it often evaluates look-arounds, or is one of hundreds that would fill memory.
#[inline(always)]
pub(crate) fn lazy_dfa_steps(bytes: usize, is_preferred: bool) -> usize {
    (16 + bytes / 2).saturating_mul(if is_preferred { 1 } else { 8 })
}
/// Where it has taken more, so many searches do without it. That spreads its cost thin, and one hard line is soon forgotten.
pub(crate) const INTERPRETER_PAUSE: u32 = 64;
/// Once a cache has filled, the backtracker takes so many steps for each miss that filled it: a few
/// times what the miss cost.
pub(crate) const STEPS_PER_MISS: u32 = 256;

// Look-around.

/// The blocks of 32 answers that are remembered: enough for five levels of a hundred characters each.
pub(crate) const ANSWER_BLOCKS: usize = 32;
/// The bytes between checkpoints. Each evaluation reads half as many, and each checkpoint costs a few.
pub(crate) const CHECKPOINT_SPACING: usize = 16;

// Prefilters.

/// A quick reject is for lines. On a longer haystack, setting up the search costs little beside it.
pub(crate) const LONGEST_LINE: usize = 512;
/// The most required literals that are sought beside the prefilter's. Each is another pass.
pub const MOST_OTHER_LITERALS: usize = 2;
/// The most steps of a reverse scan. Each is a loop that every candidate pays for, so the parts before
/// these share one.
pub const MOST_STEPS_BACK: usize = 4;
/// A required literal that is found within so many bytes rules little out...
pub(crate) const COMMON_LITERAL_GAP: usize = 256;
/// ...so it is not sought again for so many.
pub(crate) const COMMON_LITERAL_PAUSE: usize = 4096;

/// A reverse scan passes so many bytes one by one, which is enough for most, before it takes vectors.
pub(crate) const SHORT_STEP_BACK: usize = 24;

/// False candidates are looked at in batches of so many. Fewer could be chance.
pub(crate) const MISSES: u8 = 12;
/// If a batch lies within so many bytes, it costs more than the scan does, and a probe moves.
pub(crate) const MISSES_WITHIN: u32 = 2048;
/// If it lies within so few, it costs more than testing all columns would.
pub(crate) const DENSE_MISSES_WITHIN: u32 = 1024;
/// After so many dense batches, moving probes is no help...
pub(crate) const DENSE_BATCHES: u8 = 3;
/// ...and all columns are tested for about so many bytes, before the probes get another try.
pub(crate) const ALL_COLUMNS_BYTES: usize = 1 << 14;

// Scanners.

/// Fewer bytes are not worth a bulk search. The stream reads so many between two tries at one.
pub(crate) const SCANNER_STRIDE: usize = 32;
/// A buffer of this size bounds what is read again well enough, so its search links no end finder.
pub(crate) const SMALL_BUFFER: usize = 256;
