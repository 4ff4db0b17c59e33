//! Plans for input that arrives in pieces: the automaton of streams, and what scanners add to it.

use regex_runtime::engine::dense::Dense;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::format::alphabet::Alphabet;
use regex_runtime::stream::StreamEngine;

use super::Plan;
use super::dfas::{self, Dfas, Need};
use super::matcher::describe_pat;
use super::memory::Buffers;
use crate::analysis::Analysis;
use crate::dfa::{self, Mode};
use crate::options::{Optimize, Restriction, Technique};
use crate::pat::{Pat, Report};
use crate::thresholds::tuning::alphabet::INTERVALS_IN_ENTRY;
use crate::thresholds::tuning::pat::MOST_END_FINDER_BYTES;
use crate::util::error::Error;
use crate::util::reasons::{Declined, Described, HAS_LOOK_AROUND, Reasons, require};

// What the plan says of scanners.
const SCANNERS: &str = "scanners";
const BULK_SEARCH: &str = "by bulk search";
const END_FINDER: &str = "with an end finder";
const FINDS_ENDS: &str = "the position automaton finds the ends of matches that are read far past";

/// What the option `streaming` builds.
#[derive(Clone, Copy, Debug)]
pub struct Streams<'a> {
    /// The automaton.
    pub engine: StreamEngine<'a>,
    /// See the runtime's `StreamProgram::starts`.
    pub starts: &'a [u8],
    /// See its `StreamProgram::index`.
    pub index: &'a [u8],
    /// See its `StreamProgram::safe_end`.
    pub safe_end: Option<&'a Dense<'a>>,
    /// See its `EndFinder`.
    pub end_finder: Option<(&'a Nfa<'a>, &'a Alphabet<'a>)>,
}

/// Plans streams that have `report` for `analysis`. `whole` is the same pattern as other searches see
/// it. The automaton gets what is left of the budget for DFAs.
pub fn plan<'a>(
    analysis: &Analysis<'a, '_>,
    whole: &Analysis<'a, '_>,
    dfas: Dfas,
    reasons: &mut Reasons,
    report: Report,
) -> Result<Streams<'a>, Error> {
    // The parser has refused any look-around that sees more than one character.
    if !analysis.alphabet.look_arounds.is_empty() {
        return Err(Error::new(
            "the look-arounds tell more than 63 classes of characters apart, which a stream cannot",
            "join classes, as in `(?![ab])` for `(?!a|b)`, or remove `streaming`",
        ));
    }
    let (arena, alphabet, pat) = (analysis.arena, &analysis.alphabet, &analysis.pat(report)?);
    let built = dfas.for_stream().unanchored(analysis, report, ram_of_threads(analysis, pat));
    let (engine, starts, reads_ahead) = match reasons.record("streams", "an unanchored DFA", built)
    {
        Some(((table, rows), dfa)) => {
            let starts = dfa::starts::encode(arena, &dfa, alphabet, &rows);
            (StreamEngine::Packed(table, dfa.registers), starts, dfa.reads_ahead())
        }
        None => {
            dfas::may_do_without(analysis, "streams")?;
            reasons.say("streams", describe_pat(analysis, report)?);
            (StreamEngine::Nfa(analysis.nfa(pat)?, analysis.symbols), &[][..], true)
        }
    };
    let safe_end = reasons.record(SCANNERS, BULK_SEARCH, safe_end(whole));
    let end_finder =
        (reads_ahead && analysis.may_read_ahead()).then(|| end_finder(analysis, engine, pat));
    let end_finder = end_finder.and_then(|built| reasons.record(SCANNERS, END_FINDER, built));
    Ok(Streams {
        engine,
        starts,
        index: index(analysis, engine),
        safe_end,
        end_finder: end_finder.map(|nfa| (nfa, analysis.symbols)),
    })
}

impl Plan<'_> {
    /// Takes from scanners what they can best do without, to meet a limit. Tells whether there was any.
    pub fn shrink_scanner(&mut self) -> bool {
        let Some(streams) = &mut self.stream else { return false };
        let (name, said) = if streams.safe_end.take().is_some() {
            (BULK_SEARCH, BULK_SEARCH)
        } else if streams.end_finder.take().is_some() {
            (END_FINDER, FINDS_ENDS)
        } else {
            return false;
        };
        for line in self.reasons.iter_mut().filter(|line| line.contains(said)) {
            *line = format!("{SCANNERS}: not {name}, since that would pass a limit");
        }
        true
    }
}

/// The bytes that a stream would keep for the threads of `pat`. They count for nothing in a plan that
/// is made again to meet `size_limit`.
fn ram_of_threads(analysis: &Analysis<'_, '_>, pat: &Pat) -> usize {
    if analysis.options.size_limit.is_some() && analysis.options.restriction != Restriction::None {
        return 0;
    }
    let threads = 2 * pat.most_threads(&analysis.alphabet);
    let buffers = Buffers { threads, offsets: threads * pat.slots(), ..Buffers::default() };
    buffers.nfa_bytes(size_of::<u64>())
}

/// An index of the intervals by which the DFA of a stream maps multi-byte characters, if those are many.
fn index<'a>(analysis: &Analysis<'a, '_>, engine: StreamEngine<'a>) -> &'a [u8] {
    let options = analysis.options;
    let is_wanted = !options.byte_pattern
        && options.optimize == Optimize::Speed
        && options.size_limit.is_none();
    let (StreamEngine::Packed(table, _), true) = (engine, is_wanted) else { return &[] };
    let entries = table.intervals().step_by(INTERVALS_IN_ENTRY).skip(1).flatten();
    analysis.arena.alloc_slice_copy(&entries.flat_map(u32::to_le_bytes).collect::<Vec<_>>())
}

fn end_finder<'a>(
    analysis: &Analysis<'a, '_>,
    engine: StreamEngine<'a>,
    pat: &Pat,
) -> Described<&'a Nfa<'a>> {
    let nfa = match engine {
        StreamEngine::Nfa(nfa, _) => nfa,
        StreamEngine::Packed(..) => {
            analysis.nfa(pat).map_err(|_| Declined("its tables would be too large"))?
        }
    };
    let bytes = Buffers::of_end_finder(nfa).nfa_bytes(size_of::<u64>());
    require(bytes <= MOST_END_FINDER_BYTES, "it would take too much stack")?;
    Ok((nfa, FINDS_ENDS.into()))
}

fn safe_end<'a>(analysis: &Analysis<'a, '_>) -> Described<&'a Dense<'a>> {
    require(analysis.options.optimize == Optimize::Speed, "that takes more room")?;
    analysis.permit(Technique::Dfa)?;
    let reversed = analysis.optional_pat(Report::Start)?;
    require(!reversed.has_look_around(&analysis.alphabet), HAS_LOOK_AROUND)?;
    let mut dfas = Dfas::default();
    let mut table = |pat: Pat| {
        dfas::dense(analysis, &dfas.determinize(analysis, &pat, Mode::Backward, Need::Marginal)?)
    };
    let (table, tail) = match table(reversed.of_prefixes()) {
        Ok(table) => (table, "could be the start of a match"),
        Err(_) => (table(reversed.of_any_row())?, "has only the pattern's characters"),
    };
    Ok((table, format!("{BULK_SEARCH}, up to the tail of each piece that {tail}")))
}
