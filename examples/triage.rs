//! Reports which of a list of rules match which lines of a log.
//!
//! ```sh
//! cargo run --release --example triage                 # a built-in sample
//! cargo run --release --example triage -- server.log
//! journalctl | cargo run --release --example triage -- -
//! ```

mod input;

use std::io::{self, BufRead, BufWriter, Write};
use std::process::ExitCode;

use posix_regex_aot::{RegexList, posix_regex_list};

/// Declares `RULES`, and in `NAMES` what each is called.
macro_rules! rules {
    ($($name:literal: $rule:literal,)*) => {
        const NAMES: &[&str] = &[$($name),*];
        // Byte patterns find ASCII in a file of any code page.
        static RULES: RegexList<[u8]> = posix_regex_list!([$($rule),*], case_insensitive);
    };
}

// Group 1 of each rule is the evidence to show, so it never holds a secret.
rules! {
    "failed login": br"(?:failed password|authentication failure|login failed).* from ([0-9a-f.:]+)",
    "unknown user": br"(?:invalid|unknown) user ([^ ]+)",
    "secret in the clear": br"\b(password|passwd|secret|api[_-]?key|token)=[^ &;]{6,}",
    "password in a URL": br"\b[a-z]+://([^ /:@]+):[^ /@]+@",
    "private key": br"-----BEGIN ((?:[a-z]+ )?PRIVATE KEY)-----",
    "path traversal": br"((?:\.\./|%2e%2e%2f){2,}[^ ?&=]*)",
    "SQL injection": br"\b(union(?: |\+|%20)+(?:all(?: |\+|%20)+)?select)\b",
    "script injection": br"(<script|%3cscript)",
    "crash": br"\b(panicked at|segfault|core dumped|traceback)\b",
    "out of memory": br"\b(out of memory|oom-killer|cannot allocate memory)\b",
    "disk full": br"(no space left on device)",
    "server error": br#"HTTP/[0-9.]+" (5[0-9][0-9]) "#,
    "slow request": br"\b(?:took|duration=) ?([0-9]{4,} ?ms)\b",
}

const SAMPLE: &[u8] = br#"09:14:01 sshd: Accepted publickey for ada from 192.0.2.10
09:14:07 sshd: Failed password for invalid user admin from 203.0.113.99 port 4122
09:15:40 web: "GET /download?file=../../../etc/passwd HTTP/1.1" 403 153
09:15:52 web: "GET /items?id=1+UNION+SELECT+name HTTP/1.1" 500 612 took 4210 ms
09:16:12 worker: connecting to postgres://reports:example-only@db.example.com/sales
09:17:55 worker: write failed: No space left on device
09:17:56 worker: thread 'main' panicked at src/export.rs:88:14
09:20:30 web: "GET / HTTP/1.1" 200 5120 took 3 ms
"#;

fn triage(log: &mut dyn BufRead) -> io::Result<()> {
    let (mut out, mut counts) = (BufWriter::new(io::stdout().lock()), [0u64; NAMES.len()]);
    for_each_line(log, |line, number| {
        for rule in RULES.matching(line) {
            counts[rule] += 1;
            let evidence = RULES.get(rule).and_then(|rule| rule.captures(line)?.get(1));
            let evidence = input::shown(evidence.map_or(b"", |found| found.as_bytes()));
            writeln!(out, "line {number}: {}: {evidence}", NAMES[rule])?;
        }
        Ok(())
    })?;
    writeln!(out, "{:>9}  hits in all", counts.iter().sum::<u64>())?;
    for (count, name) in counts.iter().zip(NAMES).filter(|&(&count, _)| count > 0) {
        writeln!(out, "{count:>9}  {name}")?;
    }
    out.flush()
}

/// Calls `read` with each line that is not blank, and with its number.
fn for_each_line(
    input: &mut dyn BufRead,
    mut read: impl FnMut(&[u8], u64) -> io::Result<()>,
) -> io::Result<()> {
    let (mut buffer, mut number) = (Vec::new(), 0);
    while input.read_until(b'\n', &mut buffer)? > 0 {
        // A carriage return alone ends a line too.
        for line in buffer.trim_ascii_end().split(|&byte| byte == b'\r') {
            number += 1;
            input::with_cleaned(line, |line| read(line, number)).transpose()?;
        }
        buffer.clear();
    }
    Ok(())
}

fn main() -> ExitCode {
    input::run("triage", SAMPLE, triage)
}
