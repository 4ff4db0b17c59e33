//! Reads a fuzzer's bytes as a case: four bytes of choices, a pattern, a NUL and a haystack.
//!
//! The pattern stays plain text, so that mutations and the dictionary act on its syntax.

use regex_compiler::options::{Engine, Forced, Optimize, Options, Policy, Syntax};

/// One input, taken apart.
#[derive(Debug)]
pub struct Case<'a> {
    /// The pattern's text.
    pub pattern: String,
    /// Its options.
    pub options: Options,
    /// All that follows the first NUL.
    pub haystack: &'a [u8],
    /// A number for the target's own choices.
    pub choice: usize,
}

impl<'a> Case<'a> {
    /// The case in `data`, unless it is too short.
    pub fn read(data: &'a [u8]) -> Option<Self> {
        let (&[meaning, notation, build, choice], rest) = data.split_first_chunk()?;
        let options = options(meaning, notation, build);
        let mut parts = rest.splitn(2, |&byte| byte == 0);
        let text = parts.next()?;
        let pattern = if options.byte_pattern {
            text.iter().copied().map(char::from).collect()
        } else {
            String::from_utf8_lossy(text).into_owned()
        };
        let haystack = parts.next().unwrap_or_default();
        Some(Self { pattern, options, haystack, choice: choice.into() })
    }
}

fn options(meaning: u8, notation: u8, build: u8) -> Options {
    let bit = |byte: u8, index: u8| byte >> index & 1 == 1;
    let two_bits = |byte: u8, index: u8| usize::from(byte >> index & 3);
    let syntax = [Syntax::Rust, Syntax::Pcre, Syntax::Ere, Syntax::Bre][two_bits(notation, 0)];
    Options {
        byte_pattern: bit(meaning, 0),
        bytes: bit(meaning, 1),
        case_insensitive: bit(meaning, 2),
        multi_line: bit(meaning, 3),
        dot_matches_new_line: bit(meaning, 4),
        ignore_whitespace: bit(meaning, 5),
        crlf: bit(meaning, 6),
        policy: if bit(meaning, 7) || syntax == Syntax::Pcre {
            Policy::Greedy
        } else {
            Policy::Posix
        },
        syntax,
        unicode: [None, None, Some(false), Some(true)][two_bits(notation, 2)],
        forced: Forced::ALL.get(usize::from(notation >> 4)).copied(),
        engine: [Engine::Auto, Engine::Auto, Engine::Nfa, Engine::Dfa][two_bits(build, 0)],
        optimize: if bit(build, 2) { Optimize::Size } else { Optimize::Speed },
        prefilter: !bit(build, 3),
        streaming: bit(build, 4),
        history: bit(build, 5),
        size_limit: bit(build, 6).then_some(4_096),
        stack_limit: bit(build, 7).then_some(4_096),
        ..Options::default()
    }
}
