//! Why a pattern was refused, or may not mean what its author thinks.

use std::fmt;
use std::ops::Range;

/// A refusal: what is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// What is wrong, in a short phrase with no full stop.
    pub problem: String,
    /// What the user can do about it.
    pub remedy: String,
    /// The pattern and the byte range of its bad part, if one part is to blame.
    pub place: Option<(String, Range<usize>)>,
}

/// The same three things about a pattern that is accepted.
pub type Warning = Error;

impl Error {
    /// An error that concerns the pattern as a whole, or its options.
    pub fn new(problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { problem: problem.into(), remedy: remedy.into(), place: None }
    }

    /// Blames `range` of `pattern`.
    #[must_use]
    pub fn at(mut self, pattern: &str, range: Range<usize>) -> Self {
        self.place = Some((pattern.to_owned(), range));
        self
    }
}

/// Shows the problem, the line of the pattern with carets under its bad part, and the remedy.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", printable(&self.problem))?;
        if let Some((pattern, range)) = &self.place {
            write_excerpt(f, pattern, range)?;
        }
        write!(f, "help: {}", printable(&self.remedy))
    }
}

impl std::error::Error for Error {}

/// Characters shown on each side of the bad part.
const CONTEXT_CHARS: usize = 30;
/// Characters of the bad part that are shown.
const MARKED_CHARS: usize = 40;

/// Writes the line on which `range` starts, and the carets. `range` may be any range at all.
fn write_excerpt(f: &mut fmt::Formatter<'_>, pattern: &str, range: &Range<usize>) -> fmt::Result {
    let boundary = |offset: usize| {
        (0..=offset.min(pattern.len())).rfind(|&at| pattern.is_char_boundary(at)).unwrap_or(0)
    };
    let (head, tail) = pattern.split_at(boundary(range.start));
    let before = head.rsplit('\n').next().unwrap_or_default();
    let line_rest = tail.lines().next().unwrap_or_default();
    let marked_len = boundary(range.end).saturating_sub(head.len()).min(line_rest.len());
    let (marked, after) = line_rest.split_at(marked_len);

    let label = if pattern.contains('\n') {
        format!("line {}: ", head.matches('\n').count() + 1)
    } else {
        String::new()
    };
    let before = format!("    {label}{}", printable(&last_chars(before, CONTEXT_CHARS)));
    let after = if marked.chars().count() > MARKED_CHARS { "" } else { after };
    let marked = printable(&first_chars(marked, MARKED_CHARS));
    writeln!(f, "{before}{marked}{}", printable(&first_chars(after, CONTEXT_CHARS)))?;
    writeln!(f, "{}{}", " ".repeat(columns(&before)), "^".repeat(columns(&marked).max(1)))
}

fn first_chars(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

fn last_chars(text: &str, count: usize) -> String {
    match text.char_indices().nth_back(count) {
        Some((at, last_hidden)) => format!("...{}", &text[at + last_hidden.len_utf8()..]),
        None => text.to_owned(),
    }
}

/// Escapes what a terminal would obey, hide or merge with its neighbour.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            '\\' | '\'' | '"' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown
}

/// The width of printable text, with the main East Asian and emoji blocks counted double.
pub fn columns(text: &str) -> usize {
    let is_multi_byte = |c: char| {
        matches!(
            u32::from(c),
            0x1100..=0x115F
                | 0x2E80..=0xA4CF
                | 0xAC00..=0xD7A3
                | 0xF900..=0xFAFF
                | 0xFF01..=0xFF60
                | 0x1F300..=0x1FAFF
                | 0x20000..=0x3FFFD
        )
    };
    text.chars().map(|c| 1 + usize::from(is_multi_byte(c))).sum()
}
