//! Direct code: an anchored DFA as straight-line Rust and real loops.
//!
//! `blocks` turns states into blocks, `flow` nests them in labelled blocks and loops, `conditions`
//! spells tests of bytes, and `write` puts it all together.

mod blocks;
mod conditions;
mod flow;
mod leap;
mod write;

use self::blocks::Graph;
use crate::alphabet::Alphabet;
use crate::dfa::Dfa;

/// What the code is to be good at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Vector loops, chains and look-up tables.
    Fast,
    /// The same for a set, whose matches are short and whose speed is worth much more code.
    Lexer,
    /// Compares alone; only where that is smaller than a table with its interpreter.
    Small,
}

/// The body of `Program::code`.
#[derive(Clone, Debug)]
pub struct Code {
    graph: Graph,
}

/// Past this many blocks, code is slow to build and little quicker than a table.
const MOST_BLOCKS: usize = 200;
const MOST_LEXER_BLOCKS: usize = 520;
/// Compares and stores that take about half as much room as the packed interpreter.
const MOST_SMALL_STEPS: usize = 16;

impl Code {
    /// The code of `dfa`, or the reason why a table is better.
    pub fn new(dfa: &Dfa, alphabet: &Alphabet, style: Style) -> Result<Self, &'static str> {
        const LARGE: &str = "it is too large for direct code";
        let most = if style == Style::Lexer { MOST_LEXER_BLOCKS } else { MOST_BLOCKS };
        if dfa.states.len() > 3 * most {
            return Err(LARGE);
        }
        let graph = Graph::new(dfa, alphabet, style);
        match style {
            _ if graph.blocks.len() > most || graph.arm_count() > 5 * most => Err(LARGE),
            Style::Fast if graph.is_erratic(dfa.states.len()) => {
                Err("its branches would be hard to predict")
            }
            Style::Small if graph.needs_tables() || graph.step_count() > MOST_SMALL_STEPS => {
                Err(LARGE)
            }
            _ => Ok(Self { graph }),
        }
    }

    /// The statements, for a search with `slots`. `table` names a constant with the given bytes.
    pub fn write(&self, slots: usize, table: &mut dyn FnMut(&[u8]) -> String) -> String {
        write::write(&self.graph, slots, table)
    }
}
