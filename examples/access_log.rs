//! Summarises a web server's access log, in the common or the combined format.
//!
//! ```sh
//! cargo run --release --example access_log                # a built-in sample
//! cargo run --release --example access_log -- access.log
//! zcat access.log.gz | cargo run --release --example access_log -- -
//! ```

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;

use posix_regex_aot::posix_regex;

posix_regex! {
    // A log holds whatever clients send, so this is a pattern on bytes and not on text.
    static ENTRY = concat!(
        br"^(?<client>[^ ]+) [^ ]+ [^ ]+ \[[^\]]+\] ",
        br#""(?<method>[A-Z]+) (?<path>[^ ?]+)(?:\?[^ ]*)? HTTP/[0-9.]+" "#,
        br"(?<status>[0-9]{3}) (?:(?<size>[0-9]{1,18})|-)(?: |$)",
    );
    static UTF_16 = br"^(\xFF\xFE|\xFE\xFF|([^\x00]\x00){2}|(\x00[^\x00]){2})";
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

const USAGE: &str = "usage: access_log [FILE]\n\
    `-` reads standard input. With no argument, a built-in sample is read.";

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

/// Text that is safe for a terminal: control characters and bytes that are not UTF-8 are escaped.
fn shown(value: &[u8]) -> String {
    let escaped = |chunk: std::str::Utf8Chunk<'_>| {
        format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())
    };
    value.utf8_chunks().map(escaped).collect()
}

fn number(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |number, digit| number * 10 + u64::from(digit - b'0'))
}

#[derive(Default)]
struct Summary {
    requests: u64,
    bytes_sent: u128,
    unparsed: u64,
    first_unparsed_line: Option<u64>,
    statuses: BTreeMap<u64, u64>,
    methods: Tally,
    paths: Tally,
    clients: Tally,
}

impl Summary {
    fn read(mut log: impl BufRead) -> io::Result<Self> {
        let mut summary = Self::default();
        let (mut buffer, mut line_number) = (Vec::new(), 0);
        while log.read_until(b'\n', &mut buffer)? > 0 {
            if line_number == 0 && UTF_16.is_match(&buffer) {
                return Err(io::Error::other("this is UTF-16; convert it with `iconv -f UTF-16`"));
            }
            // A carriage return alone ends a line too.
            for line in buffer.trim_ascii_end().split(|&byte| byte == b'\r') {
                line_number += 1;
                // Logs that were joined with `cat` can have a byte-order mark on any line.
                let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii();
                if !line.is_empty() {
                    summary.add(line, line_number);
                }
            }
            buffer.clear();
        }
        Ok(summary)
    }

    fn add(&mut self, line: &[u8], line_number: u64) {
        let Some(entry) = ENTRY.fields(line) else {
            self.unparsed += 1;
            self.first_unparsed_line.get_or_insert(line_number);
            return;
        };
        self.requests += 1;
        self.bytes_sent += u128::from(entry.size.map_or(0, number));
        *self.statuses.entry(number(entry.status)).or_default() += 1;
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

fn run() -> Result<(), String> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let summary = match arguments.as_slice() {
        [] => Summary::read(SAMPLE).map_err(|error| error.to_string()),
        [dash] if dash == "-" => {
            Summary::read(io::stdin().lock()).map_err(|error| format!("standard input: {error}"))
        }
        [path] if !path.as_encoded_bytes().starts_with(b"-") => File::open(path)
            .and_then(|file| Summary::read(BufReader::with_capacity(1 << 16, file)))
            .map_err(|error| format!("{}: {error}", path.display())),
        _ => Err(USAGE.into()),
    }?;
    if summary.requests == 0 && summary.unparsed > 0 {
        let lines = summary.unparsed;
        return Err(format!("none of {lines} lines is in the common or the combined log format"));
    }
    match summary.write(&mut io::stdout().lock()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    run().map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
