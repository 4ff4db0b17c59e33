//! The sections on the workloads, the lexers, the derive and `scan`.

use std::time::Duration;

use bench::workload;
use race::{Contest, Input, OURS, Speeds};

use crate::page::Page;
use crate::table::{self, Table};
use crate::{Result, chart};

/// The time that an engine gets on a workload.
const BUDGET: Duration = Duration::from_millis(120);

/// One workload's result.
pub struct Row {
    pub name: &'static str,
    speeds: Speeds,
    /// Our speed over that of the faster of `regex` and PCRE2's JIT.
    pub over_general: f64,
    /// The fastest peer of all.
    fastest: &'static str,
    /// Our speed over that peer's.
    pub over_fastest: f64,
}

impl Row {
    /// The part of the name before the slash.
    pub fn group(&self) -> &'static str {
        self.name.split_once('/').map_or(self.name, |(group, _)| group)
    }
}

/// Times the workloads whose names hold `only`.
pub fn workloads(page: &Page, only: &str) -> Result {
    let mut rows = Vec::new();
    for workload in workload::ALL.iter().filter(|workload| workload.name.contains(only)) {
        eprintln!("{}", workload.name);
        let speeds = workload.race(&Input::new(&(workload.text)()))?.time(BUDGET);
        let (_, over_general) = speeds.lead(|engine| matches!(engine, "regex" | "PCRE2 JIT"));
        let (fastest, over_fastest) = speeds.lead(|_| true);
        rows.push(Row { name: workload.name, speeds, over_general, fastest, over_fastest });
    }
    if rows.is_empty() {
        return Err(format!("no workload has `{only}` in its name").into());
    }
    for group in groups(&rows) {
        page.fill(group[0].group(), &details(group).to_string())?;
    }
    page.fill("summary", &summary(&rows).to_string())?;
    page.attach("benchmarks.svg", &chart::draw(&rows))
}

/// The rows of each group.
pub fn groups(rows: &[Row]) -> impl Iterator<Item = &[Row]> {
    rows.chunk_by(|a, b| a.group() == b.group())
}

fn ratio(ratio: f64) -> String {
    table::ratio(ratio, ratio < 1.0)
}

fn details(rows: &[Row]) -> Table {
    let mut engines = Vec::new();
    for &(engine, _) in rows.iter().flat_map(|row| &row.speeds.0) {
        if !engines.contains(&engine) {
            engines.push(engine);
        }
    }
    let last = ["× general", "× fastest", "fastest peer"];
    let mut table = Table::new([&["workload"], &engines[..], &last].concat());
    for row in rows {
        let speeds = engines.iter().map(|engine| table::speed(row.speeds.of(engine)));
        let leads = [ratio(row.over_general), ratio(row.over_fastest), row.fastest.to_owned()];
        table.row([row.name.to_owned()].into_iter().chain(speeds).chain(leads));
    }
    table
}

fn summary(rows: &[Row]) -> Table {
    let mut table =
        Table::new(["group", "workloads", "mean × general", "worst", "mean × fastest", "worst"]);
    for (name, rows) in groups(rows).map(|group| (group[0].group(), group)).chain([("all", rows)]) {
        let spread = |lead: fn(&Row) -> f64| {
            let mean = rows.iter().map(|row| lead(row).ln()).sum::<f64>() / rows.len() as f64;
            [ratio(mean.exp()), ratio(rows.iter().map(lead).fold(f64::INFINITY, f64::min))]
        };
        let label = [name.to_owned(), rows.len().to_string()];
        table.row([label, spread(|row| row.over_general), spread(|row| row.over_fastest)].concat());
    }
    table
}

/// Times `contests`, each of ours against these `peers`, for the table called `section`.
pub fn contests(page: &Page, section: &str, peers: &[&str], contests: &[Contest]) -> Result {
    let mut table = Table::new([&["workload", OURS], peers, &["ratio"]].concat());
    for (text, race) in contests {
        let text = text();
        let mut race = race(&text)?;
        let speeds = race.time(8 * BUDGET);
        let cells = speeds.0.iter().map(|&(_, speed)| table::speed(Some(speed)));
        table.row(
            [race.name.clone()].into_iter().chain(cells).chain([ratio(speeds.lead(|_| true).1)]),
        );
    }
    page.fill(section, &table.to_string())
}
