//! What the examples that read a file have in common.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::process::ExitCode;

use posix_regex_aot::posix_regex;

posix_regex! {
    static UTF_16 = br"^(\xFF\xFE|\xFE\xFF|([^\x00]\x00){2}|(\x00[^\x00]){2})";
    static NO_BREAK_SPACE = br"\xC2\xA0";
    static COMPRESSED = br"^(\x1F\x8B|PK\x03\x04|\x28\xB5\x2F\xFD|\xFD7zXZ|BZh[1-9]1AY)";
}

/// Runs `program` on the file that the command line names: standard input for `-`, or `sample` if
/// it names none.
pub fn run(
    name: &str,
    sample: &[u8],
    program: impl FnOnce(&mut dyn BufRead) -> io::Result<()>,
) -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (source, outcome) = match arguments.as_slice() {
        [] => ("the sample".into(), checked(sample, program)),
        [dash] if dash == "-" => ("standard input".into(), checked(io::stdin().lock(), program)),
        [path] if !path.as_encoded_bytes().starts_with(b"-") => {
            let file = File::open(path).map(|file| BufReader::with_capacity(1 << 16, file));
            (path.to_string_lossy(), file.and_then(|file| checked(file, program)))
        }
        _ => {
            eprintln!("usage: {name} [FILE]");
            eprintln!("`-` reads standard input. With no argument, a built-in sample is read.");
            return ExitCode::FAILURE;
        }
    };
    match outcome {
        // A pipe breaks when its reader, such as `head`, has all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("{source}: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Runs `program`, unless `input` begins as no text with ASCII in it does.
fn checked(
    mut input: impl BufRead,
    program: impl FnOnce(&mut dyn BufRead) -> io::Result<()>,
) -> io::Result<()> {
    let problem = match input.fill_buf()? {
        start if COMPRESSED.is_match(start) => "this is compressed; unpack it first",
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            "this is UTF-32; convert it with `iconv -f UTF-32`"
        }
        start if UTF_16.is_match(start) => "this is UTF-16; convert it with `iconv -f UTF-16`",
        _ => return program(&mut input),
    };
    Err(io::Error::other(problem))
}

/// Calls `read` with `line`, trimmed and cleaned, unless it is blank.
pub fn with_cleaned<T>(line: &[u8], read: impl FnOnce(&[u8]) -> T) -> Option<T> {
    // Files that were joined with `cat` can have a byte-order mark on any line.
    let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
    // Text that was pasted from a web page has these for spaces.
    let line = NO_BREAK_SPACE.replace_all(line, b" ");
    Some(line.trim_ascii()).filter(|line| !line.is_empty()).map(read)
}

/// Text that is safe for a terminal: control characters and bytes that are not UTF-8 are escaped.
pub fn shown(value: &[u8]) -> String {
    let escaped = |chunk: std::str::Utf8Chunk<'_>| {
        format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())
    };
    value.utf8_chunks().map(escaped).collect()
}
