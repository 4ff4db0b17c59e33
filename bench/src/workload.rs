//! The workloads that `build/catalog.rs` lists, and the engines that run each.

use race::{Digest, Input, Job, Model, OURS, Race, Task};

use crate::engines;

/// A pass of an engine whose matcher is part of this program.
type Compiled = fn(&Input<'_>) -> Digest;

/// A pattern, a haystack and what is asked of them.
pub struct Workload {
    /// `group/workload`.
    pub name: &'static str,
    /// Generates the haystack.
    pub text: fn() -> String,
    task: Task,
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
        let (parses, finds) =
            (self.task.model == Model::LineCaptures, self.task.model == Model::Find);
        let entrants = [
            (OURS, Some(compiled(self.ours))),
            ("regex", race::regex::job(self.task, input)),
            ("PCRE2 JIT", race::pcre2::job(self.task, input)),
            ("re2c", self.re2c.map(|parser| engines::re2c::job(parser, input))),
            ("ere", self.ere.map(compiled)),
            ("glibc", parses.then(|| engines::glibc::job(self.task, input)).flatten()),
            ("resharp", finds.then(|| engines::resharp::job(self.task, input)).flatten()),
            (
                "Hyperscan",
                self.disjoint.then(|| engines::hyperscan::job(self.task, input)).flatten(),
            ),
        ];
        let entrants = entrants.into_iter().filter_map(|(engine, job)| Some((engine, job?)));
        Race::checked(self.name, input.text.len(), entrants.collect())
    }
}
