//! The thresholds of the literal extractor and of the prefilters.

/// Guessing from a pattern what its haystack holds.
pub mod frequency {
    /// A pattern counts as so many characters longer than it is, so that a short one tells little.
    pub const DOUBT: usize = 8;
    /// So many uses of a character in a pattern could be chance, and tell nothing.
    pub const CHANCE_USES: usize = 2;
    /// So many bytes of multi-byte characters are a sample of the haystack's.
    pub const SAMPLE: usize = 500;
}

/// Extracting literals.
pub mod literal {
    /// The most bytes of a prefix. A fingerprint's probes reach no further.
    pub const LONGEST: usize = 32;
    /// With more branches than this...
    pub const MANY_BRANCHES: usize = 64;
    /// ...prefixes are cut here, since the work grows with both.
    pub const LONGEST_OF_MANY: usize = 16;
    /// Past so many unfinished prefixes, they are merged before they are multiplied again...
    pub const MOST_DRAFTS: usize = 12;
    /// ...but those with so many bytes already tell enough, and end there.
    pub const TELLING_LENGTH: usize = 4;
    /// Steps for all prefixes of one place, beside a share for each branch. Real patterns need fewer.
    pub const LEAST_WORK: usize = 10_000;
    /// Optional iterations that are spelled out. Each multiplies the prefixes.
    pub const OPTIONAL: u32 = 3;
    /// A class with more ranges is taken to hold all between them. Its bytes would be much the same.
    pub const MOST_RANGES: usize = 80;
    /// The most branches in each of which a place is sought. A larger alternation is a list of words.
    pub const MOST_BRANCHES: usize = 512;
    /// Parts after an alternation that count towards the text of its branches. Each is read for all.
    pub const TAIL: usize = 8;
    /// The most parts that a literal is taken from: enough to fill a prefix, assertions and all.
    pub const MOST_PARTS: usize = 40;
    /// A place this many bytes from the last may be out of reach of the probes there.
    pub const FAR: usize = 24;
    /// A branch needs no rarer place than this, and an earlier place makes a shorter reverse scan.
    pub const RARE_ENOUGH: f64 = 4e-3;
    /// In a list, a class of more characters is no part of a literal...
    pub const MOST_MEMBERS: usize = 8;
    /// ...nor one with more forms once case is folded. Each form is a literal of its own.
    pub const MOST_FOLDED_FORMS: usize = 4;
    /// The most literals that classes multiply a clause to. Longer ones would gain less than they cost.
    pub const MOST_PRODUCT: usize = 32;
    /// The most in any clause, which bounds the tables of one rule.
    pub const MOST_TEXTS: usize = 2_000;
    /// More pairs of bytes would set over an eighth of their table, and tell too little.
    pub const MOST_PAIRS: usize = regex_runtime::search::program::PAIR_BITS / 8;
    /// The most nodes that are visited for pairs of bytes. A larger pattern has too many pairs anyway.
    pub const PAIR_WORK: usize = 5_000;
    /// The most look-aheads whose bodies are searched for literals. Each repeats the whole extraction.
    pub const MOST_LOOK_AHEADS: usize = 4;
    /// The most bytes of a look-behind in a prefix, so that probes still reach the match.
    pub const MOST_BYTES_BEHIND: usize = 24;
}

/// Designing prefilters.
pub mod prefilter {
    /// Leaving a prefilter and verifying a false candidate: about two mispredicted branches.
    pub const CANDIDATE_COST: f64 = 14.0;
    /// The same on a literal inside the pattern, where there is also the reverse scan.
    pub const INNER_CANDIDATE_COST: f64 = 2.0 * CANDIDATE_COST;
    /// More for each character of a counted repeat that every candidate at the start reads.
    pub const REPEATED_CHARACTER_COST: f64 = 0.5;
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

/// The reverse scan from a required literal.
pub mod reverse_scan {
    /// A part of at most so many bytes is too short for a loop of its own, and joins a step...
    pub const SHORT: usize = 4;
    /// ...that has no more than so many, as in a literal.
    pub const LONG: usize = 32;
    /// A bounded step does not look at the bytes if less of the haystack than this would stop it.
    pub const FEW_STOPS: f64 = 0.025;
}

/// The prefilter on a few columns of the prefixes.
pub mod fingerprint {
    /// Distances at which columns are considered: all that a prefix has.
    pub const WINDOW: usize = 32;
    /// The measured cost of the loop around the probes.
    pub const LOOP_COST: f64 = 0.003;
    /// Rates are more often above their estimates than below, so a choice counts them as so much
    /// higher.
    pub const DOUBT: f64 = 3.0;
}

/// The prefilter on a run of one class.
pub mod class_run {
    /// The measured cost of testing a block, for each byte.
    pub const BLOCK_COST: f64 = 0.03;
    /// The longest run that is sought. So long a one is already rare.
    pub const LONGEST: usize = 24;
    /// Few words are longer than this...
    pub const USUAL_WORD: usize = 5;
    /// ...and each further letter makes one rarer by this.
    pub const WORD_DECAY: f64 = 0.6;
    /// What is longer than this is a name, a path or a hash...
    pub const LONGEST_WORD: usize = 12;
    /// ...and goes on with this chance.
    pub const TOKEN_DECAY: f64 = 0.9;
    /// So many different bytes are the letters of a script...
    pub const ALPHABET: usize = 26;
    /// ...which make up at most this share of a text.
    pub const MOST_LETTERS: f64 = 0.78;
    /// A row of fewer different bytes is a literal, and its haystack may be full of them.
    pub const LEAST_BYTES: usize = 8;
}

/// The prefilter on q-grams.
pub mod qgrams {
    /// The measured cost of one look-up.
    pub const SAMPLE_COST: f64 = 1.4;
    /// The most texts that the classes in one sequence may stand for. Each is entered on its own.
    pub const MOST_CHOICES: usize = 300;
    /// More q-grams would fill the largest table, and it would pass nearly everything.
    pub const MOST_GRAMS: usize = 100_000;
    /// Entries for each q-gram at one distance. Both its entries are then set by chance once in 600.
    pub const ROOM: usize = 48;
    /// A larger table would not stay in the second-level cache.
    pub const MOST_ENTRIES: usize = 1 << 17;
}

/// The multi-literal prefilter of a list.
pub mod list {
    /// In an optimised build, the filtered rules of a longer list are serialized. Each must then be
    /// deserialized to be run, but at this length the build takes a third less time and memory.
    pub const MOST_CONSTANT_RULES: usize = 2_000;
    /// The most clauses of one rule. Each literal that is found costs a look-up.
    pub const MOST_CLAUSES: usize = 3;
    /// A clause but the first pays for its test only with at most so many literals...
    pub const FEW_LITERALS: usize = 16;
    /// ...and below this chance.
    pub const TELLING_CHANCE: f64 = 0.002;
    /// No estimate of a chance is trusted below this: rules name what their haystacks hold.
    pub const LEAST_CHANCE: f64 = 1e-6;
    /// Entries of the first hash table for each literal, so that few offsets pass it by accident.
    pub const MASKS_FOR_LITERAL: usize = 16;
    /// Bytes of the Bloom filter behind that, so that one offset in twenty passes it by accident.
    pub const HEAD_BYTES_FOR_LITERAL: usize = 8;
    /// The most literals that share a key at an edge, in the mean. All of them are compared.
    pub const CROWD: usize = 16;
}
