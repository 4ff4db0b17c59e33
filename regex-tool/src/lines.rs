//! `try`: searches lines, and draws each group under the text that it matched.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::ops::Range;
use std::path::Path;

use regex_compiler::options::Encoding;
use regex_compiler::syntax;
use regex_compiler::testing::{Arena, Groups, Interpreter};
use regex_compiler::util::error::{columns, printable};

use crate::arguments::Pattern;
use crate::failure::Failure;

/// Reports on every line of `input`, or of standard input. Tells whether any had a match.
pub fn try_lines(
    pattern: &Pattern,
    input: Option<&Path>,
    out: &mut impl Write,
) -> Result<bool, Failure> {
    let arena = Arena::new();
    let regex = Interpreter::new(&arena, &pattern.text, &pattern.options)?;
    let names = syntax::parse(&pattern.text, &pattern.options)?.group_names;
    let encoding = pattern.options.encoding();

    let name = input.map_or("standard input".to_owned(), |path| path.display().to_string());
    let unreadable = |error| Failure::Input(name.clone(), error);
    let mut reader: Box<dyn BufRead> = match input {
        Some(path) => Box::new(BufReader::new(File::open(path).map_err(unreadable)?)),
        None => Box::new(io::stdin().lock()),
    };
    let (mut buffer, mut found) = (Vec::new(), false);
    for number in 1u64.. {
        buffer.clear();
        if reader.read_until(b'\n', &mut buffer).map_err(unreadable)? == 0 {
            break;
        }
        let line = content(&buffer, number == 1);
        let shown = Shown::new(format!("{number}: "), line, encoding);
        writeln!(out, "{}", shown.text)?;
        if encoding == Encoding::Str && str::from_utf8(line).is_err() {
            shown.note(out, "not UTF-8: add the option `bytes` to search it")?;
            continue;
        }
        let matches = regex.captures_all(line);
        if matches.is_empty() {
            shown.note(out, "no match")?;
        }
        for groups in &matches {
            shown.mark(out, groups, &names)?;
            found = true;
        }
    }
    Ok(found)
}

/// A line without its ending, and the first without a byte order mark.
fn content(line: &[u8], is_first: bool) -> &[u8] {
    let line = line.strip_prefix("\u{feff}".as_bytes()).filter(|_| is_first).unwrap_or(line);
    line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)
}

/// Past this width a line wraps on any terminal, and marks under it would only mislead.
const WIDEST_MARKED: usize = 400;

/// A line as it is printed.
struct Shown {
    text: String,
    /// The column of each byte offset of the line, its end included.
    columns: Vec<usize>,
}

impl Shown {
    fn new(prefix: String, line: &[u8], encoding: Encoding) -> Self {
        let mut shown = Self { columns: vec![prefix.len()], text: prefix };
        for chunk in line.utf8_chunks() {
            for character in chunk.valid().split_inclusive(|_| true) {
                // A byte-string pattern can end a span inside a character.
                if encoding == Encoding::Bytes && !character.is_ascii() {
                    shown.push_bytes(character.as_bytes());
                } else {
                    shown.push(&printable(character), character.len());
                }
            }
            shown.push_bytes(chunk.invalid());
        }
        shown
    }

    fn push_bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|byte| self.push(&format!("\\x{byte:02X}"), 1));
    }

    fn push(&mut self, text: &str, bytes: usize) {
        self.columns.resize(self.columns.len() + bytes, self.width() + columns(text));
        self.text += text;
    }

    fn width(&self) -> usize {
        self.columns[self.columns.len() - 1]
    }

    fn note(&self, out: &mut impl Write, note: &str) -> io::Result<()> {
        writeln!(out, "{}({note})", " ".repeat(self.columns[0]))
    }

    /// Writes a row for each group: its marks, its name and its span.
    fn mark(
        &self,
        out: &mut impl Write,
        groups: &Groups,
        names: &[Option<String>],
    ) -> io::Result<()> {
        for (number, (span, name)) in groups.iter().zip(names).enumerate() {
            let (label, mark) = match name {
                _ if number == 0 => ("match".to_owned(), "^"),
                Some(name) => (name.clone(), "-"),
                None => (format!("group {number}"), "-"),
            };
            let marks = self.marks(span.as_ref(), mark);
            match span {
                Some(span) => writeln!(out, "{marks}{label} {span:?}")?,
                None => writeln!(out, "{marks}{label} unset")?,
            }
        }
        Ok(())
    }

    /// The start of a row, up to its label. An empty span is a bar under what follows it.
    fn marks(&self, span: Option<&Range<usize>>, mark: &str) -> String {
        if self.width() > WIDEST_MARKED {
            return " ".repeat(self.columns[0]);
        }
        let marks = span.map_or(String::new(), |span| {
            let (start, end) = (self.columns[span.start], self.columns[span.end]);
            let marks = if span.is_empty() { "|".to_owned() } else { mark.repeat(end - start) };
            " ".repeat(start) + &marks
        });
        format!("{marks:0$}", self.width() + 2)
    }
}
