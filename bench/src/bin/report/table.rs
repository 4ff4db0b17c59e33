//! Markdown tables that also line up as plain text.

use std::fmt;

/// The cell of an engine that did not run.
pub const ABSENT: &str = "–";

/// Rows of cells, the header first.
pub struct Table(Vec<Vec<String>>);

impl Table {
    /// A table with only its header.
    pub fn new<'a>(header: impl IntoIterator<Item = &'a str>) -> Self {
        Self(vec![header.into_iter().map(str::to_owned).collect()])
    }

    /// Adds a row, with a cell for each column.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.0.push(cells.into_iter().collect());
    }

    /// The width of a column, and whether it holds numbers and so is set to the right.
    fn layout(&self, column: usize) -> (usize, bool) {
        let cells = || self.0.iter().map(|row| &row[column]);
        let is_number = |cell: &String| cell.starts_with(|c: char| c.is_ascii_digit());
        let width = cells().map(|cell| cell.chars().count()).fold(3, usize::max);
        (width, column > 0 && cells().any(is_number))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout: Vec<_> = (0..self.0[0].len()).map(|column| self.layout(column)).collect();
        let rule = |&(width, right)| "-".repeat(width - 1) + if right { ":" } else { "-" };
        let rule = layout.iter().map(rule).collect();
        for row in [&self.0[0], &rule].into_iter().chain(&self.0[1..]) {
            for (cell, &(width, right)) in row.iter().zip(&layout) {
                if right { write!(f, "| {cell:>width$} ") } else { write!(f, "| {cell:width$} ") }?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

/// A speed in MB/s.
pub fn speed(speed: Option<f64>) -> String {
    match speed {
        None => ABSENT.to_owned(),
        Some(speed) if speed < 10.0 => format!("{speed:.2}"),
        Some(speed) => format!("{speed:.0}"),
    }
}

/// A ratio, in bold if it is a `miss`.
pub fn ratio(ratio: f64, miss: bool) -> String {
    if miss { format!("**{ratio:.2}**") } else { format!("{ratio:.2}") }
}
