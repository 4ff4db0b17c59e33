//! Why a pattern was refused.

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

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\nhelp: {}", self.problem, self.remedy)
    }
}

impl std::error::Error for Error {}
