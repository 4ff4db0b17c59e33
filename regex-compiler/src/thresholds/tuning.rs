//! Every threshold that steers what is built, with its reason. None affects an answer.
//!
//! A *cost* is in nanoseconds on a desktop processor, and a *chance* is a share of the offsets of a
//! haystack. The thresholds of a running search are in the runtime's `tuning`.

/// Choosing between the backtracker and a DFA, and among strategies.
pub mod choice {
    /// A DFA that keeps n counts at once has about 2ⁿ states, so past this it passes its budget.
    pub const FEW_COUNTS: u32 = 12;
    /// A DFA of more characters is too large for direct code, and as a table it is the slower.
    pub const MANY_CHARACTERS: usize = 300;
    /// A DFA's code may have to decode at each character such as `\d`, and can check no sequence
    /// across it. Past so many, the backtracker's code is quicker, and a fraction of the size.
    pub const FEW_MIXED: usize = 5;
    /// A tagged DFA grows with the product of its ambiguous repeats.
    pub const MANY_AMBIGUOUS_REPEATS: usize = 3;
    /// With a required literal this rare, the prefilter takes nearly all the time.
    pub const RARE_CHANCE: f64 = 1e-5;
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

/// Designing prefilters.
pub mod prefilter {
    /// Leaving a prefilter and verifying a false candidate: about two mispredicted branches.
    pub const CANDIDATE_COST: f64 = 14.0;
    /// The same on a literal inside the pattern, where there is also the reverse scan.
    pub const INNER_CANDIDATE_COST: f64 = 2.0 * CANDIDATE_COST;
    /// A prefilter this cheap is bound by memory, so no other need be designed.
    pub const GOOD_ENOUGH: f64 = 0.035;
    /// Where anchored searches can be long, a literal this much rarer than the start is taken even over
    /// a start that looks good. `Mozilla` is rare in prose, but on every line of a log.
    pub const FAR_RARER: f64 = 0.01;
    /// With fewer candidates than this most lines have none, so a quick reject pays.
    pub const RARE_CANDIDATES: f64 = 0.005;
    /// A line that holds a text this rare is likely to be of the pattern's own format...
    pub const OWN_FORMAT: f64 = 1e-20;
    /// ...and a second quick reject then pays only on a literal that is rarer than this.
    pub const UNCOMMON: f64 = 1e-5;
    /// A pattern that is anchored, but whose start suits so many lines...
    pub const COMMON_START: f64 = 0.3;
    /// ...gains from a quick reject on a literal this rare.
    pub const RARE_LITERAL: f64 = 1e-3;
    /// So many branches with a rare start are worth sparing the reverse scan that the others need.
    pub const MANY_STARTS: usize = 8;
    /// A candidate that leaves more starts to try is dear enough to seek the pattern's start too.
    pub const FEW_STARTS: usize = 4;
    /// A required literal that is rarer than this may be missing from a haystack, which ends a search.
    pub const MAY_BE_MISSING: f64 = 0.15;
    /// A repeat of more than so many characters...
    pub const LONG_REPEAT: u32 = 16;
    /// ...each this likely, makes anchored searches long.
    pub const COMMON_CLASS: f64 = 0.2;
}

/// The backtracker.
pub mod backtrack {
    /// So few optional characters are read and given up one by one. More are searched by vectors.
    pub const FEW_ENDS: u32 = 3;
    /// A class that has more of the haystack than this makes long runs.
    pub const BROAD_CLASS: f64 = 0.5;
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
}

/// The position automaton.
pub mod pat {
    /// Slots in a list of threads. There are two lists, so on a 64-bit target these take 64 KiB.
    pub const MOST_THREAD_SLOTS: usize = 4096;
    /// The most stack for a scanner's end finder, which only guards against a rare slowdown.
    pub const MOST_END_FINDER_BYTES: usize = 128 << 10;
}
