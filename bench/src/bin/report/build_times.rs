//! The sections on build time.

use std::time::Duration;

use inputs::words;

use crate::Result;
use crate::page::Page;
use crate::scratch::{Engine, Outcome, Scratch};
use crate::table::{ABSENT, Table};

/// Patterns that all three engines accept.
const ORDINARY: [&str; 10] = [
    "([0-9]{4})-([0-9]{2})-([0-9]{2})",
    "([a-z_]+)=([0-9]+)",
    r"([a-z0-9._]+)@([a-z0-9]+)\.([a-z]{2,6})",
    r"v([0-9]+)\.([0-9]+)\.([0-9]+)(-[a-z]+)?",
    "(GET|POST|PUT|DELETE) (/[a-z0-9/]*)",
    "#([0-9a-f]{6}|[0-9a-f]{3})",
    "([01][0-9]|2[0-3]):([0-5][0-9])(:[0-5][0-9])?",
    r"(-?[0-9]+)(\.[0-9]+)?(e-?[0-9]+)?",
    r"https?://([a-z0-9.]+)(:[0-9]+)?/",
    "(INFO|WARN|ERROR) +([A-Za-z]+): ",
];

/// When our build is stopped.
const OUR_LIMIT: Duration = Duration::from_secs(120);

/// `count` patterns. A number before each keeps the compiler from merging their code.
fn ordinary(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{index}:{}", ORDINARY[index % ORDINARY.len()])).collect()
}

/// One pattern of `count` groups.
fn fields(count: usize) -> Vec<String> {
    let field = |index| ["([a-z]+),", "([0-9]+);"][index % 2];
    vec![(0..count).map(field).collect()]
}

/// The engines' crates, with their dependencies built.
struct Crates {
    /// Each crate, and the seconds that it takes with no patterns.
    all: Vec<(Scratch, f64)>,
    /// When a peer's build is stopped.
    peer_limit: Duration,
    table: Table,
}

impl Crates {
    fn new(profile: &'static str, peer_limit: Duration) -> Result<Self> {
        let prepare = |engine| Ok((Scratch::new(engine, profile)?, 0.0));
        let all = Engine::ALL.into_iter().map(prepare).collect::<Result<_>>()?;
        let table =
            Table::new(["build", "target"].into_iter().chain(Engine::ALL.map(Engine::name)));
        Ok(Self { all, peer_limit, table })
    }

    /// Builds the dependencies, and gives the seconds that each crate took.
    fn build_dependencies(&mut self) -> Result<Vec<f64>> {
        eprintln!("dependencies");
        let build = |(scratch, empty): &mut (Scratch, f64)| {
            let seconds = scratch.build_empty()?;
            *empty = scratch.build_empty()?.min(scratch.build_empty()?);
            Ok(seconds)
        };
        self.all.iter_mut().map(build).collect()
    }

    /// What `patterns` add to each crate's build.
    fn measure(&self, patterns: &[String]) -> Result<Vec<Outcome>> {
        let bytes: usize = patterns.iter().map(String::len).sum();
        eprintln!("{} pattern(s), {bytes} bytes", patterns.len());
        let build = |(scratch, empty): &(Scratch, f64)| {
            let limit = if scratch.engine == Engine::Ours { OUR_LIMIT } else { self.peer_limit };
            let mut outcome = scratch.build(patterns, limit)?;
            if let Outcome::Built { seconds, .. } = &mut outcome {
                *seconds -= empty;
            }
            Ok(outcome)
        };
        self.all.iter().map(build).collect()
    }

    fn row(&mut self, label: &str, target: &str, cells: impl Iterator<Item = String>) {
        self.table.row([label, target].map(str::to_owned).into_iter().chain(cells));
    }

    /// Rows for a pattern, for one ten times its size, and for the ratio of their times.
    fn scaling(&mut self, unit: &str, large: usize, make: fn(usize) -> Vec<String>) -> Result {
        let small = large / 10;
        let (before, after) = (self.measure(&make(small))?, self.measure(&make(large))?);
        self.row(&format!("{small} {unit}"), "5 s, 1 GB", before.iter().map(cost));
        self.row(&format!("{large} {unit}"), "5 s, 1 GB", after.iter().map(cost));
        let growth = before.iter().zip(&after).map(|pair| match pair {
            (Outcome::Built { seconds: before, .. }, Outcome::Built { seconds: after, .. }) => {
                format!("{:.1}×", after / before)
            }
            _ => ABSENT.to_owned(),
        });
        self.row(&format!("{large} over {small}"), "10×", growth);
        Ok(())
    }
}

fn cost(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Built { seconds, megabytes } => format!("{seconds:.2} s, {megabytes:.0} MB"),
        Outcome::Stopped(limit) => format!("over {} s", limit.as_secs()),
        Outcome::Failed => "fails".to_owned(),
    }
}

/// Times debug builds, starting from nothing.
pub fn debug(page: &Page) -> Result {
    let mut crates = Crates::new("dev", Duration::from_secs(5))?;
    crates.all.iter().try_for_each(|(scratch, _)| scratch.clean())?;
    let cold = crates.build_dependencies()?;
    crates.row("dependencies, cold", ABSENT, cold.iter().map(|seconds| format!("{seconds:.1} s")));

    crates.row(
        "the first ordinary pattern",
        ABSENT,
        crates.measure(&ordinary(1))?.iter().map(cost),
    );
    let each = crates.measure(&ordinary(20))?.into_iter().map(|outcome| match outcome {
        Outcome::Built { seconds, .. } => format!("{:.3} s", seconds / 20.0),
        _ => cost(&outcome),
    });
    crates.row("each of 20 ordinary patterns", "0.1 s", each);
    crates.scaling("words", 2663, |count| vec![words::alternation(count)])?;
    crates.scaling("groups", 100, fields)?;
    page.fill("debug-build", &crates.table.to_string())
}

/// Times a release build.
pub fn release(page: &Page) -> Result {
    let mut crates = Crates::new("release", Duration::from_secs(30))?;
    crates.build_dependencies()?;
    crates.row("100 ordinary patterns", "30 s", crates.measure(&ordinary(100))?.iter().map(cost));
    page.fill("release-build", &crates.table.to_string())
}
