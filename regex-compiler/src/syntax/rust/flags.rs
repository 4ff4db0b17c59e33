//! The inline flags, such as `(?i)`.

use regex_syntax::ast::{self, Flag, FlagsItemKind};

use crate::options::Options;
use crate::syntax::classes::Case;

/// The flags in force at one point of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Flags {
    pub case_insensitive: bool,
    pub multi_line: bool,
    pub dot_matches_new_line: bool,
    pub swap_greed: bool,
    pub unicode: bool,
    pub crlf: bool,
    /// The parser has already obeyed this one, but it changes what a class's text means.
    pub ignore_whitespace: bool,
}

impl Flags {
    /// The flags at the start of a pattern.
    pub fn new(options: &Options) -> Self {
        Self {
            case_insensitive: options.case_insensitive,
            multi_line: options.multi_line,
            dot_matches_new_line: options.dot_matches_new_line,
            swap_greed: false,
            unicode: options.unicode.unwrap_or(!options.byte_pattern),
            crlf: options.crlf,
            ignore_whitespace: options.ignore_whitespace,
        }
    }

    pub fn apply(&mut self, written: &ast::Flags) {
        let mut on = true;
        for item in &written.items {
            match item.kind {
                FlagsItemKind::Negation => on = false,
                FlagsItemKind::Flag(Flag::CaseInsensitive) => self.case_insensitive = on,
                FlagsItemKind::Flag(Flag::MultiLine) => self.multi_line = on,
                FlagsItemKind::Flag(Flag::DotMatchesNewLine) => self.dot_matches_new_line = on,
                FlagsItemKind::Flag(Flag::SwapGreed) => self.swap_greed = on,
                FlagsItemKind::Flag(Flag::Unicode) => self.unicode = on,
                FlagsItemKind::Flag(Flag::CRLF) => self.crlf = on,
                FlagsItemKind::Flag(Flag::IgnoreWhitespace) => self.ignore_whitespace = on,
            }
        }
    }

    pub fn case(self) -> Case {
        Case::new(self.case_insensitive, self.unicode)
    }

    /// The characters that `.` does not match.
    pub fn excluded_from_dot(self) -> &'static str {
        match (self.dot_matches_new_line, self.crlf) {
            (true, _) => "",
            (false, true) => "\n\r",
            (false, false) => "\n",
        }
    }
}
