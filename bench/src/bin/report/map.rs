//! The section on the map of strategies.

use std::time::Duration;

use bench::map::{self, CELLS, Cell};
use race::OURS;

use crate::Result;
use crate::page::Page;
use crate::table::{self, Table};

/// The time that an algorithm gets on a cell.
const BUDGET: Duration = Duration::from_millis(80);
/// The planner's time over the best, past which a cell is a miss.
const TARGET: f64 = 1.2;
const ALGORITHMS: [&str; 7] =
    ["NFAThompson", "BPThompson", "DFAModules", "DFA", "bits", "prefixes", "inner"];

/// Times the cells whose names hold `only`, and explains each miss on standard error.
pub fn section(page: &Page, only: &str) -> Result {
    let last = ["planner", "best", "time over best"];
    let mut table = Table::new([&["text", "shape", "size"][..], &ALGORITHMS, &last].concat());
    for cell in CELLS.iter().filter(|cell| map::name(cell).contains(only)) {
        let Cell { text, shape, size, pattern, reasons, .. } = cell;
        eprintln!("{}", map::name(cell));
        let speeds = map::race(cell, &(cell.generate)())?.time(BUDGET);
        let (best, lead) = speeds.lead(|_| true);
        let miss = 1.0 / lead > TARGET;
        if miss {
            eprintln!("  {best} beats the plan for {pattern}\n    {}", reasons.join("\n    "));
        }
        let label = [text.to_string(), shape.to_string(), size.to_string()];
        let all = ALGORITHMS.iter().chain([&OURS]).map(|name| table::speed(speeds.of(name)));
        let verdict = [best.to_owned(), table::ratio(1.0 / lead, miss)];
        table.row(label.into_iter().chain(all).chain(verdict));
    }
    page.fill("map", &table.to_string())
}
