//! Summarises a web server's access log, in the common or the combined format.
//!
//! ```sh
//! cargo run --release --example access_log                # a built-in sample
//! cargo run --release --example access_log -- access.log
//! zcat access.log.gz | cargo run --release --example access_log -- -
//! ```

mod input;

use std::collections::{BTreeMap, HashMap};
use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use posix_regex_aot::{FromMatch, posix_regex};

use crate::input::shown;

/// A log holds whatever clients send, so this is a pattern on bytes and not on text.
#[derive(FromMatch)]
#[pattern(concat!(
    br"^(?<client>[^ ]+) [^ ]+ [^ ]+ \[[^\]]+\] ",
    br#""(?<method>[A-Z]+) (?<path>[^ ?]+)(?:\?[^ ]*)? HTTP/[0-9.]+" "#,
    br"(?<status>[0-9]{3}) (?:(?<size>[0-9]+)|-)(?: |$)",
))]
struct Entry<'a> {
    client: &'a [u8],
    method: &'a [u8],
    path: &'a [u8],
    status: u16,
    size: Option<u64>,
}

const SAMPLE: &[u8] = br#"192.0.2.10 - - [03/Mar/2026:09:14:01 +0000] "GET / HTTP/1.1" 200 5120 "-" "Firefox/140.0"
192.0.2.10 - - [03/Mar/2026:09:14:02 +0000] "GET /style.css HTTP/1.1" 304 - "https://example.com/" "Firefox/140.0"
198.51.100.7 - ada [03/Mar/2026:09:15:40 +0000] "POST /login HTTP/2.0" 302 0
198.51.100.7 - ada [03/Mar/2026:09:15:41 +0000] "GET /search?q=automata HTTP/2.0" 200 18233
2001:db8::5 - - [03/Mar/2026:09:16:12 +0000] "GET /search?q=posix&page=2 HTTP/1.1" 200 17408 "-" "curl/8.9"
203.0.113.99 - - [03/Mar/2026:09:17:55 +0000] "\x16\x03\x01" 400 157 "-" "-"
203.0.113.99 - - [03/Mar/2026:09:17:56 +0000] "GET /old-page HTTP/1.0" 404 153 "-" "-"
192.0.2.10 - - [03/Mar/2026:09:20:30 +0000] "GET /search HTTP/1.1" 500 612 "-" "Firefox/140.0"
"#;

/// Rows in each table of the report.
const TOP: usize = 5;

/// How often each value of a field was seen.
#[derive(Default)]
struct Tally(HashMap<Vec<u8>, u64>);

impl Tally {
    fn add(&mut self, value: &[u8]) {
        match self.0.get_mut(value) {
            Some(count) => *count += 1,
            None => _ = self.0.insert(value.to_vec(), 1),
        }
    }

    fn write_top(&self, title: &str, out: &mut impl Write) -> io::Result<()> {
        let mut rows: Vec<_> = self.0.iter().collect();
        rows.sort_unstable_by_key(|&(value, count)| (std::cmp::Reverse(count), value));
        writeln!(out, "\n{title} ({} distinct)", rows.len())?;
        rows.iter().take(TOP).try_for_each(|(value, n)| writeln!(out, "{n:>9}  {}", shown(value)))
    }
}

#[derive(Default)]
struct Summary {
    requests: u64,
    bytes_sent: u128,
    unparsed: u64,
    first_unparsed_line: Option<u64>,
    statuses: BTreeMap<u16, u64>,
    methods: Tally,
    paths: Tally,
    clients: Tally,
}

impl Summary {
    fn read(log: &mut dyn BufRead) -> io::Result<Self> {
        let (mut summary, mut number) = (Self::default(), 0);
        posix_regex!(br"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+", streaming).scan(log, |_, line| {
            number += 1;
            input::with_cleaned(&line[0], |line| summary.add(line, number));
        })?;
        if let Self { requests: 0, unparsed: lines @ 1.., .. } = summary {
            let format = "the common or the combined log format";
            return Err(io::Error::other(format!("none of {lines} lines is in {format}")));
        }
        Ok(summary)
    }

    fn add(&mut self, line: &[u8], line_number: u64) {
        let Ok(entry) = Entry::parse(line) else {
            self.unparsed += 1;
            self.first_unparsed_line.get_or_insert(line_number);
            return;
        };
        self.requests += 1;
        self.bytes_sent += u128::from(entry.size.unwrap_or(0));
        *self.statuses.entry(entry.status).or_default() += 1;
        self.methods.add(entry.method);
        self.paths.add(entry.path);
        self.clients.add(entry.client);
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{:>9}  requests", self.requests)?;
        writeln!(out, "{:>9}  bytes sent", self.bytes_sent)?;
        write!(out, "{:>9}  lines not parsed", self.unparsed)?;
        if let Some(line) = self.first_unparsed_line {
            write!(out, " (the first is line {line})")?;
        }
        writeln!(out, "\n\nstatus codes")?;
        for (status, count) in &self.statuses {
            writeln!(out, "{count:>9}  {status:03}")?;
        }
        self.methods.write_top("methods", out)?;
        self.paths.write_top("paths", out)?;
        self.clients.write_top("clients", out)
    }
}

fn main() -> ExitCode {
    input::run("access_log", SAMPLE, |log| Summary::read(log)?.write(&mut io::stdout().lock()))
}
