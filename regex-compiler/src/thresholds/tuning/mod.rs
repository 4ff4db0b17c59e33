//! Every threshold that steers what is built, with its reason. None affects an answer.
//!
//! A *cost* is in nanoseconds on a desktop processor, and a *chance* is a share of the offsets of a
//! haystack. The thresholds of a running search are in the runtime's `tuning`.

mod prefilters;

pub use self::prefilters::*;

/// Choosing between the backtracker and a DFA, and among strategies.
pub mod choice {
    /// A DFA that keeps n counts at once has about 2ⁿ states, so past this it passes its budget.
    pub const FEW_COUNTS: u32 = 12;
    /// A DFA of more characters is too large for direct code, and as a table it is the slower.
    pub const MANY_CHARACTERS: usize = 300;
    /// Past so many, a DFA's code is up to a third quicker, but can be ten times the size.
    pub const FEW_CHARACTERS: usize = 96;
    /// A DFA's code may have to decode at each character such as `\d`, and can check no sequence
    /// across it. Past so many, the backtracker's code is quicker, and a fraction of the size.
    pub const FEW_MIXED: usize = 5;
    /// A tagged DFA grows with the product of its ambiguous repeats.
    pub const MANY_AMBIGUOUS_REPEATS: usize = 3;
    /// With a required literal this rare, the prefilter takes nearly all the time.
    pub const RARE_CHANCE: f64 = 1e-5;
    /// A backtracker that takes no more steps for a byte is never much slower than a DFA.
    pub const FEW_STEPS: u64 = 16;
    /// Where forks have more ways in all, the lazy DFA is quicker than the backtracker's code...
    pub const MANY_WAYS: usize = 200;
    /// ...unless it has to find groups, or the chance of a candidate is below this.
    pub const FEW_CANDIDATES: f64 = 5e-3;
    /// With more ways than this, the code is too slow to build in any case.
    pub const MOST_WAYS: usize = 800;
    /// So it is with more repeated classes than this: five seconds of an optimised build.
    pub const MOST_RUNS: usize = 120;
    /// Nested look-arounds that read no more at one offset are quicker to read again than to remember.
    pub const FEW_NESTED_READS: usize = 256;
    /// Work to find the delimiters of unbounded look-aheads: 1 for each node and range visited.
    pub const DELIMITER_WORK: usize = 5_000_000;
    /// So many starts before the end of the haystack are as quickly tried forwards as backwards.
    pub const FEW_STARTS: usize = 64;
}

/// The candidate loop.
pub mod scan {
    use super::prefilter::CANDIDATE_COST;

    /// A prefilter that costs more for each byte is no better than trying every offset.
    pub const USELESS: f64 = 0.9 * CANDIDATE_COST;
    /// The backtracker skips offsets by its own next-byte check, so it gains only from a better one.
    pub const USELESS_TO_BACKTRACKER: f64 = 0.6 * CANDIDATE_COST;
    /// What a byte costs an unanchored DFA, which a prefilter must beat.
    pub const DFA_COST: f64 = 2.0;
    /// With a greater chance of a candidate, the loop around the matcher is worth its own copy.
    pub const MANY_CANDIDATES: f64 = 0.002;
    /// Anchored searches that fail within so many characters cost no more than an unanchored DFA.
    pub const TRIVIAL_FAILURE: usize = 2;
    /// Those that fail within so many cost no more than simulating the automaton.
    pub const SHORT_FAILURE: usize = 256;
}

/// Symbols and assertions.
pub mod alphabet {
    /// The classes of one kind that are kept from one pattern to the next. Each has up to 12 KiB.
    pub const MOST_KEPT_CLASSES: usize = 256;
    /// An alphabet with fewer intervals has a trie that is far smaller than the shared one.
    pub const MANY_INTERVALS: usize = 100;
    /// Sharing must leave at most one in so many intervals, to pay for its second look-up.
    pub const SHARING_GAIN: usize = 3;
    /// A stream passes so many intervals one by one, in about the time of a search for the first.
    pub const INTERVALS_IN_ENTRY: usize = 8;
    /// With more assertions at one end of a pattern, it is taken that no character tells them apart.
    /// Each is compared with all the others.
    pub const MOST_GUARDS: usize = 32;
}

/// The position automaton.
pub mod pat {
    /// Slots in a list of threads. There are two lists, so on a 64-bit target these take 16 KiB.
    pub const MOST_THREAD_SLOTS: usize = 1024;
    /// The most stack for a scanner's end finder, which only guards against a rare slowdown.
    pub const MOST_END_FINDER_BYTES: usize = 128 << 10;
    /// Past this many word operations in a bit-parallel step, a list of threads is quicker.
    pub const MOST_STEP_WORK: usize = 2048;
    /// With more edges between positions, or more words of masks, that table is too slow to encode.
    pub const MOST_MASK_WORK: usize = 200_000;
}

/// DFAs. A unit of *work* is about one thread of one state on one symbol.
pub mod dfa {
    /// Work for all DFAs of a pattern: a few seconds of an unoptimised macro.
    pub const TOTAL_WORK: usize = 6_000_000;
    /// Work for the DFA of streams, which is built last, however little the others have left.
    pub const LEAST_STREAM_WORK: usize = TOTAL_WORK / 3;
    /// The most states and work for one DFA, by the positions of its pattern. A large pattern earns
    /// more, since a list of words needs about a state for each position.
    pub type Allowance = fn(usize) -> (usize, usize);
    /// Under `engine = dfa`, where giving up fails the build.
    pub const DEMANDED: Allowance = |_| (50_000, TOTAL_WORK / 2);
    /// Where every other engine is hundreds of times slower.
    pub const VITAL: Allowance = |_| (10_000, TOTAL_WORK / 3);
    /// For a matcher. Finding out that it does not fit should take a fraction of a second.
    pub const CENTRAL: Allowance = |size| (2_000 + 4 * size, 300_000 + 200 * size);
    /// For a DFA that helps only on some inputs.
    pub const MARGINAL: Allowance = |size| (300 + 4 * size, 60_000 + 300 * size.min(1_000));
    /// Bytes of flash that the position automaton's matcher takes beyond the packed interpreter...
    pub const NFA_OVERHEAD: usize = 2_000;
    /// ...and for each edge.
    pub const NFA_EDGE_BYTES: usize = 7;
    /// Bytes of flash that a byte of a stream's RAM is worth. Microcontrollers have four to eight times as much.
    pub const FLASH_PER_RAM: usize = 8;
    /// A dense table with more entries misses the cache at most steps.
    pub const MOST_DENSE_ENTRIES: usize = 1 << 20;
}

/// The lazy DFA. Its cache costs memory only as far as it is filled.
pub mod lazy {
    /// The cache has room for so many states for each of the automaton's. Text visits far fewer.
    pub const STATES_PER_STATE: usize = 4;
    /// With groups, the least cache is so many times larger, since their states keep an order and have backlinks.
    pub const ROOM_FOR_GROUPS: usize = 4;
    /// Few states have a longer key than this.
    pub const USUAL_KEY: usize = 64;
    /// The least entries, of four bytes each.
    pub const LEAST_ENTRIES: usize = 1 << 12;
    /// The most where it is the first engine. rustc checks each entry, and takes about 70 ms for these.
    pub const MOST_ENTRIES: usize = 1 << 18;
    /// An automaton with more states than this gets as many. It is slow to build anyway.
    pub const MANY_STATES: usize = 2_000;
    /// So does one with more threads than this, as a long counted class has. Its keys are as long.
    pub const MANY_THREADS: usize = 256;
    /// The most where it is a fallback, which about every second real pattern has.
    pub const MOST_FALLBACK_ENTRIES: usize = 1 << 16;
    /// The most for a rule that needs the DFA only on hostile text. A list has hundreds of those.
    pub const MOST_SPARE_ENTRIES: usize = 1 << 14;
    /// An automaton that only the lazy DFA needs is worth at most so many edges, of six bytes each.
    pub const MOST_OWN_EDGES: usize = 40_000;
}

/// Iteration in blocks.
pub mod blocks {
    /// Where a match is guessed to start at a smaller share of offsets, a prefilter finds them about as
    /// quickly, and keeping a queue would only slow that.
    pub const DENSE_MATCHES: f64 = 0.3;
    /// The same for false candidates...
    pub const DENSE_CANDIDATES: f64 = 0.02;
    /// ...in a pattern of at most so many positions. A larger one's DFA is too slow to build on a guess.
    pub const FEW_POSITIONS: u64 = 32;
    /// A false candidate takes as long as a block does for so many bytes...
    pub const FAILURE_BYTES: usize = 8;
    /// ...and so many more, where a reverse scan gives several starts to try.
    pub const REVERSE_SCAN_BYTES: usize = 24;
    /// An ordinary search takes as long for a match as a block does for so many bytes...
    pub const MATCH_BYTES: usize = 12;
    /// ...or for so many, where it has few branches to mispredict...
    pub const SIMPLE_MATCH_BYTES: usize = 6;
    /// ...which is where its DFA has at most so many states.
    pub const FEW_STATES: usize = 5;
    /// A script has at least so many characters. `\s` has fewer beyond ASCII.
    pub const SMALL_SCRIPT: u32 = 24;
    /// A class of one script is taken to hold this share of the haystack.
    pub const SCRIPT_SHARE: f64 = 0.5;
    /// The most entries of a transducer, of four bytes each. Few more would fit the first-level cache.
    pub const MOST_ENTRIES: usize = 1 << 15;
    /// Threads that overlap may make it so many times as large as the DFA...
    pub const OVERLAP_GROWTH: usize = 8;
    /// ...or in any case so large.
    pub const LEAST_ENTRIES: usize = 1 << 11;
}

/// A DFA as direct code.
pub mod direct {
    /// The most bytes under one length check. A longer sequence is cut, so that failures report
    /// progress.
    pub const LONGEST_SEQUENCE: usize = 64;
    /// Past this many blocks, code is slow to build and little quicker than a table.
    pub const MOST_BLOCKS: usize = 200;
    /// A lexer may have more: its tokens are short, so a table's set-up would weigh on each.
    pub const MOST_LEXER_BLOCKS: usize = 520;
    /// Compares and stores that take about half as much room as the packed interpreter.
    pub const MOST_SMALL_STEPS: usize = 16;
    /// A tagged DFA that decodes in more places calls the decoder. Each copy takes the optimiser
    /// some 10 ms, since all the slots are live across it.
    pub const MOST_INLINED_DECODES: usize = 18;
    /// With more transitions than this, one jump through a table beats a row of tests.
    pub const MOST_TESTS: usize = 4;
    /// A transition on this share of the haystack is common enough for a test before that jump.
    pub const COMMON: f64 = 0.12;
}

/// Sets.
pub mod set {
    /// The most states of the DFA of a greedy variant. Each becomes positions of the set...
    pub const GREEDY_STATES: usize = 10_000;
    /// ...and the most work for all of them: a second or two of an unoptimised macro.
    pub const GREEDY_WORK: usize = 3_000_000;
    /// The most states of the DFA that shows which variants can win. Past it, all are taken to...
    pub const CHECK_STATES: usize = 10_000;
    /// ...and the most work. The check only finds mistakes, so it should not slow a build.
    pub const CHECK_WORK: usize = 1_000_000;
}

/// The backtracker.
pub mod backtrack {
    /// So few optional characters are read and given up one by one. More are searched by vectors.
    pub const FEW_ENDS: u32 = 3;
    /// Among hundreds of words, one of so few bytes leaves q-grams that pass most offsets.
    pub const SHORT_WORD: usize = 3;
    /// The bytes of a run that are read in the time of one step.
    pub const BYTES_IN_STEP: u64 = 16;
    /// The multi-byte characters that are decoded in that time.
    pub const DECODED_IN_STEP: u64 = 2;
    /// A class that has more of the haystack than this makes long runs.
    pub const BROAD_CLASS: f64 = 0.5;
    /// The most branches that are compared in pairs, which is quadratic, to show that POSIX keeps
    /// their order.
    pub const MOST_COMPARED_BRANCHES: usize = 48;
    /// The steps for proving that one part is ordered, which an IPv6 address fits in...
    pub const PROOF_WORK: usize = 60_000;
    /// ...and for all parts of a pattern: a few tenths of a second of an unoptimised macro.
    pub const PROOFS_WORK: usize = 300_000;
    /// No proof is tried on a graph with more nodes than this, with its runs unrolled.
    pub const MOST_PLACES: usize = 20_000;
    /// A backtracker that enters no node more often than this at one offset needs no fallback.
    pub const MOST_ENTRIES: u64 = 1 << 10;
    /// So many ways of a fork pay for a jump through a table.
    pub const LEAST_FOR_SWITCH: usize = 4;
    /// Nodes that unrolling may add to a graph, beyond twice those of its tree. Automata count more
    /// cheaply.
    pub const MOST_COPIES: usize = 3_000;
    /// Nodes of a loop whose first iteration may be peeled off. A label of a host name has about ten.
    pub const MOST_PEELED_NODES: usize = 24;
    /// The most nodes in all, which bounds the time to analyse them. A list of words is one.
    pub const MOST_NODES: usize = 120_000;
    /// The most ways of a fork. Each is compared with all after it.
    pub const MOST_WAYS: usize = 1_500;
    /// Fewer words are quicker to compare one by one than by a trie, at a vector compare or two each.
    pub const LEAST_WORDS: usize = 48;
    /// After so many bases that do not fit a node of that trie, packing passes those cells for good,
    /// which keeps it linear.
    pub const MOST_MISFITS: usize = 200;
    /// The budget for each byte is so many steps, and two more for each memo. That is about what the
    /// fallback would take.
    pub const LEAST_STEPS_PER_BYTE: usize = 16;
}

/// The backtracker as code.
pub mod backtrack_code {
    /// More locals than this would not stay in registers.
    pub const MOST_IN_REGISTERS: usize = 10;
    /// An interpreted part with more ways to start has one test for all, to keep its code short.
    pub const MOST_WAYS: usize = 24;
    /// The most characters of a run that are part of a sequence. A longer run is shorter as a loop.
    pub const LONGEST_RUN: u32 = 16;
    /// The most bytes in a sequence, give or take a run: three vectors.
    pub const LONGEST_SEQUENCE: usize = 48;
    /// A run of a set with so few bytes is likely to have one or none, as one of spaces does.
    pub const FEW_BYTES: usize = 8;
    /// A class with so few members in ASCII is like `\d` or `\s`, whose other members are rare.
    pub const FEW_MEMBERS: usize = 10;
    /// A share of the haystack below which stopping a run at each such byte is cheap.
    pub const RARE: f64 = 0.05;
    /// Past so many nodes that are more than a character, code is slow to build...
    pub const MOST_NODES: usize = 1_500;
    /// ...and past so many characters.
    pub const MOST_CHARACTERS: usize = 4_000;
    /// The most locals times blocks, with which the time of register allocation grows.
    pub const MOST_LIVE: usize = 40_000;
    /// Where the whole is too large, the least size of an interpreted part, for each try.
    pub const INTERPRETED_PART_NODES: [usize; 2] = [400, 100];
    /// How often the code may backtrack in one anchored search. It has few memos, so it then gives up.
    pub const MOST_BACKTRACKS: usize = 100;
    /// A look-around with no delimiter may read so many bytes as often as it likes...
    pub const SHORT_LOOK_AROUND: usize = 128;
    /// ...and further so many times in one anchored search, which is charged only for the furthest.
    pub const MOST_LONG_LOOK_AROUNDS: usize = 4;
    /// Decoding the rest of a run takes about as long as so many of those.
    pub const BACKTRACKS_IN_DECODING: isize = 3;
}

/// All generated code.
pub mod code {
    /// Past this many vector operations, a look-up for each byte is quicker.
    pub const MOST_VECTOR_STEPS: usize = 18;
    /// The most ranges that a lane of a sequence may have. Each is another vector compare.
    pub const MOST_LAYERS: usize = 4;
    /// So many loops over one set pay for a bit mask of the bytes ahead, which they then share.
    pub const LEAST_LOOPS_IN_WINDOW: usize = 3;
    /// A table of so many bytes is a static, stored once. A smaller one is a constant, which rustc
    /// folds.
    pub const LEAST_STATIC: usize = 256;
    /// The code of a look-around that has more lines is called, since it may be used in many places.
    pub const MOST_INLINED_LOOK_AROUND_LINES: usize = 24;
    /// A matcher of more lines is called, since a call costs little beside it...
    pub const MOST_INLINED_LINES: usize = 300;
    /// ...and so is one with more slots, which would not stay in registers.
    pub const MOST_INLINED_SLOTS: usize = 14;
    /// A lexer's matches are short, so it gains from keeping its slots out of memory.
    pub const MOST_INLINED_LEXER_LINES: usize = 3_000;
    /// Patterns that share a program type round their slots up to one of these...
    pub const SHARED_SLOTS: [usize; 2] = [16, 64];
    /// ...and their threads to one of these. The last needs 24 KiB of stack, with its offsets.
    pub const SHARED_THREADS: [usize; 3] = [64, 256, 512];
}
