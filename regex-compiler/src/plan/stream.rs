//! Plans for input that arrives in pieces: the automaton of streams, and what scanners add to it.

use regex_runtime::driver::stream::StreamEngine;
use regex_runtime::engine::dense::Dense;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::format::alphabet::Alphabet;

use super::dfas::{self, Dfas, Need};
use super::memory::Buffers;
use super::reasons::{Declined, Offer, Reasons, require};
use super::size::{UNANCHORED, settle_for_nfa};
use super::strategy::packed;
use super::subject::Subject;
use crate::dfa::Mode;
use crate::encode;
use crate::error::Error;
use crate::options::{Optimize, Technique};
use crate::pat::{Pat, Report};

/// The most stack that a scanner's scout may take, where a pointer has 64 bits.
const MOST_SCOUT_BYTES: usize = 128 << 10;

/// What the option `streaming` builds.
#[derive(Clone, Copy, Debug)]
pub struct Streams<'a> {
    /// The automaton.
    pub engine: StreamEngine<'a>,
    /// See the runtime's `StreamProgram::starts`.
    pub starts: &'a [u8],
    /// See its `StreamProgram::horizon`.
    pub horizon: Option<&'a Dense<'a>>,
    /// See its `Scout`.
    pub scout: Option<(&'a Nfa<'a>, &'a Alphabet<'a>)>,
}

/// Plans for `subject`, whose automaton is `pat`. `whole` is the same pattern as other searches see
/// it. The automaton gets what is left of the budget for DFAs.
pub fn plan<'a>(
    subject: &Subject<'a, '_>,
    whole: &Subject<'a, '_>,
    dfas: Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
) -> Result<Streams<'a>, Error> {
    // The parser has refused any look-around that is not near.
    if subject.answers.tables.is_some() {
        return Err(Error::new(
            "the look-arounds tell more than 63 classes of characters apart, which a stream cannot",
            "join classes, as in `(?![ab])` for `(?!a|b)`, or remove `streaming`",
        ));
    }
    let (arena, alphabet) = (subject.arena, &subject.alphabet);
    let offer = packed::offer(subject, &mut dfas.for_stream(), pat, Mode::Unanchored);
    let mut overruns = subject.lengths.max.is_none() && !subject.starts_at_start;
    let (engine, starts) = match reasons.consider("streams", UNANCHORED, offer) {
        Some(((table, rows), dfa)) => {
            overruns &= dfa.overruns();
            let starts = encode::starts::encode(arena, &dfa, alphabet, &rows);
            (StreamEngine::Packed(table, dfa.registers), starts)
        }
        None => {
            settle_for_nfa(subject, reasons, pat, "streams")?;
            (StreamEngine::Nfa(subject.nfa(pat)?, subject.symbols), &[][..])
        }
    };
    let horizon = reasons.consider("scanners", "by leaps", horizon(whole));
    let scout = overruns.then(|| scout(subject, engine, pat));
    let scout = scout.and_then(|offer| reasons.consider("scanners", "with a scout", offer));
    Ok(Streams { engine, starts, horizon, scout: scout.map(|nfa| (nfa, subject.symbols)) })
}

fn scout<'a>(subject: &Subject<'a, '_>, engine: StreamEngine<'a>, pat: &Pat) -> Offer<&'a Nfa<'a>> {
    let nfa = match engine {
        StreamEngine::Nfa(nfa, _) => nfa,
        StreamEngine::Packed(..) => {
            subject.nfa(pat).map_err(|_| Declined("its tables would be too large"))?
        }
    };
    let bytes = Buffers::of_scout(nfa).nfa_bytes(size_of::<u64>());
    require(bytes <= MOST_SCOUT_BYTES, "it would take too much stack")?;
    Ok((nfa, "the position automaton scouts for the ends of matches that are read far past".into()))
}

fn horizon<'a>(subject: &Subject<'a, '_>) -> Offer<&'a Dense<'a>> {
    require(subject.options.optimize == Optimize::Speed, "that takes more room")?;
    subject.permit(Technique::Dfa)?;
    let reversed = subject.pat(Report::Start);
    let reversed = reversed.map_err(|_| Declined("the reversed automaton would be too large"))?;
    let mut dfas = Dfas::default();
    let mut table = |pat: Pat| {
        dfas::dense(subject, &dfas.build(subject, &pat, Mode::Backward, Need::Marginal)?)
    };
    let (table, tail) = match table(reversed.of_prefixes()) {
        Ok(table) => (table, "could be the start of a match"),
        Err(_) => (table(reversed.of_any_row())?, "has only the pattern's characters"),
    };
    Ok((table, format!("by leaps, up to the tail of each piece that {tail}")))
}
