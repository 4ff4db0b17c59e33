//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use regex_compiler::options::Options;
use regex_compiler::syntax;

use crate::failure::Failure;

/// Shows what posix-regex-aot makes of a pattern
#[derive(Parser)]
#[command(name = "posix-regex", version)]
pub enum Command {
    /// Print the plan, with its reasons and costs
    Explain {
        #[command(flatten)]
        source: Source,
        /// Take PATTERN as the name of a file with a rule of a list on each line
        #[arg(long, conflicts_with = "set")]
        list: bool,
        /// Take PATTERN as the name of a file with a variant of a set on each line
        #[arg(long)]
        set: bool,
    },
    /// Search each line of the input, and mark the groups of every match
    Try {
        #[command(flatten)]
        source: Source,
        /// The file to search [default: standard input]
        input: Option<PathBuf>,
    },
    /// Print an automaton in Graphviz's dot language
    Draw {
        #[command(flatten)]
        source: Source,
        /// Which automaton
        #[arg(short, long, value_enum, default_value_t = Automaton::Tagged)]
        automaton: Automaton,
        /// Draw the DFA that searches, not the one that matches at a known start
        #[arg(short, long)]
        unanchored: bool,
    },
    /// Print the generated Rust
    Rust(Source),
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Automaton {
    /// The position automaton, from which all others are built
    Pat,
    /// The DFA that finds spans
    Dfa,
    /// The DFA that finds groups
    Tagged,
}

/// Where the pattern comes from, and how to compile it.
#[derive(Args)]
pub struct Source {
    /// The pattern, as it would stand in a raw string; put `--` before one that starts with `-`
    pattern: String,
    /// The macro's options, as in 'multi_line, syntax = ere'; may be repeated
    #[arg(short, long, value_name = "LIST")]
    options: Vec<String>,
    /// Compile the pattern as a byte string
    #[arg(short, long)]
    byte_string: bool,
    /// Take PATTERN as the name of a file that holds the pattern
    #[arg(short, long)]
    file: bool,
}

/// A pattern as the compiler takes it.
pub struct Pattern {
    pub text: String,
    pub options: Options,
}

impl Source {
    /// The pattern. Prints its warnings.
    pub fn read(self) -> Result<Pattern, Failure> {
        let options = self.options()?;
        let text = if self.file { read_file(self.pattern)? } else { self.pattern };
        Ok(Pattern::new(&text, options).warn(""))
    }

    /// The options, and the pattern on each line of the file that is not blank, by line number.
    /// Prints their warnings.
    pub fn read_lines(self) -> Result<(Options, Vec<(usize, Pattern)>), Failure> {
        let (options, text) = (self.options()?, read_file(self.pattern)?);
        let text = text.replace("\r\n", "\n");
        let lines = (1..).zip(text.split(['\n', '\r'])).filter(|(_, line)| !line.trim().is_empty());
        let patterns = lines.map(|(number, line)| {
            (number, Pattern::new(line, options.clone()).warn(&format!("line {number}: ")))
        });
        Ok((options.clone(), patterns.collect()))
    }

    fn options(&self) -> Result<Options, Failure> {
        Ok(Options { byte_pattern: self.byte_string, ..Options::parse(&self.options.join(","))? })
    }
}

impl Pattern {
    fn new(text: &str, options: Options) -> Self {
        let as_bytes = || text.bytes().map(char::from).collect();
        Self { text: if options.byte_pattern { as_bytes() } else { text.to_owned() }, options }
    }

    /// Prints each warning on standard error, after `label`.
    fn warn(self, label: &str) -> Self {
        for warning in syntax::warnings(&self.text, &self.options) {
            eprintln!("warning: {label}{warning}");
        }
        self
    }
}

/// The text of a file, less what editors add: a byte order mark and a last line ending.
fn read_file(path: String) -> Result<String, Failure> {
    let text = std::fs::read_to_string(&path).map_err(|error| Failure::Input(path, error))?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    Ok(text.strip_suffix("\r\n").or(text.strip_suffix('\n')).unwrap_or(text).to_owned())
}
