//! The code that the macro would generate for each cell of the map, under each search strategy.

use std::ops::Range;

use regex_runtime::search::program::Program;
use regex_runtime::search::{self, Cursor};

/// Reports the span of every match.
pub type Search = fn(&[u8], &mut dyn FnMut(Range<usize>));

/// A pattern and its matchers.
pub struct Cell {
    /// The kind of text.
    pub text: &'static str,
    /// Generates that text.
    pub generate: fn() -> String,
    /// What a prefilter can look for.
    pub shape: &'static str,
    /// The letters and classes in the pattern.
    pub size: usize,
    /// A byte-string pattern.
    pub pattern: &'static str,
    /// The planner's choices and reasons, a line each.
    pub reasons: &'static [&'static str],
    /// The planner's matcher.
    pub planned: Search,
    /// Each strategy that applies, and its matcher.
    pub forced: &'static [(&'static str, Search)],
}

fn spans<P: Program<'static> + Default>(text: &[u8], report: &mut dyn FnMut(Range<usize>)) {
    let program = P::default();
    let mut cursor = Cursor::new(program, program);
    loop {
        let mut slots = search::slots(program);
        if !cursor.next(program, program, text, &mut slots) {
            return;
        }
        report(slots.as_ref()[0]..slots.as_ref()[1]);
    }
}

/// The whole map.
pub static CELLS: &[Cell] = include!(concat!(env!("OUT_DIR"), "/cells.rs"));

#[allow(warnings, clippy::all, reason = "lints skip a macro's expansion, but not an included file")]
mod matchers {
    include!(concat!(env!("OUT_DIR"), "/matchers.rs"));
}
