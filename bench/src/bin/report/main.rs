//! Measures sections of `docs/benchmarks.md`, prints them, and rewrites them in place.

mod build_times;
mod chart;
mod machine;
#[cfg(feature = "map")]
mod map;
mod page;
mod scratch;
mod speed;
mod table;

use std::process::ExitCode;

use page::Page;

const USAGE: &str = "\
usage: report [--dry-run] [--only TEXT] [SECTION...]

  SECTION      workloads, lexer, tokenisers, typed, map, debug-build or release-build; all if none is given
  --dry-run    print, and leave the docs alone
  --only TEXT  a dry run of the workloads, or cells of the map, whose names hold TEXT";

/// Anything that stops a section.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Measures what has the given text in its name.
type Section = fn(&Page, &str) -> Result;

/// Builds come first: a child's peak memory is never less than this process's when it was started.
const SECTIONS: &[(&str, Section)] = &[
    ("debug-build", |page, _| build_times::debug(page)),
    ("release-build", |page, _| build_times::release(page)),
    ("workloads", speed::workloads),
    ("lexer", |page, _| speed::contests(page, "lexer", &["logos"], bench::lexer::ALL)),
    ("tokenisers", |page, _| {
        speed::contests(
            page,
            "tokenisers",
            &["regex", "fancy-regex", "PCRE2 JIT"],
            bench::tokenisers::ALL,
        )
    }),
    ("typed", |page, _| speed::contests(page, "typed", &["plain"], bench::typed::ALL)),
    #[cfg(feature = "map")]
    ("map", map::section),
];

fn run() -> Result {
    let (mut sections, mut only) = (Vec::new(), String::new());
    let mut dry_run = false;
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "-h" | "--help" => {
                println!("{USAGE}");
                return Ok(());
            }
            "--dry-run" => dry_run = true,
            "--only" => (only, dry_run) = (arguments.next().ok_or(USAGE)?, true),
            name => {
                let section = SECTIONS.iter().find(|section| section.0 == name);
                sections.push(*section.ok_or(format!("no section `{name}`\n\n{USAGE}"))?);
            }
        }
    }
    if cfg!(debug_assertions) {
        return Err("this is a debug build: run it with `--release`".into());
    }
    if sections.is_empty() {
        sections = if only.is_empty() { SECTIONS } else { &SECTIONS[2..3] }.to_vec();
    }
    let page = Page { dry_run };
    page.fill("machine", &machine::describe())?;
    sections.iter().try_for_each(|(_, section)| section(&page, &only))
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            eprintln!("{problem}");
            ExitCode::FAILURE
        }
    }
}
