//! Builds look-around for every parser, and refuses what could not be matched in linear time and fixed memory.

use std::rc::Rc;

use crate::hir::{Around, Node};
use crate::options::{Engine, Options};
use crate::syntax::build::{Part, Place};
use crate::syntax::delimiters;
use crate::thresholds::limits;
use crate::util::budget::Budget;
use crate::util::error::Error;

/// What is known of the look-arounds so far.
#[derive(Default)]
pub struct Arounds<'p> {
    /// For each that is open, the most characters that those inside it have been found to read.
    open: Vec<u64>,
    /// The look-aheads whose own length has no bound, and their places.
    unbounded: Vec<(Rc<Around>, Place<'p>)>,
}

impl<'p> Arounds<'p> {
    pub fn is_inside(&self) -> bool {
        !self.open.is_empty()
    }

    /// Refuses the first unbounded look-ahead in `root` that could read the same text again and again.
    pub fn check_unbounded(&self, root: &Node) -> Result<(), Error> {
        let mut budget = Budget(limits::DELIMITER_WORK);
        for (around, (pattern, place)) in &self.unbounded {
            let error = match delimiters::is_delimited(root, around, &mut budget) {
                Ok(true) => continue,
                Ok(false) => Error::new(
                    "this look-ahead can read the same text from any number of offsets, which would not take linear time",
                    "bound its repeats, as in `.{0,100}` for `.*`, or put it just after `^` or after a character that they cannot match",
                ),
                Err(_) => Error::new(
                    "the pattern has too many unbounded look-aheads for its length",
                    "bound their repeats, as in `.{0,100}` for `.*`, or split the pattern",
                ),
            };
            return Err(error.at(pattern, place.clone()));
        }
        Ok(())
    }

    /// A look-around begins.
    pub fn open(&mut self) {
        self.open.push(0);
    }

    /// The look-around that was opened last has this `body`, and lies at `place`.
    pub fn close(
        &mut self,
        body: Part,
        (behind, negated): (bool, bool),
        place: Place<'p>,
        options: &Options,
    ) -> Result<Part, Error> {
        let (nested_reads, positions) = (self.open.pop().unwrap_or(0), body.positions());
        let (part, around) = Part::around(body, behind, negated);
        let reads = Self::check(&around, positions, nested_reads, options)?;
        if let Some(outer) = self.open.last_mut() {
            *outer += reads;
        }
        if around.trimmed_body().characters().max.is_none() {
            self.unbounded.push((around, place));
        }
        Ok(part)
    }

    /// Gives the most characters that `around` reads, unless it is refused.
    fn check(
        around: &Around,
        positions: u64,
        nested_reads: u64,
        options: &Options,
    ) -> Result<u64, Error> {
        let longest = around.body.characters().max.map(|longest| longest as u64);
        let reads = (1 + longest.unwrap_or(positions)).saturating_mul(1 + nested_reads);
        let (problem, remedy) = match around {
            Around { behind: true, .. } if longest.is_none() || around.reads_far() => (
                "this look-behind has no bound on its length, and only a bounded one is sure to take linear time with no heap".to_owned(),
                "drop a repeat that it starts with, as in `(?<=x)` for `(?<=a*x)`, or bound the repeat, as in `{0,100}`",
            ),
            _ if positions > limits::BODY_POSITIONS => (
                format!("this look-around unrolls to {positions} positions, and the limit is {}", limits::BODY_POSITIONS),
                "lower its counts, or match that text with a second pattern",
            ),
            _ if around.is_one_character() => return Ok(0),
            _ if reads > limits::NESTED_READS => (
                format!(
                    "with those nested in it, this look-around can read {reads} characters at one offset, and the limit is {}",
                    limits::NESTED_READS
                ),
                "nest less, or lower the counts",
            ),
            _ if options.streaming => (
                "this look-around sees more than one character, and a stream keeps none".to_owned(),
                "match that text too and put a group around the part you want, or remove `streaming`",
            ),
            _ if options.engine == Engine::Dfa => (
                "this look-around sees more than one character, which takes an engine beside the DFA".to_owned(),
                "match that text too and put a group around the part you want, or remove `engine = dfa`",
            ),
            _ => return Ok(reads),
        };
        Err(Error::new(problem, remedy))
    }
}

pub fn group_inside() -> Error {
    Error::new(
        "a group inside a look-around cannot capture, since a look-around only holds or fails",
        "write `(?:...)`; to get the text, match it outside the look-around",
    )
}
