//! Splits text into the pieces that a byte-pair encoder starts from, as the tokeniser cl100k does.
//!
//! ```sh
//! cargo run --release --example tokens            # a built-in sample
//! cargo run --release --example tokens -- FILE
//! ```

#[expect(dead_code, reason = "text is split as it is, with no cleaning")]
mod input;

use std::io::{self, BufRead, BufWriter, Write};
use std::process::ExitCode;

use posix_regex_aot::posix_regex;

posix_regex! {
    /// The pattern as it is published.
    static PIECE = r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s",
        syntax = pcre;
}

const SAMPLE: &str = "We'll pay €12345 for   東京の地図.\n\n    Спасибо!\n";

/// Prints each piece on a line, quoted.
fn split(input: &mut dyn BufRead) -> io::Result<()> {
    // A piece can span lines, so the text is read whole.
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let text = str::from_utf8(&bytes).map_err(|error| {
        let at = error.valid_up_to();
        io::Error::other(format!("byte {at} is not UTF-8; convert the text with `iconv`"))
    })?;
    let mut output = BufWriter::new(io::stdout().lock());
    for piece in PIECE.find_iter(text.strip_prefix('\u{FEFF}').unwrap_or(text)) {
        writeln!(output, "{:?}", piece.as_str())?;
    }
    output.flush()
}

fn main() -> ExitCode {
    input::run("tokens", SAMPLE.as_bytes(), split)
}
