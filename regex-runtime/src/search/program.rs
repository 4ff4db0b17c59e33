//! A compiled pattern, as the search loop sees it.
//!
//! Generated code implements [`Program`] on a zero-sized type whose [`Parts`] are constants, so the
//! search loop folds down to the one strategy and tables that a program never reaches are not linked.
//! The compiler implements it on a reference, to run a plan without rustc.

use super::blocks::Queue;
use super::look_around_groups::LookAroundGroups;
use crate::engine::Outcome;
use crate::engine::backtrack::{Backtracker, Memo};
use crate::engine::bit_parallel::Bits;
use crate::engine::dense::Dense;
use crate::engine::lazy::Lazy;
use crate::engine::look_around::LookArounds;
use crate::engine::nfa::Nfa;
use crate::engine::nfa::order::Thread;
use crate::engine::nfa::search::Text;
use crate::engine::packed::Packed;
use crate::engine::runs::Runs;
use crate::engine::transducer::Transducer;
use crate::format::alphabet::{Alphabet, Encoding};
use crate::prefilter::Prefilter;
use crate::prefilter::fingerprint::{Fingerprint, Shape};
use crate::simd::ByteSet;

/// How the backtracker's code ended, and the furthest offset that it read. Each backtrack adds to that
/// what it is worth in bytes, so it may be past the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeOutcome {
    /// It found the match.
    Match(usize),
    /// There is none.
    NoMatch(usize),
    /// The same as `Match`, but the groups are those of a shorter match. Run with only the slot of the
    /// end left set, the code finds the right ones.
    Longer(usize),
    /// The interpreter must make this anchored search.
    GaveUp(usize),
}

/// Working memory: an array in generated code, or a vector.
pub trait Buffer<T>: AsRef<[T]> + AsMut<[T]> + Clone + Send + Sync {
    /// At least `len` copies of `value`. An array has its length already.
    fn filled(value: T, len: usize) -> Self;
}

impl<T: Copy + Send + Sync, const N: usize> Buffer<T> for [T; N] {
    #[inline(always)]
    fn filled(value: T, _: usize) -> Self {
        [value; N]
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy + Send + Sync> Buffer<T> for alloc::vec::Vec<T> {
    fn filled(value: T, len: usize) -> Self {
        alloc::vec![value; len]
    }
}

/// One way to search for one pattern: either for spans alone, or for groups too.
pub trait Program<'a>: Copy {
    /// [`Reports::slots`] offsets.
    type Slots: Buffer<usize>;
    /// [`Parts::registers`] offsets.
    type Registers: Buffer<usize>;
    /// The threads of [`Parts::nfa`].
    type Threads: Buffer<Thread>;
    /// The [`Parts::state_words`] of [`Parts::nfa`].
    type States: Buffer<u32>;
    /// The slots of each thread.
    type Offsets: Buffer<usize>;
    /// The working sets of a [`Bits`].
    type Words: Buffer<u64>;
    /// The memos of a [`Backtracker`].
    type Memos: Buffer<Memo>;
    /// The matches that [`Self::transducer`] has found.
    type Queue: Queue;

    // What `parts` may hold. An unoptimised build folds no constants but these, and would otherwise
    // compile every strategy again for every pattern.
    /// It may be [`Strategy::AtStart`].
    const ANCHORED: bool = false;
    /// It may be [`Strategy::AtEnd`].
    const AT_END: bool = false;
    /// It may be [`Strategy::Scan`].
    const SCANS: bool = false;
    /// The scan may have a prefilter.
    const PREFILTERS: bool = false;
    /// It may be [`Strategy::Runs`].
    const RUNS: bool = false;
    /// It may be [`Strategy::SpanFirst`].
    const SPAN_FIRST: bool = false;
    /// It may match by an automaton: by anything but [`Matcher::Backtracker`].
    const AUTOMATON: bool = !Self::BACKTRACKS;
    /// That automaton may be tables, and not [`Matcher::Code`].
    const INTERPRETS: bool = false;
    /// It may match by [`Matcher::Backtracker`].
    const BACKTRACKS: bool = false;
    /// It may have [`Self::backtrack`].
    const BACKTRACKS_BY_CODE: bool = false;
    /// That code may be run again, for the groups of a match whose span is known.
    const RERUNS_CODE: bool = false;
    /// It may report groups, and have a [`Parts::lazy`] with a static cache.
    const LAZY_GROUPS: bool = false;
    /// Anchored searches are likely to be so many that the loop around them is worth a copy of its own.
    const MANY_CANDIDATES: bool = false;
    /// The shapes of probes whose kernel is worth a copy too, with the scan's probes as constants.
    const OWN_KERNELS: &'static [Shape] = &[];
    /// It may have a [`Parts::nfa`].
    const SIMULATES: bool = false;
    /// It may have [`Parts::look_around_groups`].
    const LOOK_AROUND_GROUPS: bool = false;

    /// The plan and its tables.
    fn parts(self) -> &'a Parts<'a>;

    /// What finds dense matches in blocks. It is not among the parts, so that only an iteration links it.
    #[inline(always)]
    fn transducer(self) -> Option<&'a Transducer<'a>> {
        None
    }

    /// The direct code of [`Matcher::Code`]. Writes all slots but the first.
    #[inline(always)]
    fn code<const EARLIEST: bool>(
        self,
        _haystack: &[u8],
        at: usize,
        _: &mut Self::Slots,
    ) -> Outcome {
        Outcome { matched: false, stop: at }
    }

    /// The code of [`Matcher::Backtracker`]. Writes all slots but the first.
    #[inline(always)]
    fn backtrack<const EARLIEST: bool>(
        self,
        _haystack: &[u8],
        at: usize,
        _: &mut [usize],
    ) -> CodeOutcome {
        CodeOutcome::GaveUp(at)
    }

    /// Told how many bytes each call of an automaton reads, so that tests can count steps.
    #[inline(always)]
    fn count(self, _bytes: usize) {}
}

/// See [`Program::parts`].
#[derive(Clone, Copy, Debug)]
pub struct Parts<'a> {
    /// What the haystack holds.
    pub encoding: Encoding,
    /// The symbols of all tables but the packed ones.
    pub alphabet: &'a Alphabet<'a>,
    /// The look-arounds that read more than one character, if there are any.
    pub look_arounds: Option<&'a LookArounds<'a>>,
    /// The look-arounds that have groups, each before those inside it.
    pub look_around_groups: &'a [LookAroundGroups<'a>],
    /// How to find where the match starts.
    pub strategy: Strategy<'a>,
    /// How to match at a known start.
    pub matcher: Matcher<'a>,
    /// The position automaton, if anything needs it.
    pub nfa: Option<&'a Nfa<'a>>,
    /// The lazy DFA. It finds spans before the position automaton does, and with a static cache,
    /// before the backtracker's interpreter.
    pub lazy: Option<&'a Lazy<'a>>,
    /// What a match tells.
    pub reports: Reports,
    /// The slots, and the other registers of any tagged table.
    pub registers: usize,
    /// No match has fewer bytes.
    pub shortest: usize,
    /// No match has more.
    pub longest: usize,
    /// Probes that few lines pass, and that every match does: those of the scan's prefilter, if there
    /// is a scan, and those of another required literal.
    pub quick_rejects: [Option<&'a Fingerprint<'a>>; 2],
    /// Every match ends at the end of the haystack, or before a last line feed that `longest` counts.
    pub ends_at_end: bool,
    /// Some match is empty.
    pub nullable: bool,
    /// A search can read without bound past the end of its match.
    pub reads_ahead: bool,
}

impl<'a> Parts<'a> {
    /// Whether there is a lazy DFA that is about as quick as a dense one, and is worth turning to.
    #[inline(always)]
    pub fn prefers_lazy_dfa(&self) -> bool {
        matches!(self.lazy, Some(lazy) if lazy.has_static_cache() && lazy.is_preferred)
    }

    /// The 32-bit words for a set of the states of `nfa`, and for the checkpoints of look-arounds.
    #[inline(always)]
    pub fn state_words(&self, nfa: &Nfa<'_>) -> usize {
        nfa.states.div_ceil(32) + self.look_arounds.map_or(0, |all| all.checkpoint_words)
    }

    /// `haystack`, as the position automaton takes it.
    #[inline(always)]
    pub fn text(&self, haystack: &'a [u8]) -> Text<'a> {
        Text { haystack, alphabet: self.alphabet, look_arounds: self.look_arounds }
    }
}

/// What a search tells of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reports {
    /// Its start and end.
    Span,
    /// Its span, and the variant of a set that won.
    Variant,
    /// The spans of this many groups, group 0 included.
    Groups(usize),
}

impl Reports {
    /// How many slots that takes.
    #[inline(always)]
    pub const fn slots(self) -> usize {
        match self {
            Reports::Span => 2,
            Reports::Variant => 3,
            Reports::Groups(groups) => 2 * groups,
        }
    }
}

/// What makes an *anchored search*: finds the match that starts at a given offset, if there is one.
#[derive(Clone, Copy, Debug)]
pub enum Matcher<'a> {
    /// [`Program::code`].
    Code,
    /// A dense table.
    Dense(&'a Dense<'a>),
    /// A packed table.
    Packed(Packed<'a>),
    /// The bit-parallel automaton.
    Bits(&'a Bits<'a>),
    /// Backtracking, and [`Parts::nfa`] where that gives up.
    Backtracker(&'a Backtracker<'a>),
    /// [`Parts::nfa`].
    Nfa,
    /// None is needed: the slots follow from the span. Only with [`Strategy::SpanFirst`].
    Fixed(&'a [Fixed]),
}

/// Where a slot lies in every match.
#[derive(Clone, Copy, Debug)]
pub enum Fixed {
    /// So many bytes after its start.
    AfterStart(usize),
    /// So many bytes before its end.
    BeforeEnd(usize),
}

/// A way to find the leftmost match.
#[derive(Clone, Copy, Debug)]
pub enum Strategy<'a> {
    /// Every match starts at offset 0.
    AtStart,
    /// Every match ends at the haystack's end; this reversed DFA finds its start.
    AtEnd(&'a Dense<'a>),
    /// Try each offset that a prefilter passes.
    Scan(&'a Scan<'a>),
    /// The pattern is a run of one class.
    Runs(&'a Runs<'a>),
    /// One unanchored search of an unanchored packed table.
    Packed(Packed<'a>),
    /// One unanchored search of [`Parts::nfa`].
    Nfa,
    /// Find the span with the program for spans, then the groups within it.
    SpanFirst,
}

/// See [`Strategy::Scan`].
#[derive(Clone, Copy, Debug)]
pub struct Scan<'a> {
    /// With none, every offset is tried.
    pub prefilter: Option<Prefilter<'a>>,
    /// How to get from a candidate to where a match may start.
    pub reverse_scan: ReverseScan<'a>,
    /// A prefilter for some branches of the pattern, which the first then leaves out. The few branches
    /// that need a reverse scan are kept apart in this way, so that the candidates of the others need
    /// none.
    pub inner_branches: Option<&'a InnerBranches<'a>>,
    /// The rarest first. Where one has no candidate, there is no match.
    pub other_literals: &'a [OtherLiteral<'a>],
    /// The pattern starts with a loop over these symbols, a bit for each. An anchored search that
    /// fails at the start of a run of them would fail all through it.
    pub initial_loop: &'a [u8],
    /// What takes over when anchored searches cost too much.
    pub fallback: Fallback<'a>,
    /// Candidates are likely to be so many that a lazy DFA is quicker to tell whether a line has a match.
    pub prefers_fallback: bool,
}

impl Scan<'_> {
    /// Whether each match starts at a candidate of the prefilter.
    #[inline(always)]
    pub(super) fn has_exact_starts(&self) -> bool {
        matches!(self.reverse_scan, ReverseScan::None) && self.inner_branches.is_none()
    }
}

/// A required literal that the scan's own prefilter does not test. It may be the pattern's start.
#[derive(Clone, Copy, Debug)]
pub struct OtherLiteral<'a> {
    /// Its prefilter.
    pub prefilter: Prefilter<'a>,
    /// The most bytes of a match that lie before it.
    pub reach: usize,
}

/// See [`Scan::inner_branches`].
#[derive(Clone, Copy, Debug)]
pub struct InnerBranches<'a> {
    /// The prefilter.
    pub prefilter: Prefilter<'a>,
    /// Its reverse scan.
    pub reverse_scan: ReverseScan<'a>,
}

/// How to get from a candidate, an offset that the prefilter passes, back to where a match may start.
///
/// For a required literal inside the pattern, the first candidate need not belong to the leftmost
/// match. But that match has a candidate of its own, no earlier. So either it starts after the first
/// candidate, or the text from its start to the first candidate is a *prefix* of what comes before
/// the required literal. Every offset from the longest text that could be such a prefix is tried, in
/// order, as far as leaves room for what must come before the candidate.
#[derive(Clone, Copy, Debug)]
pub enum ReverseScan<'a> {
    /// The candidate is the start.
    None,
    /// The candidate lies so many bytes before the match.
    Behind(usize),
    /// At least so many bytes come before the required literal. Take each of these steps in turn, as
    /// far as it goes. If the last field is not empty, it has the [`pair_bit`] of each two bytes that
    /// can lie just before the required literal.
    Steps(usize, &'a [StepBack<'a>], &'a [u8]),
}

/// The bits in a table of pairs of bytes.
pub const PAIR_BITS: usize = 2048;

/// The one that stands for `pair`.
#[inline(always)]
pub fn pair_bit(pair: [u8; 2]) -> usize {
    usize::from(u16::from_le_bytes(pair).wrapping_mul(0x9e37) >> (16 - PAIR_BITS.ilog2()))
}

/// Goes back over a part of the pattern.
#[derive(Clone, Copy, Debug)]
pub struct StepBack<'a> {
    /// The bytes that the part can hold. With none given, they are not looked at.
    pub bytes: Option<&'a ByteSet>,
    /// The most that it has.
    pub most: usize,
}

/// An unanchored automaton, which reads each offset a bounded number of times.
#[derive(Clone, Copy, Debug)]
pub enum Fallback<'a> {
    /// None is needed: a failed anchored search reads a bounded number of bytes.
    Never,
    /// An unanchored DFA and a reversed one.
    Dense(&'a Dense<'a>, &'a Dense<'a>),
    /// The bit-parallel automaton.
    Bits(&'a Bits<'a>),
    /// [`Parts::lazy`], or else [`Parts::nfa`].
    Nfa,
}
