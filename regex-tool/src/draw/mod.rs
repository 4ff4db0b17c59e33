//! `draw`: an automaton as Graphviz.

mod classes;
mod dfa;
mod graph;
mod guards;
mod operations;
mod pat;

use regex_compiler::alphabet::Alphabet;
use regex_compiler::dfa::{Dfa, Mode};
use regex_compiler::pat::{Pat, Report};
use regex_compiler::syntax;
use regex_compiler::util::budget::Budget;
use regex_compiler::util::error::Error;

use self::operations::Registers;
use crate::arguments::{Automaton, Pattern};

/// A larger DFA makes no picture that can be read.
const MOST_STATES: usize = 2_000;
const MOST_WORK: usize = 6_000_000;

pub fn draw(pattern: &Pattern, automaton: Automaton, unanchored: bool) -> Result<String, Error> {
    let Pattern { text, options } = pattern;
    let tree = syntax::parse(text, options)?;
    let alphabet = Alphabet::new(&tree.root, options.encoding())?;
    let report = match tree.group_names.len() {
        groups if groups > 1 && automaton != Automaton::Dfa => Report::Groups(groups),
        _ => Report::Span,
    };
    let pat = Pat::new(&tree.root, &alphabet, options.policy, report)?;
    let registers = Registers { names: &tree.group_names[..pat.slots() / 2] };
    let mode = match (automaton, unanchored) {
        (Automaton::Pat, false) => return Ok(pat::draw(&pat, &alphabet, registers)),
        (Automaton::Pat, true) => {
            let problem = "the position automaton has no unanchored form";
            return Err(Error::new(problem, "remove `--unanchored`, or draw a DFA"));
        }
        (_, false) => Mode::Anchored,
        (Automaton::Dfa, true) => Mode::Ends,
        (Automaton::Tagged, true) => Mode::Unanchored,
    };
    let dfa =
        Dfa::new(&pat, &alphabet, mode, MOST_STATES, &mut Budget(MOST_WORK)).map_err(|_| {
            Error::new(
                "the DFA is too large to draw",
                "draw `--automaton pat`, or a smaller pattern",
            )
        })?;
    alphabet.check_guards()?;
    Ok(dfa::draw(&dfa, &alphabet, registers))
}
