//! Every race, under criterion. Filter by name: `cargo bench -- parse/uri`.

use std::time::Duration;

use bench::workload;
use criterion::{Criterion, SamplingMode, Throughput};
use race::{Input, Race};

fn run(criterion: &mut Criterion, race: Result<Race<'_>, String>) {
    let race = race.unwrap_or_else(|problem| panic!("{problem}"));
    let mut group = criterion.benchmark_group(race.name);
    group.throughput(Throughput::BytesDecimal(race.bytes as u64)).sampling_mode(SamplingMode::Flat);
    for (engine, mut job) in race.entrants {
        group.bench_function(engine, |bencher| bencher.iter(&mut job));
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for workload in workload::ALL {
        run(&mut criterion, workload.race(&Input::new(&(workload.text)())));
    }
    for (text, race) in
        bench::lexer::ALL.iter().chain(bench::tokenisers::ALL).chain(bench::typed::ALL)
    {
        run(&mut criterion, race(&text()));
    }
    #[cfg(feature = "map")]
    for cell in bench::map::CELLS {
        run(&mut criterion, bench::map::race(cell, &(cell.generate)()));
    }
    criterion.final_summary();
}
