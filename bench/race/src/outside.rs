//! Races one workload of a file, and prints the line that `outside/run` reads.

use std::time::Duration;

use crate::{Digest, Input, Job, OURS, Race, Task, pcre2, regex};

/// The time that each engine is given.
const BUDGET: Duration = Duration::from_millis(100);

/// Races `ours` on `input`. It prints `number` and three speeds in MB/s: ours, that of `regex`, and that
/// of PCRE2's JIT. A peer's is `refused` if it did not run, and `differs` if its answer is not ours.
pub fn race<H: AsRef<[u8]> + ?Sized>(
    number: usize,
    task: Task,
    input: &Input<'_, H>,
    ours: fn(&Input<'_, H>) -> Digest,
) {
    let (answer, mut entrants) = (ours(input), vec![(OURS, Box::new(|| ours(input)) as Job<'_>)]);
    let peers = [("regex", regex::job(task, input)), ("PCRE2 JIT", pcre2::job(task, input))];
    let peers = peers.map(|(engine, job)| match job {
        None => Err("refused"),
        Some(mut job) => (job() == answer)
            .then(|| entrants.push((engine, job)))
            .ok_or("differs")
            .map(|()| engine),
    });
    let bytes = input.text.as_ref().len();
    let speeds = Race { name: number.to_string(), bytes, entrants }.time(BUDGET);
    let cell = |engine: Result<&str, &str>| match engine {
        Ok(engine) => speeds.of(engine).expect("it has run").to_string(),
        Err(why) => why.to_owned(),
    };
    println!("{number} {} {}", cell(Ok(OURS)), peers.map(cell).join(" "));
}
