//! The workloads that `build/catalog.rs` lists, and the engines that run each.

use std::ffi::CString;

use crate::engines;
use crate::race::{Digest, Job, OURS, Race};

/// What is asked of an engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// The groups of each line.
    LineCaptures,
    /// Whether each line matches.
    LineMatch,
    /// The span of every match in the text.
    Find,
    /// The groups of every match in the text.
    Captures,
}

/// A haystack, whole and already cut into lines.
pub struct Input<'a> {
    /// All of it.
    pub text: &'a str,
    /// Its lines, without their endings.
    pub lines: Vec<&'a str>,
}

impl<'a> Input<'a> {
    /// Cuts `text`.
    pub fn new(text: &'a str) -> Self {
        Self { text, lines: text.lines().collect() }
    }

    /// The lines, for engines that need them to end in a NUL.
    pub fn c_lines(&self) -> Vec<CString> {
        self.lines.iter().map(|&line| CString::new(line).expect("no line holds a NUL")).collect()
    }
}

/// A pass of an engine whose matcher is part of this program.
type Compiled = fn(&Input<'_>) -> Digest;

/// A pattern, a haystack and what is asked of them.
pub struct Workload {
    /// `group/workload`.
    pub name: &'static str,
    /// Generates the haystack.
    pub text: fn() -> String,
    pub(crate) model: Model,
    pub(crate) pattern: &'static str,
    pub(crate) unicode: bool,
    disjoint: bool,
    ours: Compiled,
    ere: Option<Compiled>,
    re2c: Option<engines::re2c::Parser>,
}

/// Every workload.
#[allow(clippy::redundant_closure, reason = "a haystack is any expression")]
#[allow(clippy::question_mark, reason = "in the expansion of `ere`")]
pub static ALL: &[Workload] = include!(concat!(env!("OUT_DIR"), "/workloads.rs"));

impl Workload {
    /// Sets up every engine that can do this job, and checks that they agree.
    pub fn race<'a>(&self, input: &'a Input<'a>) -> Result<Race<'a>, String> {
        let compiled = |pass: Compiled| -> Job<'a> { Box::new(move || pass(input)) };
        let (parses, finds) = (self.model == Model::LineCaptures, self.model == Model::Find);
        let entrants = [
            (OURS, Some(compiled(self.ours))),
            ("regex", Some(engines::regex::job(self, input))),
            ("PCRE2 JIT", engines::pcre2::job(self, input)),
            ("re2c", self.re2c.map(|parser| engines::re2c::job(parser, input))),
            ("ere", self.ere.map(compiled)),
            ("glibc", parses.then(|| engines::glibc::job(self, input)).flatten()),
            ("resharp", finds.then(|| engines::resharp::job(self, input)).flatten()),
            ("Hyperscan", self.disjoint.then(|| engines::hyperscan::job(self, input)).flatten()),
        ];
        let entrants = entrants.into_iter().filter_map(|(engine, job)| Some((engine, job?)));
        Race::checked(self.name, input.text.len(), entrants.collect())
    }
}
