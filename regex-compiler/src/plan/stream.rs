//! Plans for input that arrives in pieces: the automaton of streams, and what scanners add to it.

use regex_runtime::engine::dense::Dense;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::format::alphabet::Alphabet;
use regex_runtime::stream::StreamEngine;

use super::analysis::Analysis;
use super::dfas::{self, Dfas, Need};
use super::memory::Buffers;
use super::reasons::{Declined, Offer, Reasons, require};
use super::size::{UNANCHORED, settle_for_nfa};
use super::strategy::packed;
use crate::dfa::Mode;
use crate::options::{Optimize, Technique};
use crate::pat::{Pat, Report};
use crate::util::error::Error;

/// The most stack that a scanner's end finder may take, where a pointer has 64 bits.
const MOST_END_FINDER_BYTES: usize = 128 << 10;

/// What the option `streaming` builds.
#[derive(Clone, Copy, Debug)]
pub struct Streams<'a> {
    /// The automaton.
    pub engine: StreamEngine<'a>,
    /// See the runtime's `StreamProgram::starts`.
    pub starts: &'a [u8],
    /// See its `StreamProgram::safe_end`.
    pub safe_end: Option<&'a Dense<'a>>,
    /// See its `EndFinder`.
    pub end_finder: Option<(&'a Nfa<'a>, &'a Alphabet<'a>)>,
}

/// Plans for `analysis`, whose automaton is `pat`. `whole` is the same pattern as other searches see
/// it. The automaton gets what is left of the budget for DFAs.
pub fn plan<'a>(
    analysis: &Analysis<'a, '_>,
    whole: &Analysis<'a, '_>,
    dfas: Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
) -> Result<Streams<'a>, Error> {
    // The parser has refused any look-around that is not near.
    if analysis.results.tables.is_some() {
        return Err(Error::new(
            "the look-arounds tell more than 63 classes of characters apart, which a stream cannot",
            "join classes, as in `(?![ab])` for `(?!a|b)`, or remove `streaming`",
        ));
    }
    let (arena, alphabet) = (analysis.arena, &analysis.alphabet);
    let offer = packed::offer(analysis, &mut dfas.for_stream(), pat, Mode::Unanchored);
    let mut reads_ahead = analysis.lengths.max.is_none() && !analysis.starts_at_start;
    let (engine, starts) = match reasons.consider("streams", UNANCHORED, offer) {
        Some(((table, rows), dfa)) => {
            reads_ahead &= dfa.reads_ahead();
            let starts = crate::dfa::starts::encode(arena, &dfa, alphabet, &rows);
            (StreamEngine::Packed(table, dfa.registers), starts)
        }
        None => {
            settle_for_nfa(analysis, reasons, pat, "streams")?;
            (StreamEngine::Nfa(analysis.nfa(pat)?, analysis.symbols), &[][..])
        }
    };
    let safe_end = reasons.consider("scanners", "by leaps", safe_end(whole));
    let end_finder = reads_ahead.then(|| end_finder(analysis, engine, pat));
    let end_finder =
        end_finder.and_then(|offer| reasons.consider("scanners", "with a scout", offer));
    Ok(Streams {
        engine,
        starts,
        safe_end,
        end_finder: end_finder.map(|nfa| (nfa, analysis.symbols)),
    })
}

fn end_finder<'a>(
    analysis: &Analysis<'a, '_>,
    engine: StreamEngine<'a>,
    pat: &Pat,
) -> Offer<&'a Nfa<'a>> {
    let nfa = match engine {
        StreamEngine::Nfa(nfa, _) => nfa,
        StreamEngine::Packed(..) => {
            analysis.nfa(pat).map_err(|_| Declined("its tables would be too large"))?
        }
    };
    let bytes = Buffers::of_end_finder(nfa).nfa_bytes(size_of::<u64>());
    require(bytes <= MOST_END_FINDER_BYTES, "it would take too much stack")?;
    Ok((nfa, "the position automaton scouts for the ends of matches that are read far past".into()))
}

fn safe_end<'a>(analysis: &Analysis<'a, '_>) -> Offer<&'a Dense<'a>> {
    require(analysis.options.optimize == Optimize::Speed, "that takes more room")?;
    analysis.permit(Technique::Dfa)?;
    let reversed = analysis.pat(Report::Start);
    let reversed = reversed.map_err(|_| Declined("the reversed automaton would be too large"))?;
    let mut dfas = Dfas::default();
    let mut table = |pat: Pat| {
        dfas::dense(analysis, &dfas.build(analysis, &pat, Mode::Backward, Need::Marginal)?)
    };
    let (table, tail) = match table(reversed.of_prefixes()) {
        Ok(table) => (table, "could be the start of a match"),
        Err(_) => (table(reversed.of_any_row())?, "has only the pattern's characters"),
    };
    Ok((table, format!("by leaps, up to the tail of each piece that {tail}")))
}
