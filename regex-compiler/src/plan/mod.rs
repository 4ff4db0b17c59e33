//! The planner: chooses which automata to build and how to search with them, and says why.

mod candidates;
mod compact;
mod fast;
mod fixed;
pub mod memory;
mod runs;

use bumpalo::Bump;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::search::program::{Anchored, Fallback, Parts, Scan, Strategy};
use regex_runtime::search::stream::StreamEngine;
use regex_runtime::table::alphabet as runtime;

use crate::alphabet::Alphabet;
use crate::budget::Budget;
use crate::code::Code;
use crate::dfa::{Dfa, Mode};
use crate::error::Error;
use crate::limits;
use crate::options::{Encoding, Engine, Optimize, Options};
use crate::pat::{Pat, Report};
use crate::tables;
use crate::tree::{Lengths, Node};

/// One way to search: for spans, or for groups.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    /// What the runtime's driver follows.
    pub parts: Parts<'a>,
    /// Direct code, which generated code runs in place of `parts.anchored`.
    pub code: Option<Code>,
}

/// Everything that is built for a pattern.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    /// The search for spans. A set has none.
    pub spans: Option<Search<'a>>,
    /// The search for groups or variants, if there are any.
    pub groups: Option<Search<'a>>,
    /// The automaton of streams, if they were asked for.
    pub stream: Option<StreamEngine<'a>>,
    /// The automaton of histories, if they were asked for.
    pub history: Option<&'a Nfa<'a>>,
    /// The choices and their reasons, a line each.
    pub reasons: Vec<String>,
}

impl<'a> Plan<'a> {
    /// Plans the pattern at `root`, which reports `Report::Groups` or `Report::Variant`.
    pub fn new(
        arena: &'a Bump,
        root: &Node,
        report: Report,
        options: &Options,
    ) -> Result<Self, Error> {
        let alphabet = Alphabet::new(root, options.encoding())?;
        let mut planner = Planner::new(arena, root, &alphabet, options);
        let (spans, groups) = match options.optimize {
            Optimize::Speed => planner.for_speed(report)?,
            Optimize::Size => planner.for_size(report)?,
        };
        let history = options
            .history
            .then(|| planner.pat(Report::History(report.slots() / 2)))
            .transpose()?;
        let history = history.map(|pat| planner.nfa(&pat)).transpose()?;
        let Planner { mut reasons, work_left, .. } = planner;
        let mut stream = None;
        if options.streaming {
            // Nothing has checked that a stream is UTF-8.
            let encoding = if options.byte_pattern { Encoding::Bytes } else { Encoding::LossyUtf8 };
            let alphabet = Alphabet::new(root, encoding)?;
            let mut planner = Planner::new(arena, root, &alphabet, options);
            planner.work_left = work_left.max(LEAST_STREAM_WORK);
            stream = Some(planner.stream(report)?);
            reasons.append(&mut planner.reasons);
        }
        Ok(Self { spans, groups, stream, history, reasons })
    }

    /// The searches for spans and for groups. Where there is only one, it serves as both.
    pub fn searches(&self) -> (&Search<'a>, &Search<'a>) {
        let either = self.spans.as_ref().or(self.groups.as_ref()).expect("a plan has a search");
        (either, self.groups.as_ref().unwrap_or(either))
    }
}

type Searches<'a> = (Option<Search<'a>>, Option<Search<'a>>);

struct Planner<'a, 'p> {
    arena: &'a Bump,
    root: &'p Node,
    alphabet: &'p Alphabet,
    symbols: &'a runtime::Alphabet<'a>,
    options: &'p Options,
    /// Of a match, in bytes.
    lengths: Lengths,
    /// What all further DFAs together may cost, so that failures do not add up.
    work_left: usize,
    reasons: Vec<String>,
}

/// How much a DFA matters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    /// Without it, matching is many times slower.
    Central,
    /// It only helps on some inputs.
    Marginal,
}

/// Work for all DFAs of a pattern.
const TOTAL_WORK: usize = 6_000_000;
/// Work for the DFA of streams, however little the others have left.
const LEAST_STREAM_WORK: usize = TOTAL_WORK / 3;

impl<'a, 'p> Planner<'a, 'p> {
    fn new(arena: &'a Bump, root: &'p Node, alphabet: &'p Alphabet, options: &'p Options) -> Self {
        let symbols = tables::alphabet::encode(arena, alphabet, options.optimize);
        let lengths = alphabet.lengths(root);
        Self {
            arena,
            root,
            alphabet,
            symbols,
            options,
            lengths,
            work_left: TOTAL_WORK,
            reasons: Vec::new(),
        }
    }

    fn pat(&self, report: Report) -> Result<Pat, Error> {
        Pat::new(self.root, self.alphabet, self.options.policy, report)
    }

    fn say(&mut self, reason: impl Into<String>) {
        self.reasons.push(reason.into());
    }

    /// The DFA of `pat`, if the engine allows one and it is within its budget.
    fn dfa(&mut self, pat: &Pat, mode: Mode, need: Need) -> Option<Dfa> {
        // A large pattern earns a larger DFA: a list of words needs about a state a position.
        let size = pat.positions.len();
        let (states, work) = match (self.options.engine, need) {
            (Engine::Nfa, _) => return None,
            (Engine::Dfa, _) => (50_000, TOTAL_WORK / 2),
            (Engine::Auto, Need::Central) => (2_000 + 4 * size, 300_000 + 200 * size),
            (Engine::Auto, Need::Marginal) => (300 + 4 * size, 60_000 + 300 * size.min(1_000)),
        };
        let mut budget = Budget(work.min(self.work_left));
        let before = budget.0;
        let dfa = Dfa::new(pat, self.alphabet, mode, states, &mut budget);
        self.work_left -= before - budget.0;
        dfa.ok()
    }

    /// Why a DFA is missing; an error if one was promised.
    fn without_dfa(&self, purpose: &str) -> Result<&'static str, Error> {
        match self.options.engine {
            Engine::Nfa => Ok("`engine = nfa` allows no DFA"),
            Engine::Auto => Ok("a DFA would pass its budget"),
            Engine::Dfa => Err(Error::new(
                format!(
                    "the DFA for {purpose} would pass its budget, and `engine = dfa` allows no other engine"
                ),
                "remove `engine = dfa`, or lower the counts of repeats that overlap what comes before them",
            )),
        }
    }

    /// Parts that search with the position automaton alone, but do not yet hold it.
    fn plain_parts(&self, pat: &Pat) -> Parts<'a> {
        Parts {
            encoding: self.alphabet.encoding,
            alphabet: self.symbols,
            strategy: Strategy::Nfa,
            anchored: Anchored::Nfa,
            nfa: None,
            slots: pat.slots,
            registers: pat.slots,
            nullable: pat.is_nullable(),
            overruns: self.lengths.max.is_none() && !pat.starts_anchored(),
        }
    }

    /// Adds the position automaton to `search`, if anything in it may need one.
    fn finish(&mut self, mut search: Search<'a>, pat: &Pat) -> Result<Search<'a>, Error> {
        let parts = &mut search.parts;
        let is_set = pat.slots == Report::Variant.slots();
        if parts.overruns
            || is_set
            || matches!(parts.anchored, Anchored::Nfa)
            || matches!(
                parts.strategy,
                Strategy::Nfa | Strategy::Scan(Scan { fallback: Fallback::Nfa, .. })
            )
        {
            parts.nfa = Some(self.nfa(pat)?);
        }
        Ok(search)
    }

    /// The tables of `pat`. One has a bit for each class and symbol, so it is measured first.
    fn nfa(&self, pat: &Pat) -> Result<&'a Nfa<'a>, Error> {
        let (classes, need) =
            (self.alphabet.classes.len(), tables::nfa::member_bytes(self.alphabet));
        let limit = self.options.size_limit.unwrap_or(limits::TABLE_BYTES);
        if need > limit.max(limits::TABLE_BYTES) {
            return Err(Error::new(
                format!(
                    "the pattern's {classes} different characters and classes need {need} bytes \
                     of tables, and the limit is {limit}"
                ),
                "gather single characters into classes, split the pattern, or raise `size_limit`",
            ));
        }
        Ok(tables::nfa::encode(self.arena, pat, self.alphabet))
    }
}

/// What the search that `pat` serves is called.
fn purpose(pat: &Pat) -> &'static str {
    match pat.slots {
        2 => "spans",
        3 => "variants",
        _ => "groups",
    }
}
