//! Direct code: an anchored DFA as straight-line Rust and real loops.
//!
//! `blocks` turns states into blocks, and `lower` turns those into statements.

mod blocks;
mod lower;

use regex_runtime::search::program::Reports;

use self::blocks::Graph;
use crate::alphabet::Alphabet;
use crate::code::statement::Code;
use crate::dfa::Dfa;
use crate::dfa::check;
use crate::thresholds::tuning::direct::{
    MOST_BLOCKS, MOST_INLINED_DECODES, MOST_LEXER_BLOCKS, MOST_SMALL_STEPS,
};

/// What the code is to be good at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Vector loops, sequences and look-up tables.
    Fast,
    /// The same for a set, whose matches are short and whose speed is worth much more code.
    Lexer,
    /// Compares alone; only where that is smaller than a table with its interpreter.
    Small,
}

/// The code of `dfa`, or the reason why a table is better.
pub fn code(
    dfa: &Dfa,
    alphabet: &Alphabet,
    reports: Reports,
    style: Style,
) -> Result<Code, &'static str> {
    const LARGE: &str = "the code would be too large";
    let most = if style == Style::Lexer { MOST_LEXER_BLOCKS } else { MOST_BLOCKS };
    if dfa.states.len() > 3 * most {
        return Err(LARGE);
    }
    check::dfa(dfa, alphabet);
    let graph = Graph::new(dfa, alphabet, style);
    match style {
        _ if graph.blocks.len() > most || graph.transition_count() > 5 * most => Err(LARGE),
        Style::Fast if graph.is_hard_to_predict(dfa.states.len()) => {
            Err("its branches would be hard to predict")
        }
        Style::Small if graph.needs_tables() || graph.step_count() > MOST_SMALL_STEPS => Err(LARGE),
        _ => {
            let calls_decoder = matches!(reports, Reports::Groups(_))
                && graph.decode_count() > MOST_INLINED_DECODES;
            Ok(Code { calls_decoder, ..lower::lower(&graph, reports) })
        }
    }
}
